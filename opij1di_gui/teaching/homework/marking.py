"""Marks: the answers in each file are given again to the teacher's copy of its task."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from opij1di_gui.teaching.homework.folder import Assignment, read_folder
from opij1di_gui.teaching.homework.handed_in import Paper, papers_in
from opij1di_gui.teaching.practice.attempt import Attempt
from opij1di_gui.teaching.practice.topics import task_of
from opij1di_solver import Instance
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn


class Mark(NamedTuple):
    """`file` is the one that was marked, if one was handed in. `points` are by the titles of the parts."""

    task: str
    student: str
    file: str | None
    points: dict[str, int]
    out_of: int
    remarks: list[str]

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
        }


class Marks(NamedTuple):
    """A row for each task, and a sentence on each file that belongs to none."""

    rows: list[Mark]
    strays: list[str]

    def summary(self) -> str:
        handed_in = sum(row.file is not None for row in self.rows)
        text = tr("Handed in: {n} of {total}.", n=handed_in, total=len(self.rows))
        if self.strays:  # One of them may be the work of somebody who seems to have handed in nothing.
            text += " " + tr("Files of no task, listed last: {n}.", n=len(self.strays))
        return text


def mark(homework: Path, answers: Path) -> Marks:
    assignments = read_folder(homework)
    papers = papers_in(answers, homework, [each.name for each in assignments])
    by_task: dict[str | None, list[Paper]] = defaultdict(list)
    for paper in papers:
        by_task[_task_for(paper, papers)].append(paper)
    rows = [_mark(each, by_task[each.name]) for each in assignments]
    return Marks(rows, [_on_a_stray(paper) for paper in by_task[None]])


def _task_for(paper: Paper, papers: Sequence[Paper]) -> str | None:
    """What a file holds counts before its name, but a copy under another's name must not harm its author."""
    if paper.holds is None:
        return paper.named_for
    is_misnamed = paper.named_for not in (None, paper.holds)
    if is_misnamed and any(other.holds == paper.holds and other is not paper for other in papers):
        return paper.named_for
    return paper.holds


def _on_a_stray(paper: Paper) -> str:
    if paper.instance is None:
        return _on_a_damaged(paper)
    return tr("{file} belongs to no task of this homework.", file=paper.file)


def _on_a_damaged(paper: Paper) -> str:
    return tr("{file} cannot be marked: {cause}.", file=paper.file, cause=paper.fault.rstrip("."))


def _mark(assignment: Assignment, papers: Sequence[Paper]) -> Mark:
    """Of several files, the one with the most answers counts, and of those the one with the lowest score."""
    if not papers:
        return _nothing(assignment, None, tr("Nothing was handed in."))
    marked = [(_answered(assignment, paper), _mark_one(assignment, paper)) for paper in papers]
    _, best = max(marked, key=lambda each: (each[0], -each[1].score))
    if len(papers) > 1:
        others = [paper.file for paper in papers if paper.file != best.file]
        doubled = tr(
            "Handed in more than once. {file} was marked, and not {others}.",
            file=best.file,
            others=phrases.listed(others),
        )
        return best._replace(remarks=[doubled, *best.remarks])
    return best


def _answered(assignment: Assignment, paper: Paper) -> int:
    """−1 if it cannot be marked at all."""
    exercise = paper.instance and paper.instance.exercise
    is_its_own = paper.holds in (None, assignment.name)
    return len(exercise.answers) if exercise and is_its_own else -1


def _mark_one(assignment: Assignment, paper: Paper) -> Mark:
    if paper.instance is None or paper.instance.exercise is None:
        return _nothing(assignment, paper.file, _on_a_damaged(paper))
    if paper.holds not in (None, assignment.name):
        remark = tr("This file holds the task {task}, which is somebody else's.", task=paper.holds)
        return _nothing(assignment, paper.file, remark)
    remarks = []
    if paper.named_for not in (None, assignment.name):
        remarks.append(tr("The file is named for the task {task}, but holds this one.", task=paper.named_for))
    if paper.holds is None or _problem(paper.instance) != _problem(assignment.instance):
        remarks.append(tr("The task in the file is not the one that was set. It was marked by your copy."))
    attempt = task_of(assignment.instance).attempt()
    if not attempt.replay(paper.instance.exercise.answers):
        remarks.append(
            tr(
                "The answers do not fit the task from number {n} on, and those count for nothing.",
                n=len(attempt.steps) + 1,
            )
        )
    attempt.pass_over_the_rest()
    return _scored(assignment, paper.file, attempt, [*remarks, *_on_the_answers(attempt)])


def _problem(instance: Instance) -> object:
    """All that the questions go by."""
    topic = instance.exercise and instance.exercise.topic
    return topic, instance.machines, instance.jobs, instance.features


def _on_the_answers(attempt: Attempt) -> list[str]:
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


def _nothing(assignment: Assignment, file: str | None, remark: str) -> Mark:
    attempt = task_of(assignment.instance).attempt()
    attempt.pass_over_the_rest()
    return _scored(assignment, file, attempt, [remark])


def _scored(assignment: Assignment, file: str | None, attempt: Attempt, remarks: list[str]) -> Mark:
    points = attempt.points()
    by_title = {part.title(): earned for part, earned in points.items()}
    out_of = sum(part.points for part in points)
    return Mark(assignment.name, assignment.student, file, by_title, out_of, remarks)
