"""What has changed since the plan was issued, visit by visit, as slips and rooms' lists show it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.language import tr
from opij1di_solver.views.changes import News, shown_start
from opij1di_solver.views.timetable import Timetable, Visit


class PrintedChange(NamedTuple):
    """A visit that differs from the issued plan. `job` is None if the job was removed.

    `was` is None for a new visit, and `now` for a dropped one. `old_room` is None where there was none, or it
    is gone. `where` names that room, or else the machine.
    """

    name: str
    job: int | None
    group: str | None
    where: str
    old_room: int | None
    was: str | None
    now: Visit | None
    location: str = ""


class PrintedChanges:
    """The changes: `all` has those of removed jobs first. The parties `to_reissue` need a new slip."""

    def __init__(self, timetable: Timetable) -> None:
        self._timetable = timetable
        self._instance = timetable.instance
        news = News(timetable)
        self.to_reissue = set(self._instance.day.party[news.jobs].tolist())
        found = [*self._of_removed_jobs(news), *self._of_present_jobs(news)]
        self.all = list(map(self._without_the_only_date, found))
        self._of_visit = {each.now: each for each in self.all if each.now}
        self.of_job: dict[int | None, list[PrintedChange]] = defaultdict(list)
        self.of_old_room: dict[int | None, list[PrintedChange]] = defaultdict(list)
        self.removed_from_group: dict[str | None, list[PrintedChange]] = defaultdict(list)
        for each in self.all:
            self.of_job[each.job].append(each)
            self.of_old_room[each.old_room].append(each)
            if each.job is None and each.group is not None:
                self.removed_from_group[each.group].append(each)

    def remark(self, visit: Visit) -> str:
        """Return a few words on what is new about a visit, or ""."""
        difference = self._of_visit.get(visit)
        if difference is None:
            return ""
        if difference.was is None:
            return tr("new")
        if difference.was == self._instance.scale.shown(visit.first):  # It has another place, or another end.
            return tr("changed")
        return self.was(difference.was, visit)

    def was(self, when: str, beside: Visit) -> str:
        """Return "was 09:20", with a date only if that is not the date of the visit `beside` it."""
        same_date = f"{self._instance.scale.shown_date(beside.first)} "
        return tr("was {when}", when=when.removeprefix(same_date))

    def _without_the_only_date(self, difference: PrintedChange) -> PrintedChange:
        scale = self._instance.scale
        if len(scale.days) != 1 or difference.was is None:
            return difference
        return difference._replace(was=difference.was.removeprefix(f"{scale.shown_date(1)} "))

    def _of_removed_jobs(self, news: News) -> Iterator[PrintedChange]:
        rooms = self._timetable.rooms
        by_name = {name: room for room, name in enumerate(rooms.names)}
        machines = {name: machine for machine, name in enumerate(self._instance.machine_names)}
        for job in news.removed:
            for visit in job.visits:
                room = by_name.get(visit.room)
                if room is None and visit.machine in machines:  # It has another name by now.
                    room = rooms.of_machine(machines[visit.machine])[0]
                was = shown_start(self._instance, visit.slot, visit.time)
                yield PrintedChange(job.name, None, job.group, visit.room, room, was, None)

    def _of_present_jobs(self, news: News) -> Iterator[PrintedChange]:
        instance = self._instance
        if instance.issued is None:
            return
        names = instance.jobs.names
        issued = instance.issued.arranged(names, instance.machine_names)
        gone = tuple(name for name in instance.issued.machines if name not in instance.machine_names)
        slots_at_gone_machines = instance.issued.arranged(names, gone).slots
        for job, changes in news.for_jobs().items():
            for machine, was, now, location in changes:
                room = None if was is None else self._old_room(issued, job, machine)
                where = instance.machine_names[machine] if room is None else self._timetable.rooms.names[room]
                yield PrintedChange(names[job], job, None, where, room, was, now, location)
            for machine in np.flatnonzero(slots_at_gone_machines[job]).tolist():
                yield PrintedChange(names[job], job, None, gone[machine], None, "", None)

    def _old_room(self, issued: Schedule, job: int, machine: int) -> int | None:
        copy = 1 if issued.copies is None else max(1, int(issued.copies[job, machine]))
        rooms = self._timetable.rooms.of_machine(machine)
        return rooms[copy - 1] if copy <= len(rooms) else None
