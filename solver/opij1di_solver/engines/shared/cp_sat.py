"""Run OR-Tools CP-SAT within a budget. It takes a second to import, so that happens at first use."""

import math
import queue
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.values import Ints

if TYPE_CHECKING:
    from ortools.sat.python import cp_model

_POLL_SECONDS = 0.03
_MANY_VARIABLES = 20_000
_ROUNDING = 1e-6

Expression = Any
"""A number, or one of CP-SAT's variables or linear expressions."""

PlanT = TypeVar("PlanT")


class Tuning(NamedTuple):
    """CP-SAT's settings. `subsolvers` name its complete searches, and further workers run heuristics."""

    workers: int
    subsolvers: tuple[str, ...] = ()
    linearization_level: int = 2
    presolves: bool = True


class Ending(Enum):
    OPTIMAL = auto()
    """Or, with no objective, solved."""
    INFEASIBLE = auto()
    CUT_SHORT = auto()


class CpSatOutcome(NamedTuple):
    """How a run ended, and its proven `bound`: no solution has a lower objective."""

    ending: Ending
    bound: int = 0


class SearchModel(ABC, Generic[PlanT]):
    """A CP-SAT model whose solutions are plans. Building one may raise TooLargeError or OutOfTimeError."""

    TUNING: ClassVar[Tuning]

    def __init__(self, budget: Budget) -> None:
        budget.check()
        from ortools.sat.python import cp_model

        self.budget = budget
        self.cp = cp_model.CpModel()
        self.sum = cp_model.LinearExpr.sum
        self.weighted_sum = cp_model.LinearExpr.weighted_sum

    def search(
        self, found: Callable[[PlanT], object], objective: Expression = None, hint: PlanT | None = None
    ) -> CpSatOutcome:
        """Hand `found` better and better plans, which place only what is in the model, within `budget`."""
        self.cp.proto.clear_solution_hint()
        if hint is not None:
            self._hint(hint)
        if objective is not None:
            self.cp.minimize(objective)

        def hand_over(values: Ints) -> None:
            found(self._plan(values))

        return run_cp_sat(self.cp, self.TUNING, self.budget, hand_over)

    @abstractmethod
    def _hint(self, plan: PlanT) -> None: ...

    @abstractmethod
    def _plan(self, values: Ints) -> PlanT:
        """Return the plan that these values of all the variables stand for."""


def run_cp_sat(
    model: "cp_model.CpModel", tuning: Tuning, budget: Budget, found: Callable[[Ints], None]
) -> CpSatOutcome:
    """Solve a model, and hand `found` the values of all variables, by index, in ever better solutions.

    The search has its own thread, so that this one can watch the budget, take Ctrl-C and call `found`.
    """
    from ortools.sat.python import cp_model

    if budget.spent():
        return CpSatOutcome(Ending.CUT_SHORT)
    solutions: queue.SimpleQueue[Ints] = queue.SimpleQueue()

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            solutions.put(np.array(list(self.response_proto.solution), np.int64))

    solver = _tuned_solver(tuning, len(model.proto.variables))
    statuses: list[object] = []
    worker = threading.Thread(target=lambda: statuses.append(_solved(solver, model, Listener)))
    worker.start()
    try:
        while worker.is_alive() and not budget.spent():
            worker.join(_POLL_SECONDS)
            _hand_over_newest(solutions, found)
    finally:
        while worker.is_alive():  # A stop that comes before the search has begun is lost, so repeat it.
            solver.stop_search()
            worker.join(_POLL_SECONDS)
    _hand_over_newest(solutions, found)

    if statuses in ([], [cp_model.MODEL_INVALID]):
        raise RuntimeError(f"CP-SAT failed: {model.validate()}")
    if statuses == [cp_model.INFEASIBLE]:
        return CpSatOutcome(Ending.INFEASIBLE)
    if statuses not in ([cp_model.OPTIMAL], [cp_model.FEASIBLE]):
        return CpSatOutcome(Ending.CUT_SHORT)  # It may not have got as far as a bound that can be trusted.
    ending = Ending.OPTIMAL if statuses == [cp_model.OPTIMAL] else Ending.CUT_SHORT
    return CpSatOutcome(ending, math.ceil(solver.best_objective_bound - _ROUNDING))


def _solved(
    solver: "cp_model.CpSolver",
    model: "cp_model.CpModel",
    listener: Callable[[], "cp_model.CpSolverSolutionCallback"],
) -> object:
    try:
        return solver.solve(model, listener())
    except IndexError:  # Its presolve can trip over a hint (OR-Tools issue 5288), which is only an aid.
        model.clear_hints()  # type: ignore[no-untyped-call]
        return solver.solve(model, listener())


def _tuned_solver(tuning: Tuning, variables: int) -> "cp_model.CpSolver":
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.catch_sigint_signal = False  # Its handler aborts the process off the main thread.
    parameters.num_workers = tuning.workers
    parameters.linearization_level = tuning.linearization_level
    if tuning.subsolvers:
        parameters.subsolvers.extend(tuning.subsolvers)
        parameters.num_full_subsolvers = len(tuning.subsolvers)
    parameters.cp_model_presolve = tuning.presolves
    # In a large model, probing and symmetry would use up the time before any search began.
    if variables > _MANY_VARIABLES or not tuning.presolves:
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0
        parameters.max_presolve_iterations = 1
    return solver


def _hand_over_newest(solutions: "queue.SimpleQueue[Ints]", found: Callable[[Ints], None]) -> None:
    newest = None
    while not solutions.empty():
        newest = solutions.get()
    if newest is not None:
        found(newest)
