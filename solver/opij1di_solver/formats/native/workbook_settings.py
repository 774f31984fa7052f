"""The Settings sheet, written and read: all of an instance but its jobs."""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from typing import Any

from opij1di_solver.formats.fields import Context, Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.machine_fields import MACHINE_FIELDS
from opij1di_solver.formats.native.version import VERSION, check_version
from opij1di_solver.formats.sheets.cells import as_exact_text, as_moment, check_unbroken, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet
from opij1di_solver.model.instance import Instance, Settings
from opij1di_solver.model.machines import Machine
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted

_REPEATABLE_KEYS = (words.BREAK, words.MACHINE, words.INFO, *(field.heading for field in MACHINE_FIELDS))
_KEYS = (
    words.VERSION_KEY,
    words.TITLE,
    words.MINIMIZE,
    words.PREFER,
    *_REPEATABLE_KEYS,
    words.NOW,
    *words.CLOCK_KEYS,
)

_Lines = dict[str, list[list[Cell]]]
"""For each key, the values of each row that has it."""


def settings_rows(instance: Instance) -> Iterator[Sequence[Written]]:
    """The rows of the sheet."""
    yield words.VERSION_KEY, VERSION
    yield words.TITLE, instance.title
    yield words.MINIMIZE, instance.settings.minimize
    yield words.PREFER, instance.settings.prefer
    if instance.clock:
        yield from _clock_rows(instance.clock)
    yield from _machine_rows(instance.machines)
    if instance.now != 1:
        yield words.NOW, instance.now
    for key, text in instance.info.items():
        yield words.INFO, key, text


def _clock_rows(clock: Clock) -> Iterator[Sequence[Written]]:
    for key, attribute in words.CLOCK_KEYS.items():
        value = getattr(clock, attribute)
        if value is not None:
            yield key, value
    for times in clock.breaks:
        yield words.BREAK, times


def _machine_rows(machines: Sequence[Machine]) -> Iterator[Sequence[Written]]:
    for machine in machines:
        yield words.MACHINE, machine.name, *chain.from_iterable(machine.info.items())
    for field in MACHINE_FIELDS:
        for machine in machines:
            value = field.value(machine)
            if value is not None:
                yield field.heading, machine.name, field.kind.write(value)


def read_settings(sheet: Sheet) -> Instance:
    """The instance without its jobs."""
    lines: _Lines = {key: [] for key in _KEYS}
    for row in sheet.rows:
        with located(tr("row {n}", n=row.number)):
            _add_line(lines, row)
    clock = _clock(lines)
    has_clock = clock is not None
    now = _cell(lines, words.NOW)
    return Instance(
        _machines(lines, Context(has_clock, exact=True)),
        now=1 if now is None else as_moment(now, has_clock, exact=True),
        title=_text(lines, words.TITLE),
        settings=Settings(minimize=_text(lines, words.MINIMIZE), prefer=_text(lines, words.PREFER)),
        clock=clock,
        info={key: text for values in lines[words.INFO] for key, text in _notes(values).items()},
    )


def _add_line(lines: _Lines, row: Row) -> None:
    first = min(row.cells)
    key = shown(row.cells[first])
    values = [row.cells.get(column, "") for column in range(first + 1, max(row.cells) + 1)]
    if key == words.VERSION_KEY:
        check_version(values[0] if values else None)
    if key not in lines:
        raise InputError(
            tr("unknown setting {name}; {hint}", name=quoted(key), hint=nearest_hint(key, _KEYS))
        )
    if not values:
        return
    for value in values:
        check_unbroken(value)
    if lines[key] and key not in _REPEATABLE_KEYS:
        raise InputError(tr("the setting {name} is repeated", name=quoted(key)))
    lines[key].append(values)


def _cell(lines: _Lines, key: str) -> Cell | None:
    """The value of a setting that has only one."""
    return lines[key][0][0] if lines[key] else None


def _text(lines: _Lines, key: str) -> str | None:
    cell = _cell(lines, key)
    return None if cell is None else as_exact_text(cell)


def _notes(cells: list[Cell]) -> dict[str, str]:
    """From cells that are keys and texts by turns. The last text may be blank."""
    texts = [as_exact_text(cell) for cell in cells]
    return dict(zip_longest(texts[0::2], texts[1::2], fillvalue=""))


def _clock(lines: _Lines) -> Clock | None:
    given: dict[str, Any] = {name: _text(lines, key) for key, name in words.CLOCK_TIMES.items() if lines[key]}
    given |= {name: _cell(lines, key) for key, name in words.CLOCK_MINUTES.items() if lines[key]}
    breaks = [shown(times) for times, *_ in lines[words.BREAK]]
    if not given and not breaks:
        return None
    if "start" not in given or "slot_minutes" not in given:
        raise InputError(tr("a clock needs both Start and Slot minutes"))
    return Clock(**given, breaks=breaks)


def _machines(lines: _Lines, context: Context) -> list[Machine]:
    rules: dict[str, dict[str, Any]] = {as_exact_text(name): {} for name, *_ in lines[words.MACHINE]}
    for field in MACHINE_FIELDS:
        for name, *values in lines[field.heading]:
            with located(tr("{setting} of {machine}", setting=field.heading, machine=quoted(shown(name)))):
                own = rules.get(as_exact_text(name))
                if own is None:
                    raise InputError(tr("there is no such machine"))
                own[field.name] = field.kind.read(values[0] if values else "", context)
    return [
        Machine(as_exact_text(name), info=_notes(rest), **rules[as_exact_text(name)])
        for name, *rest in lines[words.MACHINE]
    ]
