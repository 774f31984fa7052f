"""The cheapest steps for one-slot visits that may come in any order: an assignment problem."""

import numpy as np

from opij1di_solver.engines.shared.router import BARRED, Prices, Route

_MOST_WINDOWS_TRIED = 12


def cheapest_matching(prices: Prices, is_tight: bool) -> Route | None:
    """Return a different step for each task at the least price. If it `is_tight`, the steps are in a row."""
    from scipy.optimize import linear_sum_assignment

    count, steps = prices.shape
    if steps < count:
        return None
    width = count if is_tight else steps
    best = None
    least = BARRED
    for bound, start in _windows_by_their_bounds(prices) if is_tight else [(0.0, 0)]:
        if bound >= least:
            break
        window = prices[:, start : start + width]
        tasks, chosen = linear_sum_assignment(window)
        if (price := window[tasks, chosen].sum()) < least:
            least = price
            best = (chosen + start).tolist()
    return best


def _windows_by_their_bounds(prices: Prices) -> list[tuple[float, int]]:
    """Return a bound on the price, and the start, of the most promising windows with no idle step."""
    count = len(prices)
    # Each task pays at least for its cheapest step in the window, and each step for its cheapest task.
    of_tasks = prices
    covered = 1
    while covered < count:
        more = min(covered, count - covered)
        of_tasks = np.minimum(of_tasks[:, :-more], of_tasks[:, more:])
        covered += more
    of_steps = np.convolve(prices.min(axis=0), np.ones(count), "valid")
    bounds = np.maximum(of_tasks.sum(axis=0), of_steps)
    starts = np.argsort(bounds)[:_MOST_WINDOWS_TRIED]
    return list(zip(bounds[starts].tolist(), starts.tolist(), strict=True))
