"""The engine for an instance, for changes that need a search of their own."""

from dataclasses import replace

from opij1di_solver.engines.general import engine as general
from opij1di_solver.engines.shared.engine import Engine
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.method import unhandled
from opij1di_solver.engines.shared.problem import Problem
from opij1di_solver.engines.unit import engine as unit
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import Schedule


def engine_for(instance: Instance) -> Engine:
    """Return the engine for an instance that is no circuit. A circuit is changed in whole rounds."""
    for engine in (unit.ENGINE, general.ENGINE):  # The more special first.
        if instance.features <= engine.features:
            return engine
    raise unhandled(instance)


def has_simple_visits(instance: Instance) -> bool:
    """Does each visit take one slot, in any order, in rooms that are alike?"""
    return instance.features <= unit.ENGINE.features


def problem_as_planned(instance: Instance, schedule: Schedule) -> Problem:
    """Return a problem in which each task's issued place is where this schedule has it."""
    planned = replace(instance, issued=replace(schedule, times=None, ends=None))
    return engine_for(planned).problem(
        planned, Goal.of(planned, aims.LATE_JOBS.name, aims.FEWEST_CHANGES.name), by_hand=True
    )
