"""Phrases that many sentences share. With a clock they speak in times."""

import math
from collections.abc import Sequence

import numpy as np

from opij1di_solver import Clock, Instance, Result
from opij1di_solver.model.time.parsing import MINUTE, parse_time
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr

_LONGEST_NAME = 40


def slots(count: int) -> str:
    return tr("1 slot") if count == 1 else tr("{n} slots", n=f"{count:,}")


def jobs(count: int) -> str:
    return tr("1 job") if count == 1 else tr("{n} jobs", n=f"{count:,}")


def machines(count: int) -> str:
    return tr("1 machine") if count == 1 else tr("{n} machines", n=f"{count:,}")


def short(name: str) -> str:
    """A name as it stands in a sentence: on one line, and not endless."""
    name = " ".join(name.split())
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def listed(items: Sequence[str], total: int | None = None, most: int = 6) -> str:
    total = len(items) if total is None else total
    if total > most:
        return tr("{first} and {n} more", first=", ".join(items[: most - 1]), n=f"{total - most + 1:,}")
    return (
        tr("{first} and {last}", first=", ".join(items[:-1]), last=items[-1]) if total > 1 else "".join(items)
    )


def names(instance: Instance, rows: Ints | Sequence[int], most: int = 6) -> str:
    return listed([short(instance.jobs.names[row]) for row in rows[:most]], len(rows), most)


def slot(clock: Clock | None, number: int) -> str:
    if clock:
        return tr("slot {n} ({time})", n=number, time=clock.start_text(number))
    return tr("slot {n}", n=number)


def when(clock: Clock | None, number: int) -> str:
    return tr("at {time}", time=clock.start_text(number)) if clock else tr("in slot {n}", n=number)


def slot_end(clock: Clock | None, number: int) -> str:
    return clock.end_text(number) if clock else tr("the end of slot {n}", n=number)


def span(clock: Clock | None, first: int, last: int) -> str:
    if clock:
        return tr("from {start} to {end}", start=clock.start_text(first), end=clock.end_text(last))
    return when(None, first) if first == last else tr("in slots {first} to {last}", first=first, last=last)


def periods(clock: Clock | None, given: Sequence[int | str]) -> str:
    """As they would be typed."""
    return ", ".join(
        f"{clock.start_text(each)}-{clock.end_text(each)}" if clock and isinstance(each, int) else str(each)
        for each in given
    )


def rule_names(rules: Sequence[str]) -> str:
    names = {
        "arrival": tr("arrivals"),
        "away": tr("times away"),
        "visits": tr("skipped machines"),
        "closed": tr("closed times"),
        "copies": tr("several rooms"),
        "group": tr("groups"),
        "pins": tr("pins"),
        "now": tr("a day that has begun"),
    }
    return listed([names[rule] for rule in rules], most=len(names))


def deadline(clock: Clock | None, number: int) -> str:
    """A last slot, as the table would show it."""
    return clock.end_text(number) if clock else str(number)


def due(instance: Instance, row: int) -> str:
    """When a job is due: the time as it was typed, or the end of the day if that comes first."""
    clock, last, typed = instance.clock, int(instance.deadlines[row]), instance.jobs.due_times[row]
    for time in (typed, clock.end if instance.jobs.due_slots[row] > last else None) if clock else ():
        if clock and time and clock.last_slot_by(time) == last:
            return time
    return slot_end(clock, last)


def delay(result: Result, rows: Ints | Sequence[int], in_all: bool = False) -> str:
    """How late the latest of these jobs is, or all together: in slots or, with a clock, in minutes."""
    instance, clock = result.instance, result.instance.clock
    if clock is None:
        return slots(int((np.sum if in_all else np.max)(result.tardiness[rows])))
    delays = [clock.ends(int(result.finishes[row])) - (parse_time(due(instance, row)) or 0) for row in rows]
    return tr("{n} min", n=f"{math.ceil((sum(delays) if in_all else max(delays)) / MINUTE):,}")


def sentence(text: str) -> str:
    """For a text that begins with one of these phrases, never with a name."""
    return text[:1].upper() + text[1:]
