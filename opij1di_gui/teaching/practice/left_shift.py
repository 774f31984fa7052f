"""The whole method: order, staircases, shifts, the verdict, the fast test, and the machines or the proof."""

from collections.abc import Generator, Sequence

from opij1di_gui.teaching.practice import fast_test
from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_gui.teaching.practice.machines import assign_machines, count_swap_questions
from opij1di_gui.teaching.practice.questions import (
    NO,
    NONE,
    YES,
    About,
    Drill,
    Part,
    Picture,
    Question,
    Tint,
    numbered,
    yes_or_no,
)
from opij1di_solver import Instance
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Placement, Shift, Stuck, left_shift

MOVES = Part(lambda: tr("Placing and shifting"), 40)
VERDICT = Part(lambda: tr("Verdict"), 10)
PROOF = Part(lambda: tr("Proof of the no"), 25)

_QUESTIONS_OF_A_NO = 3
"""The last slot that overflows, T, and the work due by then."""
_QUESTIONS_OF_EVERY_RUN = 5
"""The verdict, and the fast test's four."""


def drill(instance: Instance) -> Drill:
    state = DrillState(instance)
    stuck = yield from _place_and_shift(state)
    yield _verdict(state, stuck)
    ending = yield from (_prove_no(state) if stuck else assign_machines(state))
    yield from fast_test.on_the_tightest_job(state)
    return ending


def count_questions(rising_deadlines: Sequence[int], m: int) -> int:
    """Count what `drill` asks of one who gives the first right answers, far more quickly than by asking.

    No deadline may be less than m.
    """
    jobs = len(rising_deadlines)
    board = Board(m)
    moves = list(left_shift(board, rising_deadlines))
    turns = sum(isinstance(move, Placement) for move in moves)
    shifts = sum(isinstance(move, Shift) for move in moves)
    next_jobs = min(turns, jobs - 1)
    ending = _QUESTIONS_OF_A_NO if isinstance(moves[-1], Stuck) else count_swap_questions(board, jobs)
    return next_jobs + turns + 2 * shifts + ending + _QUESTIONS_OF_EVERY_RUN


def _place_and_shift(state: DrillState) -> Generator[Question, HomeworkAnswer, Stuck | None]:
    board = state.board
    waiting = list(state.queue)
    picture = state.picture()
    while waiting:
        job = waiting[0]
        if len(waiting) > 1:
            job = state.job_named((yield _next_job(state, waiting, picture)))
        waiting.remove(job)
        first = int((yield _staircase(state, job, picture)))
        if first == NONE:
            return Stuck(job, too_short=True)
        board.place(job, state.deadline[job])
        state.placed.append(job)
        picture = state.picture([(job, first + row) for row in range(state.m)])
        while board.overflowing:
            k = int((yield _overflowing_slot(state, picture)))
            if k == 1:
                return Stuck(job, too_short=False)
            moved = state.job_named((yield _job_to_shift(state, k)))
            board.shift(moved, k)
            picture = state.picture([(moved, k - 1)])
    return None


def _next_job(state: DrillState, waiting: list[int], picture: Picture) -> Question:
    earliest = state.deadline[waiting[0]]

    def why_not(answer: HomeworkAnswer) -> str:
        job = state.job_named(answer)
        return tr(
            "{name} is due {by}, and another job is due sooner.", name=state.name(job), by=state.due(job)
        )

    return Question(
        kind="next-job",
        part=MOVES,
        prompt=tr("Which job is placed next?"),
        hint=tr("Jobs take their turns by rising deadline. Among equal deadlines, any will do."),
        picture=picture,
        choices=state.job_choices(waiting),
        about=About.JOB,
        right=state.answers([job for job in waiting if state.deadline[job] == earliest]),
        why=tr("No job that is left is due sooner."),
        why_not=why_not,
    )


def _staircase(state: DrillState, job: int, picture: Picture) -> Question:
    deadline = state.deadline[job]

    def why(first: HomeworkAnswer) -> str:
        if first == NONE:
            return tr("Its staircase would begin before slot 1.")
        return tr("{name} ends exactly at its deadline.", name=state.name(job))

    def why_not(first: HomeworkAnswer) -> str:
        if int(first) <= NONE:
            return tr("It has slots enough before its deadline. Full slots are dealt with afterwards.")
        last = int(first) + state.m - 1
        if last > deadline:
            return tr("From there it would end in slot {t}, after its deadline.", t=last)
        return tr(
            "From there it would end in slot {t}. It goes as late as it can, even onto "
            "full slots, since later on it can only move left.",
            t=last,
        )

    return Question(
        kind="staircase",
        part=MOVES,
        prompt=tr(
            "{name} is due {by}. In which slot does its staircase begin?",
            name=state.name(job),
            by=state.due(job),
        ),
        hint=tr("The staircase is m slots long, and its last slot is the deadline. Count back from there."),
        picture=picture._replace(lines=[job], focus=max(1, deadline)),
        choices={**state.slot_choices(), NONE: tr("It cannot be placed")},
        about=About.SLOT,
        right=[max(NONE, deadline - state.m + 1)],
        why=why,
        why_not=why_not,
    )


def _overflowing_slot(state: DrillState, picture: Picture) -> Question:
    overflowing = set(state.board.overflowing)
    k = min(overflowing)

    def why_not(slot: HomeworkAnswer) -> str:
        if slot in overflowing:
            return tr(
                "Slot {t} overflows, but so does an earlier one. The first is mended "
                "first, so that no slot ever has two jobs too many.",
                t=slot,
            )
        return tr("Slot {t} does not overflow: it has a machine for each of its jobs.", t=slot)

    return Question(
        kind="overflow",
        part=MOVES,
        prompt=tr("Which slot must be relieved next?"),
        hint=tr("Look for blocks above the dashed line, and take the one furthest to the left."),
        picture=picture._replace(focus=k),
        choices=state.slot_choices(),
        about=About.SLOT,
        right=[k],
        why=tr("Slot {t} is the first that overflows.", t=k),
        why_not=why_not,
    )


def _job_to_shift(state: DrillState, k: int) -> Question:
    here = set(state.board.column(k))
    movable = state.board.movable(k)

    def why(answer: HomeworkAnswer) -> str:
        name = state.name(state.job_named(answer))
        return tr("{name} was free in {slot}, so it could move there.", name=name, slot=state.slot(k - 1))

    def why_not(answer: HomeworkAnswer) -> str:
        job = state.job_named(answer)
        if job not in here:
            return tr("That job does not work in {slot}, so moving it would not help.", slot=state.slot(k))
        return tr(
            "{name} already works in {slot}, and cannot be on two machines at once.",
            name=state.name(job),
            slot=state.slot(k - 1),
        )

    return Question(
        kind="shift",
        part=MOVES,
        prompt=tr(
            "Which job may move from {here} to {before}?", here=state.slot(k), before=state.slot(k - 1)
        ),
        hint=tr("Compare the two columns: the job must be in the right one, and missing from the left one."),
        picture=state.picture()._replace(tints=[Tint(k, k, "danger")], focus=k - 1),
        choices=state.job_choices(state.placed),
        about=About.JOB,
        right=state.answers([job for job in state.placed if job in movable]),
        why=why,
        why_not=why_not,
    )


def _verdict(state: DrillState, stuck: Stuck | None) -> Question:
    if stuck is None:
        why = tr("Every job is placed by its deadline and no slot overflows, so all deadlines can be met.")
    elif stuck.too_short:
        why = tr(
            "{name} has too few slots before its deadline, so it cannot be on time.",
            name=state.name(stuck.job),
        )
    else:
        why = tr("Slot 1 overflows and there is no earlier slot, so not every deadline can be met.")
    return Question(
        kind="verdict",
        part=VERDICT,
        prompt=tr("The run ends here. Can every deadline be met?"),
        hint=tr("The answer is no only if a job could not be placed, or if slot 1 overflows."),
        picture=state.picture(),
        choices=yes_or_no(),
        right=[NO if stuck else YES],
        why=why,
        why_not=why,
    )


def _prove_no(state: DrillState) -> Drill:
    """Ask for a slot T by which more work is due than the machines can have done, and for that work."""
    m = state.m
    rule = tr("By the end of slot T a job must have done T − d + m operations: at least 0, and at most m.")

    def why_not(t: HomeworkAnswer) -> str:
        return tr(
            "The operations due by then come to {needed}, and there is room for {room}.",
            needed=sum(state.work_due(int(t))),
            room=m * int(t),
        )

    answer = yield Question(
        kind="proof-slot",
        part=PROOF,
        prompt=tr("Prove it. By the end of which slot T are more than m·T operations due, over all jobs?"),
        hint=rule,
        picture=state.picture(),
        choices=numbered(range(len(state.rising) + 1)),
        about=About.SLOT,
        right=state.proving_slots(),
        why=tr("More is due by then than the machines can have done."),
        why_not=why_not,
    )
    t = int(answer)
    due = state.work_due(t)
    tints = [Tint(1, t, "warning", f"T = {t}")] if t else []
    picture = state.picture()._replace(tints=tints)
    yield Question(
        kind="proof-work",
        part=PROOF,
        prompt=tr("How many operations are due by the end of slot {t}, over all jobs?", t=t),
        hint=rule,
        picture=picture,
        right=[sum(due)],
        why=tr(
            "{terms} = {needed}, and there is room for only {room}.",
            terms=" + ".join(str(each) for each in due if each),
            needed=sum(due),
            room=m * t,
        ),
    )
    return picture
