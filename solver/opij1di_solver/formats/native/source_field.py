"""An instance's `source`, as the instance file holds it. The workbook holds the same JSON in cells."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from opij1di_solver import values
from opij1di_solver.formats.codecs import Written
from opij1di_solver.formats.native import workbook_layout as words
from opij1di_solver.formats.native.job_json import JOB_KEYS, jobs_from_json, jobs_to_json
from opij1di_solver.formats.native.workbook_lines import SettingsLines, as_cells, from_cells
from opij1di_solver.model.list_source import Correction, ListSource
from opij1di_solver.text.errors import located

SAID = "said"
_CHOICES = ("file", "sheet", "encoding", "date_order", "numbers_are_hours")
_TEXTS = ("priorities", "unused")
_SOURCE = (*_CHOICES, "recipe", "machines", *_TEXTS, "corrections", SAID)
_ENTRY = (*JOB_KEYS, "called")


def source_to_dict(source: ListSource) -> dict[str, Any]:
    choices = {key: value for key in _CHOICES if (value := getattr(source, key))}
    said = list(_said(source))
    lists = {key: list(getattr(source, key)) for key in _TEXTS}
    lists["corrections"] = [each._asdict() for each in source.corrections]
    filled = {key: value for key, value in lists.items() if value}
    return {**choices, "recipe": source.recipe, "machines": dict(source.machines), **filled, SAID: said}


def source_from_dict(given: object) -> ListSource:
    from opij1di_solver.formats.lists.columns.recipe import Recipe  # Most files need none of the list reader.

    found = values.object_of(given, _SOURCE)
    with located("recipe"):
        recipe = Recipe.from_dict(found.get("recipe"))
    with located("machines"):
        names = values.object_of(found.get("machines") or {})
        machines = {values.name(own): values.name(name) for own, name in names.items()}
    with located(SAID):
        entries = [values.object_of(each, _ENTRY) for each in values.items(found.get(SAID), SAID)]
        written_names = [values.name(entry.get("name")) for entry in entries]
        said = jobs_from_json(entries, written_names, JOB_KEYS)
        called = [entry.get("called", entry["name"]) for entry in entries]
        checked = tuple(None if name is None else values.name(name) for name in called)
    with located("corrections"):
        corrections = tuple(map(_correction, values.items(found.get("corrections"), "corrections")))
    return ListSource(
        recipe=recipe.to_dict(),
        machines=machines,
        said=said.without_ids(),
        called=checked,
        ids=said.ids if any(said.ids) else (),
        corrections=corrections,
        priorities=_texts(found, "priorities"),
        unused=_texts(found, "unused"),
        **{key: found[key] for key in _CHOICES if found.get(key) is not None},
    )


def source_rows(source: ListSource) -> Iterator[Sequence[Written]]:
    """Yield rows for the Settings sheet: how the list was read, and then one for each job that it gave."""
    head = source_to_dict(source)
    said = head.pop(SAID)
    yield words.SOURCE, *as_cells(head)
    for entry in said:
        yield words.SOURCE_SAID, *as_cells(entry)


def read_source(lines: SettingsLines) -> ListSource | None:
    if not lines[words.SOURCE]:
        return None
    head = from_cells(lines[words.SOURCE][0])
    said = [from_cells(line) for line in lines[words.SOURCE_SAID]]
    with located(words.SOURCE):
        return source_from_dict({**values.object_of(head), SAID: said})


def _said(source: ListSource) -> Iterator[dict[str, Any]]:
    """Yield each job of the list as the plan's are written, with `called` where the plan has another name."""
    said = replace(source.said, ids=source.ids or (None,) * len(source.said))
    for entry, called in zip(jobs_to_json(said), source.called, strict=True):
        yield entry if called == entry["name"] else {**entry, "called": called}


def _texts(found: Mapping[str, Any], key: str) -> tuple[str, ...]:
    return tuple(values.text(each, key) for each in values.items(found.get(key), key))


def _correction(given: object) -> Correction:
    found = values.object_of(given, Correction._fields)
    who = found.get("who")
    column, was, now = (values.text(found.get(key), key) for key in ("column", "was", "now"))
    return Correction(None if who is None else values.text(who, "who"), column, was, now)
