"""The two halves of the theorem: a schedule exists exactly when the run ends with h(1) ≤ m."""

from collections.abc import Iterator

from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import turn_frames
from opij1di_gui.teaching.story import Frame, FrameList, Phase, Story
from opij1di_solver import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board


def yes_is_right(run: Run) -> Story:
    """Prove that a run that succeeds gives a schedule."""
    run.check_succeeds()
    outline = [
        tr("Let h(1) ≤ m."),
        tr("No job is late."),
        tr("No job is in a slot twice."),
        tr("No slot has over m jobs."),
        tr("So machines can be found."),
    ]
    return FrameList(run.instance, list(_conditions(run)), outline)


def _conditions(run: Run) -> Iterator[Frame]:
    """Yield a frame for each condition of a schedule, shown on the job that has moved furthest."""
    board = run.board(run.shifted)
    job = min(
        range(len(run.deadlines)), key=lambda job: sum(board.slots_of(job)) - run.m * run.deadlines[job]
    )
    own = [(job, slot) for slot in board.slots_of(job)]
    name = run.name(job)

    caption = tr("The run has ended with h(1) ≤ m. We must show that there is a schedule.")
    first_slot = run.stage.shade(1, 1, "good", f"h(1) = {board.load(1)}")
    yield Frame(run.scene(board, shades=[first_slot]), Phase.PROOF, caption, 0)

    caption = tr(
        "{name} began in its window, and has only ever moved left. So it is on time, and so is every job.",
        name=name,
    )
    window = run.stage.shade(run.first_slot(job), run.deadlines[job], "accent", tr("window"))
    yield Frame(run.scene(board, own, [window], deadline_of=job), Phase.PROOF, caption, 1)

    caption = tr(
        "A job never moves into a slot that it is in already. So {name} has m different slots.", name=name
    )
    yield Frame(run.scene(board, own, deadline_of=job), Phase.PROOF, caption, 2)

    caption = tr("The shifts go on until no slot after the first overflows, and the first does not either.")
    all_slots = run.stage.shade(1, run.deadlines[-1], "good", f"h(t) ≤ {run.m}")
    yield Frame(run.scene(board, shades=[all_slots]), Phase.PROOF, caption, 3)

    caption = tr(
        "Each job has m slots, and each slot at most m jobs. That is all that König's theorem needs "
        "to give out the machines. So here is a schedule."
    )
    yield Frame(run.scene(run.board(len(run.moves)), assigned=True), Phase.PROOF, caption, 4)


def no_is_right(run: Run) -> Story:
    """Prove that a run in which slot 1 overflows leaves no schedule."""
    if not run.stuck:
        raise InputError(tr("This chapter needs a run that fails, and here all fit. Take earlier deadlines."))
    last_job = len(run.placed) - 1
    frames = [frame._replace(line=0) for frame in turn_frames(run, last_job)]
    frames += _counting_argument(run, last_job + 1)
    outline = [
        tr("Let h(1) > m."),
        tr("Slots 1 … T are full."),
        tr("Nothing came in from T+1."),
        tr("So staircases put it there."),
        tr("No job can do less by T."),
        tr("That is more than m·T."),
    ]
    return FrameList(run.instance, frames, outline)


def _staircases(run: Run, jobs: int) -> Board | None:
    """Return the staircases of so many jobs with no shift made, or None if they pile up beyond the chart."""
    board = Board(run.m)
    for job, deadline in enumerate(run.deadlines[:jobs]):
        if any(slot >= run.first_slot(job) for slot in board.overflowing):
            return None
        board.place(job, deadline)
    return board


def _counting_argument(run: Run, jobs: int) -> Iterator[Frame]:
    """Yield the frames that count the work due by T on the stuck run's board, which has so many jobs."""
    board = run.board(len(run.moves))
    last = board.last_of_the_full_slots()
    work = sum(map(board.load, range(1, last + 1)))
    places = run.m * last
    numbers = {"t": last, "after": last + 1, "work": work, "places": places}
    values = (("T", str(last)),)
    full = run.stage.shade(1, last, "danger", tr("slots 1 … T"))
    border = run.stage.shade(last + 1, last + 1, "good", tr("never full"))

    caption = tr(
        "Slot 1 overflows. Go right for as long as the slots are full, and call the last one T. Here "
        "T = {t}. The operations in these slots number {work}, and the places only {places}.",
        **numbers,
    )
    yield Frame(run.scene(board, shades=[full]), Phase.PROOF, caption, 1, values)

    caption = tr(
        "Slot {after} is not full, and never was, since a full slot stays full. Only a slot that overflows "
        "passes a job on. So nothing has ever crossed from slot {after} into slot {t}.",
        **numbers,
    )
    yield Frame(run.scene(board, shades=[full, border]), Phase.PROOF, caption, 2, values)

    staircases = _staircases(run, jobs)
    if staircases:
        caption = tr(
            "Take every shift back. No block crosses the border, so the staircases themselves put "
            "all {work} into slots 1 … {t}.",
            **numbers,
        )
    else:
        staircases = board
        caption = tr(
            "So each job has just as many blocks in slots 1 … {t} as its staircase has there.", t=last
        )
    yield Frame(run.scene(staircases, shades=[full]), Phase.PROOF, caption, 3, values)

    shares = []
    for job in range(jobs):
        early = [(job, slot) for slot in staircases.slots_of(job) if slot <= last]
        shares.append(str(len(early)))
        facts = {"name": run.name(job), "by": run.due(job), "t": last}
        if len(early) == run.m:
            caption = tr(
                "{name} is due {by}, so every schedule has all its operations in slots 1 … {t}.", **facts
            )
        else:
            caption = tr(
                "{name} is due {by}, so it can do at most {later} of its operations after slot {t}. "
                "Every schedule has at least {early} in slots 1 … {t}, as its staircase has.",
                later=run.m - len(early),
                early=len(early),
                **facts,
            )
        scene = run.scene(staircases, early, [full], deadline_of=job)
        yield Frame(scene, Phase.PROOF, caption, 4, values, " + ".join(shares))

    caption = tr(
        "So in every schedule, the operations in slots 1 … {t} number at least {work}, and the machines "
        "can do only {places}. There is no schedule, however cleverly one tries.",
        **numbers,
    )
    formula = f"{' + '.join(shares)} = {work} > {run.m}·{last}"
    yield Frame(run.scene(staircases, shades=[full]), Phase.FAIL, caption, 5, values, formula)
