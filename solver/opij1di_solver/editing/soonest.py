"""A place for somebody who is at the door: done as soon as can be, with nobody else moved."""

from dataclasses import replace

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.fitting import fitted_in
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule
from opij1di_solver.text.errors import InputError


def fitted_in_soonest(instance: Instance, job: int) -> Schedule | None:
    """Return the saved schedule with a job's missing visits in the free places that end its stay soonest.

    None if there are no such places by its deadline. The schedule has the instance's rows and columns.
    """
    schedule = instance.schedule
    if schedule is None:
        return None

    def done_by(slot: int) -> Schedule | None:
        try:
            jobs = instance.jobs.with_deadlines({job: instance.scale.stored_end(slot)})
            return fitted_in(replace(instance, jobs=jobs), schedule)
        except InputError:  # One of its pins is later than that.
            return None

    best = fitted_in(instance, schedule)
    too_soon = instance.compiled.now - 1
    while best is not None and (enough := int(Timetable(instance, best).finishes[job])) > too_soon + 1:
        slot = (too_soon + enough) // 2
        found = done_by(slot)
        if found is not None and Timetable(instance, found).finishes[job] <= slot:
            best = found
        else:
            too_soon = slot
    return best
