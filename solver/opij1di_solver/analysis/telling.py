"""Digests of all that a job's slip and calendar say. What differs from those of the last issue is news.

Whatever comes to be printed there must be added here. The language is left out, and so is the passing of
time: nobody is told again because `now` has moved on.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from enum import StrEnum
from functools import cache, cached_property

from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.ids import digest, job_ids, party_keys
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.analysis.waiting_list import WaitingList
from opij1di_solver.analysis.walks import breaks_on, legs
from opij1di_solver.analysis.waves import placed_waves, seats_of
from opij1di_solver.model.instance import Instance, due_as_given
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.records.handouts import NO_HEADINGS, SLIPS, Handouts
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.model.records.told import Told
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.time.values import Time

WAITING = "waiting"
NO_PLACE = "no place"
"""These two stand in place of a visit's digest."""

_DIGITS_OF_A_DIGEST = 8


class Topic(StrEnum):
    """What a job is told of, besides its visits."""

    NAME = "name"
    GROUP = "group"
    ADDRESS = "address"
    NEEDS = "needs"
    WAITING = "waiting"
    DETAILS = "details"


def checksum(*parts: object) -> str:
    """Return a short digest, which is quick enough to be made for every job after every edit."""
    return f"{zlib.crc32(chr(0).join(map(str, parts)).encode(errors='replace')):08x}"


def short_digest(*parts: str) -> str:
    """Return the digest that files of version 2 have of addresses and notes."""
    return digest(*parts)[:_DIGITS_OF_A_DIGEST]


def new_topics(then: Told, now: Told) -> list[Topic]:
    """Return the topics that differ. An address is news only if a letter went to another one."""
    topics = [topic for topic in Topic if then.topics.get(topic) != now.topics.get(topic)]
    is_corrected = Topic.ADDRESS in then.topics and Topic.ADDRESS in now.topics
    return [topic for topic in topics if topic is not Topic.ADDRESS or is_corrected]


def due_date(instance: Instance, job: int) -> date | None:
    """Return the due date on a slip in working days, if any. A Sunday that was given stays that Sunday."""
    if not instance.calendar or instance.deadlines[job] == NO_DEADLINE:
        return None
    due = due_as_given(instance, job)
    return instance.scale.date_of(due) if isinstance(due, int) else Time.stored(due).day


def told_by(timetable: Timetable, issue: Issue, groups: Mapping[int, str] | None = None) -> dict[str, Told]:
    """Return what a timetable tells each job, by its id and in the order of the list.

    `groups`, by row, stand in for those that the jobs have.
    """
    return _Teller(timetable, issue, groups).told()


class _Teller:
    def __init__(self, timetable: Timetable, issue: Issue, groups: Mapping[int, str] | None) -> None:
        self._timetable = timetable
        self._instance = instance = timetable.instance
        self._issue = issue
        own_groups = {row: str(group) for row, group in instance.jobs.given(GROUP).items()}
        self._groups = own_groups if groups is None else groups
        self._ids = job_ids(instance)
        self._keys = [issue.machine_key(name) for name in instance.machine_names]
        self._handouts = instance.handouts or Handouts()
        self._holdings = Holdings(timetable)
        self._waiting = WaitingList(timetable).of_job
        self._seats = seats_of(placed_waves(timetable))
        self._in_room = cache(self._digest_of_a_visit)

    def told(self) -> dict[str, Told]:
        parties = party_keys(self._ids, self._groups, self._issue)
        return {
            self._ids[job]: Told(
                party=parties[job],
                group=self._groups.get(job),
                topics=self._topics(job, visits),
                visits=self._visits(job, visits),
                hosts=self._hosts.get(job, {}),
            )
            for job, visits in enumerate(self._timetable.by_job())
        }

    def _visits(self, job: int, visits: Sequence[Visit]) -> dict[str, str]:
        scale = self._instance.scale
        own = {self._keys[wish.machine]: WAITING for wish in self._waiting.get(job, ())}
        for _, machine, room, first, last in visits:
            has_no_place = scale.has_no_place(first)
            key = self._keys[machine]
            own[key] = NO_PLACE if has_no_place else self._in_room(room, scale.elapsed(first, last))
        return own

    def _digest_of_a_visit(self, room: int, duration: int) -> str:
        """Return a digest of where a visit is, with whom, and for how long."""
        rooms = self._timetable.rooms
        machine = int(rooms.machines[room])
        return checksum(
            rooms.names[room],
            self._instance.machines[machine].area or "",
            *self._shown(rooms.info(room)),
            *self._holdings.company(machine),
            duration,
        )

    def _topics(self, job: int, visits: Sequence[Visit]) -> dict[str, str]:
        jobs = self._instance.jobs
        parts: dict[Topic, Sequence[object]] = {
            Topic.NAME: [jobs.names[job]],
            Topic.GROUP: self._members.get(self._groups.get(job), ()),
            Topic.NEEDS: sorted(jobs.value(JOB_NEEDS, job) or ()),
            Topic.WAITING: [self._machine_names[wish.machine] for wish in self._waiting.get(job, ())],
            Topic.DETAILS: list(self._details(job, visits)),
        }
        topics = {topic.value: checksum(*own) for topic, own in parts.items() if own}
        if email := jobs.emails[job]:
            topics[Topic.ADDRESS.value] = short_digest(*sorted(map(str.casefold, email)))
        return topics

    def _details(self, job: int, visits: Sequence[Visit]) -> Iterator[object]:
        """Yield the rest of a slip. One with no visit and no wish is not handed out."""
        if not (visits or job in self._waiting):
            return
        instance = self._instance
        scale = instance.scale
        yield self._of_the_plan
        chosen = (self._handouts.notes or NO_HEADINGS).slips
        yield from (
            f"{key}: {text}" for key, text in instance.jobs.infos[job].items() if key in chosen and text
        )
        if self._timetable.tardiness[job]:
            yield f"late for {due_as_given(instance, job)}"
        elif due := due_date(instance, job):
            yield due
        yield from (self._machine_names[each.machine] for each in visits if scale.has_no_place(each.first))
        yield from self._on_the_way.get(job, ())
        if seat := self._seats.get(job):
            yield f"wave {seat.wave.number} of {seat.wave.copy}"

    @cached_property
    def _of_the_plan(self) -> str:
        instance = self._instance
        handouts = self._handouts
        return checksum(
            instance.title or "",
            handouts.message.strip(),
            handouts.minutes_early if instance.scale.has_minutes else 0,
            instance.words.machine,
            instance.clock.zone if instance.clock and instance.scale.has_dates else None,
            *self._shown(instance.info),
        )

    @cached_property
    def _machine_names(self) -> tuple[str, ...]:
        return self._instance.machine_names

    @cached_property
    def _members(self) -> dict[str | None, list[str]]:
        """For each group, its name and the ids of those who come."""
        members = defaultdict(list)
        for job, group in self._groups.items():
            if job not in self._instance.compiled.absent:
                members[group].append(self._ids[job])
        return {group: [group, *sorted(own)] for group, own in members.items()}

    @cached_property
    def _on_the_way(self) -> dict[int, list[int | str]]:
        """For each job, how long the walks to its visits take, and the breaks before them."""
        instance = self._instance
        breaks = instance.scale.breaks()
        found: dict[int, list[int | str]] = defaultdict(list)
        for route in self._timetable.by_party().values() if instance.compiled.walk.between or breaks else ():
            placed = list(filter(self._timetable.has_place, route))
            for leg in legs(instance, placed):
                found[leg.after.job].append(instance.scale.gap_amount(leg.slots))
            for visit, times in breaks_on(instance, placed, breaks).items():
                found[visit.job] += times
        return found

    @cached_property
    def _hosts(self) -> dict[int, dict[str, str]]:
        hosts: dict[int, dict[str, str]] = defaultdict(dict)
        for host, hold in self._holdings.borrowed():
            key = self._issue.machine_key(self._holdings.owner(host))
            for visit in hold.visits:
                hosts[visit.job].setdefault(key, self._keys[visit.machine])
        return hosts

    def _shown(self, info: Mapping[str, str]) -> list[str]:
        return [f"{heading}: {text}" for heading, text in self._handouts.shown_notes(info, SLIPS).items()]
