"""Marks: the answers in each file are given again to the teacher's copy of its task."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from opij1di_gui.teaching.homework.folder import Assignment, read_folder
from opij1di_gui.teaching.homework.submissions import Submission, submissions_in
from opij1di_gui.teaching.practice.attempt import Attempt
from opij1di_gui.teaching.practice.topics import task_of
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn


class TaskMark(NamedTuple):
    """The mark for one task. `file` is the one marked, if any. `points` are by the titles of the parts."""

    task: str
    student: str
    file: str | None
    points: dict[str, int]
    out_of: int
    remarks: list[str]
    id: str
    email: str

    @property
    def score(self) -> int:
        return sum(self.points.values())

    def to_dict(self) -> dict[str, Any]:
        return {
            "task": self.task,
            "file": self.file,
            "score": self.score,
            "out_of": self.out_of,
            "remarks": self.remarks,
            "id": self.id or None,
            "email": self.email or None,
        }


class ClassMarks(NamedTuple):
    """A row for each task, and a sentence on each file that belongs to none."""

    rows: list[TaskMark]
    unmatched: list[str]

    def summary(self) -> str:
        handed_in = sum(row.file is not None for row in self.rows)
        text = tr("Handed in: {n} of {total}.", n=handed_in, total=len(self.rows))
        if self.unmatched:  # One of them may be the work of somebody who seems to have handed in nothing.
            text += " " + tr("Files of no task, listed last: {n}.", n=len(self.unmatched))
        return text


def mark(homework: Path, answers: Path) -> ClassMarks:
    """Mark the files in `answers`, a folder or a zip, against the tasks in the teacher's `homework`."""
    assignments = read_folder(homework)
    submissions = submissions_in(answers, homework, assignments)
    by_task: dict[str | None, list[Submission]] = defaultdict(list)
    for submission in submissions:
        by_task[_task_for(submission, submissions)].append(submission)
    rows = []
    for each in assignments:
        row = _mark(each, by_task[each.name])
        rows.append(row._replace(remarks=[*row.remarks, *_remarks_on_senders(each, row.file, submissions)]))
    return ClassMarks(rows, [_remark_on_unmatched(submission) for submission in by_task[None]])


def _task_for(submission: Submission, submissions: Sequence[Submission]) -> str | None:
    """Return a file's task: by its content, but by its name for a copy that would harm its author.

    A file in one student's folder never earns points for another.
    """
    if submission.owners and (submission.holds or submission.named_for) not in submission.owners:
        return submission.owners[0] if len(submission.owners) == 1 else None
    if submission.holds is None:
        return submission.named_for
    is_misnamed = submission.named_for not in (None, submission.holds)
    is_a_copy = any(other.holds == submission.holds and other is not submission for other in submissions)
    if is_misnamed and is_a_copy:
        return submission.named_for
    return submission.holds


def _remarks_on_senders(
    assignment: Assignment, file: str | None, submissions: Sequence[Submission]
) -> Iterator[str]:
    """Yield a remark on each file that holds this task, and that somebody else may have handed in."""
    for each in submissions:
        if each.holds != assignment.name:
            continue
        if each.owners and assignment.name not in each.owners:
            yield tr(
                "This task is in {file}, in another student's folder, and was not marked from there.",
                file=each.file,
            )
        elif each.file == file and each.sender and not each.owners:
            tasks = {other.holds for other in submissions if other.sender == each.sender and other.holds}
            if assignment.student:
                yield tr("It came from {sender}, who is not on the roster.", sender=each.sender)
            elif len(tasks) > 1:
                yield tr("It came from {sender}, who has handed in another task too.", sender=each.sender)


def _remark_on_unmatched(submission: Submission) -> str:
    if submission.instance is None:
        return _remark_on_damaged(submission)
    if submission.holds:
        return tr(
            "{file} holds the task {task}, which is somebody else's.",
            file=submission.file,
            task=submission.holds,
        )
    return tr("{file} belongs to no task of this homework.", file=submission.file)


def _remark_on_damaged(submission: Submission) -> str:
    return tr("{file} cannot be marked: {cause}.", file=submission.file, cause=submission.fault.rstrip("."))


def _mark(assignment: Assignment, submissions: Sequence[Submission]) -> TaskMark:
    """Mark a task by its file with the most answers: of several such, the one with the lowest score."""
    if not submissions:
        return _zero_mark(assignment, None, tr("Nothing was handed in."))
    marked = [(_answered(assignment, each), _mark_one(assignment, each)) for each in submissions]
    _, best = max(marked, key=lambda each: (each[0], -each[1].score))
    if len(submissions) > 1:
        others = [submission.file for submission in submissions if submission.file != best.file]
        doubled = tr(
            "Handed in more than once. {file} was marked, and not {others}.",
            file=best.file,
            others=phrases.listed(others),
        )
        return best._replace(remarks=[doubled, *best.remarks])
    return best


def _answered(assignment: Assignment, submission: Submission) -> int:
    """Count the answers in a file, or return −1 if the file cannot be marked at all."""
    exercise = submission.instance and submission.instance.exercise
    is_its_own = submission.holds in (None, assignment.name)
    return len(exercise.answers) if exercise and is_its_own else -1


def _mark_one(assignment: Assignment, submission: Submission) -> TaskMark:
    if submission.instance is None or submission.instance.exercise is None:
        return _zero_mark(assignment, submission.file, _remark_on_damaged(submission))
    if submission.holds not in (None, assignment.name):
        remark = tr("This file holds the task {task}, which is somebody else's.", task=submission.holds)
        return _zero_mark(assignment, submission.file, remark)
    remarks = []
    if submission.named_for not in (None, assignment.name):
        remarks.append(
            tr("The file is named for the task {task}, but holds this one.", task=submission.named_for)
        )
    if submission.holds is None or _problem(submission.instance) != _problem(assignment.instance):
        remarks.append(tr("The task in the file is not the one that was set. It was marked by your copy."))
    attempt = task_of(assignment.instance).attempt()
    if not attempt.replay(submission.instance.exercise.answers):
        remarks.append(
            tr(
                "The answers do not fit the task from number {n} on, and those count for nothing.",
                n=len(attempt.steps) + 1,
            )
        )
    attempt.pass_over_the_rest()
    return _scored(assignment, submission.file, attempt, [*remarks, *_remarks_on_answers(attempt)])


def _problem(instance: Instance) -> object:
    """Return all of an instance that the questions go by, for comparing two copies."""
    topic = instance.exercise and instance.exercise.topic
    return topic, instance.machines, instance.jobs, instance.features


def _remarks_on_answers(attempt: Attempt) -> list[str]:
    unanswered = sum(step.answer is None for step in attempt.steps)
    if unanswered == len(attempt.steps):
        return [tr("No question was answered.")]
    remarks = []
    for number, step in enumerate(attempt.steps, 1):
        if step.answer is not None and not step.is_right:
            question = step.question
            remarks.append(
                tr(
                    "First mistake, in question {n}: “{prompt}” Answered: {answer}. Right: {right}.",
                    n=number,
                    prompt=question.prompt,
                    answer=question.text_of(step.answer),
                    right=" / ".join(dict.fromkeys(map(question.text_of, question.right))),
                )
            )
            break
    if unanswered:
        remarks.append(trn("{n} question was not answered.", "{n} questions were not answered.", unanswered))
    return remarks


def _zero_mark(assignment: Assignment, file: str | None, remark: str) -> TaskMark:
    attempt = task_of(assignment.instance).attempt()
    attempt.pass_over_the_rest()
    return _scored(assignment, file, attempt, [remark])


def _scored(assignment: Assignment, file: str | None, attempt: Attempt, remarks: list[str]) -> TaskMark:
    points = attempt.points()
    by_title = {part.title(): earned for part, earned in points.items()}
    out_of = sum(part.points for part in points)
    return TaskMark(
        assignment.name, assignment.student, file, by_title, out_of, remarks, assignment.id, assignment.email
    )
