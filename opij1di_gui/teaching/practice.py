"""The student runs the algorithm. Any legal move is accepted, and the run goes on from it."""

from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from opij1di_gui.chart.scene import Scene, Shade
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import failure_scene
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import FREE, Board
from opij1di_solver.textbook.left_shift import Stuck

NOWHERE = 0
"""In place of a slot: the staircase cannot be placed."""
NO = 0
YES = 1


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
        self.run = run
        self.board = Board(run.m)
        self.question: Question | None = Question.STAIRCASE if run.deadlines else Question.VERDICT
        self.points = 0
        self.asked = 0
        self._placed = 0
        self._stuck: Stuck | None = None
        self._moved: list[tuple[int, int]] = []
        self._helped = False

    def prompt(self) -> str:
        run = self.run
        match self.question:
            case Question.STAIRCASE:
                return tr(
                    "{name} is next, and is due {by}. In which slot does its staircase begin?",
                    name=run.name(self._placed),
                    by=run.due(self._placed),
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
        """Each answer that can be given, with its text."""
        axis = self.run.stage.axis
        slots = [(slot, str(slot)) for slot in map(axis.slot, range(len(axis))) if slot]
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
        if not self._helped:
            self.points += 1
        self._helped = False
        return Feedback(True, self._make(choice))

    def hint(self) -> str:
        self._helped = True
        match self.question:
            case Question.STAIRCASE:
                return tr(
                    "The staircase is {slots} long, and its last slot is the "
                    "deadline. Count back from there.",
                    slots=phrases.slots(self.run.m),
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
        if self.board.overflowing:
            return replace(scene, focus=run.shade(self._k, self._k))
        return scene

    @property
    def _k(self) -> int:
        """As in the pseudocode: the first slot that overflows."""
        return min(self.board.overflowing)

    def _objection(self, choice: int) -> str | None:
        """Why this answer is wrong, or None if it is right."""
        match self.question:
            case Question.STAIRCASE:
                return self._staircase_objection(choice)
            case Question.SLOT:
                return self._slot_objection(choice)
            case Question.JOB:
                return self._job_objection(choice)
        right = NO if self._stuck else YES
        return None if choice == right else self._conclusion()

    def _slot_objection(self, slot: int) -> str | None:
        if slot == self._k:
            return None
        if slot in self.board.overflowing:
            text = tr(
                "{slot} overflows, but so does an earlier one. The first is mended "
                "first, so that no slot ever has two jobs too many.",
                slot=self.run.slot(slot),
            )
        else:
            text = tr(
                "{slot} holds {jobs}, and there is room for {m}: it does not overflow.",
                slot=self.run.slot(max(1, slot)),
                jobs=phrases.jobs(self.board.load(slot)),
                m=self.run.m,
            )
        return phrases.sentence(text)

    def _job_objection(self, job: int) -> str | None:
        run = self.run
        if job == FREE or job not in self.board.column(self._k):
            return tr(
                "That job does not work in {slot}, so moving it would not help.", slot=run.slot(self._k)
            )
        if job not in self.board.movable(self._k):
            return tr(
                "{name} already works in {slot}, and cannot be on two machines at once.",
                name=run.name(job),
                slot=run.slot(self._k - 1),
            )
        return None

    def _staircase_objection(self, first: int) -> str | None:
        run = self.run
        deadline = run.deadlines[self._placed]
        if first == max(NOWHERE, run.first_slot(self._placed)):
            return None
        if first <= NOWHERE:
            return tr(
                "It can be placed: it needs {needed}, and has {available}. "
                "Full slots are dealt with afterwards.",
                needed=phrases.slots(run.m),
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
        """Act on a right answer, and go on to the next question. Returns why it was right."""
        match self.question:
            case Question.STAIRCASE:
                return self._give_up() if choice == NOWHERE else self._place()
            case Question.SLOT:
                return self._pick(choice)
            case Question.JOB:
                return self._shift(choice)
        self.question = None
        self._moved = []
        return self._conclusion()

    def _give_up(self) -> str:
        self._stuck = Stuck(self._placed, too_short=True)
        self.question = Question.VERDICT
        return tr("Its staircase would begin before slot 1.")

    def _place(self) -> str:
        run = self.run
        job = self._placed
        self.board.place(job, run.deadlines[job])
        self._placed += 1
        self._moved = [(job, run.first_slot(job) + row) for row in range(run.m)]
        self.question = self._question_after_a_move()
        return tr("{name} ends exactly at its deadline.", name=run.name(job))

    def _pick(self, slot: int) -> str:
        if slot == 1:
            self._stuck = Stuck(self._placed - 1, too_short=False)
        self.question = Question.VERDICT if self._stuck else Question.JOB
        self._moved = []
        return phrases.sentence(tr("{slot} is the first that overflows.", slot=self.run.slot(slot)))

    def _shift(self, job: int) -> str:
        run = self.run
        k = self._k
        self.board.shift(job, k)
        self._moved = [(job, k - 1)]
        self.question = self._question_after_a_move()
        return tr(
            "{name} was free in {slot}, so it could move there.", name=run.name(job), slot=run.slot(k - 1)
        )

    def _question_after_a_move(self) -> Question:
        if self.board.overflowing:
            return Question.SLOT
        return Question.STAIRCASE if self._placed < len(self.run.deadlines) else Question.VERDICT
