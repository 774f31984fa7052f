"""The guided lesson, from the resources."""

import tomllib
from collections.abc import Callable
from typing import Any, NamedTuple

from opij1di_gui.planner.document.examples import example
from opij1di_gui.teaching.proofs import basics, machines, theorem, window
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.story import Story
from opij1di_resources import FOLDER
from opij1di_solver import Instance, Job
from opij1di_solver.text.language import tr

PROOFS: dict[str, Callable[[Run], Story]] = {
    "rules": basics.rules,
    "vector": basics.vector,
    "clash": machines.clash,
    "colouring": machines.colouring,
    "yes": theorem.yes_is_right,
    "no": theorem.no_is_right,
    "lemma": window.lemma,
    "first-inequality": window.first_inequality,
    "third-inequality": window.third_inequality,
}


class Chapter(NamedTuple):
    """A chapter of the lesson: its `text` in Markdown, and the example beside that.

    The example is one of the `PROOFS`, or else a `mode` of the Algorithm view, whose run stands at `begin`.
    """

    title: str
    text: str
    instance: Instance
    proof: str = ""
    mode: str = ""
    begin: str = "start"

    def proof_story(self) -> Story:
        """Return the story of the chapter's proof. The chapter must have one."""
        story = PROOFS[self.proof](Run(self.instance))
        story.title = tr("Lesson")
        return story


def chapters() -> list[Chapter]:
    """Return every chapter. The lesson's files follow one another in the order of their names."""
    paths = sorted(FOLDER.glob("lesson*.toml"))
    parts = [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
    return [_chapter(each) for part in parts for each in part["chapter"]]


def _chapter(given: dict[str, Any]) -> Chapter:
    title = tr(given["title"])
    if "example" in given:
        instance = example(given["example"])
    else:
        jobs = [Job(chr(ord("A") + row), due) for row, due in enumerate(given["deadlines"])]
        instance = Instance(given["machines"], jobs, title=title)
    shown = {key: given[key] for key in ("proof", "mode", "begin") if key in given}
    return Chapter(title, tr(given["text"]), instance, **shown)
