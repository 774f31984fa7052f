"""What all traces share."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from opij1di_solver.compiled.features import Feature
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted

Fields: TypeAlias = Mapping[str, Any]
Lines: TypeAlias = Mapping[str, Callable[[Fields], str]]
"""For each kind of step, the function that makes its line of text."""


@dataclass(frozen=True)
class Step:
    """One step of a `trace`: its `kind`, and the `fields` that go with that kind.

    Jobs and machines are given by name, and slots count from 1. More kinds may be added.

    Of "left-shift":

    - "place": a `job`, and its `slots`.
    - "shift": a `job`, and the slots that it moves `from` and `to`.
    - "load": a `job`, and the loads `h` from `first_slot` on, over the slots that its turn changed.
    - "too-short", "overflow": the `job` at which the run stops, and its `deadline`.
    - "verdict": whether the instance is `feasible`.
    - "swap": a `job`, and the two `machines` that trade places in `slots`.

    Of "late-jobs", which ends with a "verdict" too:

    - "try": `k`, whether the set of the k latest jobs `fits`, and the job that was `refused`, or None.
    - "keep": the jobs that are `on_time`, and those that are `late`.
    - "late": a `job`, its `deadline`, and the slot `by` which it can be done without hurting another.

    Of "two-machines":

    - "bound": the machines' `loads`, the longest `job`, its length `longest`, and the least `makespan`.
    - "choose": the `job` r, and the `first_machine`, on which r is shorter.
    - "split": the jobs of `I` and of `J`.
    - "put": a `job` on a `machine`, from `first_slot` to `last_slot`.
    - "makespan": the `makespan`.

    >>> from opij1di_solver import Instance, Job, trace
    >>> next(trace(Instance(2, [Job("A", 3)]))).to_dict()
    {'step': 'place', 'job': 'A', 'slots': [2, 3]}
    """

    kind: str
    fields: Mapping[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """Return the fields, with the kind under "step", as `trace --json` prints them."""
        return {"step": self.kind, **self.fields}


def refuse_rules(unknown: Collection[Feature], message: str) -> None:
    """Refuse any rules that an algorithm does not know. `message` gets their {fields}, as files name them."""
    if unknown:
        fields = [quoted(each.value) for each in Feature if each in unknown]
        raise InputError(message.format(fields=listed(fields, most=len(fields))))


def during(first: int, last: int) -> str:
    """Return a phrase for a run of slots: by number even with a clock, as the algorithms know no other."""
    if first == last:
        return tr("in slot {n}", n=first)
    return tr("in slots {first}-{last}", first=first, last=last)
