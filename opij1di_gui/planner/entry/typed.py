"""Between a job's fields and the text that is typed for them. A bad entry raises InputError, saying why."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from opij1di_solver import InputError, Instance, Job, limits
from opij1di_solver.editing import visit_edits
from opij1di_solver.editing.addresses import with_addresses, with_addresses_in_note
from opij1di_solver.formats.codecs import codec_of
from opij1di_solver.formats.sheets.cells import as_weight
from opij1di_solver.formats.sheets.sheet import tidy
from opij1di_solver.formats.typed import typed_names
from opij1di_solver.formats.typed.typed_dates import DateRange, text_of_days
from opij1di_solver.formats.typed.typed_durations import typed_count
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.jobs import EMAIL, JOB_FIELDS, NAME, WEIGHT
from opij1di_solver.rules import kinds
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.kinds import Kind
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.rules.wishes import HOW_MANY, WISHES
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import joined_names, listed, short
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Moment
from opij1di_solver.time.wording import first_date, text_of_moment, text_of_periods


class InfoKey(NamedTuple):
    """One of the user's own notes, as a field."""

    key: str
    holds_addresses: bool = False


TableField = Field[Any] | InfoKey
"""What a column of the job table can hold."""

TIME_FIELDS = tuple(field for field in JOB_FIELDS if isinstance(field.kind, kinds.Timed))

_FORMAT_CHARACTER = "Cf"
"""Unicode's category for joiners, marks of direction and the like, which have no width."""


def tidied(text: str) -> str:
    """Tidy a text, and blank one of which nothing can be seen. A name's joiners stay: scripts need them."""
    is_seen = any(not each.isspace() and unicodedata.category(each) != _FORMAT_CHARACTER for each in text)
    return tidy(text) if is_seen else ""


def typed_job(job: Job, field: TableField, text: str, reader: TypedTimes) -> Job:
    """Return the job after `text` has been typed into one of its fields."""
    if isinstance(field, InfoKey) and field.holds_addresses:
        return with_addresses_in_note(job, field.key, text)
    if isinstance(field, InfoKey):
        info: dict[str, Any] = {**job.info, field.key: text or None}
        return replace(job, info=info)
    if field is EMAIL:
        return with_addresses(job, text)
    if field is NAME and not text:
        raise InputError(tr("A job needs a name."))
    if field is ARRIVAL:  # "16:00-17:30" also says when the job leaves.
        stay = reader.stay(text)
        deadline, away = stay.combined_with(job.deadline, tuple(job.away))
        return replace(job, arrival=stay.arrival or 1, deadline=deadline, away=away)
    machines = reader.instance.machine_names
    if field in (WISHES, VISITS) and (choice := typed_names.typed_choice(text, machines)):
        return _with_a_choice(job, *choice, reader)
    if field is VISITS:
        return _with_visits(job, text, reader)
    if field is WISHES:
        return _with_wishes(job, _typed_wishes(reader, text), reader)
    return replace(job, **{field.name: _TYPING[field.kind].read(reader, text)})


def text_of(instance: Instance, field: TableField, row: int) -> str:
    """Return what would be typed to give a job's field its value. Slots are given as times, if any."""
    if isinstance(field, InfoKey):
        return instance.jobs.infos[row].get(field.key, "")
    value = instance.jobs.value(field, row)
    if field is not WEIGHT and field.is_default(value):
        return ""
    if field is VISITS:
        return joined_names(value)
    if field.kind not in _TYPING:
        return str(codec_of(field.kind).write(value))
    return _TYPING[field.kind].write(value, instance.scale)


def can_be_typed(field: TableField) -> bool:
    return isinstance(field, InfoKey) or field in (EMAIL, VISITS) or field.kind in _TYPING


def text_of_beginning(moment: Moment, scale: TimeScale) -> str:
    return text_of_moment(scale.stored(moment) if isinstance(moment, int) else moment, scale)


def _text_of_deadline(moment: Moment, scale: TimeScale) -> str:
    return text_of_moment(scale.stored_end(moment) if isinstance(moment, int) else moment, scale)


def _text_of_days(days: Sequence[str], scale: TimeScale) -> str:
    return text_of_days(map(DateRange.of, days), first_date(scale))


def _typed_weight(_: TypedTimes, text: str) -> int:
    try:
        return as_weight(text or 1)
    except InputError:
        reason = tr(
            "“{text}” is not a weight. Type a whole number from 1 to {most}.",
            text=short(text),
            most=number(limits.MAX_WEIGHT),
        )
        raise InputError(reason) from None


def _typed_most_wishes(_: TypedTimes, text: str) -> int | None:
    return typed_count(text, 0, limits.MAX_MACHINES) if text else None


def _typed_wishes(reader: TypedTimes, text: str) -> dict[str, int]:
    return typed_names.typed_wishes(text, reader.instance.machine_names, reader.say)


def _with_wishes(job: Job, wishes: dict[str, int], reader: TypedTimes) -> Job:
    """Return the job with these wishes, which are then none of its visits."""
    if wishes == job.wishes:
        return job
    machines = reader.instance.machine_names
    if job.wishes or not _visits_all(job, reader.instance):
        visits = list(job.visits or ())
        if moved := [name for name in visits if name in wishes]:
            reader.warn(tr("Moved from the visits to the wishes: {machines}.", machines=listed(moved)))
    else:
        visits = _visits_that_stay(job, reader.instance)
        reader.warn(tr("A job with wishes no longer visits every machine. Tick what it must under Visits."))
    visits = [name for name in visits if name not in wishes]
    if not visits and not wishes:
        reason = tr("{name} would be left with no machine. Tick its visits first, or remove the job.")
        raise InputError(reason.format(name=short(job.name)))
    return replace(job, **visit_edits.rules_for(job, visits, wishes, machines))


def _visits_all(job: Job, instance: Instance) -> bool:
    """Does a job visit every machine, but for joint meetings? Adding one of those spells the visits out."""
    names = set(instance.machine_names)
    return not job.visits or set(job.visits) == {
        each.name for each in instance.machines if names.isdisjoint(each.needs)
    }


def _with_visits(job: Job, text: str, reader: TypedTimes) -> Job:
    """Return the job with these visits, which are then none of its wishes. A blank is its wishes, or all."""
    machines = reader.instance.machine_names
    is_all = text.casefold() == tr("all").casefold() and text not in machines
    visits = list(machines if is_all or not (text or job.wishes) else _typed_wishes(reader, text))
    if not visits and not job.wishes:
        raise InputError(tr("A job needs at least one machine."))
    if moved := [name for name in visits if name in job.wishes]:
        reader.warn(tr("Moved from the wishes to the visits: {machines}.", machines=listed(moved)))
    wishes = {name: rank for name, rank in WISHES.of(job).items() if name not in visits}
    return replace(job, **visit_edits.rules_for(job, visits, wishes, machines))


def _with_a_choice(job: Job, count: int, names: str, reader: TypedTimes) -> Job:
    """Return the job with any `count` of these machines or, if none is named, of its wishes or its visits."""
    instance = reader.instance
    among = list(_typed_wishes(reader, names) or job.wishes)
    if not among:
        staying = _visits_that_stay(job, instance)
        among = [
            each for each in visit_edits.listed_visits(job, instance.machine_names) if each not in staying
        ]
    if count > len(among):
        raise InputError(tr("That is more than there are to choose from: {n}.", n=number(len(among))))
    return replace(_with_wishes(job, dict.fromkeys(among, 1), reader), most_wishes=count)


def _visits_that_stay(job: Job, instance: Instance) -> list[str]:
    """Return what a job that visited all must still visit, once it has wishes.

    Those are the machines that everybody attends, and those at which it has a rule or has been already.
    """
    for_all = (each.name for each in instance.machines if each.position or each.seats > 1)
    been_at = (on for row, on in instance.compiled.happened if instance.jobs.names[row] == job.name)
    return sorted({*for_all, *job.pins, *job.lengths, *(instance.machines[on].name for on in been_at)})


def _typed_needs(reader: TypedTimes, text: str) -> list[str]:
    instance = reader.instance
    names = typed_names.typed_needs(text, [*instance.need_names, *reader.new_needs])
    for name in names:
        if name in instance.machine_names:
            reason = tr(
                "{name} is a machine, and a job can need only shared resources. Tick it under Visits."
            )
            raise InputError(reason.format(name=short(name)))
    reader.new_needs.update(name for name in names if name not in instance.need_names)
    if len(reader.new_needs) + len(instance.resources) > limits.MAX_RESOURCES:
        raise InputError(tr("A plan has at most {n} shared resources.", n=number(limits.MAX_RESOURCES)))
    return names


class _Typing(NamedTuple):
    read: Callable[[TypedTimes, str], Any]
    write: Callable[[Any, TimeScale], str] = lambda value, _: str(value)


_TYPING: dict[Kind[Any], _Typing] = {
    kinds.TEXT: _Typing(lambda _, text: text),
    kinds.COST: _Typing(_typed_weight),
    kinds.FIRST_SLOT: _Typing(TypedTimes.beginning, text_of_beginning),
    kinds.LAST_SLOT: _Typing(TypedTimes.deadline, _text_of_deadline),
    kinds.PERIODS: _Typing(TypedTimes.periods, text_of_periods),
    kinds.DATES: _Typing(TypedTimes.days, _text_of_days),
    kinds.NEEDED_NAMES: _Typing(_typed_needs, lambda names, _: typed_names.text_of_needs(names)),
    WISHES.kind: _Typing(_typed_wishes, lambda ranks, _: typed_names.text_of_wishes(ranks)),
    HOW_MANY: _Typing(_typed_most_wishes),
}
"""A field of another kind is edited in a dialog."""
