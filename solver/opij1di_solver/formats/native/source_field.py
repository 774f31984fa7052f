"""An instance's `source`, as the instance file holds it. The workbook holds the same JSON in cells."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from opij1di_solver.formats.fields import JOB_FIELDS, Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.json_cells import as_cells, from_cells
from opij1di_solver.formats.native.workbook_lines import Lines
from opij1di_solver.model import identity, values
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.list_source import Correction, ListSource
from opij1di_solver.model.rules import RULE_FIELDS
from opij1di_solver.text.errors import located

SAID = "said"
_CHOICES = ("file", "sheet", "encoding", "date_order", "numbers_are_hours")
_TEXTS = ("priorities", "unused")
_SOURCE = (*_CHOICES, "recipe", "machines", *_TEXTS, "corrections", SAID)
_ENTRY = ("name", "deadline", "weight", "info", "email", "called", "id", *RULE_FIELDS)


def source_to_dict(source: ListSource) -> dict[str, Any]:
    choices = {key: value for key in _CHOICES if (value := getattr(source, key))}
    said = [_entry(source, row) for row in range(len(source.said))]
    lists = {key: list(getattr(source, key)) for key in _TEXTS}
    lists["corrections"] = [each._asdict() for each in source.corrections]
    filled = {key: value for key, value in lists.items() if value}
    return {**choices, "recipe": source.recipe, "machines": dict(source.machines), **filled, SAID: said}


def source_from_dict(given: object) -> ListSource:
    from opij1di_solver.formats.lists.recipe import Recipe  # Most files need none of the list reader.

    found = values.object_of(given, _SOURCE)
    with located("recipe"):
        recipe = Recipe.from_dict(found.get("recipe"))
    with located("machines"):
        names = values.object_of(found.get("machines") or {})
        machines = {values.name(own): values.name(name) for own, name in names.items()}
    with located(SAID):
        entries = [values.object_of(each, _ENTRY) for each in values.items(found.get(SAID), SAID)]
        said = _jobs(entries)
        called = [entry.get("called", entry["name"]) for entry in entries]
        checked = tuple(None if name is None else values.name(name) for name in called)
        ids = tuple(identity.job_id(entry.get("id")) for entry in entries)
    with located("corrections"):
        corrections = tuple(map(_correction, values.items(found.get("corrections"), "corrections")))
    return ListSource(
        recipe=recipe.to_dict(),
        machines=machines,
        said=said,
        called=checked,
        ids=ids if any(ids) else (),
        corrections=corrections,
        priorities=_texts(found, "priorities"),
        unused=_texts(found, "unused"),
        **{key: found[key] for key in _CHOICES if found.get(key) is not None},
    )


def source_rows(source: ListSource) -> Iterator[Sequence[Written]]:
    """For the Settings sheet: how the list was read, and then a row for each job that it gave."""
    head = source_to_dict(source)
    said = head.pop(SAID)
    yield words.SOURCE, *as_cells(head)
    for entry in said:
        yield words.SOURCE_SAID, *as_cells(entry)


def read_source(lines: Lines) -> ListSource | None:
    if not lines[words.SOURCE]:
        return None
    head = from_cells(lines[words.SOURCE][0])
    said = [from_cells(line) for line in lines[words.SOURCE_SAID]]
    with located(words.SOURCE):
        return source_from_dict({**values.object_of(head), SAID: said})


def _entry(source: ListSource, row: int) -> dict[str, Any]:
    """As a job is written, and with `called` where the plan has another name for it."""
    said = source.said
    entry = {field.name: value for field in JOB_FIELDS if (value := field.value(said, row)) is not None}
    if entry["weight"] == 1:
        del entry["weight"]
    by_key = {
        "pins": said.rules[row].pins,
        "lengths": said.rules[row].lengths,
        "info": said.infos[row],
        "email": said.emails[row],
    }
    entry |= {key: value for key, value in by_key.items() if value}
    if source.called[row] != said.names[row]:
        entry["called"] = source.called[row]
    if source.ids and source.ids[row]:
        entry["id"] = source.ids[row]
    return entry


def _texts(found: Mapping[str, Any], key: str) -> tuple[str, ...]:
    return tuple(values.text(each, key) for each in values.items(found.get(key), key))


def _correction(given: object) -> Correction:
    found = values.object_of(given, Correction._fields)
    who = found.get("who")
    column, was, now = (values.text(found.get(key), key) for key in ("column", "was", "now"))
    return Correction(None if who is None else values.text(who, "who"), column, was, now)


def _jobs(entries: list[Mapping[str, Any]]) -> JobList:
    def column(key: str) -> list[Any]:
        return [entry.get(key) for entry in entries]

    names = [values.name(name) for name in column("name")]
    rules = [{rule: entry[rule] for rule in RULE_FIELDS if rule in entry} or None for entry in entries]
    return JobList.from_values(
        names, column("deadline"), column("weight"), column("info"), rules, emails=column("email")
    )
