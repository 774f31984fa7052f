"""What typed text means in each field. A bad entry raises InputError with the reason."""

import contextlib
from dataclasses import replace
from typing import Any

from opij1di_gui import words
from opij1di_solver import Clock, InputError, Job, limits
from opij1di_solver.formats.lists.rule_columns import as_periods
from opij1di_solver.formats.sheets.cells import ClockNeededError, as_deadline, as_weight
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.model.time.parsing import Moment
from opij1di_solver.text.language import tr

NAME, DEADLINE, WEIGHT, ARRIVAL, AWAY, GROUP = "name", "deadline", "weight", "arrival", "away", "group"
Field = str | tuple[str]
"""One of the above, or a key of info in a tuple."""


def typed_job(job: Job, field: Field, text: str, clock: Clock | None) -> Job:
    change: dict[str, Any]
    if isinstance(field, tuple):
        change = {"info": {**job.info, field[0]: text or None}}
    elif field == NAME:
        if not text:
            raise InputError(tr("A job needs a name."))
        change = {NAME: text}
    elif field == DEADLINE:
        change = {DEADLINE: typed_moment(text, clock)}
    elif field in (ARRIVAL, AWAY, GROUP):
        change = {
            field: text
            if field == GROUP
            else typed_periods(text, clock)
            if field == AWAY
            else typed_moment(text, clock) or 1
        }
    else:
        try:
            change = {WEIGHT: as_weight(text or 1)}
        except InputError:
            raise InputError(
                tr(
                    "“{text}” is not a weight. Type a whole number from 1 to {most}.",
                    text=words.short(text),
                    most=f"{limits.MAX_WEIGHT:,}",
                )
            ) from None
    return replace(job, **change)


def typed_moment(text: str, clock: Clock | None) -> Moment | None:
    """A deadline, an arrival or now. With a clock a bare 11 is refused: it could be 11:00, or slot 11."""
    if not (text := tidy(text)):
        return None
    try:
        moment = as_deadline(text, clock is not None)
    except ClockNeededError:
        reason = tr("“{text}” is a time of day. Set the clock first, or type a slot number.")
    except InputError:
        reason = tr("“{text}” is not a slot. Type a whole number from 0 to {most}, or nothing for none.")
    else:
        if clock is None or isinstance(moment, str):
            return moment
    if clock:
        reason = tr("“{text}” is not a time. Type one such as 10:30, or nothing for none.")
    raise InputError(reason.format(text=words.short(text), most=f"{limits.MAX_DEADLINE:,}"))


def typed_periods(text: str, clock: Clock | None) -> tuple[Moment, ...]:
    with contextlib.suppress(InputError):
        periods = as_periods(text)
        if all(isinstance(each, str) == bool(clock) for each in periods):
            return periods
    example = "10:00-10:30, 12:00-12:15" if clock else "3, 7-9"
    raise InputError(
        tr(
            "“{text}” cannot be read. Type periods such as {example}.",
            text=words.short(text),
            example=example,
        )
    )
