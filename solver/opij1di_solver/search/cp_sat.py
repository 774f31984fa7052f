"""Run OR-Tools CP-SAT within a budget. It takes a second to import, so that happens at first use."""

import queue
import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np

from opij1di_solver.model.values import Flags
from opij1di_solver.search.budget import Budget

if TYPE_CHECKING:
    from ortools.sat.python import cp_model

_POLL_SECONDS = 0.03


def run_cp_sat(
    model: "cp_model.CpModel",
    variables: "Sequence[cp_model.IntVar]",
    budget: Budget,
    found: Callable[[Flags], None],
    workers: int = 4,
) -> Literal["optimal", "infeasible", "unknown"]:
    """`found` gets the values of these booleans in better and better solutions.

    The search has its own thread, so that this one can watch the budget, take Ctrl-C and call `found`.
    """
    from ortools.sat.python import cp_model

    solutions: queue.SimpleQueue[Flags] = queue.SimpleQueue()
    indices = [variable.index for variable in variables]

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            solutions.put(np.array(list(self.response_proto.solution), np.int64)[indices] > 0)

    solver = cp_model.CpSolver()
    solver.parameters.catch_sigint_signal = False  # Its handler aborts the process off the main thread.
    solver.parameters.num_workers = workers
    solver.parameters.linearization_level = 2
    if len(indices) > 20_000:  # Probing and symmetry would use up the time before any search began.
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
        solver.parameters.max_presolve_iterations = 1
    if (
        workers > 1
    ):  # With few workers the default mix lacks the full linear relaxation, which is what counts.
        solver.parameters.subsolvers.extend(["max_lp", "core", "quick_restart_no_lp"])
        solver.parameters.num_full_subsolvers = 2
    statuses = []
    worker = threading.Thread(target=lambda: statuses.append(solver.solve(model, Listener())))

    def hand_over() -> None:
        newest = None
        while not solutions.empty():
            newest = solutions.get()
        if newest is not None:
            found(newest)

    if budget.spent():
        return "unknown"
    worker.start()
    try:
        while worker.is_alive() and not budget.spent():
            worker.join(_POLL_SECONDS)
            hand_over()
    finally:
        while worker.is_alive():  # A stop that comes before the search has begun is lost, so repeat it.
            solver.stop_search()
            worker.join(_POLL_SECONDS)
    hand_over()
    return (
        "optimal"
        if statuses == [cp_model.OPTIMAL]
        else "infeasible"
        if statuses == [cp_model.INFEASIBLE]
        else "unknown"
    )
