"""The slots in which a wave of a best plan may have to begin.

Push every wave as early as it will go. It comes to rest at a *seed*, where some rule begins to allow it, or
right behind another wave, of its own copy or with a member of one of its groups. So it begins a whole number
of rounds after a seed. No job ends later for that, and none leaves a seat that it was told.

Waiting and earliness may need waves pushed the other way too. They come to rest where a rule ends.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from opij1di_solver.circuit.course import Course
from opij1di_solver.search.budget import TooLargeError

_MOST_STARTS = 100_000


def candidate_starts(course: Course, told: Iterable[int] = (), both_ways: bool = False) -> list[int]:
    """Rising, from now on. `told` has the first slots of seats that would spare changes."""
    rounds = course.rounds
    seeds = {*told, *_seeds_on_the_left(course)}
    if both_ways:
        seeds |= _seeds_on_the_right(course)
    has_single_visits = _has_single_visits(course)
    horizon = max(seeds) + (_rounds_after_the_last_seed(course, has_single_visits) + 1) * rounds.span
    longest_chain = len(course.deadlines) * rounds.span
    # A single visit is in the way of just one visit of a round, so anything may rest on it at any turn.
    step = rounds.length if has_single_visits else rounds.span
    reach_back = longest_chain if both_ways or has_single_visits else 0

    now = course.day.now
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


def _seeds_on_the_left(course: Course) -> set[int]:
    day = course.day
    seeds = {day.now, *day.arrivals.values()}
    seeds.update(seat.first for seats in course.anchored.values() for seat in seats)
    seeds.update(slot + 1 for away in set(day.away.values()) for slot in away if slot + 1 not in away)
    seeds.update(night + 1 for night in course.instance.scale.nights())
    reopenings = {slot + 1 for closed in _closures(course) for slot in closed if slot + 1 not in closed}
    return seeds | _at_any_turn(course, reopenings | _after_breaks(course))


def _seeds_on_the_right(course: Course) -> set[int]:
    day = course.day
    stops = {course.deadlines[piece.job] + 1 for piece in course.pieces if course.has_deadline(piece)}
    stops.update(slot for away in set(day.away.values()) for slot in away if slot - 1 not in away)
    closings = {slot for closed in _closures(course) for slot in closed if slot - 1 not in closed}
    return stops | _at_any_turn(course, closings)


def _closures(course: Course) -> set[frozenset[int]]:
    return {course.day.closures(machine, copy) for machine in course.machines for copy in course.copies}


def _after_breaks(course: Course) -> set[int]:
    """A visit of one slot cannot run into a break."""
    return {cut + 1 for cut in course.day.cuts if course.rounds.length > 1}


def _at_any_turn(course: Course, slots: Collection[int]) -> set[int]:
    """The first slots of the rounds that begin some visit in one of these."""
    return {slot - turn * course.rounds.length for slot in slots for turn in course.machines}


def _has_single_visits(course: Course) -> bool:
    """Those that are over are in nobody's way."""
    happened = course.day.happened
    return any(
        piece not in happened or course.last(piece, happened[piece]) >= course.day.now
        for piece in course.pieces
        if not piece.is_round
    )


def _rounds_after_the_last_seed(course: Course, has_single_visits: bool) -> int:
    """A job need only pass waves that are full, and the two that each other member of its group overlaps."""
    largest_group = max(map(len, course.day.groups.values()), default=1)
    full_waves = -(-len(course.deadlines) // course.rounds.size)  # Rounded up.
    passed = full_waves + 2 * (largest_group - 1) + 1
    rounds = passed
    if largest_group > 1:  # Groups tie the copies together, which can leave a gap before each wave.
        rounds += passed
    if has_single_visits:  # They may all come first. Long ones can be out of step, and leave gaps too.
        rounds += passed * min(2, course.rounds.length)
    return rounds
