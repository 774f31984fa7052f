"""iCalendar files, with an event for each visit. Times are local, with no zone.

A visit has one UID in all of them, made of the ids of its plan, its job and its machine. So a later file
updates the events of an earlier one, and cancels those of visits that went.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from itertools import chain

from icalendar import Calendar, Event, vText

from opij1di_gui.exporting import Progress
from opij1di_gui.exporting.sending import File, check_has_a_date
from opij1di_gui.exporting.sending.file_names import file_stems
from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_solver import __version__
from opij1di_solver.analysis.ids import digest
from opij1di_solver.analysis.issuing import Revisions
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.model.records.issue import Cancellation
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import printable, single_spaced
from opij1di_solver.time.values import Moment, Time

_DIGITS_OF_A_UID = 32
_LAST_LINE = b"END:VCALENDAR\r\n"


class _Text(vText):
    """Text with its own escaping: icalendar 7.3 makes a line break of the backslash in "Floor 2\\North"."""

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", self).replace("\n", r"\n").encode()


class Calendars:
    def __init__(self, itineraries: Itineraries) -> None:
        check_has_a_date(itineraries.instance)
        self._itineraries = itineraries
        self._instance = itineraries.instance
        self._scale = itineraries.instance.scale
        self._revisions = Revisions(itineraries.timetable)
        self._title = single_spaced(self._instance.title or "")
        self._now = datetime.now(UTC).replace(microsecond=0)

    def whole(self, progress: Progress) -> bytes:
        """Return one calendar of all visits."""
        visits = [visit for party in self._itineraries.parties for visit in party.visits]

        def events() -> Iterator[Event]:
            for done, visit in enumerate(visits):
                progress(done, len(visits))
                room = self._itineraries.room_names[visit.room]
                yield self._event(visit, f"{self._itineraries.job_name(visit.job)}: {room}", self._title)

        return self._file(events(), self._revisions.cancelled)

    def of_party(self, party: Recipient) -> bytes | None:
        """Return a party's calendar, or None if it would have no event."""
        cancelled = self._cancelled_of_parties.get(party, [])
        if not (party.visits or cancelled):
            return None
        events = (
            self._event(visit, self._itineraries.visit_title(party, visit), self._description)
            for visit in party.visits
        )
        return self._file(events, cancelled)

    def files(self, progress: Progress) -> Iterator[File]:
        """Yield a calendar for each party, machine and resource, unless it would have no event."""
        parties = self._itineraries.parties
        machines = self._instance.machine_names
        total = len(parties) + len(machines)
        for done, (party, stem) in enumerate(zip(parties, file_stems(p.name for p in parties), strict=True)):
            progress(done, total)
            if content := self.of_party(party):
                yield File(f"jobs/{stem}.ics", content)

        visits, cancelled = self._of_hosts()
        # A machine that is gone still gets a file, which empties its calendar.
        resources = [each.name for each in self._instance.resources]
        names = list(dict.fromkeys([*machines, *resources, *cancelled]))
        for done, (name, stem) in enumerate(zip(names, file_stems(names), strict=True)):
            progress(min(len(parties) + done, total), total)
            own = sorted(visits[name], key=lambda visit: visit.first)
            if own or cancelled[name]:
                events = (self._event(each, self._title_for(name, each), self._title) for each in own)
                folder = "resources" if name in resources else "machines"
                yield File(f"{folder}/{stem}.ics", self._file(events, cancelled[name]))

    def _of_hosts(self) -> tuple[dict[str, list[Visit]], dict[str, list[Cancellation]]]:
        """Return the visits and the cancellations of each machine and each resource, by its name."""
        holdings = self._itineraries.holdings
        visits = defaultdict(list)
        for party in self._itineraries.parties:
            for visit in party.visits:
                visits[self._instance.machine_names[visit.machine]].append(visit)
        cancelled = defaultdict(list)
        for each in self._revisions.cancelled:
            cancelled[each.visit.machine].append(each)
        rows = {job_id: row for row, job_id in enumerate(self._revisions.job_ids)}
        for host, holds in holdings.shared.items():
            name = holdings.owner(host)
            # A resource may be held twice by one visit: for its machine, and for a sibling's stay.
            held = dict.fromkeys(visit for hold in holds for visit in hold.visits)
            visits[name] = list(filter(holdings.timetable.has_place, held))
            cancelled[name] += [
                each
                for each in self._revisions.cancelled
                if each.visit.machine != name
                and holdings.serves(host, each.visit.machine, rows.get(each.job))
            ]
        return visits, cancelled

    def _title_for(self, host: str, visit: Visit) -> str:
        """Return whose visit it is and, unless it is to this very machine, where."""
        name = self._itineraries.job_name(visit.job)
        is_own = self._instance.machine_names[visit.machine] == host
        return name if is_own else f"{name}: {self._itineraries.room_names[visit.room]}"

    @cached_property
    def _description(self) -> str:
        itineraries = self._itineraries
        lines = (self._title, itineraries.shown_notes(self._instance.info), itineraries.handouts.message)
        return printable("\n".join(filter(None, lines)))

    @cached_property
    def _cancelled_of_parties(self) -> dict[Recipient, list[Cancellation]]:
        by_job: dict[str, Recipient] = {}
        by_group: dict[str | None, Recipient] = {}
        for party in self._itineraries.parties:
            by_job |= {self._revisions.job_ids[job]: party for job in party.jobs}
            by_job |= {job.id: party for job in party.removed}
            if party.group is not None:
                by_group[party.group] = party
        cancelled = defaultdict(list)
        for each in self._revisions.cancelled:
            if owner := by_job.get(each.job) or by_group.get(each.group):
                cancelled[owner].append(each)
        return cancelled

    def _file(self, events: Iterable[Event], cancelled: Iterable[Cancellation]) -> bytes:
        """Return a calendar, written event by event so that a large plan can stop and is never held twice."""
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", f"-//Opij1di//Opij1di {__version__}//EN")
        calendar.add("method", "PUBLISH")
        head: bytes = calendar.to_ical().removesuffix(_LAST_LINE)
        body = (event.to_ical() for event in chain(events, map(self._cancelled_event, cancelled)))
        return b"".join([head, *body, _LAST_LINE])

    def _event(self, visit: Visit, summary: str, description: str) -> Event:
        revisions = self._revisions
        event = self._new_event(revisions.job_ids[visit.job], revisions.machine_keys[visit.machine], summary)
        self._add_times(event, self._scale.stored(visit.first), self._scale.stored_end(visit.last))
        event.add("status", "CONFIRMED")
        place = (self._itineraries.room_names[visit.room], self._itineraries.locations[visit.room])
        event["location"] = _Text(" · ".join(filter(None, place)))
        if description:
            event["description"] = _Text(description)
        return event

    def _cancelled_event(self, cancellation: Cancellation) -> Event:
        """Return a cancelled event. Its title says so too, since some calendars show it like any other."""
        visit = cancellation.visit
        summary = tr("Cancelled: {room}", room=single_spaced(visit.room))
        event = self._new_event(cancellation.job, self._revisions.issue.machine_key(visit.machine), summary)
        start = visit.time or self._scale.stored(visit.slot)
        self._add_times(event, start, visit.end or start)
        event.add("status", "CANCELLED")
        event.add("transp", "TRANSPARENT")
        return event

    def _new_event(self, job_id: str, machine_key: str, summary: str) -> Event:
        event = Event()
        uid = digest(self._revisions.issue.id, job_id, machine_key)[:_DIGITS_OF_A_UID]
        event.add("uid", f"{uid}@opij1di")
        event.add("sequence", self._revisions.sequence(job_id, machine_key))
        event.add("dtstamp", self._now)
        event["summary"] = _Text(summary)
        return event

    def _add_times(self, event: Event, stored_start: Moment | str, stored_end: Moment | str) -> None:
        start = self._moment(stored_start)
        end = self._moment(stored_end)
        event.add("dtstart", start)
        if not isinstance(end, datetime):  # An event of whole days ends on the day after its last.
            end += timedelta(days=1)
        if type(end) is type(start) and end > start:
            event.add("dtend", end)

    def _moment(self, stored: Moment | str) -> date:
        """Return a stored time or date. A time issued before the plan had dates is on the first."""
        moment = Time.stored(stored)
        seconds = moment.seconds
        day = moment.day or self._scale.date_of(1)
        assert day is not None
        return day if seconds is None else datetime.combine(day, time()) + timedelta(seconds=seconds)
