"""The guided lesson, from the resources."""

import tomllib
from typing import NamedTuple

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
    return [
        Chapter(
            tr(each["title"]),
            tr(each["text"]),
            Instance(
                each["machines"],
                [Job(chr(ord("A") + row), due) for row, due in enumerate(each["deadlines"])],
                title=tr(each["title"]),
            ),
            each["mode"],
            each["begin"],
        )
        for each in tomllib.loads((FOLDER / "lesson.toml").read_text(encoding="utf-8"))["chapter"]
    ]
