"""A difference between a plan and its list, in words."""

from collections.abc import Iterator

from opij1di_gui.document.addresses import repeating_keys
from opij1di_gui.document.typed import joined_names
from opij1di_gui.document.updating.comparing import Difference
from opij1di_gui.document.updating.merging import WHOLE_FIELDS
from opij1di_solver import Instance, Job
from opij1di_solver.formats.sheets.cells import periods_text
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.time.values import Time
from opij1di_solver.text.language import tr

_BLANK = Job("blank")


def details(difference: Difference, plan: Instance) -> list[str]:
    """A line for each thing that changes, or one that describes who comes or goes."""
    before = difference.before
    after = difference.after
    if before and after:
        return list(_changes(before, after, difference.said, plan))
    job = before or after
    assert job is not None
    parts = [
        tr("{field}: {value}", field=_label(field), value=_shown(job, field, plan))
        for field in WHOLE_FIELDS
        if getattr(job, field) != getattr(_BLANK, field)
    ]
    lines = [line for line in (" · ".join(parts), joined_names(job.visits or ())) if line]
    if after and difference.said and difference.said.name in plan.jobs.names:
        lines.insert(0, tr("The plan already has somebody of this name."))
    if any(row == difference.row for row, _ in plan.day.happened):
        lines.append(tr("Visits that have already begun are removed too."))
    return lines


def _changes(before: Job, after: Job, said: Job | None, plan: Instance) -> Iterator[str]:
    if before.name != after.name:
        is_edited = said is not None and not before.name.startswith(said.name)
        yield _from_to(tr("Name"), before.name, after.name, is_edited)
    for field in WHOLE_FIELDS:
        if getattr(before, field) != getattr(after, field):
            is_edited = said is not None and getattr(said, field) != getattr(before, field)
            yield _from_to(_label(field), _shown(before, field, plan), _shown(after, field, plan), is_edited)
    yield from _changes_of_visits(before, after, plan)
    yield from _changes_of_notes(before, after, said)


def _changes_of_visits(before: Job, after: Job, plan: Instance) -> Iterator[str]:
    old_visits = set(before.visits or plan.machine_names)
    new_visits = set(after.visits or plan.machine_names)
    if added := sorted(new_visits - old_visits):
        yield tr("Now visits {machines}", machines=joined_names(added))
    if dropped := sorted(old_visits - new_visits):
        yield tr("No longer visits {machines}", machines=joined_names(dropped))
    if unpinned := sorted(before.pins.keys() - after.pins.keys()):
        yield tr("The pin on {machines} is lifted", machines=joined_names(unpinned))
    for name in sorted(new_visits):
        if before.lengths.get(name) != after.lengths.get(name):
            label = tr("Length on {machine}", machine=name)
            yield _from_to(label, before.lengths.get(name), after.lengths.get(name))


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


def _label(field: str) -> str:
    labels = {
        "deadline": tr("Deadline"),
        "weight": tr("Weight"),
        "arrival": tr("Arrival"),
        "away": tr("Away"),
        "group": tr("Group"),
        "days": tr("Dates"),
        "email": tr("Email"),
    }
    return labels[field]


def _shown(job: Job, field: str, plan: Instance) -> str | None:
    value = getattr(job, field)
    if field != "weight" and value == getattr(_BLANK, field):
        return None
    if field == "away":
        return periods_text(value)
    if field == "email":
        return ", ".join(value)
    if field == "days":
        return ", ".join(plan.scale.shown_moment(Time.stored(day)) for day in value)
    if field == "group" or isinstance(value, int):
        return str(value)
    return plan.scale.shown_moment(value)
