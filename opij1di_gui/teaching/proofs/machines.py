"""Why operations cannot keep their machines, and König's theorem, which finds them others."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Mark, Shade
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import swap_scene
from opij1di_gui.teaching.story import Frame, FrameList, Phase, Story
from opij1di_solver import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Swap

_HALF_APART = 0.24
"""In columns: how far from its middle each of two blocks in one cell stands."""


def clash(run: Run) -> Story:
    """Show that staircases alone put two jobs on one machine."""
    if run.m < 2 or len(run.deadlines) != 2 or run.deadlines[0] != run.deadlines[1]:
        raise InputError(tr("This example takes two jobs with one deadline, on two machines or more."))
    names = {"first": run.name(0), "second": run.name(1)}
    alone = run.scene(run.board(1), assigned=True)

    on_top = replace(
        run.scene(run.board(2), assigned=True),
        columns=np.concatenate([alone.columns - _HALF_APART, alone.columns + _HALF_APART]),
        rows=np.tile(alone.rows, 2),
        marks=np.full(2 * run.m, Mark.HALF),
        shades=tuple(
            Shade(column, column + 1, "danger", tr("two jobs"), range(row, row + 1))
            for column, row in run.staircase(1)
        ),
    )
    apart = run.scene(run.board(len(run.moves)), assigned=True)

    caption = tr("{first} takes its staircase, from the first machine to the last.", **names)
    frames = [Frame(alone, Phase.PROOF, caption)]
    caption = tr(
        "{second} has the same deadline, and so the same staircase. No load is above m, so nothing "
        "is shifted. Yet each machine would have two jobs at once.",
        **names,
    )
    frames.append(Frame(on_top, Phase.PROOF, caption))
    caption = tr("The slots were right, but {second} must take the machines in another order.", **names)
    frames.append(Frame(apart, Phase.PROOF, caption))
    return FrameList(run.instance, frames)


def colouring(run: Run) -> Story:
    """Show the third phase of a run that succeeds, finding each alternating path a slot at a time."""
    run.check_succeeds()
    board = run.board(run.shifted)
    caption = tr("Each block is an edge from its job to its slot. No job and no slot has more than m edges.")
    frames = [Frame(run.scene(board), Phase.PROOF, caption, side=run.job_graph(board, coloured=False))]
    caption = tr(
        "Call the rows machines, and colour each edge by its row. No slot has a colour twice. "
        "Any job that has is marked, and those are put right one after another."
    )
    frames.append(Frame(run.scene(board, assigned=True), Phase.PROOF, caption, side=run.job_graph(board)))
    for made, move in enumerate(run.moves):
        if isinstance(move, Swap):
            frames += _path_frames(run, run.board(made), run.board(made + 1), move)
    board = run.board(len(run.moves))
    caption = tr(
        "Equal colours no longer meet. So each job is on each machine once, in the slots that it had."
    )
    frames.append(Frame(run.scene(board, assigned=True), Phase.DONE, caption, side=run.job_graph(board)))
    return FrameList(run.instance, frames)


def _path_frames(run: Run, before: Board, after: Board, swap: Swap) -> Iterator[Frame]:
    """Yield a frame for each slot of a swap's alternating path, and one for the swap itself."""
    machines = run.instance.machine_names
    colours = {"a": machines[swap.twice], "b": machines[swap.missing]}
    path: list[tuple[int, int]] = []
    for slot in swap.slots:
        column = before.column(slot)
        job = column[swap.twice]
        pushed = column[swap.missing]
        names = {"name": run.name(job), "slot": run.slot(slot), **colours}
        if path:
            caption = tr(
                "{name} was right, and would now have {a} twice. So follow its {a} to {slot}.", **names
            )
        else:
            caption = tr("{name} has {a} twice and lacks {b}. Its edge to {slot} is to become {b}.", **names)
        path.append((job, slot))
        if pushed in before.jobs_in(slot):
            path.append((pushed, slot))
            caption += " " + tr(
                "There {b} belongs to {name}, which gets {a}.", name=run.name(pushed), **colours
            )
            if slot == swap.slots[-1]:
                caption += " " + tr("That job's turn is still to come, so the path ends.")
        else:
            caption += " " + tr("There {b} is free, so the path ends.", **colours)
        scene = run.scene(before, path, assigned=True)
        yield Frame(scene, Phase.PROOF, caption, side=run.job_graph(before, path))

    caption = tr(
        "Swap {a} and {b} along the path. {name} has one machine more, and the jobs before it "
        "are still right.",
        name=run.name(swap.job),
        **colours,
    )
    yield Frame(swap_scene(run, after, swap), Phase.PROOF, caption, side=run.job_graph(after, path))
