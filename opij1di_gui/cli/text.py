"""Results as text for people."""

import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np

from opij1di_solver import Instance, Result, Step, Verdict, Violation
from opij1di_solver.text.phrases import counted, listed
from opij1di_solver.views import grid as timetable

_VERDICTS = {
    "feasible": "Every deadline can be met",
    "infeasible": "Not every deadline can be met",
    "unknown": "The time ran out before it was settled whether every deadline can be met",
}
_PAGE_WIDTH = 100
_MOST_LINES = 20
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160)], " ")


def verdict(instance: Instance, found: Verdict) -> Iterator[str]:
    size = f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"
    yield (f"{_VERDICTS[found.status]} ({size}).")
    yield from _some([conflict.message for conflict in found.conflicts])


def result(found: Result) -> Iterator[str]:
    instance, measures = found.instance, found.measures
    yield from verdict(instance, found)
    if measures.late_jobs:
        proof = "" if found.optimal else ", which is not proven best"
        yield (
            f"In this plan{proof}, {measures.late_jobs} of "
            f"{counted(len(instance.jobs), 'job')} will be late (marked *):"
        )
        late = np.flatnonzero(found.tardiness).tolist()
        yield from _some(
            [
                f"{instance.jobs.names[row]}, by {counted(int(found.tardiness[row]), 'slot')}"
                + (f", at {instance.clock.end_text(int(found.finishes[row]))}" if instance.clock else "")
                for row in late
            ]
        )
    if instance.issued is not None:
        yield (
            f"Since the plan was issued: {counted(measures.changes or 0, 'change')}, "
            f"for {counted(measures.changed_jobs or 0, 'job')}."
        )
    if instance.jobs:
        yield from _grid(found)
        yield ""
        yield (
            f"All are done {instance.scale.by(measures.makespan)}, and wait "
            f"{counted(measures.total_waiting, 'slot')} in all."
        )


def violations(found: Sequence[Violation]) -> Iterator[str]:
    yield (
        f"The schedule breaks {counted(len(found), 'rule')}:"
        if found
        else "The schedule is valid, and every job is on time."
    )
    yield from (f"  {_printable(each.message)}" for each in found)


def step(made: Step) -> str:
    fields = made.fields
    job = _printable(fields.get("job", ""))
    match made.kind:
        case "place":
            return f"place {job} in {_slots(fields['slots'][0], fields['slots'][-1])}"
        case "shift":
            return f"  shift {job} from slot {fields['from']} to slot {fields['to']}"
        case "load":
            first, loads = fields["first_slot"], fields["h"]
            return f"  h = {' '.join(map(str, loads))} in {_slots(first, first + len(loads) - 1)}"
        case "too-short":
            return f"{job} cannot be placed: a deadline of {fields['deadline']} leaves it too few slots"
        case "overflow":
            return "  slot 1 overflows, and there is no slot before it"
        case "swap":
            where = listed([str(slot) for slot in fields["slots"]], most=12)
            return (
                f"assign {job}: swap {_printable(' and '.join(fields['machines']))} in "
                f"slot{'s' * (len(fields['slots']) > 1)} {where}"
            )
    return "Every deadline can be met." if fields["feasible"] else "Not every deadline can be met."


def _slots(first: int, last: int) -> str:
    return f"slot {first}" if first == last else f"slots {first}-{last}"


def _some(lines: Sequence[str]) -> Iterator[str]:
    """The first lines and the last, which among conflicts is the overload."""
    hidden = len(lines) - _MOST_LINES
    shown = (
        lines
        if hidden <= 1
        else [*lines[: _MOST_LINES - 1], f"... {hidden} more, which --json lists ...", lines[-1]]
    )
    return (f"  {_printable(line)}" for line in shown)


def _grid(found: Result) -> Iterator[str]:
    """A row for each machine and a column for each slot, in bands that fit the page."""
    instance, clock = found.instance, found.instance.clock
    late = found.tardiness.tolist()
    labels = [_printable(name) + "*" * (late[row] > 0) for row, name in enumerate(instance.jobs.names)]
    empty = {timetable.FREE: ".", timetable.CLOSED: "-"}
    lead = _padded(["time" if clock else "slot", *map(_printable, found.timetable.rooms.names)])
    band, used = [lead], _width(lead[0])
    for first, last, jobs, _ in timetable.lines(found.timetable):
        heading = "..." if first < last else clock.start_text(first) if clock else str(first)
        cells = _padded([heading, *("" if first < last else empty.get(job) or labels[job] for job in jobs)])
        if len(band) > 1 and used + _width(cells[0]) > _PAGE_WIDTH:
            yield from _band(band)
            band, used = [lead], _width(lead[0])
        band.append(cells)
        used += _width(cells[0])
    yield from _band(band)


def _band(columns: list[list[str]]) -> list[str]:
    return ["", *("".join(row).rstrip() for row in zip(*columns, strict=True))]


def _padded(cells: list[str]) -> list[str]:
    widths = [_width(cell) for cell in cells]
    widest = max(widths) + 2
    return [cell + " " * (widest - width) for cell, width in zip(cells, widths, strict=True)]


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF")
        for each in text
    )


def _printable(text: str) -> str:
    return text.translate(_CONTROLS)
