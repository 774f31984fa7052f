"""What handouts say: the overview, the waves, a table for each room, and a slip for each party."""

from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np

from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.scene import Lengths
from opij1di_gui.chart.seats import circuit_name, has_several_circuits, placed_waves, seats_of
from opij1di_gui.export.days import Day, days_of, times_of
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
        self._days = days_of(self._scale)
        self._waves = placed_waves(result.timetable)
        self._seats = seats_of(self._waves)

    def overview(self) -> Iterator[Table | Timeline]:
        """Those with no place, a circuit's waves, and then all rooms side by side, day by day."""
        instance = self._instance
        yield from self.without_a_place()
        yield from self._wave_tables()
        summary = f"{verdict.headline(self._result)} {verdict.reason(self._result)}" if instance.jobs else ""
        title = instance.title or tr("Overview")
        subtitle = _lines([summary, self._notes(instance.info)])
        names = self._timetable.rooms.names
        if self._has_lengths:
            lengths = Lengths.of(self._timetable.last - self._timetable.first + 1)
            of_rooms = [list(grid.stretches(self._timetable, [room])) for room in range(len(names))]
            for day in self._days_in_use(self._timetable.first):
                columns = [self._spans(day.lines(lines)) for lines in of_rooms]
                yield Timeline(
                    title, subtitle, names, columns, self._scale, lengths, day.slots.start, day.heading
                )
            return
        lines = list(grid.lines(self._timetable))
        for day in self._days_in_use(self._timetable.first):
            rows = self._rows(day.lines(lines), lambda jobs: [self._job(job) for job in jobs])
            yield Table(title, subtitle, [self._scale.heading(), *names], rows, banner=day.heading)

    def without_a_place(self) -> Iterator[Table]:
        """One table of the jobs that fit on none of their dates, if there are any."""
        instance = self._instance
        if instance.day.dates is None:
            return
        keys = instance.jobs.info_keys if self._with_info else ()
        rows = []
        for job, visits in enumerate(self._timetable.by_job()):
            if machines := [
                instance.machine_names[each.machine] for each in visits if not self._has_place(each)
            ]:
                notes = self._notes(instance.jobs.infos[job])
                texts = [instance.jobs.names[job], ", ".join(machines), *([notes] if keys else [])]
                rows.append([Entry(text) for text in texts])
        if rows:
            headings = [tr("Job"), tr("Has no place at"), *([tr("Notes")] if keys else [])]
            remark = tr("These fit on none of their dates, so they have no times there.")
            yield Table(tr("No place"), _lines([instance.title, remark]), headings, rows)

    def rooms(self) -> Iterator[Table]:
        """One for each room and day, with a column for each kind of note that jobs have."""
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
            lines = list((grid.stretches if self._has_lengths else grid.lines)(self._timetable, [room]))
            notes = self._notes(rooms.info(room))
            for day in self._days_in_use(self._timetable.first[self._timetable.room == room]):
                rows = self._rows(day.lines(lines), cells)
                yield Table(name, notes, headings, rows, _DOOR_SIGN_POINTS, day.heading)

    def slips(self) -> Iterator[Table]:
        """One for each party that has a place."""
        for visits in self._timetable.by_party().values():
            if any(map(self._has_place, visits)):
                yield self._slip(visits)

    def new_slips(self) -> Iterator[Table]:
        """One for each party that must be told again, since the issued plan no longer holds for it.

        One that has lost its place is told so.
        """
        to_tell = set(self._instance.day.party[News(self._timetable).jobs].tolist())
        for party, visits in self._timetable.by_party().items():
            if party in to_tell:
                yield self._slip(visits, tr("This replaces any earlier slip."))

    def nobody(self) -> Table:
        """In place of handouts that would have no page."""
        return Table(self._instance.title or "", tr("There is nobody to print a slip for."), _NO_HEADINGS, [])

    def _has_place(self, visit: Visit) -> bool:
        dates = self._instance.day.dates
        return dates is None or not dates.has_no_place(visit.first)

    def _days_in_use(self, firsts: Ints) -> list[Day]:
        """Those on which one of these slots lies, or else the first, so that there is a page."""
        used = [day for day in self._days if ((firsts >= day.slots.start) & (firsts < day.slots.stop)).any()]
        return used or self._days[:1]

    def _wave_tables(self) -> Iterator[Table]:
        instance = self._instance
        several = has_several_circuits(instance)
        circuit_heading = [tr("Circuit")] if several else []
        headings = [tr("Wave"), self._scale.heading(), *circuit_heading, tr("Name"), tr("Starting station")]
        for day in self._days:
            rows = []
            for wave in (each for each in self._waves if each.first in day.slots):
                texts = [str(wave.number), times_of(self._scale, wave.first, wave.last)]
                if several:
                    texts.append(circuit_name(instance, wave.copy))
                for job, machine in wave.seats:
                    rows.append([*map(Entry, texts), self._job(job), Entry(instance.machine_names[machine])])
            if rows:
                yield Table(tr("Waves"), instance.title or "", headings, rows, banner=day.heading)

    def _slip(self, visits: list[Visit], remark: str = "") -> Table:
        instance = self._instance
        jobs = sorted({visit.job for visit in visits})
        is_group = len(jobs) > 1
        title = str(instance.jobs.rules[jobs[0]].group) if is_group else instance.jobs.names[jobs[0]]
        placed = list(filter(self._has_place, visits))
        late = sorted({visit.job for visit in placed if visit.last > instance.deadlines[visit.job]})
        # The jobs of a group often have the same notes and the same deadline, which are then said once.
        notes = dict.fromkeys(self._notes(instance.jobs.infos[job]) for job in jobs)
        warnings = dict.fromkeys(tr("Late: due {by}", by=sentences.due(instance, job)) for job in late)
        subtitle = _lines([instance.title, remark, *notes, *warnings])
        # What was missed on one day may be made up on another, and then each row needs its date.
        days = [day for day in self._days if any(visit.first in day.slots for visit in placed)]
        is_one_day = len(days) == 1
        date = days[0].heading if is_one_day else ""
        banner = _lines([date, *(self._seat(job, is_group) for job in jobs)])
        rows = [self._slip_row(visit, is_group, is_one_day) for visit in visits]
        return Table(title, subtitle, _NO_HEADINGS, rows, banner=banner)

    def _seat(self, job: int, says_whose: bool) -> str:
        if job not in self._seats:
            return ""
        lines = self._seats[job].lines(self._instance)
        return f"{self._instance.jobs.names[job]}: {' · '.join(lines)}" if says_whose else _lines(lines)

    def _slip_time(self, visit: Visit, date_is_given: bool) -> str:
        if not self._has_place(visit):
            return tr("No place")
        if date_is_given and self._scale.has_times:
            return times_of(self._scale, visit.first, visit.last)
        when = self._scale.shown_span(visit.first, visit.last)
        if self._scale.has_times:
            return when
        # A slip has no heading to say what a bare number is.
        return tr("Slot {n}", n=when) if visit.first == visit.last else tr("Slots {span}", span=when)

    def _slip_row(self, visit: Visit, says_whose: bool, date_is_given: bool) -> list[Entry]:
        instance = self._instance
        when = self._slip_time(visit, date_is_given)
        where = self._timetable.rooms.names[visit.room]
        if says_whose:
            where = tr("{room}, for {name}", room=where, name=instance.jobs.names[visit.job])
        return [
            Entry(when, alarm=bool(visit.last > instance.deadlines[visit.job])),
            Entry(_lines([where, self._notes(self._timetable.rooms.info(visit.room))])),
        ]

    def _spans(self, lines: Iterable[grid.Line]) -> list[Span]:
        """One room's visits and closures."""
        return [
            Span(line.first, line.last, self._job(line.jobs[0])) for line in lines if line.jobs != [grid.FREE]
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
            rows.append([Entry(times_of(self._scale, line.first, line.last)), *entries])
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
