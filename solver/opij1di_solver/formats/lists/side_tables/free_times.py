"""A table of when each host is free, with the times down and the hosts across."""

from dataclasses import replace
from itertools import dropwhile, takewhile

from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.machine_columns import is_free
from opij1di_solver.formats.lists.people.free_columns import WindowReader, periods_outside
from opij1di_solver.formats.lists.profile import OF_TIME, ROWS_SAMPLED, Profile, mostly
from opij1di_solver.formats.lists.stretches import stretches_in
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.lists.times import ListTimes
from opij1di_solver.formats.sheets.cells import as_text, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.time.slot_spellings import ClockNeededError
from opij1di_solver.time.values import Period


def holds_free_times(sheet: Sheet) -> bool:
    """Does the table begin with a column of days or times, and hold little but ticks and blanks besides?"""
    columns = _columns(replace(sheet, rows=sheet.rows[:ROWS_SAMPLED]))
    others = list(dropwhile(lambda column: column.content in OF_TIME, columns))
    texts = [text for column in others for text in column.texts]
    return len(others) < len(columns) and mostly(texts, lambda text: is_free(text) is not None)


def closures_of_hosts(sheet: Sheet, options: TimeOptions, notes: list[str]) -> dict[str, tuple[Period, ...]]:
    """Return the periods in which each host is not free, which include those that the table lacks."""
    if options.clock is None:
        raise ClockNeededError(tr("a table of free times needs a clock"))
    columns = _columns(sheet)
    labels = list(takewhile(lambda column: column.content in OF_TIME, columns))
    rows = columns[0].rows
    others = [column for column in columns[len(labels) :] if column.heading]
    # A column of counts, such as "Can come", is nobody's.
    hosts = [each for each in others if not each.holds_numbers or set(each.distinct) <= {"0", "1"}]
    if unread := [column.called for column in others if column not in hosts]:
        notes.append(
            tr("these columns hold no free times, and are left out: {headings}", headings=listed(unread))
        )
    layout = ListLayout(len(sheet.rows) - len(rows), True, {each.at: roles.FREE for each in labels})
    faults = Faults(sheet, layout)
    answers = {host.heading: faults.column(rows, host.at, _as_answer) for host in hosts}
    times = _times_of_rows(labels, faults)
    faults.raise_any()

    # Where only the busy times are marked, a blank is free.
    blank_is_free = not any(any(own) for own in answers.values())
    by_host = [
        Row(0, {at: "yes" for at, says in enumerate(own) if says or (says is None and blank_is_free)})
        for own in answers.values()
    ]
    reader = ListTimes(rows, layout, options)
    turned = Faults(sheet, layout)
    windows = WindowReader(by_host, dict(enumerate(times)), reader, options.clock).read(turned)
    for fault in turned.found:  # Its column is a row of this table.
        faults.add(rows[fault.column].number, labels[0].at, fault.error)
    faults.raise_any()
    notes += reader.notes()
    closed = (periods_outside(own or (), options.clock) for own in windows)
    return dict(zip(answers, closed, strict=True))


def _columns(sheet: Sheet) -> list[Profile]:
    """Return the columns below the first row of several cells, or of one that leaves the corner blank."""
    first = min(sheet.columns, default=0)
    top = next((at for at, row in enumerate(sheet.rows) if set(row.cells) != {first}), 0)
    headings, rows = sheet.rows[top].cells, sheet.rows[top + 1 :]
    return [Profile(at, shown(headings.get(at, "")), rows) for at in sorted(sheet.columns)]


def _as_answer(cell: Cell) -> bool:
    answer = is_free(as_text(cell))
    if answer is None:
        raise InputError(tr('{value} does not say "free" or "busy"', value=quoted(shown(cell))))
    return answer


def _times_of_rows(labels: list[Profile], faults: Faults) -> list[str]:
    """Return each row's day and hours. A day is often written only on the first of its rows."""
    times = []
    latest: dict[int, str] = {}
    for row in labels[0].rows:
        latest |= {each.at: shown(row.cells[each.at]) for each in labels if each.at in row.cells}
        texts = [latest[at] for at in sorted(latest)]
        # A start and an end may have a column each.
        readings = (" ".join(texts), "-".join([" ".join(texts[:-1]), *texts[-1:]]))
        time = next((text for text in readings if len(stretches_in(text)) == 1), "")
        if not time:
            message = tr('{value} is no day or range of times, such as "Tue 17:00-18:00"')
            faults.add(row.number, labels[-1].at, InputError(message.format(value=quoted(readings[0]))))
        times.append(time)
    return times
