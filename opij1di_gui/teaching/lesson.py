"""The guided lesson, from the resources."""

import re
import tomllib
from collections.abc import Callable
from typing import Any, NamedTuple

from opij1di_gui.planner.document import typed_line
from opij1di_gui.planner.document.examples import example
from opij1di_gui.teaching.algorithms import ALGORITHMS
from opij1di_gui.teaching.proofs import basics, machines, theorem, window
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.scope import check_size
from opij1di_gui.teaching.story import Story
from opij1di_resources import FOLDER
from opij1di_solver import InputError, Instance, Job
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

# The most that a student's own example may have.
MOST_JOBS = 12
MOST_MACHINES = 5
_LATEST_DEADLINE = 30

_TERM = re.compile(r"\]\(#([\w-]+)\)")


class Chapter(NamedTuple):
    """A chapter of the lesson: its `text` in Markdown, and the example beside that.

    The example is one of the `PROOFS`, or else a `mode`, which is the key of one of the `ALGORITHMS`.
    """

    title: str
    text: str
    instance: Instance
    proof: str = ""
    mode: str = ""

    @property
    def markdown(self) -> str:
        """The title and the text."""
        return f"## {self.title}\n\n{self.text}"

    @property
    def terms(self) -> list[str]:
        """The terms that the text points to."""
        return list(dict.fromkeys(_TERM.findall(self.text)))

    @property
    def line(self) -> typed_line.LineForm:
        """How other numbers are typed for the example."""
        return ALGORITHMS[self.mode].line if self.mode else typed_line.DEADLINES

    def story(self, instance: Instance | None = None) -> Story:
        """Return the story of the example, or of other numbers. A proof refuses any that it is not about."""
        instance = instance or self.instance
        check_size(instance, MOST_JOBS, MOST_MACHINES)
        if self.line is typed_line.DEADLINES and instance.deadlines.max() > _LATEST_DEADLINE:
            raise InputError(
                tr("In the lesson, each job needs a deadline of at most {most}.", most=_LATEST_DEADLINE)
            )
        if self.mode:
            return ALGORITHMS[self.mode].story(instance)
        run = Run(instance)
        if run.stuck and run.stuck.too_short:
            raise InputError(run.too_short_caption(run.stuck.job))
        story = PROOFS[self.proof](run)
        story.title = self.title
        return story


def chapters() -> list[Chapter]:
    """Return every chapter. The lesson's files follow one another in the order of their names."""
    paths = sorted(FOLDER.glob("lesson*.toml"))
    parts = [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]
    return [_chapter(each) for part in parts for each in part["chapter"]]


def lesson_title() -> str:
    return tr("The open shop with unit operations and deadlines")


def heading(number: int, chapter: Chapter) -> str:
    return tr("{n}. {title}", n=number, title=chapter.title)


def _chapter(given: dict[str, Any]) -> Chapter:
    title = tr(given["title"])
    if "example" in given:
        instance = example(given["example"])
    else:
        jobs = [Job(chr(ord("A") + row), due) for row, due in enumerate(given["deadlines"])]
        instance = Instance(given["machines"], jobs, title=title)
    shown = {key: given[key] for key in ("proof", "mode") if key in given}
    return Chapter(title, tr(given["text"]), instance, **shown)
