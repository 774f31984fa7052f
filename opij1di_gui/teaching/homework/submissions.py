"""What was handed in, and whose task each file is."""

import re
import unicodedata
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from opij1di_gui.teaching.homework.folder import KEY, TASKS
from opij1di_solver import InputError, InputWarning, Instance, load
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr

_READABLE = (".json", ".xlsx")
_HIDDEN = (".", "~$")
"""Office keeps a file with the second beginning beside each that it has open."""
_LEFT_BY_SYSTEMS = ("__MACOSX", "Thumbs.db", "desktop.ini")


class Submission(NamedTuple):
    """A file that was handed in.

    `file` is its path within the folder. With no `instance`, `fault` says why it cannot be marked. `holds` is
    the task that it says it answers, and `named_for` the one that its path speaks of.
    """

    file: str
    instance: Instance | None
    fault: str
    holds: str | None
    named_for: str | None


def submissions_in(answers: Path, homework: Path, tasks: Collection[str]) -> list[Submission]:
    """Read the files in `answers` and its folders, as a course's site packs them, but not the teacher's."""
    if not answers.is_dir():
        with located(str(answers)):
            raise InputError(tr("there is no such folder"))
    answers = answers.resolve()
    teachers = {(homework / part).resolve() for part in (TASKS, KEY)} - {answers}
    submissions = []
    for path in sorted(answers.rglob("*")):
        within = path.relative_to(answers)
        is_litter = any(part.startswith(_HIDDEN) or part in _LEFT_BY_SYSTEMS for part in within.parts)
        if path.is_file() and not is_litter and path.parent not in teachers:
            submissions.append(_submission(path, _printable(within.as_posix()), tasks))
    return submissions


def _submission(path: Path, file: str, tasks: Collection[str]) -> Submission:
    named_for = _task_named_in(file, tasks)
    try:
        instance = _read(path)
    except InputError as error:
        return Submission(file, None, _printable(str(error).removeprefix(f"{path}: ")), None, named_for)
    assert instance.exercise is not None
    holds = next((task for task in tasks if _folded(task) == _folded(instance.exercise.task)), None)
    return Submission(file, instance, "", holds, named_for)


def _read(path: Path) -> Instance:
    if path.suffix.lower() not in _READABLE:
        raise InputError(tr("it is not the task's .json file"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        instance = load(path)
    if instance.exercise is None:
        raise InputError(tr("it holds no exercise"))
    return instance


def _task_named_in(file: str, tasks: Collection[str]) -> str | None:
    """Return the task that a file's name speaks of, as "task-07 (1).json" or "Lee_task-07.json" does."""
    text = _folded(file)
    found = (task for task in tasks if re.search(rf"(?<!\d){re.escape(_folded(task))}(?!\d)", text))
    return max(found, key=len, default=None)


def _folded(name: str) -> str:
    """Return a name's form for comparing. Some systems change a file name's case, or split its accents."""
    return unicodedata.normalize("NFC", name).casefold()


def _printable(text: str) -> str:
    """Replace the bytes of another encoding that a file's name may hold, and a report cannot."""
    return text.encode(errors="replace").decode()
