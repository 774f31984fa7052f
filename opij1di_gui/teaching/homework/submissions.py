"""What was handed in, and whose task each file is."""

import re
import unicodedata
import warnings
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from opij1di_gui.teaching.homework.folder import KEY, PRINTED_KEY, QUIZ, ROSTER, TASKS, WORKSHEETS, Assignment
from opij1di_gui.teaching.homework.handed_in import HandedIn, handed_in
from opij1di_solver import InputError, InputWarning, Instance, load
from opij1di_solver.text.language import tr

_MOODLES_FOLDER = re.compile(r"([^/]+?)_\d+_assignsubmission_[a-z]+")
"""A student's name and a number, before the file's own name or as its folder."""


class Submission(NamedTuple):
    """A file that was handed in.

    `file` is its path within the folder. With no `instance`, `fault` says why it cannot be marked. `holds` is
    the task that it says it answers, and `named_for` the one that its path speaks of.

    `sender` is the name that the course's site has filed it under. `owners` are the tasks of the student in
    whose folder it lies: several for namesakes, and none if the folder is nobody's.
    """

    file: str
    instance: Instance | None
    fault: str
    holds: str | None
    named_for: str | None
    sender: str
    owners: tuple[str, ...]


def submissions_in(answers: Path, homework: Path, assignments: Sequence[Assignment]) -> list[Submission]:
    """Read the files in a folder or a zip, as a course's site packs them, but not the teacher's."""
    teachers = [homework / part for part in (TASKS, KEY, WORKSHEETS, PRINTED_KEY, QUIZ, ROSTER)]
    return [_submission(each, assignments) for each in handed_in(answers, teachers)]


def _submission(given: HandedIn, assignments: Sequence[Assignment]) -> Submission:
    file = _printable(given.name)
    tasks = [each.name for each in assignments]
    filed = _MOODLES_FOLDER.search(file)
    sender = filed[1] if filed else ""
    owners = _owners([sender] if sender else file.split("/")[:-1], assignments)
    unread = Submission(file, None, given.fault, None, _task_named_in(file, tasks), sender, owners)
    if given.path is None:
        return unread
    try:
        instance = _read(given.path)
    except InputError as error:
        return unread._replace(fault=_printable(str(error).removeprefix(f"{given.path}: ")))
    assert instance.exercise is not None
    holds = next((task for task in tasks if _folded(task) == _folded(instance.exercise.task)), None)
    return unread._replace(instance=instance, holds=holds)


def _read(path: Path) -> Instance:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        instance = load(path)
    if instance.exercise is None:
        raise InputError(tr("it holds no exercise"))
    return instance


def _owners(folders: Sequence[str], assignments: Sequence[Assignment]) -> tuple[str, ...]:
    """Return the tasks of the students whom the innermost such folder names best."""
    for folder in reversed(folders):
        words = _words(folder)
        likeness = {each.name: _likeness(words, each) for each in assignments}
        if best := max(likeness.values()):
            return tuple(task for task, found in likeness.items() if found == best)
    return ()


def _likeness(folder: frozenset[str], assignment: Assignment) -> float:
    """Return from 0 to 1 how well a folder's words name a student. A middle name may be left out."""
    found = 0.0
    for words in map(_words, (assignment.student, assignment.id, assignment.email)):
        fewer, more = sorted((words, folder), key=len)
        # One word among others is no name: "week 1" is not the folder of the student whose ID is 1.
        if words and fewer <= more and (len(fewer) > 1 or fewer == more):
            found = max(found, len(words & folder) / len(words | folder))
    return found


@cache
def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]+", _folded(text).replace("ё", "е")))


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
