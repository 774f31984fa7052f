"""The slots in which a wave of a best plan may have to begin.

Push every wave as early as it will go. It comes to rest at a *seed*, where some rule begins to allow it, or
right behind another wave, of its own copy or with a member of one of its groups. So it begins a whole number
of rounds after a seed. No job ends later for that, and none leaves an issued seat.

Waiting and earliness may need waves pushed the other way too. They come to rest where a rule ends.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from opij1di_solver.engines.circuit.problem import CircuitProblem
from opij1di_solver.engines.shared.budget import TooLargeError

_MOST_STARTS = 100_000


def candidate_starts(
    problem: CircuitProblem, issued: Iterable[int] = (), both_ways: bool = False
) -> list[int]:
    """Return the starts to try, rising, from now on. `issued` has those that would spare changes."""
    rounds = problem.rounds
    seeds = {*issued, *_seeds_on_the_left(problem)}
    if both_ways:
        seeds |= _seeds_on_the_right(problem)
    has_single_visits = _has_single_visits(problem)
    horizon = max(seeds) + (_rounds_after_the_last_seed(problem, has_single_visits) + 1) * rounds.span
    longest_chain = len(problem.deadlines) * rounds.span
    # A single visit is in the way of just one visit of a round, so anything may rest on it at any turn.
    step = rounds.length if has_single_visits else rounds.span
    reach_back = longest_chain if both_ways or has_single_visits else 0

    now = problem.compiled.now
    starts: list[int] = []
    done_to: dict[int, int] = defaultdict(int)
    for seed in sorted(seeds):
        least = max(now, seed - reach_back, done_to[seed % step] + 1)
        chain = range(least + (seed - least) % step, min(horizon, seed + longest_chain) + 1, step)
        if len(starts) + len(chain) > _MOST_STARTS:
            raise TooLargeError
        starts += chain
        done_to[seed % step] = max(done_to[seed % step], chain.stop - 1)
    return sorted(starts)


def _seeds_on_the_left(problem: CircuitProblem) -> set[int]:
    compiled = problem.compiled
    seeds = {compiled.now, *compiled.arrivals.values()}
    seeds.update(seat.first for seats in problem.anchored.values() for seat in seats)
    seeds.update(slot + 1 for away in set(compiled.away.values()) for slot in away if slot + 1 not in away)
    seeds.update(night + 1 for night in problem.instance.scale.nights())
    reopenings = {slot + 1 for closed in _closures(problem) for slot in closed if slot + 1 not in closed}
    return seeds | _at_any_turn(problem, reopenings | _after_breaks(problem))


def _seeds_on_the_right(problem: CircuitProblem) -> set[int]:
    compiled = problem.compiled
    stops = {problem.deadlines[piece.job] + 1 for piece in problem.pieces if problem.has_deadline(piece)}
    stops.update(slot for away in set(compiled.away.values()) for slot in away if slot - 1 not in away)
    closings = {slot for closed in _closures(problem) for slot in closed if slot - 1 not in closed}
    return stops | _at_any_turn(problem, closings)


def _closures(problem: CircuitProblem) -> set[frozenset[int]]:
    return {
        problem.compiled.closures(machine, copy) for machine in problem.machines for copy in problem.copies
    }


def _after_breaks(problem: CircuitProblem) -> set[int]:
    """Return the slots that follow a break, unless visits take one slot and so cannot run into one."""
    return {cut + 1 for cut in problem.compiled.cuts if problem.rounds.length > 1}


def _at_any_turn(problem: CircuitProblem, slots: Collection[int]) -> set[int]:
    """Return the first slots of the rounds that begin some visit in one of these slots."""
    return {slot - turn * problem.rounds.length for slot in slots for turn in problem.machines}


def _has_single_visits(problem: CircuitProblem) -> bool:
    """Is any single visit still to come or under way? Those that are over are in nobody's way."""
    happened = problem.compiled.happened
    return any(
        piece not in happened or problem.last(piece, happened[piece]) >= problem.compiled.now
        for piece in problem.pieces
        if not piece.is_round
    )


def _rounds_after_the_last_seed(problem: CircuitProblem, has_single_visits: bool) -> int:
    """Return how many rounds a job may need to wait after the last seed.

    It need only pass waves that are full, and the two that each other member of its group overlaps.
    """
    largest_group = max(map(len, problem.compiled.groups.values()), default=1)
    full_waves = -(-len(problem.deadlines) // problem.rounds.size)  # Rounded up.
    passed = full_waves + 2 * (largest_group - 1) + 1
    rounds = passed
    if largest_group > 1:  # Groups tie the copies together, which can leave a gap before each wave.
        rounds += passed
    if has_single_visits:  # They may all come first. Long ones can be out of step, and leave gaps too.
        rounds += passed * min(2, problem.rounds.length)
    return rounds
