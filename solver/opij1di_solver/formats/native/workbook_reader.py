"""A workbook that Opij1di wrote, perhaps edited since. Only its Jobs and Settings sheets count."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from opij1di_solver.formats.lists.columns import Layout, find_layout
from opij1di_solver.formats.lists.faults import Faults
from opij1di_solver.formats.lists.job_table import read_jobs
from opij1di_solver.formats.lists.rule_columns import as_moment, as_periods, as_tick
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.json_reader import check_version
from opij1di_solver.formats.reading import Reading
from opij1di_solver.formats.sheets.cells import as_exact_text, as_slot, as_text, shown
from opij1di_solver.formats.sheets.sheet import Broken, Cell, Sheet
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.values import Notes
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.phrases import nearest_hint, quoted

_KEYS = (
    words.VERSION_KEY,
    words.TITLE,
    words.MINIMIZE,
    words.PREFER,
    words.BREAK,
    words.MACHINE,
    words.INFO,
    words.COPIES,
    words.CLOSED,
    words.NOW,
    *words.CLOCK_KEYS,
)
_LISTS = (words.BREAK, words.MACHINE, words.COPIES, words.CLOSED, words.INFO)


def settings_sheet(sheets: list[Sheet]) -> Sheet | None:
    """The sheet that marks a workbook as Opij1di's own."""
    return next(
        (
            sheet
            for sheet in sorted(sheets, key=lambda sheet: sheet.name != words.SETTINGS)
            if any(words.VERSION_KEY in row.cells.values() for row in sheet.rows[:20])
        ),
        None,
    )


def read_workbook(sheets: list[Sheet], settings: Sheet, clock: Clock | None) -> Reading:
    with located(f"sheet {quoted(settings.name)}"):
        empty = _settings(settings)
    sheet = next((sheet for sheet in sheets if sheet.name == words.JOBS and sheet.rows), None)
    if sheet is None:
        raise InputError(f"the sheet {quoted(words.JOBS)} is missing or empty")
    notes: list[str] = []
    clock = empty.clock or clock
    with located(f"sheet {quoted(sheet.name)}"):
        layout, by_machine = _layout(sheet)
        table, faults = read_jobs(sheet, layout, clock, notes, saved_plan=True), Faults(sheet, layout)

        def per_job(prefix: str, read: Callable[[Cell], Any]) -> list[dict[str, Any]]:
            columns = {
                text.removeprefix(prefix): faults.column(table.rows, at, read)
                for at, text in by_machine.items()
                if text.startswith(prefix)
            }
            return [
                {machine: cells[row] for machine, cells in columns.items() if cells[row]}
                for row in range(len(table.rows))
            ]

        visits, pins = (
            per_job(words.VISITS_PREFIX, as_tick),
            per_job(words.PIN_PREFIX, lambda cell: as_moment(cell, clock is not None, exact=True)),
        )
        plans = [
            dict(zip(table.jobs.names, per_job(prefix, words.as_operation), strict=True))
            for prefix in (words.SLOT_PREFIX, words.ISSUED_PREFIX)
        ]
        faults.raise_any()
        rules = {
            row: {"visits": list(own) or None, "pins": pinned}
            for row, (own, pinned) in enumerate(zip(visits, pins, strict=True))
            if own or pinned
        }
        infos = tuple(
            Notes({key.removeprefix(words.INFO_PREFIX): text for key, text in info.items()})
            for info in table.jobs.infos
        )
        schedule, issued = (Schedule.from_dict(plan) if any(plan.values()) else None for plan in plans)
        jobs = replace(table.jobs, infos=infos).with_rules(rules)
        return Reading(replace(empty, jobs=jobs, clock=clock, schedule=schedule, issued=issued), notes)


def _layout(sheet: Sheet) -> tuple[Layout, dict[int, str]]:
    own = next(
        (
            index
            for index, row in enumerate(sheet.rows[:20])
            if {words.NAME, words.DEADLINE} <= set(row.cells.values())
        ),
        None,
    )
    layout = find_layout(sheet) if own is None else Layout(own + 1, True, {})
    headings = {
        column: as_exact_text(cell) for column, cell in sheet.rows[layout.first_row - 1].cells.items()
    }
    slots = {column: text for column, text in headings.items() if text.startswith(words.MACHINE_PREFIXES)}
    own_headings = Counter(
        text
        for text in headings.values()
        if text in words.MEANINGS or text.startswith(words.MACHINE_PREFIXES)
    )
    for text, count in own_headings.items():
        if count > 1:
            raise InputError(f"{count} columns are headed {quoted(text)}; rename all but one")
    columns = sorted({column for row in sheet.rows for column in row.cells})
    meanings = layout.meanings or {
        column: words.MEANINGS.get(headings.get(column, ""), "info") for column in columns
    }
    return replace(
        layout,
        meanings={column: "ignore" if column in slots else meaning for column, meaning in meanings.items()},
    ), slots


def _settings(sheet: Sheet) -> Instance:
    """The instance without its jobs."""
    lines: dict[str, list[list[Any]]] = defaultdict(list)
    for number, cells in sheet.rows:
        first = min(cells)
        key, values = (
            shown(cells[first]),
            [cells.get(column, "") for column in range(first + 1, max(cells) + 1)],
        )
        with located(f"row {number}"):
            if key == words.VERSION_KEY:
                check_version(values[0] if values else None)
            if key not in _KEYS:
                raise InputError(f"unknown setting {quoted(key)}; {nearest_hint(key, _KEYS)}")
            for value in values:
                if isinstance(value, Broken):
                    as_text(value)
            if values and lines[key] and key not in _LISTS:
                raise InputError(f"the setting {quoted(key)} is repeated")
        if values:
            lines[key].append(values)

    def text(key: str) -> str | None:
        return as_exact_text(lines[key][0][0]) if lines[key] else None

    def notes(cells: list[Cell]) -> dict[str, str]:
        texts = [*map(as_exact_text, cells), ""]
        return dict(zip(texts[0:-1:2], texts[1::2], strict=True))

    fields: dict[str, Any] = {
        field: lines[key][0][0] if field.endswith("minutes") else text(key)
        for key, field in words.CLOCK_KEYS.items()
        if lines[key]
    }
    breaks = [shown(values[0]) for values in lines[words.BREAK]]
    if (fields or breaks) and not {"start", "slot_minutes"} <= set(fields):
        raise InputError("a clock needs both Start and Slot minutes")
    machines = {as_exact_text(name) for name, *_ in lines[words.MACHINE]}
    rules: dict[str, dict[str, Any]] = defaultdict(dict)
    for key, read in ((words.COPIES, as_slot), (words.CLOSED, lambda cell: as_periods(cell, exact=True))):
        for name, value, *_ in ([*values, ""] for values in lines[key]):
            with located(f"{key} of {quoted(shown(name))}"):
                if as_exact_text(name) not in machines:
                    raise InputError("there is no such machine")
                rules[as_exact_text(name)][key.lower()] = read(value)
    return Instance(
        [
            Machine(as_exact_text(name), info=notes(rest), **rules[as_exact_text(name)])
            for name, *rest in lines[words.MACHINE]
        ],
        now=as_moment(lines[words.NOW][0][0], bool(fields), exact=True) if lines[words.NOW] else 1,
        title=text(words.TITLE),
        settings=Settings(minimize=text(words.MINIMIZE), prefer=text(words.PREFER)),
        clock=Clock(**fields, breaks=breaks) if fields else None,
        info={key: value for values in lines[words.INFO] for key, value in notes(values).items()},
    )
