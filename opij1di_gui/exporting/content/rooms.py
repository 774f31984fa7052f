"""The list for each room's door: a table for each day on which it has a visit."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from opij1di_gui.exporting.content.printed_plan import PrintedPlan, in_lines, rows_with_breaks
from opij1di_gui.exporting.layout.blocks import TableEntry
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_solver.analysis import grid
from opij1di_solver.formats.outputs.days import span_in_day
from opij1di_solver.model.records.handouts import LISTS
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import notes_line

_MOST_LEAVERS_NAMED = 20


def room_lists(plan: PrintedPlan) -> Iterator[list[PageTable]]:
    """Yield the tables of each room that has a visit."""
    for room in range(len(plan.timetable.rooms.names)):
        if tables := _tables(plan, room, {}):
            yield tables


def new_room_lists(plan: PrintedPlan) -> Iterator[list[PageTable]]:
    """Yield the tables of each room whose issued list is out of date, marking what is new and who left."""
    differences = plan.differences
    for room, visits in enumerate(plan.timetable.by_room()):
        placed = list(filter(plan.timetable.has_place, visits))
        remarks = {visit.first: remark for visit in placed if (remark := differences.remark(visit))}
        here = {visit.job for visit in placed}
        gone = (each for each in differences.of_old_room[room] if each.job not in here)
        leavers = [f"{phrases.short(each.name)} ({each.was})" for each in gone]
        if not (remarks or leavers):
            continue
        tables = _tables(plan, room, remarks) or [PageTable(plan.timetable.rooms.names[room], "", [""], [])]
        subtitle = in_lines([tables[0].subtitle, tr("This replaces any earlier list.")])
        tables = [replace(table, subtitle=subtitle) for table in tables]
        if leavers:
            names = phrases.listed(leavers, most=_MOST_LEAVERS_NAMED)
            tables[-1] = replace(tables[-1], footer=tr("No longer coming here: {names}", names=names))
        yield tables


def _tables(plan: PrintedPlan, room: int, remarks: dict[int, str]) -> list[PageTable]:
    """Return a room's table for each day. `remarks` are by a visit's first slot."""
    rooms = plan.timetable.rooms
    notes = notes_line(plan.choices.shown_notes(rooms.info(room), LISTS))
    headings = [plan.scale.heading(), plan.words.job_heading, *plan.note_headings()]
    lines = list(grid.lines(plan.timetable, [room]))
    tables = []
    for day in plan.days:
        if rows := rows_with_breaks(day.cut_to_last_visit(lines), partial(_row, plan, remarks)):
            tables.append(PageTable(rooms.names[room], notes, headings, rows, day.heading))
    return tables


def _row(plan: PrintedPlan, remarks: dict[int, str], line: grid.GridLine) -> list[TableEntry]:
    (job,) = line.jobs
    remark = remarks.get(line.first, "")
    times = span_in_day(plan.scale, line.first, line.last)
    who = TableEntry(tr("free"), muted=True) if plan.has_lengths and job == grid.FREE else plan.entry(job)
    if remark:
        who = who._replace(text=f"{who.text} ({remark})", changed=True)
    when = TableEntry(times, changed=bool(remark), muted=job in (grid.FREE, grid.CLOSED))
    return [when, who, *plan.note_entries(job)]
