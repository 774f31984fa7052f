"""The student runs the algorithm. Any legal move is accepted, and the run goes on from it."""

from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from opij1di_gui import words
from opij1di_gui.chart.scene import Scene, Shade
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import failure_scene
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import FREE, Board
from opij1di_solver.textbook.left_shift import Stuck

NOWHERE, NO, YES = 0, 0, 1


class Question(Enum):
    STAIRCASE = auto()
    SLOT = auto()
    JOB = auto()
    VERDICT = auto()


class Feedback(NamedTuple):
    right: bool
    text: str


class Practice:
    """An answer is a slot, a job's number, or YES or NO. A point is a right first answer with no hint."""

    def __init__(self, run: Run) -> None:
        self.run, self.board = run, Board(run.m)
        self.question: Question | None = Question.STAIRCASE if run.deadlines else Question.VERDICT
        self.points = self.asked = 0
        self._placed = 0
        self._stuck: Stuck | None = None
        self._moved: list[tuple[int, int]] = []
        self._helped = False

    def prompt(self) -> str:
        run = self.run
        match self.question:
            case Question.STAIRCASE:
                end = words.slot_end(run.instance.clock, run.deadlines[self._placed])
                return tr(
                    "{name} is next, and is due by {end}. In which slot does its staircase begin?",
                    name=run.name(self._placed),
                    end=end,
                )
            case Question.SLOT:
                return tr("Out of which slot must a job be shifted next?")
            case Question.JOB:
                return tr(
                    "Which job may move from {here} to {before}?",
                    here=run.slot(self._k),
                    before=run.slot(self._k - 1),
                )
            case Question.VERDICT:
                return tr("The run ends here. Can every deadline be met?")
        return tr(
            "Finished, with {points} of {asked} right at the first try.", points=self.points, asked=self.asked
        )

    def choices(self) -> list[tuple[int, str]]:
        axis = self.run.stage.axis
        slots = [(slot, str(slot)) for column in range(len(axis)) if (slot := axis.slot(column))]
        match self.question:
            case Question.STAIRCASE:
                return [*slots, (NOWHERE, tr("It cannot be placed"))]
            case Question.SLOT:
                return slots
            case Question.JOB:
                return [(job, self.run.name(job)) for job in range(self._placed)]
            case Question.VERDICT:
                return [(YES, tr("Yes")), (NO, tr("No"))]
        return []

    def answer(self, choice: int) -> Feedback:
        if self.question is None:
            return Feedback(False, "")
        if objection := self._objection(choice):
            self._helped = True
            return Feedback(False, objection)
        self.asked += 1
        self.points += not self._helped
        self._helped = False
        return Feedback(True, self._make(choice))

    def hint(self) -> str:
        self._helped = True
        match self.question:
            case Question.STAIRCASE:
                return tr(
                    "The staircase is {slots} long, and its last slot is the "
                    "deadline. Count back from there.",
                    slots=words.slots(self.run.m),
                )
            case Question.SLOT:
                return tr("Look for blocks above the dashed line, and take the one furthest to the left.")
            case Question.JOB:
                return tr(
                    "Compare the two columns: the job must be in the right "
                    "one, and missing from the left one."
                )
        return tr("The answer is no only if a job could not be placed, or if slot 1 overflows.")

    def scene(self) -> Scene:
        run = self.run
        if self.question is None and self._stuck:
            return failure_scene(run, self.board, self._stuck)
        scene = replace(run.scene(self.board, self._moved), shades=())
        if self.question is Question.STAIRCASE:
            deadline = run.deadlines[self._placed]
            return replace(
                scene,
                lines=(int(run.rows[self._placed]),),
                focus=run.shade(max(1, deadline - run.m), max(1, deadline)),
            )
        if self.question is Question.JOB:
            return replace(
                scene,
                shades=(Shade(*run.shade(self._k, self._k), "danger"),),
                focus=run.shade(self._k - 1, self._k),
            )
        return replace(scene, focus=run.shade(self._k, self._k)) if self.board.overflowing else scene

    @property
    def _k(self) -> int:
        return min(self.board.overflowing)

    def _objection(self, choice: int) -> str | None:
        run, board = self.run, self.board
        match self.question:
            case Question.STAIRCASE:
                return self._staircase_objection(choice)
            case Question.SLOT if choice not in board.overflowing:
                return words.sentence(
                    tr(
                        "{slot} holds {jobs}, and there is room for {m}: it does not overflow.",
                        slot=run.slot(max(1, choice)),
                        jobs=words.jobs(board.load(choice)),
                        m=run.m,
                    )
                )
            case Question.SLOT if choice != self._k:
                return words.sentence(
                    tr(
                        "{slot} overflows, but so does an earlier one. The first is mended "
                        "first, so that no slot ever has two jobs too many.",
                        slot=run.slot(choice),
                    )
                )
            case Question.JOB if choice == FREE or choice not in board.column(self._k):
                return tr(
                    "That job does not work in {slot}, so moving it would not help.", slot=run.slot(self._k)
                )
            case Question.JOB if choice not in board.movable(self._k):
                return tr(
                    "{name} already works in {slot}, and cannot be on two machines at once.",
                    name=run.name(choice),
                    slot=run.slot(self._k - 1),
                )
            case Question.VERDICT if choice != (NO if self._stuck else YES):
                return self._conclusion()
        return None

    def _staircase_objection(self, first: int) -> str | None:
        run, deadline = self.run, self.run.deadlines[self._placed]
        if first == max(NOWHERE, deadline - run.m + 1):
            return None
        if first <= NOWHERE:
            return tr(
                "It can be placed: it needs {needed}, and has {available}. "
                "Full slots are dealt with afterwards.",
                needed=words.slots(run.m),
                available=deadline,
            )
        if first + run.m - 1 > deadline:
            text = tr("From there it would end in {slot}, after its deadline.")
        else:
            text = tr(
                "From there it would end in {slot}. It goes as late as it can, even onto "
                "full slots, since later on it can only move left."
            )
        return text.format(slot=run.slot(first + run.m - 1))

    def _conclusion(self) -> str:
        if self._stuck is None:
            return tr(
                "Every job is placed by its deadline and no slot overflows, so all deadlines can be met."
            )
        if self._stuck.too_short:
            return tr(
                "{name} has too few slots before its deadline, so it cannot be on time.",
                name=self.run.name(self._stuck.job),
            )
        return tr("Slot 1 overflows and there is no earlier slot, so not every deadline can be met.")

    def _make(self, choice: int) -> str:
        run, job, asked = self.run, self._placed, self.question
        if asked is Question.VERDICT:
            self.question, self._moved = None, []
            return self._conclusion()
        if asked is Question.SLOT:
            self._stuck = Stuck(job - 1, too_short=False) if choice == 1 else None
            self.question, self._moved = Question.VERDICT if self._stuck else Question.JOB, []
            return words.sentence(tr("{slot} is the first that overflows.", slot=run.slot(choice)))
        if asked is Question.STAIRCASE and choice == NOWHERE:
            self._stuck, self.question = Stuck(job, too_short=True), Question.VERDICT
            return tr("Its staircase would begin before slot 1.")
        if asked is Question.STAIRCASE:
            self.board.place(job, run.deadlines[job])
            self._placed, self._moved = job + 1, [(job, choice + row) for row in range(run.m)]
            said = tr("{name} ends exactly at its deadline.", name=run.name(job))
        else:
            k = self._k
            self.board.shift(choice, k)
            self._moved = [(choice, k - 1)]
            said = tr(
                "{name} was free in {slot}, so it could move there.",
                name=run.name(choice),
                slot=run.slot(k - 1),
            )
        more = Question.STAIRCASE if self._placed < len(run.deadlines) else Question.VERDICT
        self.question = Question.SLOT if self.board.overflowing else more
        return said
