"""What has changed since the plan was issued, visit by visit, as slips and rooms' lists show it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from opij1di_solver.analysis.changes import News, VisitChange, shown_start
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.text.language import tr


class PrintedChanges:
    """The changes: `all` has those of removed jobs first. The parties `to_reissue` need a new slip."""

    def __init__(self, timetable: Timetable) -> None:
        self._timetable = timetable
        self._instance = timetable.instance
        self._news = news = News(timetable)
        self.to_reissue = set(self._instance.compiled.party[news.jobs].tolist())
        found = [*self._of_removed_jobs(news), *self._of_present_jobs(news)]
        self.all = list(map(self._without_the_only_date, found))
        self._of_visit = {each.now: each for each in self.all if each.now}
        self.of_job: dict[int | None, list[VisitChange]] = defaultdict(list)
        self.of_old_room: dict[int | None, list[VisitChange]] = defaultdict(list)
        self.removed_from_group: dict[str | None, list[VisitChange]] = defaultdict(list)
        for each in self.all:
            self.of_job[each.job].append(each)
            self.of_old_room[each.old_room].append(each)
            if each.job is None and each.group is not None:
                self.removed_from_group[each.group].append(each)

    def remark(self, visit: Visit) -> str:
        """Return a few words on what is new about a visit, or ""."""
        change = self._of_visit.get(visit)
        if change is None:
            return ""
        if change.was is None:
            return tr("new")
        if change.was == self._instance.scale.shown(visit.first):  # It has another place, or length.
            return tr("changed")
        return self.was(change.was, visit)

    def leavers(self, holdings: Holdings, host: int) -> list[VisitChange]:
        """Return the changes of the issued visits that held a host, of those who no longer hold it."""
        found = list(self.of_old_room[host])
        if host in holdings.shared:
            found += self._who_needed(self._key_of(holdings, host))
        here = {
            job
            for hold in holdings.of(host)
            if self._timetable.has_place(hold.visits[0])
            for job in hold.jobs
        }
        return [each for each in found if each.job not in here]

    def joiners(self, holdings: Holdings, host: int) -> dict[Visit, str]:
        """Return a remark for each visit of those who did not need a host at the last issue, and now do."""
        if self._instance.issued is None or host not in holdings.shared:
            return {}
        key = self._key_of(holdings, host)
        before = self._news.issue.told or {}
        rows = {
            row
            for row, (job_id, now) in enumerate(self._news.told.items())
            if key in now.hosts and job_id in before and key not in before[job_id].hosts
        }
        return {visit: tr("new") for hold in holdings.of(host) for visit in hold.visits if visit.job in rows}

    def _key_of(self, holdings: Holdings, host: int) -> str:
        return self._news.issue.machine_key(holdings.owner(host))

    def _who_needed(self, host_key: str) -> Iterator[VisitChange]:
        """Yield, for each job that needed a host at the last issue, the first of its visits that did."""
        issue = self._news.issue
        first_at = {
            job: own.hosts[host_key] for job, own in (issue.told or {}).items() if host_key in own.hosts
        }
        if not first_at:
            return
        ids: dict[tuple[int | None, str], str] = {(None, job.name): job.id for job in self._news.removed}
        ids |= {(row, self._instance.jobs.names[row]): job_id for row, job_id in enumerate(self._news.told)}
        for each in self.all:
            if each.was and first_at.get(ids[each.job, each.name]) == issue.machine_key(each.machine):
                del first_at[ids[each.job, each.name]]
                yield each
        columns = {issue.machine_key(name): at for at, name in enumerate(self._instance.machine_names)}
        for (row, name), job_id in ids.items():
            column = columns.get(first_at.get(job_id, ""))
            if row is not None and column is not None and (visit := self._timetable.visit(row, column)):
                unmoved = VisitChange(name, row, "", "", None, self._instance.scale.shown(visit.first))
                yield self._without_the_only_date(unmoved)

    def was(self, when: str, beside: Visit | None) -> str:
        """Return "was 09:20", with a date only if that is not the date of the visit `beside` it."""
        if beside is not None:
            when = when.removeprefix(f"{self._instance.scale.shown_date(beside.first)} ")
        return tr("was {when}", when=when)

    def _without_the_only_date(self, change: VisitChange) -> VisitChange:
        scale = self._instance.scale
        if len(scale.days) != 1 or change.was is None:
            return change
        return change._replace(was=change.was.removeprefix(f"{scale.shown_date(1)} "))

    def _of_removed_jobs(self, news: News) -> Iterator[VisitChange]:
        rooms = self._timetable.rooms
        by_name = {name: room for room, name in enumerate(rooms.names)}
        machines = {name: machine for machine, name in enumerate(self._instance.machine_names)}
        for job in news.removed:
            for visit in job.visits:
                room = by_name.get(visit.room)
                if room is None and visit.machine in machines:  # It has another name by now.
                    room = rooms.of_machine(machines[visit.machine])[0]
                was = shown_start(self._instance, visit.slot, visit.time)
                yield VisitChange(job.name, None, visit.machine, visit.room, room, was, group=job.group)

    def _of_present_jobs(self, news: News) -> Iterator[VisitChange]:
        instance = self._instance
        if instance.issued is None:
            return
        names = instance.jobs.names
        gone = tuple(name for name in instance.issued.machines if name not in instance.machine_names)
        slots_at_gone_machines = instance.issued.arranged(names, gone).slots
        for job, changes in news.for_jobs().items():
            yield from changes
            for machine in np.flatnonzero(slots_at_gone_machines[job]).tolist():
                yield VisitChange(names[job], job, gone[machine], gone[machine], None, "")
