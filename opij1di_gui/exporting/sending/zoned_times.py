"""A plan's times as calendars take them: in the clock's zone, or else the computer's."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

from opij1di_solver import Instance
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.language import tr
from opij1di_solver.time.values import Moment, Time
from opij1di_solver.time.zones import computer_zone

_NAMES_OF_UTC = ("UTC", "Etc/UTC")
_A_YEAR = timedelta(days=366)
_A_WEEK = timedelta(days=7)
_A_MINUTE = timedelta(minutes=1)


class ZonedTimes:
    def __init__(self, instance: Instance) -> None:
        self._clock = instance.clock
        self._scale = instance.scale
        name = self._clock and (self._clock.zone or computer_zone())
        # With no name to go by, Python still knows the computer's offset at any time, and UTC is written.
        self._zone = ZoneInfo(name) if name else None

    def span(self, stored_start: Moment, stored_end: Moment) -> tuple[date, date | None]:
        """Return the start of an event and its end, which is None if it is not known."""
        start = self._on_the_wall(stored_start)
        end = self._on_the_wall(stored_end)
        if not isinstance(start, datetime):  # An event of whole days ends on the day after its last.
            return start, None if isinstance(end, datetime) else end + timedelta(days=1)
        if not isinstance(end, datetime) or end <= start:
            return self._zoned(start), None
        if self._in_utc(end) <= self._in_utc(start):  # It begins in the hour that the clocks skip.
            return self._in_utc(start), self._in_utc(start) + (end - start)
        return self._zoned(start), self._zoned(end)

    def definition(self) -> bytes:
        """Return the VTIMEZONE that the times refer to, if they need one.

        icalendar's own puts the change to summer time an hour late.
        """
        if self._zone is None or self._clock is None or self._zone.key in _NAMES_OF_UTC:
            return b""
        days = [day for day, _ in self._clock.by_date]
        first = max(days[0], date.min + 2 * _A_YEAR) - _A_YEAR
        last = min(days[-1], date.max - 3 * _A_YEAR) + _A_YEAR
        definition = Timezone()
        definition.add("tzid", self._zone.key)
        for change in _changes(self._zone, first, last):
            before = (change - _A_MINUTE).astimezone(self._zone)
            after = change.astimezone(self._zone)
            part = TimezoneDaylight() if after.dst() else TimezoneStandard()
            part.add("dtstart", before.replace(tzinfo=None) + _A_MINUTE)
            part.add("tzoffsetfrom", before.utcoffset())
            part.add("tzoffsetto", after.utcoffset())
            definition.add_component(part)
        content: bytes = definition.to_ical()
        return content

    def remark(self) -> str:
        """Return a sentence on the zone, or "" for a plan of whole days."""
        if self._clock is None:
            return ""
        if self._clock.zone:
            return tr("Calendars are in the time zone {zone}.", zone=self._clock.zone)
        name = self._zone.key if self._zone else datetime.now().astimezone().tzname()
        return tr("Calendars are in this computer’s time zone, {zone}.", zone=name)

    def warning(self) -> str:
        """Return a sentence on the first day during whose hours the clocks change, or ""."""
        for day, clock in self._clock.by_date if self._clock else ():
            midnight = datetime.combine(day, time())
            opens = midnight + timedelta(seconds=clock.opens)
            closes = (
                midnight + timedelta(seconds=clock.closes) if clock.closes else opens + timedelta(hours=12)
            )
            if self._in_utc(closes) - self._in_utc(opens) != closes - opens or self._is_unclear(opens):
                message = tr("The clocks change during the hours of {date}. Check the visits at that time.")
                return message.format(date=shown_date(day, with_year=True))
        return ""

    def _on_the_wall(self, stored: Moment) -> date:
        """Return a stored time or date. A time issued before the plan had dates is on the first."""
        moment = Time.stored(stored)
        day = moment.day or self._scale.date_of(1)
        assert day is not None
        if moment.seconds is None:
            return day
        return datetime.combine(day, time()) + timedelta(seconds=moment.seconds)

    def _zoned(self, wall: datetime) -> datetime:
        """Return a time in the zone. One that is skipped, or comes twice, is in UTC, so that none guesses."""
        if self._zone is None or self._zone.key in _NAMES_OF_UTC or self._is_unclear(wall):
            return self._in_utc(wall)
        return wall.replace(tzinfo=self._zone)

    def _is_unclear(self, wall: datetime) -> bool:
        return self._in_utc(wall) != self._in_utc(wall.replace(fold=1))

    def _in_utc(self, wall: datetime) -> datetime:
        """Read a time as RFC 5545 does: by the offset that held before the clocks changed."""
        return wall.replace(tzinfo=self._zone).astimezone(UTC)


def _changes(zone: ZoneInfo, first: date, last: date) -> Iterator[datetime]:
    """Yield the beginning of these days, and each minute in them at which the clocks change, in UTC."""
    week = datetime.combine(first, time(), UTC)

    def has_changed(minutes: int) -> bool:
        return (week + minutes * _A_MINUTE).astimezone(zone).utcoffset() != week.astimezone(zone).utcoffset()

    yield week
    minutes = range(_A_WEEK // _A_MINUTE + 1)
    while week.date() < last:
        if has_changed(minutes[-1]):
            yield week + bisect_left(minutes, True, key=has_changed) * _A_MINUTE
        week += _A_WEEK
