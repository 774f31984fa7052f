"""The list of each room and each resource: a table for each day on which it is held, and who waits."""

from collections.abc import Iterator
from dataclasses import replace

from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting.content.printed_plan import PrintedPlan, in_lines, rows_with_breaks
from opij1di_gui.exporting.layout.blocks import TableEntry
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_solver.analysis import grid
from opij1di_solver.analysis.holdings import Hold
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.formats.outputs.days import Section, span_in_day
from opij1di_solver.model.records.handouts import LISTS
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import notes_line

_MOST_LEAVERS_NAMED = 20

Row = list[TableEntry]


def room_lists(plan: PrintedPlan) -> Iterator[list[PageTable]]:
    """Yield the tables of each host that anybody holds or waits for."""
    for host in range(len(plan.holdings.names)):
        if tables := _HostList(plan, host, {}, plan.choices.routes).tables():
            yield tables


def host_list(plan: PrintedPlan, host: int) -> list[PageTable]:
    """Return a host's tables for the planner's own eyes, and so with every route."""
    return _HostList(plan, host, {}, routes=True).tables()


def new_room_lists(plan: PrintedPlan) -> Iterator[list[PageTable]]:
    """Yield the tables of each host whose issued list is out of date, marking what is new and who left."""
    differences = plan.differences
    routes = plan.choices.routes
    for host, name in enumerate(plan.holdings.names):
        visits = (visit for hold in plan.holdings.of(host) for visit in _telling(hold, routes))
        placed = filter(plan.timetable.has_place, visits)
        remarks = {visit: remark for visit in placed if (remark := differences.remark(visit))}
        remarks = differences.joiners(plan.holdings, host) | remarks
        gone = differences.leavers(plan.holdings, host)
        leavers = [f"{phrases.short(each.name)} ({each.was})" for each in gone]
        if not (remarks or leavers):
            continue
        tables = _HostList(plan, host, remarks, routes).tables() or [PageTable(name, "", [""], [])]
        subtitle = in_lines([tables[0].subtitle, tr("This replaces any earlier list.")])
        tables = [replace(table, subtitle=subtitle) for table in tables]
        if leavers:
            names = phrases.listed(leavers, most=_MOST_LEAVERS_NAMED)
            tables[-1] = replace(tables[-1], footer=tr("No longer coming here: {names}", names=names))
        yield tables


def _telling(hold: Hold, routes: bool) -> tuple[Visit, ...]:
    """Return the visits that a hold's rows depend on. With no `routes`, those are the ends of a stay."""
    return hold.visits if routes else (hold.visits[0], hold.visits[-1])


class _HostList:
    """One host's list. `remarks` say what is new about its visits.

    A room for one has a row for each part of its day. Any other host has a row for each hold and, with
    `routes`, for each visit of a stay.
    """

    def __init__(self, plan: PrintedPlan, host: int, remarks: dict[Visit, str], routes: bool) -> None:
        self._plan = plan
        self._host = host
        self._remarks = remarks
        self._routes = routes
        self._rooms = plan.timetable.rooms
        self._is_resource = host in plan.holdings.resources
        self._says_where = self._is_resource and any(
            routes or not hold.is_stay for hold in plan.holdings.of(host)
        )

    def tables(self) -> list[PageTable]:
        plan = self._plan
        where = [tr("Where")] if self._says_where else []
        headings = [plan.scale.heading(), plan.words.job_heading, *where, *plan.note_headings()]
        blank = PageTable(plan.holdings.names[self._host], self._notes(self._host), headings, [])
        tables = [replace(blank, rows=rows, banner=day.heading) for day, rows in self._days() if rows]
        if waiting := self._waiting_rows():
            last = tables.pop() if tables else blank
            tables.append(replace(last, rows=[*last.rows, *waiting]))
        return tables

    def _days(self) -> Iterator[tuple[Section, list[Row]]]:
        holdings = self._plan.holdings
        # What has happened may overlap even in a room for one.
        spells = holdings.spells(self._host) if self._host in holdings.shared else ()
        overlaps = any(len(spell.holds) > 1 for spell in spells)
        if self._is_resource or holdings.places(self._host) > 1 or overlaps:
            yield from ((day, self._rows_of_holds(day)) for day in self._plan.days)
            return
        lines = list(grid.lines(holdings, [self._host]))
        for day in self._plan.days:
            yield day, rows_with_breaks(day.cut_to_last_visit(lines), self._row_of_line)

    def _rows_of_holds(self, day: Section) -> list[Row]:
        holdings = self._plan.holdings
        holds = [hold for hold in holdings.of(self._host) if hold.first in day.slots]
        if not holds:
            return []
        pauses = [run for run in holdings.pauses.get(self._host, ()) if run.start in day.slots]
        parts = [(hold.first, self._rows_of_hold(hold)) for hold in holds]
        parts += [(run.start, [self._empty_row(run[0], run[-1], grid.PAUSE)]) for run in pauses]
        return [row for _, rows in sorted(parts, key=lambda part: part[0]) for row in rows]

    def _rows_of_hold(self, hold: Hold) -> list[Row]:
        """Return a row for each visit, under one for the whole stay if the hold is one."""
        if hold.is_stay and not self._routes:
            return [self._stay_row(hold, job) for job in hold.jobs]
        rows = list(map(self._visit_row, hold.visits))
        if not hold.is_stay:
            return rows
        names = phrases.listed([self._plan.instance.jobs.names[job] for job in hold.jobs])
        times = span_in_day(self._plan.scale, hold.first, hold.last)
        return [[TableEntry(f"{times}  {names}", LIGHT.line)], *rows]

    def _stay_row(self, stay: Hold, job: int) -> Row:
        """Return a row that says from when to when a job is there, and nothing of its visits."""
        plan = self._plan
        first, last = stay.visits[0], stay.visits[-1]
        remark = self._remarks.get(first) or (tr("changed") if last in self._remarks else "")
        when = TableEntry(span_in_day(plan.scale, stay.first, stay.last), changed=bool(remark))
        where = [TableEntry("")] if self._says_where else []
        return [when, self._who(job, remark), *where, *plan.note_entries(job)]

    def _who(self, job: int, remark: str) -> TableEntry:
        who = self._plan.entry(job)
        return who._replace(text=f"{who.text} ({remark})", changed=True) if remark else who

    def _row_of_line(self, line: grid.GridLine) -> Row:
        (cell,) = line.cells
        if isinstance(cell, tuple):
            return self._visit_row(cell[0].visits[0], line)
        if cell <= grid.FREE:
            return self._empty_row(line.first, line.last, cell)
        visit = self._plan.timetable.visit(cell, int(self._rooms.machines[self._host]))
        assert visit is not None
        return self._visit_row(visit, line)

    def _empty_row(self, first: int, last: int, cell: int) -> Row:
        plan = self._plan
        is_free = plan.has_lengths and cell == grid.FREE
        # Whoever runs this room may be busy in another, and then nobody can be sent here.
        is_shared = plan.holdings.needed_by(int(self._rooms.machines[self._host]))
        gap = tr("no visit") if is_shared else tr("free")
        what = TableEntry(gap, muted=True) if is_free else plan.entry(cell)
        when = TableEntry(span_in_day(plan.scale, first, last), muted=True, about=range(first, last + 1))
        return [when, what, *plan.note_entries(cell)]

    def _visit_row(self, visit: Visit, part: grid.GridLine | None = None) -> Row:
        """Return the row of a visit, or of a part of it. One that is in another room says where."""
        plan = self._plan
        span = part or visit
        remark = self._remarks.get(visit, "")
        who = self._who(visit.job, remark)
        where = []
        if self._is_resource:
            where = [TableEntry(self._place(visit))]
        elif visit.room != self._host:
            who = who._replace(text=in_lines([who.text, self._place(visit)]))
        when = TableEntry(span_in_day(plan.scale, span.first, span.last), changed=bool(remark), about=visit)
        return [when, who, *where, *plan.note_entries(visit.job)]

    def _place(self, visit: Visit) -> str:
        name = self._rooms.names[visit.room]
        notes = self._notes(visit.room)
        return f"{name} ({notes})" if notes else name

    def _notes(self, host: int) -> str:
        info = {} if host in self._plan.holdings.resources else self._rooms.location(host)
        return notes_line(self._plan.choices.shown_notes(info, LISTS))

    def _waiting_rows(self) -> list[Row]:
        """Return a heading, and a row for each who waits, in their turn. A door does not show their ranks."""
        if self._is_resource:
            return []
        plan = self._plan
        machine = int(self._rooms.machines[self._host])
        rows = []
        for turn, wish in enumerate(plan.waiting.of_machine.get(machine, ()), 1):
            name = plan.instance.jobs.names[wish.job]
            meeting = "" if wish.machine == machine else plan.instance.machine_names[wish.machine]
            who = TableEntry(in_lines([name, meeting]))
            rows.append([TableEntry(number(turn), muted=True), who, *plan.note_entries(wish.job)])
        return [[TableEntry(tr("Waiting list"), LIGHT.line)], *rows] if rows else []
