"""A sign-up list has a row for each request, so the rows that have one name are one job."""

from opij1di_solver.formats.fields import NAME, ONE_CELL_FIELDS, VISITS, JobField
from opij1di_solver.formats.lists.draft import Draft
from opij1di_solver.formats.lists.visits import name_key
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_BETWEEN_NOTES = "; "


def merge_requests(draft: Draft) -> None:
    """Leave one row for each job of a list that has visits. A row with no tick is no job."""
    draft.note(draft.where(VISITS, lambda visits: visits == []), tr("nothing is ticked, so left out"))
    has_requests = draft.layout.has(VISITS)  # With a column for each machine, every row is a whole job.
    first_rows: dict[str, int] = {}
    kept = []
    for index, (name, visits) in enumerate(zip(draft.values[NAME], draft.values[VISITS], strict=True)):
        if visits == []:
            continue
        is_request = has_requests and name and visits
        first = first_rows.setdefault(name_key(name), index) if is_request else index
        if first == index:
            kept.append(index)
        else:
            _merge(draft, first, index)
    draft.keep(kept)


def _merge(draft: Draft, first: int, other: int) -> None:
    """Add what the other row says to the job's first row."""
    row = draft.rows[other]
    names = draft.values[NAME]
    if names[other] != names[first]:
        draft.note([row], tr("taken as {name}, spelt differently", name=quoted(names[first])))

    visits = draft.values[VISITS]
    if set(visits[first]) & set(visits[other]):
        draft.note([row], tr("repeats a request, which counts once"))
    visits[first] = list(dict.fromkeys(visits[first] + visits[other]))

    for field in ONE_CELL_FIELDS:
        if field is not NAME:
            _merge_value(draft, field, first, other)
    for texts in draft.infos.values():
        texts[first] = _joined_notes(texts[first], texts[other])


def _merge_value(draft: Draft, field: JobField, first: int, other: int) -> None:
    """Any row may give the value, but all that do must agree."""
    values = draft.values[field]
    if values[first] is None:
        values[first] = values[other]
    elif values[other] not in (None, values[first]):
        problem = tr("this differs from row {row}, which is the same job", row=draft.rows[first].number)
        column = draft.layout.columns_of(field.name)[0]
        draft.faults.add(draft.rows[other].number, column, InputError(problem))


def _joined_notes(so_far: str | None, new: str | None) -> str | None:
    parts = [*(so_far or "").split(_BETWEEN_NOTES), new]
    distinct = dict.fromkeys(part for part in parts if part)
    return _BETWEEN_NOTES.join(distinct) or None
