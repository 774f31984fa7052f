"""iCalendar files. A later file updates the events of an earlier one, and cancels those that went.

A visit's own event has one UID in all of them, made of the ids of its plan, its job and its machine. The
other events are the `postings`.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime
from functools import cached_property, partial

from icalendar import Calendar, Event, vText

from opij1di_gui.exporting import Progress
from opij1di_gui.exporting.sending import File, check_has_a_date
from opij1di_gui.exporting.sending.file_names import file_stems
from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_gui.exporting.sending.zoned_times import ZonedTimes
from opij1di_solver import __version__
from opij1di_solver.analysis.ids import event_id
from opij1di_solver.analysis.issuing import use_up
from opij1di_solver.analysis.postings import Reader
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.model.records.issue import Cancellation
from opij1di_solver.model.records.told import SentEvent
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import printable, single_spaced
from opij1di_solver.time.values import Moment, Time

_LAST_LINE = b"END:VCALENDAR\r\n"
_ORGANIZER = "mailto:no-reply@opij1di.invalid"
"""PUBLISH needs one (RFC 5546, 3.2.1). Nobody answers a published event, so it need not exist."""

_Wording = Callable[[Sequence[Visit]], tuple[str, str, str]]
"""Gives the summary, the description and the location of the event that has these visits."""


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
        self._revisions = itineraries.revisions
        self._issue = self._revisions.issue
        self._times = ZonedTimes(self._instance)
        self._title = single_spaced(self._instance.title or "")
        self._now = datetime.now(UTC).replace(microsecond=0)

    def whole(self, progress: Progress) -> bytes:
        """Return one calendar of all visits."""
        return self._file(self.all_events(progress))

    def all_events(self, progress: Progress) -> Iterator[Event]:
        visits = [visit for party in self._itineraries.parties for visit in party.visits]
        for done, visit in enumerate(visits):
            progress(done, len(visits))
            yield self._of_visit(visit, self._who_and_where(visit), self._title)
        yield from map(self._of_cancellation, self._revisions.cancelled)

    def for_letter(self, party: Recipient) -> bytes | None:
        """Return the calendar of a party's letter, or None if it would have no event.

        With a clock, that is one event for the stay, since Thunderbird updates only the first of a file.
        """
        if self._itineraries.has_stays:
            wording = partial(self._stay_wording, party)
            calendars = self._itineraries.calendars_of(party, Reader.LETTER)
            title = self._stay_title(party)
            events = [event for each in calendars for event in self._posted(each, wording, title)]
        else:
            events = self._of_party(party)
        return self._file(events) if events else None

    def files(self, progress: Progress) -> Iterator[File]:
        """Yield a calendar for each party, machine and resource, unless it would have no event."""
        return (File(name, self._file(events)) for name, events in self.each(progress))

    def each(self, progress: Progress) -> Iterator[tuple[str, list[Event]]]:
        """Yield the name and the events of each of the `files`."""
        parties = self._itineraries.parties
        total = len(parties) + len(self._instance.need_names)
        for done, (party, stem) in enumerate(zip(parties, file_stems(p.name for p in parties), strict=True)):
            progress(done, total)
            if events := self._of_party(party):
                yield f"jobs/{stem}.ics", events
        yield from self._of_hosts(lambda done: progress(min(len(parties) + done, total), total))

    def _of_party(self, party: Recipient) -> list[Event]:
        """Return an event for each of a party's visits, and those that are cancelled."""
        title = partial(self._itineraries.visit_title, party)
        events = [self._of_visit(visit, title(visit), self._description) for visit in party.visits]
        events += map(self._of_cancellation, self._cancelled_of_parties.get(party, []))
        # What is left of a group's earlier events is of those who have gone to another group.
        said = {str(event["uid"]) for event in events}
        for calendar in self._itineraries.calendars_of(party, Reader.GROUP):
            sent = self._revisions.events(calendar).items()
            events += [self._gone(key, each, self._title) for key, each in sent if _uid(key) not in said]
        return events

    def _of_hosts(self, progress: Callable[[int], None]) -> Iterator[tuple[str, list[Event]]]:
        """Yield the machines' and resources' calendars. One that is gone gets a file to empty it."""
        instance = self._instance
        visits = defaultdict(list)
        for visit in (each for party in self._itineraries.parties for each in party.visits):
            visits[instance.machines[visit.machine].name].append(visit)
        cancelled = defaultdict(list)
        for each in self._revisions.cancelled:
            cancelled[each.visit.machine].append(each)
        machines = dict.fromkeys([*instance.machine_names, *cancelled])
        keys = {name: self._issue.machine_key(name) for name in (*machines, *instance.need_names)}
        held = (key for own in (self._issue.told or {}).values() for key in own.hosts)
        keys |= {key: key for key in held if key not in keys.values() and key not in keys}
        for done, (name, stem) in enumerate(zip(keys, file_stems(keys), strict=True)):
            progress(done)
            own = (
                self._of_visit(each, self._itineraries.job_name(each.job), self._title)
                for each in visits[name]
            )
            events = [
                *own,
                *map(self._of_cancellation, cancelled[name]),
                *self._posted(Reader.HOST.calendar(keys[name]), partial(self._hold_wording, name), name),
            ]
            if events:
                events.sort(key=lambda event: (event["status"] == "CANCELLED", event["dtstart"].to_ical()))
                yield f"{'machines' if name in machines else 'resources'}/{stem}.ics", events

    def _who_and_where(self, visit: Visit) -> str:
        return f"{self._itineraries.job_name(visit.job)}: {self._itineraries.room_names[visit.room]}"

    def _stay_title(self, party: Recipient) -> str:
        return f"{self._title}: {party.called}" if self._title else tr("Times for {name}", name=party.called)

    def _stay_wording(self, party: Recipient, visits: Sequence[Visit]) -> tuple[str, str, str]:
        itineraries = self._itineraries
        lines = [itineraries.arrival(visits), *itineraries.lines(party, visits)]
        description = "\n\n".join(filter(None, [_in_lines(lines), self._description]))
        return self._stay_title(party), description, self._location(visits[0])

    def _hold_wording(self, host: str, visits: Sequence[Visit]) -> tuple[str, str, str]:
        """Word the event of a resource or a needed machine. With `routes`, a stay's says where to go when."""
        itineraries = self._itineraries
        names = phrases.listed(list(dict.fromkeys(itineraries.job_name(visit.job) for visit in visits)))
        compiled = self._instance.compiled
        needs = compiled.party_needs.get(int(compiled.party[visits[0].job]), ())
        is_a_stay = any(self._instance.need_names[need] == host for need in needs)
        if is_a_stay and not itineraries.handouts.routes:
            return names, self._title, ""
        if len(visits) == 1:
            return self._who_and_where(visits[0]), self._title, self._location(visits[0])
        lines = [itineraries.line(visit, self._who_and_where(visit)) for visit in visits]
        return names, _in_lines([*lines, self._title]), self._location(visits[0])

    def _location(self, visit: Visit) -> str:
        place = (self._itineraries.room_names[visit.room], self._itineraries.locations[visit.room])
        return " · ".join(filter(None, place))

    @cached_property
    def _description(self) -> str:
        itineraries = self._itineraries
        return _in_lines(
            [self._title, itineraries.shown_notes(self._instance.info), itineraries.handouts.message]
        )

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

    @cached_property
    def _head(self) -> bytes:
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", f"-//Opij1di//Opij1di {__version__}//EN")
        calendar.add("method", "PUBLISH")
        head: bytes = calendar.to_ical().removesuffix(_LAST_LINE)
        return head + self._times.definition()

    def _file(self, events: Iterable[Event]) -> bytes:
        """Return a calendar, written event by event so that a large plan can stop and is never held twice."""
        return b"".join([self._head, *(event.to_ical() for event in events), _LAST_LINE])

    def _posted(self, calendar: str, wording: _Wording, cancelled_as: str) -> Iterator[Event]:
        """Yield the events that are more than a visit's own, and then those that have left the calendar."""
        present = self._revisions.postings.get(calendar, {})
        for key, sent in self._revisions.events(calendar).items():
            if key in present:
                visits = present[key].visits
                yield self._confirmed(key, sent.sequence, visits, *wording(visits))
            else:
                yield self._gone(key, sent, cancelled_as)

    def _of_visit(self, visit: Visit, summary: str, description: str) -> Event:
        revisions = self._revisions
        whose = revisions.job_ids[visit.job], revisions.machine_keys[visit.machine]
        key = event_id(self._issue, *whose)
        return self._confirmed(
            key, revisions.sequence(*whose), [visit], summary, description, self._location(visit)
        )

    def _of_cancellation(self, cancellation: Cancellation) -> Event:
        visit = cancellation.visit
        whose = cancellation.job, self._issue.machine_key(visit.machine)
        start = visit.time or str(self._scale.stored(visit.slot))
        sent = SentEvent(time=start, end=visit.end or start, sequence=self._revisions.sequence(*whose))
        return self._gone(event_id(self._issue, *whose), sent, visit.room)

    def _confirmed(
        self, key: str, sequence: int, visits: Sequence[Visit], summary: str, description: str, location: str
    ) -> Event:
        """Return the event of these visits."""
        start = self._scale.stored(visits[0].first)
        end = self._scale.stored_end(max(visit.last for visit in visits))
        event = self._event(key, sequence, summary, start, end)
        event.add("status", "CONFIRMED")
        if location:
            event["location"] = _Text(location)
        if description:
            event["description"] = _Text(description)
        return event

    def _gone(self, key: str, sent: SentEvent, what: str) -> Event:
        """Return a cancelled event. Its title says so too, since some calendars show it like any other."""
        summary = tr("Cancelled: {room}", room=single_spaced(what)) if what else tr("Cancelled")
        event = self._event(key, sent.sequence, summary, Time.stored(sent.time), Time.stored(sent.end))
        event.add("status", "CANCELLED")
        event.add("transp", "TRANSPARENT")
        return event

    def _event(self, key: str, sequence: int, summary: str, start: Moment, end: Moment) -> Event:
        use_up(sequence)
        event = Event()
        event.add("uid", _uid(key))
        event.add("sequence", sequence)
        event.add("dtstamp", self._now)
        event.add("organizer", _ORGANIZER, {"CN": "Opij1di"})
        event["summary"] = _Text(summary)
        begins, ends = self._times.span(start, end)
        event.add("dtstart", begins)
        if ends is not None:
            event.add("dtend", ends)
        return event


def _uid(key: str) -> str:
    return f"{key}@opij1di"


def _in_lines(lines: Iterable[str]) -> str:
    return printable("\n".join(filter(None, lines)))
