"""The planner's own pages: all rooms side by side, a circuit's waves, who has no place, and what changed."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import filterfalse

from opij1di_gui.chart.scene import Lengths
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.content.names import shorter_names
from opij1di_gui.exporting.content.printed_plan import PrintedPlan, in_lines, rows_with_breaks
from opij1di_gui.exporting.layout.blocks import TableEntry
from opij1di_gui.exporting.layout.grids import RoomGrid
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_gui.exporting.layout.timelines import RoomTimeline, TimelineSpan
from opij1di_gui.planner.planning import verdict
from opij1di_gui.planner.planning.change_phrases import whereabouts
from opij1di_solver.analysis import grid, sentences
from opij1di_solver.analysis.changes import VisitChange
from opij1di_solver.analysis.palette import colouring
from opij1di_solver.analysis.waves import circuit_name, has_several_circuits, placed_waves
from opij1di_solver.formats.outputs.days import Section, span_in_day
from opij1di_solver.model.instance import is_for_people
from opij1di_solver.model.records.handouts import LISTS, NO_HEADINGS
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import in_a_row, notes_line
from opij1di_solver.values import Ints

_LONGEST_NAME = 70
_MOST_NAMES_IN_A_CELL = 4
_CROWD_FILL = LIGHT.tint(LIGHT.accent, 0.45).name()


class Overview:
    """Rooms and resources side by side, day by day. `colours` numbers each job's colour, or its row does."""

    def __init__(self, plan: PrintedPlan, colours: Ints | None = None) -> None:
        self._plan = plan
        self._colours = colouring(plan.instance, colours, (plan.choices.notes or NO_HEADINGS).lists)
        self._shorter = shorter_names(plan.instance.jobs.names)
        self._entry = cache(self._new_entry)
        self._title = plan.instance.title or tr("Overview")
        notes = notes_line(plan.choices.shown_notes(plan.instance.info, LISTS))
        self._subtitle = in_lines([self._summary(), sentences.wishes(plan.timetable), notes])

    def days(self) -> Iterator[RoomGrid | RoomTimeline]:
        """Yield a grid or a timeline for each day that has a visit, with the hosts that are held then."""
        timetable = self._plan.timetable
        for day in self._plan.days:
            is_today = (timetable.first >= day.slots.start) & (timetable.first < day.slots.stop)
            held = set(self._shared_hosts(day))
            resources = held.intersection(self._plan.holdings.resources)
            rooms = sorted({*timetable.room[is_today].tolist(), *held} - resources)
            if self._plan.instance.circuit:  # Each circuit's stations stand together.
                rooms.sort(key=timetable.rooms.copy_of)
            rooms += sorted(resources)
            if rooms and self._plan.has_lengths:
                yield self._timeline(day, rooms)
            elif rooms:
                yield self._grid(day, rooms, set(timetable.job[is_today].tolist()))

    def _shared_hosts(self, day: Section) -> Iterator[int]:
        """Yield the resources and shared rooms that are held on a day, if only by a meeting elsewhere.

        Stays count only with `routes`, since a column for each department would swamp the rooms.
        """
        routes = self._plan.choices.routes
        for host, holds in self._plan.holdings.shared.items():
            if any(hold.first in day.slots and (routes or not hold.is_stay) for hold in holds):
                yield host

    def _timeline(self, day: Section, rooms: list[int]) -> RoomTimeline:
        timetable = self._plan.timetable
        if day_end := self._plan.scale.last_slot:  # Opening hours close a room until midnight.
            end = max(day_end, grid.last_slot(self._plan.holdings))
            day = day._replace(slots=range(day.slots.start, min(day.slots.stop, end + 1)))
        columns = [
            [
                TimelineSpan(line.first, line.last, self._entry(line.cells[0]))
                for line in day.cut(grid.lines(self._plan.holdings, [room]))
                if line.cells != [grid.FREE]
            ]
            for room in rooms
        ]
        return RoomTimeline(
            self._title,
            self._subtitle,
            [_for_a_narrow_column(self._plan.holdings.names[room]) for room in rooms],
            columns,
            self._plan.scale,
            Lengths.of(timetable.last - timetable.first + 1),
            day.slots.start,
            day.heading,
        )

    def _grid(self, day: Section, rooms: list[int], jobs: set[int]) -> RoomGrid:
        scale = self._plan.scale
        timetable = self._plan.timetable
        last = min(int(timetable.last.max()), day.slots[-1])
        spans = [span_in_day(scale, day.slots.start, last)]
        if scale.has_dates and not scale.has_minutes:  # Dates are long, so the rare run of them may wrap.
            spans = [scale.shown(slot) for slot in sorted(set(timetable.first.tolist()))]
        return RoomGrid(
            self._title,
            self._subtitle,
            day.heading,
            scale.heading(),
            [_for_a_narrow_column(self._plan.holdings.names[room]) for room in rooms],
            partial(self._rows, day, rooms),
            times=spans,
            longest_name=max((self._entry(job).text for job in sorted(jobs)), key=len),
        )

    def _rows(self, day: Section, rooms: Sequence[int], columns: range) -> list[list[TableEntry]]:
        shown = [rooms[column] for column in columns]
        rising = sorted(shown)
        places = list(map(rising.index, shown))

        def row_of(line: grid.GridLine) -> list[TableEntry]:
            times = span_in_day(self._plan.scale, line.first, line.last)
            return [TableEntry(times), *(self._entry(line.cells[place]) for place in places)]

        return rows_with_breaks(day.cut_to_last_visit(grid.lines(self._plan.holdings, rising)), row_of)

    def _new_entry(self, job: grid.Cell) -> TableEntry:
        if isinstance(job, tuple):
            return self._entry_of_all(grid.jobs_in(job))
        entry = self._plan.entry(job)
        if job <= grid.FREE:
            return entry
        colour = self._colours.of(job)
        shorter = [self._plan.marked(job, name) for name in self._shorter[job]]
        text = self._plan.marked(job, _for_a_narrow_column(self._plan.instance.jobs.names[job]))
        return entry._replace(text=text, fill=colour, shorter=shorter)

    def _entry_of_all(self, jobs: list[int]) -> TableEntry:
        """Return the cell of those who share a room. A crowd is counted: its list has the names."""
        entries = list(map(self._entry, jobs))
        if len(entries) == 1:
            return entries[0]
        text = "\n".join(entry.text for entry in entries)
        if len(entries) > _MOST_NAMES_IN_A_CELL:
            text = phrases.jobs(len(jobs))
        return TableEntry(text, _CROWD_FILL, alarm=any(entry.alarm for entry in entries))

    def _summary(self) -> str:
        """Return an exercise's verdict or, for a real day, its numbers under the plan's own words."""
        plan = self._plan
        if not (is_for_people(plan.instance) or plan.scale.has_dates or plan.words.job):
            return f"{verdict.headline(plan.result)} {verdict.reason(plan.result)}"
        counts = {
            plan.words.jobs_heading: number(len(plan.instance.jobs) - len(plan.instance.compiled.absent)),
            plan.words.machines_heading: number(len(plan.instance.machines)),
        }
        return notes_line(counts)


def _for_a_narrow_column(name: str) -> str:
    """Return a name on one line. A very long one is cut in the middle, or its cell would fill the page."""
    name = " ".join(name.split())
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}"


def no_place_tables(plan: PrintedPlan) -> list[PageTable]:
    """Return one table of the jobs that fit on none of their dates, if there are any."""
    instance = plan.instance
    if instance.compiled.dates is None:
        return []
    rows = []
    for job, visits in enumerate(plan.timetable.by_job()):
        unplaced = filterfalse(plan.timetable.has_place, visits)
        if machines := [instance.machine_names[visit.machine] for visit in unplaced]:
            texts = (instance.jobs.names[job], in_a_row(machines))
            rows.append([*map(TableEntry, texts), *plan.note_entries(job)])
    headings = [plan.words.job_heading, tr("Has no place at"), *plan.note_headings()]
    remark = tr("These fit on none of their dates, so they have no times there.")
    return [PageTable(tr("No place"), in_lines([instance.title, remark]), headings, rows)] if rows else []


def wave_tables(plan: PrintedPlan) -> list[PageTable]:
    """Return a table of the waves for each day of a circuit."""
    instance = plan.instance
    several = has_several_circuits(instance)
    circuit = [tr("Circuit")] if several else []
    name = plan.words.job_heading if plan.words.job else tr("Name")
    headings = [
        tr("Wave"),
        plan.scale.heading(),
        *circuit,
        name,
        tr("Starting station"),
        *plan.note_headings(),
    ]
    waves = placed_waves(plan.timetable)
    tables = []
    for day in plan.days:
        rows = []
        for wave in (each for each in waves if each.first in day.slots):
            texts = [str(wave.number), span_in_day(plan.scale, wave.first, wave.last)]
            if several:
                texts.append(circuit_name(instance, wave.copy))
            for job, machine in wave.seats:
                station = TableEntry(instance.machine_names[machine])
                rows.append([*map(TableEntry, texts), plan.entry(job), station, *plan.note_entries(job)])
        if rows:
            tables.append(PageTable(tr("Waves"), instance.title or "", headings, rows, day.heading))
    return tables


def change_list(plan: PrintedPlan) -> list[PageTable]:
    """Return one table of all that differs from the issued plan, if anything does.

    Each job's rows stand together, and the job that must be told soonest comes first.
    """
    of_jobs = sorted(filter(None, plan.differences.of_job.values()), key=lambda changes: changes[0].first)
    headings = [plan.words.job_heading, plan.words.machine_heading, tr("Was"), tr("Is now")]
    rows = [
        [TableEntry(text) for text in (each.name, each.where, each.was or "", _now(plan, each))]
        for changes in of_jobs
        for each in changes
    ]
    return [PageTable(tr("Changes"), plan.instance.title or "", headings, rows)] if rows else []


def _now(plan: PrintedPlan, change: VisitChange) -> str:
    """Return the cell that says what has become of a visit."""
    visit = change.now
    if visit is None and change.was is None:
        return tr("Waiting list")
    if visit is None:
        return tr("Removed") if change.job is None else tr("Cancelled")
    if not plan.timetable.has_place(visit):
        return tr("No place")
    scale = plan.scale
    when = (
        scale.shown(visit.first)
        if scale.has_minutes and not change.is_altered
        else scale.shown_span(visit.first, visit.last)
    )
    room = plan.timetable.rooms.names[visit.room]
    if room != change.where:
        when = tr("{when} in {room}", when=when, room=room)
    place = whereabouts(plan.timetable, visit) if change.is_altered else ""
    return f"{when} ({place})" if place else when
