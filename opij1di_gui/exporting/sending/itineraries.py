"""The times and texts of each job or group. Calendars, letters and the mail merge's table all read these."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property

from opij1di_gui.exporting.content.names import OwnNames, group_title, is_only_a_key
from opij1di_gui.planner.planning import change_phrases
from opij1di_solver import Instance, Schedule
from opij1di_solver.analysis.changes import News
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.issuing import Revisions
from opij1di_solver.analysis.postings import Reader
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.analysis.waiting_list import WaitingList
from opij1di_solver.analysis.walks import legs
from opij1di_solver.analysis.wishes import WaitingWish
from opij1di_solver.formats.outputs.days import time_to_arrive
from opij1di_solver.model.records.handouts import SLIPS, Handouts
from opij1di_solver.model.records.issue import RemovedJob
from opij1di_solver.rules.group import GROUP
from opij1di_solver.text import phrases
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import printable, single_spaced
from opij1di_solver.time.values import Time


class PartyStatus(Enum):
    """How a party stands to the issued plan. The values are never translated, for a mail merge's filters."""

    NEW = "new"
    CHANGED = "changed"
    UNCHANGED = "unchanged"
    REMOVED = "removed"


@dataclass(eq=False)
class Recipient:
    """A job, or a group. `key` is its first job, as in `Timetable.by_party`, or None if all have left.

    `visits` are in order of time, and `unplaced` are those that fit on none of its dates. `waiting` are its
    wishes that are not met. `name` is for the planner. It is `called` without a namesake's number, and
    `own_names` has its members' names likewise.
    """

    name: str
    group: str | None
    key: int | None = None
    status: PartyStatus = PartyStatus.REMOVED
    jobs: list[int] = field(default_factory=list)
    visits: list[Visit] = field(default_factory=list)
    unplaced: list[Visit] = field(default_factory=list)
    waiting: list[WaitingWish] = field(default_factory=list)
    removed: list[RemovedJob] = field(default_factory=list)
    called: str = ""
    own_names: list[str] = field(default_factory=list)

    @property
    def asks_for_a_visit(self) -> bool:
        """Has it a visit, or does it wait for one? Whoever has left or is absent does not."""
        return bool(self.visits or self.unplaced or self.waiting)

    @property
    def is_group(self) -> bool:
        """Is this written to as a group? One who is alone under an address or a number is not."""
        if self.group is None:
            return False
        return len(self.jobs) + len(self.removed) > 1 or not is_only_a_key(self.group)


class Itineraries:
    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self.instance = instance
        self.timetable = Timetable(instance, schedule)
        self.holdings = Holdings(self.timetable)
        self.handouts = instance.handouts or Handouts()
        self._scale = instance.scale

    @cached_property
    def parties(self) -> list[Recipient]:
        """The parties in the order of the list, and then those that have left it since it was issued."""
        parties = self._present_parties()
        groups = {party.group: party for party in parties if party.group is not None}
        for job in self._news.removed:
            party = None if job.group is None else groups.get(job.group)
            if party is None:
                party = Recipient(job.name, job.group)
                parties.append(party)
                if job.group is not None:
                    groups[job.group] = party
            party.removed.append(job)
        names = self.instance.jobs.names
        own_names = OwnNames(self.instance)
        for party in parties:
            members = [*(names[job] for job in party.jobs), *(job.name for job in party.removed)]
            party.own_names = list(map(single_spaced, own_names.of(members)))
            party.called = party.own_names[0]
            if party.group is not None:
                named = slice(len(party.jobs) or None)  # Leavers count only if nobody stays.
                party.name = group_title(party.group, members[named])
                party.called = single_spaced(own_names.of_group(party.group, party.own_names[named]))
        return parties

    @cached_property
    def revisions(self) -> Revisions:
        return Revisions(self.timetable)

    @property
    def has_stays(self) -> bool:
        """Is a letter's calendar one event for the whole stay?"""
        return self._scale.has_minutes and not self.revisions.issue.has_visit_events

    def calendars_of(self, party: Recipient, reader: Reader) -> list[str]:
        """Return a party's calendar, and those of its members' earlier parties that are no more."""
        keys = [self._news.told[self.revisions.job_ids[job]].party for job in party.jobs[:1]]
        keys += [key for key in self._earlier_parties(party) if key not in self._party_keys]
        return list(map(reader.calendar, keys))

    def _earlier_parties(self, party: Recipient) -> list[str]:
        """Return the keys of the parties that a party's members were in at the last issue."""
        before = self._news.issue.told or {}
        ids = [*(self.revisions.job_ids[job] for job in party.jobs), *(job.id for job in party.removed)]
        return list(dict.fromkeys(before[job_id].party for job_id in ids if job_id in before))

    def what_to_delete(self, party: Recipient) -> str:
        """Return a sentence for one whose calendar may keep its old events, or ""."""
        if party.status in (PartyStatus.NEW, PartyStatus.UNCHANGED) or not self._scale.has_dates:
            return ""
        if not self.has_stays:
            return tr(
                "If your calendar does not follow the attached file, delete its entries for the visits that"
                " have changed or were dropped."
            )
        sent = self.revisions.issue.events
        calendars = map(Reader.LETTER.calendar, self._earlier_parties(party))
        events = (each for calendar in calendars for each in sent.get(calendar, {}).values())
        starts = [self._scale.shown_moment(Time.stored(each.time)) for each in events if each.digest]
        if not starts:
            return ""
        message = tr("If your calendar does not follow the attached file, delete the earlier entry: {when}.")
        return message.format(when=phrases.listed(starts))

    def arrival(self, visits: Sequence[Visit]) -> str:
        """Return a sentence that asks people to be early, if slips do."""
        if not (early := self.handouts.minutes_early):
            return ""
        return tr("Arrive by {time}", time=time_to_arrive(self._scale, visits[0].first, early))

    def to_write_to(self, only_changed: bool) -> list[Recipient]:
        """Return those who get a letter. One who asks for no visit gets one only as a cancellation."""
        left_out = PartyStatus.UNCHANGED if only_changed else None
        cancelled = (PartyStatus.CHANGED, PartyStatus.REMOVED)
        return [
            party
            for party in self.parties
            if party.status is not left_out and (party.asks_for_a_visit or party.status in cancelled)
        ]

    def addresses(self, party: Recipient) -> list[str]:
        """Return each address once, however it is spelt. Those of leavers count only if nobody stays."""
        lists = [self.instance.jobs.emails[job] for job in party.jobs]
        found: dict[str, str] = {}
        for own in lists or [job.email for job in party.removed]:
            for address in own:
                found.setdefault(address.casefold(), address)
        return list(found.values())

    def without_an_address(self, parties: Iterable[Recipient]) -> str:
        """Return the first few names of those of these parties that have no address, or ""."""
        names = (single_spaced(each.name) for each in parties if not self.addresses(each))
        return phrases.listed(list(map(phrases.short, names)))

    def facts(self, party: Recipient) -> dict[str, str]:
        """Return a party's texts, by their names as headings of the table and as placeholders in a letter."""
        facts = dict.fromkeys(("date", "arrive", "first_time", "last_time"), "")
        if party.visits:
            first = party.visits[0].first
            facts["date"] = self._day(first)
            facts["arrive"] = facts["first_time"] = self.start(first)
            facts["last_time"] = self.end(max(visit.last for visit in party.visits))
            if self._scale.has_minutes:
                facts["arrive"] = time_to_arrive(self._scale, first, self.handouts.minutes_early)
        return {
            "name": party.called,
            **facts,
            "itinerary": "\n".join(self.lines(party, party.visits)),
            "changes": "\n".join(self._changes(party)),
        }

    def notes(self, party: Recipient) -> dict[str, str]:
        """Return a party's notes. Where the members of a group differ, a note has the text of each."""
        texts: dict[str, list[str]] = defaultdict(list)
        for job in party.jobs:
            for heading, text in self.instance.jobs.infos[job].items():
                texts[heading].append(printable(text))
        return {heading: ", ".join(dict.fromkeys(filter(None, own))) for heading, own in texts.items()}

    def start(self, slot: int) -> str:
        """Return when a slot begins: a time of day, a date with its year, or the slot's number."""
        return self._scale.shown_time(slot) if self._scale.has_minutes else self._day(slot) or str(slot)

    def end(self, slot: int) -> str:
        return self._scale.shown_end_time(slot) if self._scale.has_minutes else self.start(slot)

    @cached_property
    def room_names(self) -> list[str]:
        return list(map(single_spaced, self.timetable.rooms.names))

    @cached_property
    def locations(self) -> list[str]:
        """For each room, the notes that slips show."""
        rooms = self.timetable.rooms
        return [self.shown_notes(rooms.location(room)) for room in range(len(rooms.names))]

    def shown_notes(self, info: Mapping[str, str]) -> str:
        """Return, on one line, those of a room's notes, or of the plan's, that slips show."""
        return single_spaced(phrases.notes_line(self.handouts.shown_notes(info, SLIPS)))

    def job_name(self, job: int) -> str:
        return single_spaced(self.instance.jobs.names[job])

    def own_name(self, party: Recipient, job: int) -> str:
        return party.own_names[party.jobs.index(job)]

    def visit_title(self, party: Recipient, visit: Visit) -> str:
        """Return a visit's room, who else takes part and, within a group, whose visit it is."""
        room = self.room_names[visit.room]
        if company := self.holdings.company(visit.machine):
            room += ", " + single_spaced(tr("with {names}", names=phrases.listed(company)))
        return self._for_whom(room, party, visit)

    def waited_for(self, party: Recipient) -> list[str]:
        """Return the machine of each wish that is not met and, within a group, whose wish it is."""
        names = self.instance.machine_names
        return [self._for_whom(single_spaced(names[wish.machine]), party, wish) for wish in party.waiting]

    def _for_whom(self, room: str, party: Recipient, visit: Visit | WaitingWish) -> str:
        return (
            tr("{room}, for {name}", room=room, name=self.own_name(party, visit.job))
            if party.is_group
            else room
        )

    @property
    def _news(self) -> News:
        return self.revisions.news

    @cached_property
    def _party_keys(self) -> set[str]:
        return {own.party for own in self._news.told.values()}

    @cached_property
    def _phrases_by_job(self) -> dict[int, list[str]]:
        return change_phrases.phrases_by_job(self.timetable, self._news)

    def _present_parties(self) -> list[Recipient]:
        instance = self.instance
        members = defaultdict(list)
        for job, key in enumerate(instance.compiled.party.tolist()):
            members[key].append(job)
        has_news = self._news.jobs

        def status(jobs: list[int]) -> PartyStatus:
            if instance.issued is not None and not has_news[jobs].any():
                return PartyStatus.UNCHANGED
            return PartyStatus.CHANGED if self._news.has_issued_visits(jobs) else PartyStatus.NEW

        parties = []
        routes = self.timetable.by_party()
        waiting = WaitingList(self.timetable)
        for key, jobs in members.items():
            group = instance.jobs.value(GROUP, key)
            party = Recipient(instance.jobs.names[key], group, key, status(jobs), jobs=jobs)
            party.waiting = waiting.of_party.get(key, [])
            for visit in routes.get(key, ()):
                (party.visits if self.timetable.has_place(visit) else party.unplaced).append(visit)
            parties.append(party)
        return parties

    def _day(self, slot: int) -> str:
        """Return a slot's date, if any, with its year, since a letter is read far from the plan."""
        day = self._scale.date_of(slot)
        return "" if day is None else shown_date(day, with_year=True)

    def lines(self, party: Recipient, visits: Sequence[Visit]) -> list[str]:
        """Return a line for each visit, walk to another area and waiting wish. Each date stands once."""
        lines = []
        day = ""
        walks_to = {leg.after: leg for leg in legs(self.instance, visits) if leg.changes_area}
        for visit in visits:
            if self._scale.has_minutes and self._day(visit.first) != day:
                day = self._day(visit.first)
                lines.append(day)
            if visit in walks_to:
                lines.append(walks_to[visit].phrase(self.instance))
            lines.append(self.line(visit, self.visit_title(party, visit)))
        for visit in party.unplaced:  # It has no room either, so its machine is named.
            machine = single_spaced(self.instance.machine_names[visit.machine])
            lines.append(f"{tr('No place')}: {self._for_whom(machine, party, visit)}")
        return lines + [
            tr("On the waiting list: {machines}", machines=each) for each in self.waited_for(party)
        ]

    def line(self, visit: Visit, title: str) -> str:
        """Return a visit's times, its title and its room's notes."""
        location = self.locations[visit.room]
        return f"{self._span(visit)}  {title} ({location})" if location else f"{self._span(visit)}  {title}"

    def _span(self, visit: Visit) -> str:
        start = self.start(visit.first)
        end = self.end(visit.last)
        if self._scale.has_minutes:
            return f"{start}–{end}"
        if self._scale.has_dates:
            return start if start == end else f"{start} – {end}"
        return tr("Slot {n}", n=start) if start == end else tr("Slots {span}", span=f"{start}–{end}")

    def _changes(self, party: Recipient) -> list[str]:
        if party.status in (PartyStatus.NEW, PartyStatus.UNCHANGED):
            return []
        of_each = [self._phrases_by_job.get(job, []) for job in party.jobs]
        of_each += [change_phrases.dropped(self.instance, job) for job in party.removed]
        return [
            single_spaced(f"{name}: {change}" if party.is_group else change)
            for name, own in zip(party.own_names, of_each, strict=True)
            for change in own
        ]
