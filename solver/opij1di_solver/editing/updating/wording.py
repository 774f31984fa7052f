"""A difference between a plan and its list, in words."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from opij1di_solver.editing.addresses import repeating_keys
from opij1di_solver.editing.updating.comparing import Difference
from opij1di_solver.editing.updating.merging import WHOLE_FIELDS, requests_of
from opij1di_solver.formats.codecs import PER_MACHINE_FIELDS, codec_of
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import WEIGHT, Job, JobList
from opij1di_solver.rules.kinds import DATES
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.wishes import WISHES
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import joined_names
from opij1di_solver.time.values import Time


def details(difference: Difference, plan: Instance) -> list[str]:
    """Return a line for each thing that changes, or one that describes who comes or goes."""
    before = difference.before
    after = difference.after
    if before and after:
        return list(_changes(before, after, difference.said, plan))
    job = before or after
    assert job is not None
    parts = [
        tr("{field}: {value}", field=field.label(), value=_shown(field, field.of(job), plan))
        for field in WHOLE_FIELDS
        if not field.is_default(field.of(job))
    ]
    lines = [line for line in (" · ".join(parts), joined_names(job.visits or ())) if line]
    if job.wishes:
        lines.append(tr("Wishes: {machines}", machines=joined_names(list(job.wishes))))
    if after and difference.said and difference.said.name in plan.jobs.names:
        lines.insert(0, tr("The plan already has somebody of this name."))
    if any(row == difference.row for row, _ in plan.compiled.happened):
        lines.append(tr("Visits that have already begun are removed too."))
    return lines


def _changes(before: Job, after: Job, said: Job | None, plan: Instance) -> Iterator[str]:
    if before.name != after.name:
        is_edited = said is not None and not before.name.startswith(said.name)
        yield _from_to(tr("Name"), before.name, after.name, is_edited)
    for field in WHOLE_FIELDS:
        old, new = field.of(before), field.of(after)
        if old != new:
            is_edited = said is not None and field.of(said) != old
            yield _from_to(field.label(), _shown(field, old, plan), _shown(field, new, plan), is_edited)
    yield from _changes_of_visits(before, after, plan)
    yield from _changes_of_notes(before, after, said)


def _changes_of_visits(before: Job, after: Job, plan: Instance) -> Iterator[str]:
    requests = requests_of(after, plan.machine_names)
    old_visits = requests_of(before, plan.machine_names).keys() - WISHES.of(before).keys()
    new_visits = requests.keys() - WISHES.of(after).keys()
    if added := sorted(new_visits - old_visits):
        yield tr("Now visits {machines}", machines=joined_names(added))
    if dropped := sorted(old_visits - requests.keys()):
        yield tr("No longer visits {machines}", machines=joined_names(dropped))
    if unpinned := sorted(before.pins.keys() - requests.keys()):
        yield tr("The pin on {machines} is lifted", machines=joined_names(unpinned))
    for field, name in product(PER_MACHINE_FIELDS, sorted({*requests, *before.wishes})):
        old, new = field.of(before).get(name), field.of(after).get(name)
        if old != new:
            label = field.label().format(machine=name)
            yield _from_to(label, _shown(field, old, plan), _shown(field, new, plan))


def _changes_of_notes(before: Job, after: Job, said: Job | None) -> Iterator[str]:
    already_said = repeating_keys(JobList.of([before, after])) if before.email != after.email else ()
    for key in {**before.info, **after.info}:
        if before.info.get(key) != after.info.get(key) and key not in already_said:
            is_edited = said is not None and said.info.get(key) != before.info.get(key)
            yield _from_to(key, before.info.get(key), after.info.get(key), is_edited)


def _from_to(label: str, old: object, new: object, is_edited: bool = False) -> str:
    text = tr("{field}: {old} (your edit) → {new}") if is_edited else tr("{field}: {old} → {new}")
    old = tr("none") if old is None else old
    new = tr("none") if new is None else new
    return " ".join(text.format(field=label, old=old, new=new).split())


def _shown(field: Field[Any], value: Any, plan: Instance) -> str | None:
    """Return a field's value, or one machine's entry of it, as text. None is no value."""
    if value is None or (field is not WEIGHT and field.is_default(value)):
        return None
    if field.kind is DATES:
        return ", ".join(plan.scale.shown_moment(Time.stored(day)) for day in value)
    if isinstance(value, Time):
        return plan.scale.shown_moment(value)
    return str(codec_of(field.kind).write(value))
