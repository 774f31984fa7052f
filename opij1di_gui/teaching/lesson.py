"""The guided lesson, from the resources."""

import tomllib
from typing import Any, NamedTuple

from opij1di_resources import FOLDER
from opij1di_solver import Instance, Job
from opij1di_solver.text.language import tr


class Chapter(NamedTuple):
    """`text` is Markdown. `mode` names a mode of the Algorithm view, and `begin` where its run stands."""

    title: str
    text: str
    instance: Instance
    mode: str
    begin: str


def chapters() -> list[Chapter]:
    lesson = tomllib.loads((FOLDER / "lesson.toml").read_text(encoding="utf-8"))
    return [_chapter(each) for each in lesson["chapter"]]


def _chapter(given: dict[str, Any]) -> Chapter:
    title = tr(given["title"])
    jobs = [Job(chr(ord("A") + row), due) for row, due in enumerate(given["deadlines"])]
    example = Instance(given["machines"], jobs, title=title)
    return Chapter(title, tr(given["text"]), example, given["mode"], given["begin"])
