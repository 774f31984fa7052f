"""From the left shift to the O(nm) test: the lemma, and inequalities (1) and (3)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import turn_frames
from opij1di_gui.teaching.story import Frame, FrameList, Phase, Story, Values
from opij1di_solver import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import FREE
from opij1di_solver.textbook.window import window_checks
from opij1di_solver.values import Flags

_Cells = tuple[tuple[int, int], ...]


class _Turn:
    """One job's window, on the board as it is before that job is placed."""

    def __init__(self, run: Run, job: int) -> None:
        self.run = run
        self.job = job
        self.board = run.board(run.placed[job])
        self.check = list(window_checks(run.deadlines, run.m))[job]
        self.first = run.first_slot(job)
        self.last = self.check.deadline
        self.x = self.check.not_full
        self.surplus = run.m - self.x
        self.window = run.stage.shade(self.first, self.last, "accent", tr("window"))
        self.values: Values = (("i", run.name(job)), ("x(dᵢ)", str(self.x)))

    def scene(self, *shades: Shade, outlines: _Cells = (), ringed: Flags | bool = False) -> Scene:
        """Return the board with the job's deadline. `ringed` says which blocks stand out."""
        scene = self.run.scene(self.board, shades=shades, deadline_of=self.job)
        return replace(scene, outlines=outlines, marks=np.where(ringed, Mark.ACTIVE, scene.marks))

    def before(self, label: str) -> Shade:
        """Return a shade over the slots before the window."""
        return Shade(0, self.window.start, "good", label)

    def free_places(self, slots: range, most: int) -> _Cells:
        """Return the cells of the free places in these slots, up to `most` in each slot."""
        cells = []
        for slot in slots:
            rows = [row for row in range(self.run.m) if self.board.column(slot)[row] == FREE]
            cells += [self.run.cell(slot, row) for row in rows[:most]]
        return tuple(cells)

    @property
    def free_in_window(self) -> _Cells:
        """The free places that the job can use in its window: one in a slot at most."""
        return self.free_places(range(self.first, self.last + 1), most=1)

    @property
    def free_before(self) -> _Cells:
        return self.free_places(range(1, self.first), most=self.run.m)

    def moves(self) -> list[Frame]:
        """Return the job's placement and its shifts, with the window marked."""
        frames = []
        for frame in turn_frames(self.run, self.job):
            shades = tuple(dict.fromkeys((self.window, *frame.scene.shades)))
            frames.append(frame._replace(scene=replace(frame.scene, shades=shades), values=self.values))
        return frames

    def frame(self, scene: Scene, caption: str, line: int, formula: str = "") -> Frame:
        return Frame(scene, Phase.PROOF, caption, line, self.values, formula)


def lemma(run: Run) -> Story:
    """Prove that a turn adds x to the window's load, on the last job that fits with a surplus."""
    turns = (_Turn(run, job) for job in reversed(range(len(run.placed))))
    turn = next((each for each in turns if each.check.fits and each.surplus), None)
    if turn is None:
        raise InputError(tr("The lemma is shown on a job that fits after a shift, and here there is none."))
    outline = [
        tr("Look at the window."),
        tr("Its full slots come first."),
        tr("Each of them overflows."),
        tr("The surplus leaves it."),
        tr("So its sum grows by x."),
        tr("The loads still never rise."),
    ]
    return FrameList(run.instance, list(_growth_by_x(turn)), outline)


def _growth_by_x(turn: _Turn) -> Iterator[Frame]:
    run = turn.run
    facts = {"name": run.name(turn.job), "loads": " ".join(map(str, turn.check.loads)), "n": turn.surplus}
    caption = tr("The jobs on the chart are U, and {name} is next. In its window, hᵁ is {loads}.", **facts)
    yield turn.frame(turn.scene(turn.window), caption, 0)

    caption = tr(
        "By the induction hypothesis, these loads never rise. "
        "So the full slots come first, and then the x others."
    )
    first_open = turn.first + turn.surplus
    full = run.stage.shade(turn.first, first_open - 1, "danger", tr("full: {n}", n=turn.surplus))
    not_full = Shade(full.stop, turn.window.stop, "good", f"x = {turn.x}")
    yield turn.frame(turn.scene(full, not_full, outlines=turn.free_in_window), caption, 1)

    caption = tr(
        "{name} adds 1 to each. A slot that was not full keeps it. Each full slot now has "
        "one too many, which makes a surplus of {n}. That is m − x.",
        **facts,
    )
    placed, *shifts = turn.moves()
    yield placed._replace(caption=caption, line=2)
    yield from (frame._replace(line=3) for frame in shifts)

    caption = tr(
        "The surplus met only full slots in the window, so all of it has left. "
        "The full slots are as they were, and each of the x others has one more."
    )
    at_rest = replace(shifts[-1].scene, arrows=(), marks=np.zeros_like(shifts[-1].scene.marks))
    yield turn.frame(at_rest, caption, 4, f"{turn.check.work} + {turn.x} = {turn.check.work + turn.x}")

    caption = tr(
        "The loads are now {loads}, and still never rise. To their right the slots are empty, so the "
        "hypothesis holds for the next window too.",
        loads=" ".join(str(min(run.m, load + 1)) for load in turn.check.loads),
    )
    yield turn.frame(at_rest, caption, 5)


def first_inequality(run: Run) -> Story:
    """Prove inequality (1) on the last two jobs of a run, so that one can fit and the other not."""
    last_two = range(len(run.placed))[-2:]
    frames = [frame for job in last_two for frame in _places_against_surplus(_Turn(run, job))]
    outline = [
        tr("x stay in the window."),
        tr("Count the room before it."),
        tr("m − x are passed left."),
        tr("They fit, or h(1) > m."),
    ]
    return FrameList(run.instance, frames, outline)


def _places_against_surplus(turn: _Turn) -> Iterator[Frame]:
    run = turn.run
    room = turn.check.room_before
    numbers = {"name": run.name(turn.job), "x": turn.x, "surplus": turn.surplus, "room": room}
    caption = tr(
        "{name} brings m operations. The window will keep x = {x}, and pass {surplus} on to the left.",
        **numbers,
    )
    yield turn.frame(turn.scene(turn.window, outlines=turn.free_in_window), caption, 0)

    caption = tr(
        "Each slot t before the window has m − hᵁ(t) free places. Together they have {room}.", **numbers
    )
    scene = turn.scene(turn.before(tr("free: {n}", n=room)), turn.window, outlines=turn.free_before)
    terms = " + ".join(str(run.m - turn.board.load(slot)) for slot in range(1, turn.first))
    yield turn.frame(scene, caption, 1, f"{terms} = {room}" if terms else "")

    moves = turn.moves()
    yield from (frame._replace(line=2) for frame in moves)
    if turn.check.fits:
        caption = tr(
            "Each unit of the surplus has stopped at the first free place that it met. So {name} fits.",
            **numbers,
        )
    else:
        caption = tr(
            "No place is left before the window, and slot 1 overflows. By the theorem, "
            "no schedule has {name} on time too.",
            **numbers,
        )
    formula = f"{turn.x} + {room} {turn.check.sign} {run.m}"
    yield turn.frame(replace(moves[-1].scene, arrows=()), caption, 3, formula)


def third_inequality(run: Run) -> Story:
    """Derive inequality (3) from (1), on the last job of a run."""
    turn = _Turn(run, len(run.placed) - 1)
    turn.values += (("dᵢ", str(turn.last)), ("k", str(turn.check.accepted)))
    outline = [
        tr("m(dᵢ−m) places lie before."),
        tr("There are km operations."),
        tr("W are in the window."),
        tr("So km − W lie before."),
        tr("The other places are free."),
    ]
    return FrameList(run.instance, list(_places_before_the_window(turn)), outline)


def _places_before_the_window(turn: _Turn) -> Iterator[Frame]:
    check = turn.check
    m = check.m
    places = m * (turn.first - 1)
    operations = check.accepted * m
    early = operations - check.work
    in_window = turn.scene().columns >= turn.window.start

    caption = tr("Before the window lie dᵢ − m slots, and each has m places, free or taken.")
    scene = turn.scene(turn.before(tr("places: {n}", n=places)), turn.window)
    yield turn.frame(scene, caption, 0, f"{m}·({turn.last}−{m}) = {places}")

    caption = tr(
        "The k jobs so far have m operations each. None is to the right of the window, since none of "
        "these jobs is due later than {name}.",
        name=turn.run.name(turn.job),
    )
    yield turn.frame(turn.scene(turn.window, ringed=True), caption, 1, f"{check.accepted}·{m} = {operations}")

    caption = tr("W of them are in the window: add up its m loads.")
    scene = turn.scene(turn.window._replace(label=f"W = {check.work}"), ringed=in_window)
    yield turn.frame(scene, caption, 2, f"{' + '.join(map(str, check.loads))} = {check.work}")

    caption = tr("So all the others are before the window, and we know how many without looking.")
    scene = turn.scene(turn.before(tr("taken: {n}", n=early)), turn.window, ringed=~in_window)
    yield turn.frame(scene, caption, 3, f"{operations} − {check.work} = {early}")

    caption = tr(
        "The places that are left are the sum in inequality (1). Put that in, and you have inequality (3)."
    )
    free = turn.before(tr("free: {n}", n=check.room_before))
    window = turn.window._replace(label=f"x = {turn.x}")
    scene = turn.scene(free, window, outlines=turn.free_before + turn.free_in_window)
    yield turn.frame(scene, caption, 4, f"{places} − {early} + {turn.x} {check.sign} {m}")
