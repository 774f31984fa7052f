"""Moving one visit of a finished plan, with whatever has to move to keep the plan valid."""

import numpy as np

from opij1di_solver.analysis.rooms import with_copies
from opij1di_solver.editing.engines import has_simple_visits
from opij1di_solver.editing.moves import Chain
from opij1di_solver.editing.reseating import Reseater
from opij1di_solver.editing.shifting import Shifter
from opij1di_solver.editing.trading import Trader
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule


class Mover:
    """Moves visits of a valid schedule. With long visits, a plan too large to search raises InputError."""

    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self._instance = instance
        self._slots = schedule.slots
        self._copies = np.ones_like(self._slots) if schedule.copies is None else schedule.copies.clip(min=1)
        self._finder: Reseater | Trader | Shifter
        if instance.circuit:
            self._finder = Reseater(instance, schedule)
        elif has_simple_visits(instance):
            self._finder = Trader(instance, schedule, self._copies)
        else:
            self._finder = Shifter(instance, schedule)

    def chain(self, job: int, machine: int, target: int, copy: int | None = None) -> Chain:
        """Return what must move if this visit begins in slot `target`, in that room or in the best one."""
        return self._finder.chain(job, machine, target, copy)

    def applied(self, chain: Chain) -> Schedule:
        slots = self._slots.copy()
        copies = self._copies.copy()
        for job, machine, slot, copy in chain.moves:
            slots[job, machine] = slot
            copies[job, machine] = copy
        return with_copies(self._instance, slots, copies)
