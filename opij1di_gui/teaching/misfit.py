"""The end of a run that fails: the job that does not fit, and those that crowd it out."""

from dataclasses import replace
from itertools import product

import numpy as np

from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.scenes import blocks_on, scene_of
from opij1di_gui.teaching.story import Frame, Phase
from opij1di_solver import Result
from opij1di_solver.analysis import sentences
from opij1di_solver.text.language import number, tr
from opij1di_solver.textbook.board import FREE


def misfit_frame(run: Run, plan: Result | None) -> Frame:
    """Return the board with the last turn taken back, and that job left outside, above its window.

    No shift has crossed the end of the full slots. So each job has just those blocks in them that it must.
    """
    assert run.stuck is not None
    job = run.stuck.job
    row = int(run.rows[job])
    stuck = run.board(len(run.moves))
    last = stuck.last_of_the_full_slots()
    full = range(1, last + 1)
    board = run.board(run.placed[job])
    window = range(run.first_slot(job), run.deadlines[job] + 1)

    outside = np.array([(row, slot, run.m) for slot in window])
    scene = scene_of(run.stage, np.concatenate([blocks_on(board, run.rows), outside]))
    scene.trouble[row] = Trouble.LATE
    free = [(slot, place) for slot, place in product(full, range(run.m)) if board.column(slot)[place] == FREE]
    needed = sum(slot <= last for slot in window)
    label = tr("{name} needs {needed} here. Free: {free}", name=run.name(job), needed=needed, free=len(free))
    scene = replace(
        scene,
        loads=run.scene(board).loads,
        shades=(run.stage.shade(1, last, "danger", label),),
        outlines=tuple(run.cell(*place) for place in free),
        lines=(row,),
        focus=run.stage.columns_of(window.start, window[-1]),
    )

    crowd = sorted({each for slot in full for each in board.jobs_in(slot)})
    places = run.m * last
    taken = places - len(free)
    caption = tr(
        "{name} does not fit. Of the {places} places up to slot {t}, every schedule gives {taken} to "
        "{others}. That leaves {free}, and {name} needs {needed}.",
        name=run.name(job),
        places=number(places),
        t=last,
        taken=number(taken),
        others=sentences.names(run.instance, run.rows[crowd], most=8),
        free=len(free),
        needed=needed,
    )
    caption = f"{caption} {remark_on_the_plan(run, plan)}".strip()
    formula = f"{taken} + {needed} > {run.m}·{last}"
    return Frame(scene, Phase.FAIL, caption, formula=formula, side=run.load_table(board, job - 1))


def remark_on_the_plan(run: Run, plan: Result | None) -> str:
    """Return whether the plan's late job is the one at which the run stops and, if not, why."""
    if plan is None or run.stuck is None:
        return ""
    row = run.rows[run.stuck.job]
    late = np.flatnonzero(plan.tardiness)
    others = late[late != row]
    if not len(others):
        text = tr("So the plan lets {name} be late.")
    elif len(others) < len(late):
        text = tr("The run stops here. The plan has every job, and lets {others} be late as well as {name}.")
    else:
        text = tr(
            "Another job can give way to {name}: the plan has aims of its own, and lets {others} be late."
        )
    return text.format(name=run.name(run.stuck.job), others=sentences.names(run.instance, others, most=3))
