"""Between a job's fields and the text that is typed for them. A bad entry raises InputError, saying why."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from opij1di_solver import InputError, Instance, Job, limits
from opij1di_solver.formats import fields
from opij1di_solver.formats.fields import JobField, Kind
from opij1di_solver.formats.sheets.cells import (
    ClockNeededError,
    as_deadline,
    as_periods,
    as_weight,
    periods_text,
)
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.model.time.parsing import Moment
from opij1di_solver.model.time.scale import TimeScale
from opij1di_solver.model.values import consecutive_runs
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import short

_SHORTEST_RUN = 3
"""Fewer slots in a row are written one by one."""


class InfoKey(NamedTuple):
    """One of the user's own notes, as a field."""

    key: str


Field = JobField | InfoKey


def typed_job(job: Job, field: Field, text: str, scale: TimeScale) -> Job:
    """The job, after `text` has been typed into one of its fields."""
    if isinstance(field, InfoKey):
        info: dict[str, Any] = {**job.info, field.key: text or None}
        return replace(job, info=info)
    if field is fields.NAME and not text:
        raise InputError(tr("A job needs a name."))
    return replace(job, **{field.name: _TYPING[field.kind].read(text, scale)})


def text_of(instance: Instance, field: Field, row: int) -> str:
    """What would be typed to give a job's field its value. With a clock, slots are given as times."""
    if isinstance(field, InfoKey):
        return instance.jobs.infos[row].get(field.key, "")
    value = field.value(instance.jobs, row)
    if value is None:
        return ""
    if field.kind not in _TYPING:
        return str(field.kind.write(value))
    return _TYPING[field.kind].write(value, instance.scale)


def can_be_typed(field: Field) -> bool:
    return isinstance(field, InfoKey) or field.kind in _TYPING


def typed_deadline(text: str, scale: TimeScale) -> Moment | None:
    """With a clock a bare 11 is refused: it could be 11:00, or slot 11."""
    text = tidy(text)
    if not text:
        return None
    if scale.has_times:
        return _typed_time(text)
    try:
        return as_deadline(text, has_clock=False)
    except ClockNeededError:
        reason = tr("“{text}” is a time of day. Set the clock first, or type a slot number.")
    except InputError:
        reason = tr("“{text}” is not a slot. Type a whole number from 0 to {most}, or nothing for none.")
    raise InputError(reason.format(text=short(text), most=number(limits.MAX_DEADLINE)))


def typed_beginning(text: str, scale: TimeScale) -> Moment:
    """An arrival, or now. Nothing means from the start."""
    return typed_deadline(text, scale) or 1


def typed_periods(text: str, scale: TimeScale) -> tuple[Moment, ...]:
    """Ranges of times with a clock, and slots without one."""
    with contextlib.suppress(InputError):
        periods = as_periods(text)
        if all(isinstance(each, str) == scale.has_times for each in periods):
            return periods
    example = "10:00-10:30, 12:00-12:15" if scale.has_times else "3, 7-9"
    raise InputError(
        tr("“{text}” cannot be read. Type periods such as {example}.", text=short(text), example=example)
    )


def text_of_periods(periods: Sequence[Moment], scale: TimeScale) -> str:
    """The reverse of `typed_periods`."""
    texts: list[Moment] = [period for period in periods if isinstance(period, str)]
    slots = np.array(sorted({period for period in periods if isinstance(period, int)}), np.int64)
    for run in consecutive_runs(slots):
        first = int(run[0])
        last = int(run[-1])
        if scale.has_times or len(run) < _SHORTEST_RUN:
            texts += scale.stored_periods(first, last)
        else:
            texts.append(f"{first}-{last}")
    return periods_text(texts)


def _typed_time(text: str) -> str:
    with contextlib.suppress(InputError):
        moment = as_deadline(text, has_clock=True)
        if isinstance(moment, str):
            return moment
    raise InputError(
        tr("“{text}” is not a time. Type one such as 10:30, or nothing for none.", text=short(text))
    )


def _typed_weight(text: str, _: TimeScale) -> int:
    try:
        return as_weight(text or 1)
    except InputError:
        reason = tr(
            "“{text}” is not a weight. Type a whole number from 1 to {most}.",
            text=short(text),
            most=number(limits.MAX_WEIGHT),
        )
        raise InputError(reason) from None


def _text_of_beginning(moment: Moment, scale: TimeScale) -> str:
    return str(scale.stored(moment)) if isinstance(moment, int) else moment


def _text_of_deadline(moment: Moment, scale: TimeScale) -> str:
    return str(scale.stored_end(moment)) if isinstance(moment, int) else moment


class _Typing(NamedTuple):
    """Stricter than the reading of a file, since whoever types can be asked again."""

    read: Callable[[str, TimeScale], Any]
    write: Callable[[Any, TimeScale], str] = lambda value, _: str(value)


_TYPING: dict[Kind, _Typing] = {
    fields.TEXT: _Typing(lambda text, _: text),
    fields.COST: _Typing(_typed_weight),
    fields.FIRST_SLOT: _Typing(typed_beginning, _text_of_beginning),
    fields.LAST_SLOT: _Typing(typed_deadline, _text_of_deadline),
    fields.PERIODS: _Typing(typed_periods, text_of_periods),
}
"""A field of another kind is edited in a dialog."""
