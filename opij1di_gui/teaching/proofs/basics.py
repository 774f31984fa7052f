"""What a schedule is, and the textbook's pseudocode on the vector h."""

from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.scenes import stage_for
from opij1di_gui.teaching.story import Frame, FrameList, Phase, Story
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.left_shift import Placement, Shift


def rules(run: Run) -> Story:
    """Show each rule of a schedule in turn, on the schedule that a run ends with."""
    run.check_succeeds()
    run.stage = stage_for(run.instance, run.stage.axis, run.stage.colours)  # Nothing can overflow yet.
    board = run.board(len(run.moves))
    job = len(run.deadlines) // 2
    own = [(job, slot) for slot in board.slots_of(job)]
    busiest = max(range(1, run.deadlines[-1] + 1), key=board.load)
    column = [(each, busiest) for each in board.jobs_in(busiest)]

    caption = tr("Time runs to the right, in slots. Each row is a machine, each block an operation.")
    whole = Frame(run.scene(board, assigned=True), Phase.START, caption)

    caption = tr("{name} is on each machine once, in any order.", name=run.name(job))
    of_job = Frame(run.scene(board, own, assigned=True), Phase.START, caption, 0)

    caption = tr("In {slot}, no machine has two jobs, and no job is there twice.", slot=run.slot(busiest))
    shade = run.stage.shade(busiest, busiest, "accent")
    of_slot = Frame(run.scene(board, column, [shade], assigned=True), Phase.START, caption, 1)

    caption = tr("{name} is due {by}, and has no block beyond its flag.", name=run.name(job), by=run.due(job))
    on_time = Frame(run.scene(board, own, deadline_of=job, assigned=True), Phase.START, caption, 2)

    code = [tr("each job on each machine"), tr("one thing at a time"), tr("no job after its deadline")]
    return FrameList(run.instance, [whole, of_job, of_slot, on_time], code)


def vector(run: Run) -> Story:
    """Show the left shift as changes to h, with no word on who moves."""
    empty = run.board(0)
    caption = tr("At first h is 0 in every slot. Each job gets a row of the table.")
    frames = [Frame(run.scene(empty), Phase.START, caption, 0, side=run.load_table(empty, None))]
    current = 0
    for made, move in enumerate(run.moves[: run.shifted - bool(run.stuck)], 1):
        board = run.board(made)
        if isinstance(move, Placement):
            current = move.job
            first = run.first_slot(current)
            scene = run.scene(board, [(current, slot) for slot in range(first, move.deadline + 1)])
            caption = tr(
                "{name} adds 1 to h in its window, slots {first} … {last}.",
                name=run.name(current),
                first=first,
                last=move.deadline,
            )
            frame = Frame(_nameless(scene), Phase.PLACE, caption, 1)
        elif isinstance(move, Shift):
            caption = tr(
                "1 moves to slot {before} from slot {t}, the first to overflow. "
                "So h({t}) falls from {load} to {m}.",
                t=move.slot,
                load=run.m + 1,
                m=run.m,
                before=move.slot - 1,
            )
            frame = Frame(_nameless(run.scene(board, [(move.job, move.slot - 1)])), Phase.SHIFT, caption, 5)
        frames.append(frame._replace(side=run.load_table(board, current)))

    board = run.board(run.shifted)
    if run.stuck:
        text, phase, line = tr("The run ends with h(1) = {load}, which is more than m = {m}."), Phase.FAIL, 4
    else:
        text, phase, line = tr("The run ends with h(1) = {load}, which is at most m = {m}."), Phase.DONE, 6
    caption = text.format(load=board.load(1), m=run.m)
    frames.append(Frame(_nameless(run.scene(board)), phase, caption, line, side=frames[-1].side))
    code = [
        tr("for each job i, by rising deadline:"),
        tr("  add 1 to h(dᵢ−m+1) … h(dᵢ)"),
        tr("  while a slot has h > m:"),
        tr("    t ← the first such slot"),
        tr("    if t = 1: answer no"),
        tr("    move 1 from h(t) to h(t−1)"),
        tr("answer yes"),
    ]
    return FrameList(run.instance, frames, code)


def _nameless(scene: Scene) -> Scene:
    return replace(scene, marks=np.bitwise_or(scene.marks, Mark.NAMELESS))
