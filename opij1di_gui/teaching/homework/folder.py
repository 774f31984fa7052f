"""The teacher's folder: a task for each student in `tasks/`, and its full answers in `key/`."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from opij1di_gui.teaching.homework.choosing import choose
from opij1di_gui.teaching.homework.roster import Student
from opij1di_gui.teaching.practice.attempt import Attempt
from opij1di_gui.teaching.practice.topics import task_of
from opij1di_solver import InputError, Instance, Job, load
from opij1di_solver.formats import render
from opij1di_solver.formats.disk import read_bytes, write_atomically
from opij1di_solver.model.jobs import default_job_name
from opij1di_solver.model.records.exercise import Exercise
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr, trn
from opij1di_solver.values import whole_number

TASKS = Path("tasks")
KEY = Path("key")
WORKSHEETS = Path("worksheets.pdf")
PRINTED_KEY = Path("key.pdf")
QUIZ = Path("quiz.xml")
ROSTER = Path("roster.json")
"""Each task's ID and address. They are kept out of the tasks, which are handed round."""
MOST_STUDENTS = 500
MOST_JOBS = 30
MOST_MACHINES = 10
LARGEST_SEED = 2**31 - 1

_SUFFIX = ".json"
_LONGEST_NAME_IN_A_FILE_NAME = 50


class Assignment(NamedTuple):
    """One student's task. `name` is that of its files, with no suffix."""

    name: str
    instance: Instance
    id: str = ""
    email: str = ""

    @property
    def student(self) -> str:
        return self.instance.exercise.student if self.instance.exercise else ""

    def worked(self) -> Attempt:
        """Return an attempt with the algorithm's own answer to every question."""
        attempt = task_of(self.instance).attempt()
        while attempt.question:
            attempt.answer(attempt.question.right[0])
        return attempt


def assign(students: int | Sequence[Student], jobs: int, machines: int, seed: int) -> list[Assignment]:
    """Return a task for each of `students`: a number, or a roster. One seed gives the same tasks."""
    count = students if isinstance(students, int) else len(students)
    whole_number(count, tr("the number of students"), 1, MOST_STUDENTS)
    whole_number(jobs, tr("the number of jobs"), 1, MOST_JOBS)
    whole_number(machines, tr("the number of machines"), 1, MOST_MACHINES)
    whole_number(seed, tr("the seed"), 0, 2**63 - 1)
    roster = [Student()] * count if isinstance(students, int) else students
    assignments = []
    tasks = zip(roster, choose(count, jobs, machines, seed), strict=True)
    for number, (student, deadlines) in enumerate(tasks, 1):
        name = _file_name(number, count, student.name)
        instance = Instance(
            machines,
            [Job(default_job_name(row), deadline) for row, deadline in enumerate(deadlines)],
            title=tr("Task {n}", n=number),
            exercise=Exercise(task=name, student=student.name),
        )
        assignments.append(Assignment(name, instance, student.id, student.email))
    return assignments


def task_files(assignments: Sequence[Assignment]) -> dict[Path, bytes]:
    """Return the content of the tasks, their keys and any roster, by their paths within the folder."""
    files = {}
    for each in assignments:
        assert each.instance.exercise is not None
        key = replace(each.instance, exercise=replace(each.instance.exercise, answers=each.worked().answers))
        files[TASKS / f"{each.name}{_SUFFIX}"] = render(_SUFFIX, each.instance)
        files[KEY / f"{each.name}{_SUFFIX}"] = render(_SUFFIX, key)
    if roster := {
        each.name: {"id": each.id, "email": each.email} for each in assignments if each.id or each.email
    }:
        files[ROSTER] = json.dumps(roster, ensure_ascii=False, indent=2).encode()
    return files


def write_folder(folder: Path, files: Mapping[Path, bytes]) -> None:
    """Write the files, but never over another homework, whose answers could then no longer be marked."""
    for path in (folder / TASKS).glob(f"*{_SUFFIX}"):
        if path.read_bytes() != files.get(path.relative_to(folder)):
            with located(str(folder)):
                raise InputError(tr("this folder holds another homework; choose a new folder"))
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / path, content)


def read_folder(folder: Path) -> list[Assignment]:
    paths = sorted(path for path in (folder / TASKS).glob(f"*{_SUFFIX}") if not path.name.startswith("."))
    if not paths:
        with located(str(folder)):
            raise InputError(tr("this is no homework: it has no folder “tasks” with tasks in it"))
    roster = _read_ids(folder / ROSTER)
    assignments = [Assignment(path.stem, load(path), *roster.get(path.stem, ())) for path in paths]
    for path, each in zip(paths, assignments, strict=True):
        with located(str(path)):
            task_of(each.instance)
    return assignments


def _read_ids(path: Path) -> dict[str, tuple[str, str]]:
    """Return the ID and the address of each task that has them."""
    if not path.exists():
        return {}
    with located(str(path)):
        content = read_bytes(path)
        try:
            return {task: (str(each["id"]), str(each["email"])) for task, each in json.loads(content).items()}
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(tr("this file is damaged; set the homework again with the same seed")) from error


def _file_name(number: int, count: int, student: str) -> str:
    """Return a task's file name. Its number keeps namesakes apart, and the files in the roster's order."""
    digits = str(number).zfill(len(str(count)))
    words = "-".join(re.findall(r"\w+", student))[:_LONGEST_NAME_IN_A_FILE_NAME]
    return f"{digits}-{words}" if words else f"task-{digits}"


def what_was_written(folder: Path, tasks: int, seed: int) -> str:
    return trn(
        "{n} task, from seed {seed}, is in {folder}. Hand out only “tasks” or worksheets.pdf.",
        "{n} tasks, from seed {seed}, are in {folder}. Hand out only “tasks” or worksheets.pdf.",
        tasks,
        seed=seed,
        folder=folder,
    )
