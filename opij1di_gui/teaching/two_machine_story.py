"""The story of the earliest finish on two machines, visit by visit."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import IntEnum

import numpy as np

from opij1di_gui.chart.scene import Mark, Shade
from opij1di_gui.teaching.job_strip import Bracket, JobStrip, StripColumn
from opij1di_gui.teaching.run import MOST_JOBS
from opij1di_gui.teaching.scenes import scene_of, stage_for
from opij1di_gui.teaching.scope import check_size, lengths_only
from opij1di_gui.teaching.story import NO_VALUE, Frame, FrameList, Phase, Values
from opij1di_solver import InputError, Instance, Result
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.two_machines import Bound, Choose, Put, Split, lower_bound, two_machines
from opij1di_solver.values import Ints

_MACHINES = 2


class _Line(IntEnum):
    """The lines of the pseudocode that can be lit."""

    BOUND = 0
    CHOOSE = 1
    SWAP = 2
    SPLIT = 3
    FIRST_FROM_THE_START = 4
    FIRST_TO_THE_END = 5
    SECOND_FROM_THE_START = 6
    SECOND_TO_THE_END = 7


def two_machine_story(
    instance: Instance, plan: Result | None, colours: Ints | None, stop: Callable[[], bool]
) -> FrameList:
    if obstacle := needs_two_machines(instance):
        raise InputError(obstacle)
    check_size(instance, MOST_JOBS, _MACHINES)
    code = [
        "C* ← max(Σa, Σb, max(aᵢ+bᵢ))",
        tr("r ← the job with most min(aᵢ, bᵢ)"),
        tr("if aᵣ > bᵣ: swap a and b"),
        tr("I ← others with aᵢ ≤ bᵢ; J ← the rest"),
        tr("on a: run I from the start"),
        tr("on a: run J, then r, to end at C*"),
        tr("on b: run r, then I, from the start"),
        tr("on b: run J, to end at C*"),
    ]
    has_deadlines = bool((instance.deadlines != NO_DEADLINE).any())
    shop = _ShopFrames(lengths_only(instance), colours)
    return FrameList(shop.instance, list(shop.frames(has_deadlines)), code)


def needs_two_machines(instance: Instance) -> str:
    """Return why the algorithm does not apply, or nothing if the instance has two machines."""
    if len(instance.machines) == _MACHINES:
        return ""
    return tr(
        "This algorithm finds the earliest finish on two machines, with visits of any length. "
        "Here are {size}.",
        size=sentences.size(instance),
    )


class _ShopFrames:
    """Makes the frames, and keeps what the moves so far have settled. Machine `first` plays a's part."""

    def __init__(self, instance: Instance, colours: Ints | None) -> None:
        self.instance = instance
        self.a, self.b = instance.compiled.work.T.tolist()
        self.makespan = lower_bound(self.a, self.b).makespan if self.a else 0
        axis = SlotAxis.over(np.array([1]), np.array([max(self.makespan, _MACHINES)]))
        self.stage = stage_for(instance, axis, colours)
        self.first = 0
        self.known_makespan: int | None = None
        self.r: int | None = None
        self.split: Split | None = None
        self.blocks: list[tuple[int, int, int, int]] = []

    def frames(self, has_deadlines: bool) -> Iterator[Frame]:
        yield self._start(has_deadlines)
        for move in two_machines(self.a, self.b):
            match move:
                case Bound():
                    yield self._bound(move)
                case Choose():
                    yield from self._choose(move)
                case Split():
                    yield self._split(move)
                case Put():
                    yield self._put(move)
        if self.blocks:
            caption = tr(
                "No job is on both machines at once, and all are done by slot {c}. "
                "That is the bound C*, so no schedule ends sooner.",
                c=self.makespan,
            )
            yield self._frame(Phase.DONE, caption, None)

    def _start(self, has_deadlines: bool) -> Frame:
        caption = tr(
            "Job i takes aᵢ slots on {a} and bᵢ on {b}, in either order. How soon can all be done?",
            a=self._machine(0),
            b=self._machine(1),
        )
        if has_deadlines:
            caption += " " + tr("Deadlines play no part here.")
        return self._frame(Phase.START, caption, None)

    def _bound(self, bound: Bound) -> Frame:
        self.known_makespan = bound.makespan
        a, b = bound.loads
        caption = tr(
            "The machines have {a} and {b} slots of work, and the longest job, {name}, takes {longest}. "
            "So no schedule ends before slot {c}.",
            a=a,
            b=b,
            name=self._name(bound.longest_job),
            longest=bound.longest,
            c=bound.makespan,
        )
        formula = f"C* = max({a}, {b}, {bound.longest}) = {bound.makespan}"
        return self._frame(Phase.CHOOSE, caption, _Line.BOUND, bound.longest_job, formula)

    def _choose(self, move: Choose) -> Iterator[Frame]:
        r = self.r = move.job
        a, b = self._lengths(r)
        caption = tr(
            "Look at each job's shorter visit. That of {name} is the longest, so it is r. "
            "It will put the two machines out of step.",
            name=self._name(r),
        )
        yield self._frame(Phase.CHOOSE, caption, _Line.CHOOSE, r, f"min({a}, {b}) = {min(a, b)}")
        if move.first != self.first:
            self.first = move.first
            caption = tr(
                "{name} is shorter on {a} than on {b}, so the machines trade parts: from here on a is {a}.",
                name=self._name(r),
                a=self._machine(self.first),
                b=self._machine(1 - self.first),
            )
            yield self._frame(Phase.CHOOSE, caption, _Line.SWAP, r, f"{a} > {b}")

    def _split(self, split: Split) -> Frame:
        self.split = split
        caption = tr(
            "I has the other jobs that take no more time on {a} than on {b}, and J has the rest. "
            "Every one of them makes its shorter visit in at most aᵣ slots.",
            a=self._machine(self.first),
            b=self._machine(1 - self.first),
        )
        return self._frame(Phase.CHOOSE, caption, _Line.SPLIT)

    def _put(self, put: Put) -> Frame:
        self.blocks.append((put.job, put.start + 1, put.machine, put.length))
        is_first = put.machine == self.first
        if is_first and put.part == "I":
            line = _Line.FIRST_FROM_THE_START
            text = tr("{machine} runs I from the start, with no gap. {name} is next.")
        elif is_first and put.part == "J":
            line = _Line.FIRST_TO_THE_END
            text = tr(
                "{machine} runs J and then r as late as it can, so that they end at C*. {name} is next."
            )
        elif is_first:
            line = _Line.FIRST_TO_THE_END
            text = tr("{name} is r, and comes last on {machine}.")
        elif put.part == "r":
            line = _Line.SECOND_FROM_THE_START
            text = tr("{name} comes first on {machine}. Its two visits cannot meet, since aᵣ + bᵣ ≤ C*.")
        elif put.part == "I":
            line = _Line.SECOND_FROM_THE_START
            text = tr(
                "{name} comes to {machine} and has left {other} by then: r gave {other} a head start, "
                "and no job of I takes less time on {machine}."
            )
        else:
            line = _Line.SECOND_TO_THE_END
            text = tr(
                "{name} comes to {machine} and has left {other} by then: r still follows it there, "
                "and no job of J takes less time on {other}."
            )
        caption = text.format(
            name=self._name(put.job), machine=self._machine(put.machine), other=self._machine(1 - put.machine)
        )
        frame = self._frame(Phase.PLACE, caption, line, put.job)
        frame.scene.marks[-1] = Mark.ACTIVE
        return frame._replace(scene=replace(frame.scene, focus=(put.start, put.end)))

    def _frame(
        self, phase: Phase, caption: str, line: _Line | None, active: int | None = None, formula: str = ""
    ) -> Frame:
        scene = scene_of(self.stage, self.blocks, assigned=True)
        if makespan := self.known_makespan:
            scene = replace(scene, shades=(Shade(0, makespan, "accent", f"C* = {makespan}"),))
        return Frame(scene, phase, caption, line, self._values(), formula, self._strip(active))

    def _values(self) -> Values:
        return (
            ("a", phrases.short(self.instance.machine_names[self.first])),
            ("b", phrases.short(self.instance.machine_names[1 - self.first])),
            ("C*", NO_VALUE if self.known_makespan is None else str(self.known_makespan)),
            ("r", NO_VALUE if self.r is None else phrases.short(self.instance.jobs.names[self.r])),
        )

    def _strip(self, active: int | None) -> JobStrip:
        """Return the strip of jobs: in the table's order, and once they are split, in machine a's."""
        brackets: dict[int, Bracket | None] = dict.fromkeys(range(len(self.instance.jobs)))
        if self.split:
            brackets = dict.fromkeys(self.split.i_jobs, Bracket("I", "good"))
            brackets.update(dict.fromkeys(self.split.j_jobs, Bracket("J", "warning")))
        if self.r is not None:
            brackets[self.r] = Bracket("r", "accent")
        columns = [
            StripColumn(job, self._lengths(job), bracket, job == active) for job, bracket in brackets.items()
        ]
        return JobStrip(self.stage, ("aᵢ", "bᵢ"), columns)

    def _lengths(self, job: int) -> tuple[int, int]:
        """Return the job's lengths on the machines that play a and b."""
        own = (self.a[job], self.b[job])
        return own[self.first], own[1 - self.first]

    def _name(self, job: int) -> str:
        return sentences.names(self.instance, [job])

    def _machine(self, machine: int) -> str:
        return phrases.named(self.instance.machine_names[machine])
