"""The search for a real day as a method, for any engine."""

from functools import partial

from opij1di_solver.search.best import Best
from opij1di_solver.search.budget import Budget
from opij1di_solver.search.engine import Engine
from opij1di_solver.search.method import Condition, Method, always
from opij1di_solver.search.problem import Problem
from opij1di_solver.search.sizing import size_objection, steps_for
from opij1di_solver.search.stages import DaySearch
from opij1di_solver.text.errors import InputError


def method(engine: Engine, suits: Condition = always) -> Method:
    return Method(engine.features, partial(_solve, engine), partial(_decide, engine), suits)


def _decide(engine: Engine, best: Best, budget: Budget) -> None:
    if search := _begin(engine, best, budget):
        search.decide()


def _solve(engine: Engine, best: Best, budget: Budget) -> None:
    if search := _begin(engine, best, budget):
        search.decide()
        search.repair()
        if not best.is_kept:
            search.lay_out()


def _begin(engine: Engine, best: Best, budget: Budget) -> DaySearch | None:
    instance = best.instance
    steps = steps_for(instance, best.goal, engine.reach(instance))
    objection = size_objection(instance, steps)
    if objection is None:
        search = DaySearch(Problem(instance, best.goal, steps), engine, best, budget)
        search.begin()
        return search
    if instance.features:
        raise InputError(objection)
    return None  # A plain instance has its plan already, at any size. A search would only spare changes.
