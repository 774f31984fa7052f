"""The whole method: order, staircases, shifts, the verdict, the fast test, and the machines or the proof."""

from collections.abc import Generator

from opij1di_gui.teaching.practice import fast_test
from opij1di_gui.teaching.practice.bench import Bench
from opij1di_gui.teaching.practice.machines import assign_machines
from opij1di_gui.teaching.practice.proof import prove_no
from opij1di_gui.teaching.practice.questions import (
    NO,
    NONE,
    YES,
    About,
    Drill,
    Part,
    Picture,
    Question,
    Span,
    yes_or_no,
)
from opij1di_solver import Instance
from opij1di_solver.model.exercise import Answer
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.left_shift import Stuck

MOVES = Part(lambda: tr("Placing and shifting"), 40)
VERDICT = Part(lambda: tr("Verdict"), 10)


def drill(instance: Instance) -> Drill:
    bench = Bench(instance)
    stuck = yield from _place_and_shift(bench)
    yield _verdict(bench, stuck)
    ending = yield from (prove_no(bench) if stuck else assign_machines(bench))
    yield from fast_test.on_the_tightest_job(bench)
    return ending


def _place_and_shift(bench: Bench) -> Generator[Question, Answer, Stuck | None]:
    board = bench.board
    waiting = list(bench.queue)
    picture = bench.picture()
    while waiting:
        job = waiting[0]
        if len(waiting) > 1:
            job = bench.job_named((yield _next_job(bench, waiting, picture)))
        waiting.remove(job)
        first = int((yield _staircase(bench, job, picture)))
        if first == NONE:
            return Stuck(job, too_short=True)
        board.place(job, bench.deadline[job])
        bench.placed.append(job)
        picture = bench.picture([(job, first + row) for row in range(bench.m)])
        while board.overflowing:
            k = int((yield _overflowing_slot(bench, picture)))
            if k == 1:
                return Stuck(job, too_short=False)
            moved = bench.job_named((yield _job_to_shift(bench, k)))
            board.shift(moved, k)
            picture = bench.picture([(moved, k - 1)])
    return None


def _next_job(bench: Bench, waiting: list[int], picture: Picture) -> Question:
    earliest = bench.deadline[waiting[0]]

    def why_not(answer: Answer) -> str:
        job = bench.job_named(answer)
        return tr(
            "{name} is due {by}, and another job is due sooner.", name=bench.name(job), by=bench.due(job)
        )

    return Question(
        kind="next-job",
        part=MOVES,
        prompt=tr("Which job is placed next?"),
        hint=tr("Jobs take their turns by rising deadline. Among equal deadlines, any will do."),
        picture=picture,
        choices=bench.job_choices(waiting),
        about=About.JOB,
        right=bench.answers([job for job in waiting if bench.deadline[job] == earliest]),
        why=tr("No job that is left is due sooner."),
        why_not=why_not,
    )


def _staircase(bench: Bench, job: int, picture: Picture) -> Question:
    deadline = bench.deadline[job]

    def why(first: Answer) -> str:
        if first == NONE:
            return tr("Its staircase would begin before slot 1.")
        return tr("{name} ends exactly at its deadline.", name=bench.name(job))

    def why_not(first: Answer) -> str:
        if int(first) <= NONE:
            return tr("It has slots enough before its deadline. Full slots are dealt with afterwards.")
        last = int(first) + bench.m - 1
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
            name=bench.name(job),
            by=bench.due(job),
        ),
        hint=tr("The staircase is m slots long, and its last slot is the deadline. Count back from there."),
        picture=picture._replace(lines=[job], focus=max(1, deadline)),
        choices={**bench.slot_choices(), NONE: tr("It cannot be placed")},
        about=About.SLOT,
        right=[max(NONE, deadline - bench.m + 1)],
        why=why,
        why_not=why_not,
    )


def _overflowing_slot(bench: Bench, picture: Picture) -> Question:
    overflowing = set(bench.board.overflowing)
    k = min(overflowing)

    def why_not(slot: Answer) -> str:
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
        choices=bench.slot_choices(),
        about=About.SLOT,
        right=[k],
        why=tr("Slot {t} is the first that overflows.", t=k),
        why_not=why_not,
    )


def _job_to_shift(bench: Bench, k: int) -> Question:
    here = set(bench.board.column(k))
    movable = bench.board.movable(k)

    def why(answer: Answer) -> str:
        name = bench.name(bench.job_named(answer))
        return tr("{name} was free in {slot}, so it could move there.", name=name, slot=bench.slot(k - 1))

    def why_not(answer: Answer) -> str:
        job = bench.job_named(answer)
        if job not in here:
            return tr("That job does not work in {slot}, so moving it would not help.", slot=bench.slot(k))
        return tr(
            "{name} already works in {slot}, and cannot be on two machines at once.",
            name=bench.name(job),
            slot=bench.slot(k - 1),
        )

    return Question(
        kind="shift",
        part=MOVES,
        prompt=tr(
            "Which job may move from {here} to {before}?", here=bench.slot(k), before=bench.slot(k - 1)
        ),
        hint=tr("Compare the two columns: the job must be in the right one, and missing from the left one."),
        picture=bench.picture()._replace(spans=[Span(k, k, "danger")], focus=k - 1),
        choices=bench.job_choices(bench.placed),
        about=About.JOB,
        right=bench.answers([job for job in bench.placed if job in movable]),
        why=why,
        why_not=why_not,
    )


def _verdict(bench: Bench, stuck: Stuck | None) -> Question:
    if stuck is None:
        why = tr("Every job is placed by its deadline and no slot overflows, so all deadlines can be met.")
    elif stuck.too_short:
        why = tr(
            "{name} has too few slots before its deadline, so it cannot be on time.",
            name=bench.name(stuck.job),
        )
    else:
        why = tr("Slot 1 overflows and there is no earlier slot, so not every deadline can be met.")
    return Question(
        kind="verdict",
        part=VERDICT,
        prompt=tr("The run ends here. Can every deadline be met?"),
        hint=tr("The answer is no only if a job could not be placed, or if slot 1 overflows."),
        picture=bench.picture(),
        choices=yes_or_no(),
        right=[NO if stuck else YES],
        why=why,
        why_not=why,
    )
