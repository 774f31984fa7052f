"""What handouts say: the overview, a table for each room, and a slip for each party."""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.export.tables import Entry, Table
from opij1di_gui.planning import verdict
from opij1di_solver import Result
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.views import grid, sentences
from opij1di_solver.views.changes import News
from opij1di_solver.views.timetable import Visit

_NO_HEADINGS = ("", "")
_DOOR_SIGN_POINTS = 12


class HandoutTables:
    def __init__(self, result: Result, colours: Ints | None, with_info: bool) -> None:
        self._result = result
        self._instance = result.instance
        self._timetable = result.timetable
        self._scale = result.instance.scale
        self._colours = np.arange(len(result.instance.jobs)) if colours is None else colours
        self._with_info = with_info

    def overview(self) -> Table:
        instance = self._instance
        summary = f"{verdict.headline(self._result)} {verdict.reason(self._result)}" if instance.jobs else ""
        return Table(
            instance.title or tr("Overview"),
            _lines([summary, self._notes(instance.info)]),
            [self._scale.heading(), *self._timetable.rooms.names],
            self._rows(None, lambda jobs: [self._job(job) for job in jobs]),
        )

    def rooms(self) -> Iterator[Table]:
        """One for each room, with a column for each kind of note that jobs have."""
        jobs = self._instance.jobs
        rooms = self._timetable.rooms
        keys = jobs.info_keys if self._with_info else ()

        def cells(in_room: list[int]) -> list[Entry]:
            (job,) = in_room
            info: Mapping[str, str] = {} if job in (grid.FREE, grid.CLOSED) else jobs.infos[job]
            return [self._job(job), *(Entry(info.get(key, "")) for key in keys)]

        headings = [self._scale.heading(), tr("Job"), *keys]
        for room, name in enumerate(rooms.names):
            notes = self._notes(self._instance.machines[rooms.machines[room]].info)
            yield Table(name, notes, headings, self._rows([room], cells), size=_DOOR_SIGN_POINTS)

    def slips(self) -> Iterator[Table]:
        """One for each party."""
        return map(self._slip, self._timetable.by_party().values())

    def new_slips(self) -> Iterator[Table]:
        """One for each party that must be told again, since the issued plan no longer holds for it."""
        to_tell = set(self._instance.day.party[News(self._timetable).jobs].tolist())
        for party, visits in self._timetable.by_party().items():
            if party in to_tell:
                yield self._slip(visits, tr("This replaces any earlier slip."))

    def nobody(self) -> Table:
        """In place of handouts that would have no page."""
        return Table(self._instance.title or "", tr("There is nobody to print a slip for."), _NO_HEADINGS, [])

    def _slip(self, visits: list[Visit], remark: str = "") -> Table:
        instance = self._instance
        jobs = sorted({visit.job for visit in visits})
        is_group = len(jobs) > 1
        title = str(instance.jobs.rules[jobs[0]].group) if is_group else instance.jobs.names[jobs[0]]
        late = [job for job in jobs if self._timetable.tardiness[job]]
        # The jobs of a group often have the same notes and the same deadline, which are then said once.
        notes = dict.fromkeys(self._notes(instance.jobs.infos[job]) for job in jobs)
        warnings = dict.fromkeys(tr("Late: due {by}", by=sentences.due(instance, job)) for job in late)
        subtitle = _lines([instance.title, remark, *notes, *warnings])
        return Table(title, subtitle, _NO_HEADINGS, [self._slip_row(visit, is_group) for visit in visits])

    def _slip_row(self, visit: Visit, says_whose: bool) -> list[Entry]:
        instance = self._instance
        when = self._scale.shown_span(visit.first, visit.last)
        if not self._scale.has_times:  # A slip has no heading to say what a bare number is.
            when = tr("Slot {n}", n=when)
        where = self._timetable.rooms.names[visit.room]
        if says_whose:
            where = tr("{room}, for {name}", room=where, name=instance.jobs.names[visit.job])
        return [
            Entry(when, alarm=bool(visit.last > instance.deadlines[visit.job])),
            Entry(_lines([where, self._notes(instance.machines[visit.machine].info)])),
        ]

    def _rows(self, rooms: list[int] | None, cells: Callable[[list[int]], list[Entry]]) -> list[list[Entry]]:
        """A row for each slot and each break. `cells` is given the job that is in each of the rooms."""
        rows = []
        for line in grid.lines(self._timetable, rooms):
            entries = cells(line.jobs)
            if line.break_before:
                rows.append([Entry(line.break_before), *(Entry(tr("break")) for _ in entries)])
            rows.append([Entry(self._scale.shown_span(line.first, line.last)), *entries])
        return rows

    def _job(self, job: int) -> Entry:
        if job == grid.FREE:
            return Entry("")
        if job == grid.CLOSED:
            return Entry(tr("closed"))
        name = self._instance.jobs.names[job]
        colour = job_colour(int(self._colours[job]))
        if self._timetable.tardiness[job]:
            return Entry(tr("{name} (late)", name=name), colour, alarm=True)
        return Entry(name, colour)

    def _notes(self, info: Mapping[str, str]) -> str:
        return " · ".join(f"{key}: {text}" for key, text in info.items()) if self._with_info else ""


def _lines(texts: Iterable[str | None]) -> str:
    return "\n".join(filter(None, texts))
