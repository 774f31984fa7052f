"""The third phase: rows trade places inside slots, until each job is on each row once."""

from collections import Counter

from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_gui.teaching.practice.questions import NONE, About, Asking, Drill, Part, Question, numbered
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import FREE, Board

MACHINES = Part(lambda: tr("Machines"), 25)


def assign_machines(state: DrillState) -> Drill:
    """Ask for the swaps that make the rows machines.

    This ends, since a chosen job is seen through, and a chain leaves no settled job upset.
    """
    while (answer := (yield _job_on_a_row_twice(state))) != NONE:
        job = state.job_named(answer)
        while _repeats(state, job):
            missing = state.m - int((yield _missing_row(state, job)))
            slot = int((yield _slot_to_swap_in(state, job, missing)))
            yield from _swap_along_a_chain(state, slot, _rows(state, job)[slot], missing)
    return state.picture()._replace(has_machines=True)


def count_swap_questions(board: Board, jobs: int) -> int:
    """Make the swaps of `assign_machines`, by the first right answers, and count its questions."""
    slots_of: list[list[int]] = [[] for _ in range(jobs)]
    for job, slot, _ in sorted(board.blocks()):
        slots_of[job].append(slot)

    def rows(job: int) -> list[int]:
        return [board.column(slot).index(job) for slot in slots_of[job]]

    def repeats(job: int) -> list[int]:
        own = rows(job)
        return [slot for slot, row in zip(slots_of[job], own, strict=True) if own.count(row) > 1]

    questions = 1  # The last, to which the answer is that no job repeats.
    for job in range(jobs):
        questions += bool(repeats(job))
        while twice_in := repeats(job):
            slot = twice_in[0]
            twice = board.column(slot).index(job)
            missing = min(set(range(board.m)).difference(rows(job)))
            questions += 2
            while (pushed := board.column(slot)[missing]) != FREE and not repeats(pushed):
                board.swap([slot], twice, missing)
                slot = next(each for each in repeats(pushed) if each != slot)
                questions += 1
            board.swap([slot], twice, missing)
    return questions


def _place(state: DrillState, row: int) -> int:
    """Return what the chart calls a row until it is a machine. Places are numbered from the bottom."""
    return state.m - row


def _rows(state: DrillState, job: int) -> dict[int, int]:
    """Return the job's row in each of its slots."""
    return {slot: row for each, slot, row in state.board.blocks() if each == job}


def _repeats(state: DrillState, job: int) -> list[int]:
    """Return the slots in which the job has a place that it also has elsewhere."""
    rows = _rows(state, job)
    times = Counter(rows.values())
    return sorted(slot for slot, row in rows.items() if times[row] > 1)


def _swap_along_a_chain(state: DrillState, slot: int, twice: int, missing: int) -> Asking:
    while True:
        pushed = state.board.column(slot)[missing]
        was_settled = pushed != FREE and not _repeats(state, pushed)
        state.board.swap([slot], twice, missing)
        if not was_settled:
            return
        slot = int((yield _next_in_the_chain(state, pushed, slot, [twice, missing])))


def _job_on_a_row_twice(state: DrillState) -> Question:
    times = Counter((job, row) for job, _, row in state.board.blocks())
    repeating = {job for (job, _), count in times.items() if count > 1}

    def why(answer: HomeworkAnswer) -> str:
        if answer == NONE:
            return tr("Each job has each place once, so the places are now the machines.")
        return tr("It would visit one machine twice, and another never.")

    def why_not(answer: HomeworkAnswer) -> str:
        if answer == NONE:
            return tr("Read each row from left to right: one of them has a job twice.")
        return tr("That job has each place once.")

    return Question(
        kind="twice",
        part=MACHINES,
        prompt=tr("The places are to become the machines. Which job has one place more than once?"),
        hint=tr("Follow one job at a time. Its m blocks must have m different places."),
        picture=state.picture(),
        choices={**state.job_choices(state.placed), NONE: tr("No job does")},
        about=About.JOB,
        right=state.answers([job for job in state.placed if job in repeating]) or [NONE],
        why=why,
        why_not=why_not,
    )


def _missing_row(state: DrillState, job: int) -> Question:
    rows = _rows(state, job)
    name = state.name(job)
    return Question(
        kind="missing-place",
        part=MACHINES,
        prompt=tr("Which place does {name} never have?", name=name),
        hint=tr("A job that has one place twice lacks another."),
        picture=state.picture([(job, slot) for slot in rows])._replace(focus=min(rows)),
        choices=numbered(range(1, state.m + 1)),
        right=[_place(state, row) for row in range(state.m) if row not in rows.values()],
        why=lambda place: tr("{name} needs a block in place {n}.", name=name, n=place),
        why_not=lambda place: tr("{name} already has a block in place {n}.", name=name, n=place),
    )


def _slot_to_swap_in(state: DrillState, job: int, missing: int) -> Question:
    rows = _rows(state, job)
    name = state.name(job)

    def why_not(slot: HomeworkAnswer) -> str:
        if slot in rows:
            return tr("{name} has that place only once, and would then lack it.", name=name)
        return tr("{name} does not work in slot {t}.", name=name, t=slot)

    return Question(
        kind="swap",
        part=MACHINES,
        prompt=tr("In which slot can {name} go over to place {n}?", name=name, n=_place(state, missing)),
        hint=tr("Take a slot in which the job has a place that it also has elsewhere."),
        picture=state.picture([(job, slot) for slot in rows]),
        choices=state.slot_choices(),
        about=About.SLOT,
        right=_repeats(state, job),
        why=lambda slot: tr("The two places are swapped in slot {t}. Nobody changes slots.", t=slot),
        why_not=why_not,
    )


def _next_in_the_chain(state: DrillState, pushed: int, swapped: int, rows: list[int]) -> Question:
    name = state.name(pushed)
    one, other = sorted(_place(state, row) for row in rows)

    def why_not(slot: HomeworkAnswer) -> str:
        if slot == swapped:
            return tr("That would only undo the last swap.")
        return tr("That would leave {name} with one place twice.", name=name)

    return Question(
        kind="chain",
        part=MACHINES,
        prompt=tr(
            "The swap in slot {t} has upset {name}. "
            "In which slot must places {one} and {other} be swapped next?",
            t=swapped,
            name=name,
            one=one,
            other=other,
        ),
        hint=tr("The job now has one place twice. Take the other of those two blocks."),
        picture=state.picture([(pushed, swapped)]),
        choices=state.slot_choices(),
        about=About.SLOT,
        right=[slot for slot in _repeats(state, pushed) if slot != swapped],
        why=tr("{name} has each place once again.", name=name),
        why_not=why_not,
    )
