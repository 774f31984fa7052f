"""What handouts say: the overview, a table for each room, and a slip for each party."""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.scene import Lengths
from opij1di_gui.export.tables import Entry, Table
from opij1di_gui.export.timelines import Span, Timeline
from opij1di_gui.planning import verdict
from opij1di_solver import Result
from opij1di_solver.model.features import Feature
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
        self._has_lengths = Feature.LENGTH in result.instance.features

    def overview(self) -> Table | Timeline:
        instance = self._instance
        summary = f"{verdict.headline(self._result)} {verdict.reason(self._result)}" if instance.jobs else ""
        title = instance.title or tr("Overview")
        subtitle = _lines([summary, self._notes(instance.info)])
        names = self._timetable.rooms.names
        if self._has_lengths:
            lengths = Lengths.of(self._timetable.last - self._timetable.first + 1)
            columns = [self._spans(room) for room in range(len(names))]
            return Timeline(title, subtitle, names, columns, self._scale, lengths)
        rows = self._rows(grid.lines(self._timetable), lambda jobs: [self._job(job) for job in jobs])
        return Table(title, subtitle, [self._scale.heading(), *names], rows)

    def rooms(self) -> Iterator[Table]:
        """One for each room, with a column for each kind of note that jobs have."""
        jobs = self._instance.jobs
        rooms = self._timetable.rooms
        keys = jobs.info_keys if self._with_info else ()

        def cells(in_room: list[int]) -> list[Entry]:
            (job,) = in_room
            info: Mapping[str, str] = {} if job in (grid.FREE, grid.CLOSED) else jobs.infos[job]
            entry = Entry(tr("free")) if self._has_lengths and job == grid.FREE else self._job(job)
            return [entry, *(Entry(info.get(key, "")) for key in keys)]

        headings = [self._scale.heading(), tr("Job"), *keys]
        for room, name in enumerate(rooms.names):
            lines = (grid.stretches if self._has_lengths else grid.lines)(self._timetable, [room])
            notes = self._notes(rooms.info(room))
            yield Table(name, notes, headings, self._rows(lines, cells), size=_DOOR_SIGN_POINTS)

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
            when = tr("Slot {n}", n=when) if visit.first == visit.last else tr("Slots {span}", span=when)
        where = self._timetable.rooms.names[visit.room]
        if says_whose:
            where = tr("{room}, for {name}", room=where, name=instance.jobs.names[visit.job])
        return [
            Entry(when, alarm=bool(visit.last > instance.deadlines[visit.job])),
            Entry(_lines([where, self._notes(self._timetable.rooms.info(visit.room))])),
        ]

    def _spans(self, room: int) -> list[Span]:
        """Its visits and its closures."""
        return [
            Span(line.first, line.last, self._job(line.jobs[0]))
            for line in grid.stretches(self._timetable, [room])
            if line.jobs != [grid.FREE]
        ]

    def _rows(
        self, lines: Iterable[grid.Line], cells: Callable[[list[int]], list[Entry]]
    ) -> list[list[Entry]]:
        """A row for each line and each break. `cells` is given the job that is in each of the rooms."""
        rows = []
        for line in lines:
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
