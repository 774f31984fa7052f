"""What counting seats proves: conflicts that a person can check, and bounds on the measures."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cached_property
from heapq import merge
from itertools import islice

import numpy as np

from opij1di_solver import limits
from opij1di_solver.analysis import conflicts
from opij1di_solver.analysis.conflicts import Shortage
from opij1di_solver.analysis.result import Conflict
from opij1di_solver.engines.circuit.board import SeatBoard
from opij1di_solver.engines.circuit.problem import CircuitProblem, Piece
from opij1di_solver.engines.circuit.seat_finder import SeatFinder
from opij1di_solver.engines.circuit.starts import candidate_starts
from opij1di_solver.engines.shared.budget import Budget, OutOfTimeError, TooLargeError
from opij1di_solver.model.aims import Measure

_MOST_RELEASES_TRIED = 30


class SeatCount:
    """What counting proves: `bounds` on every plan, and `conflicts`. A search may find others.

    It is given the jobs that are late in some plan, since no other can be impossible alone.
    """

    def __init__(self, problem: CircuitProblem, late_jobs: Collection[int], budget: Budget) -> None:
        self._problem = problem
        self._budget = budget
        self.bounds: Counter[Measure] = Counter()
        self.conflicts: list[Conflict] = []
        self._hopeless: set[int] = set()
        self._overloads: list[Conflict] = []
        self._latest_begun = {
            seat.copy: job for job, seat in sorted(problem.rounds.begun.items(), key=lambda item: item[1])
        }
        """For each copy, a job of the last wave that has begun there."""

        self._count_each_alone(late_jobs)
        with suppress(TooLargeError, OutOfTimeError):
            self._count_together()
        self.conflicts += self._overloads[:1]  # The others mostly say the same again.

    def _count_together(self) -> None:
        problem = self._problem
        present = (job for job in range(len(problem.deadlines)) if job not in problem.compiled.absent)
        jobs = sorted(present, key=problem.deadlines.__getitem__)
        have_begun = problem.rounds.begun.keys() | problem.rounds.broken
        releases = {job: problem.release(Piece(job)) for job in jobs if job not in have_begun}
        for release in sorted(set(releases.values()))[:_MOST_RELEASES_TRIED]:
            self._count_seats([job for job, own in releases.items() if own >= release], release)
        if problem.rounds.broken:
            for machine in problem.machines:
                self._count_visits(jobs, machine)

    @cached_property
    def _starts(self) -> list[int]:
        return candidate_starts(self._problem)

    def _count_each_alone(self, late_jobs: Collection[int]) -> None:
        problem = self._problem
        finder = SeatFinder(problem, SeatBoard(problem))
        for job in late_jobs:
            piece = Piece(job)
            if job in problem.rounds.broken:
                continue
            if piece in problem.anchored:
                first = min(seat.first for seat in problem.anchored[piece])
            else:
                first = next(finder.seats(piece, range(problem.release(piece), limits.MAX_SLOT))).first
            if delay := problem.delay(piece, first):
                self._hopeless.add(job)
                self.conflicts.append(self._impossible_alone(piece, first))
                self.bounds[Measure.LATE_WEIGHT] += problem.weights[job]
                self.bounds[Measure.TOTAL_DELAY] += delay
                self._at_least(Measure.WORST_DELAY, delay)

    def _impossible_alone(self, piece: Piece, soonest: int) -> Conflict:
        problem = self._problem
        instance = problem.instance
        span = problem.rounds.span
        release = min(soonest, problem.release(piece))
        available = max(0, problem.deadlines[piece.job] - release + 1)
        if instance.scale.has_no_place(soonest):
            return conflicts.on_no_day(instance, piece.job, span)
        if available < span:
            return conflicts.too_short(instance, piece.job, span, available)
        return conflicts.ends_too_late(instance, piece.job, release, problem.last(piece, soonest))

    def _count_seats(self, jobs: list[int], release: int) -> None:
        """Count the seats for these jobs, which come by rising deadline and begin at `release` or later."""
        problem = self._problem
        ends = self._soonest_ends(release, len(jobs))
        begun_ends = [seat.first + problem.rounds.span - 1 for seat in problem.rounds.begun.values()]
        self._at_least(Measure.FINISHES, sum(ends) + sum(begun_ends))
        if shortage := self._shortage(jobs, ends, release):
            in_the_way = [job for copy, job in self._latest_begun.items() if self._free_from(copy) > release]
            rows = np.array(sorted([*shortage.rows, *in_the_way]))
            self._overloads.append(conflicts.too_few_seats(problem.instance, shortage._replace(rows=rows)))

    def _count_visits(self, jobs: list[int], machine: int) -> None:
        """Count a machine's visits to come. Where rounds are broken, the seats do not tell all."""
        problem = self._problem
        visitors = [job for job in jobs if (job, machine) not in problem.compiled.happened]
        of_rooms = [islice(self._ends_of_visits(machine, copy), len(visitors)) for copy in problem.copies]
        ends = list(islice(merge(*of_rooms), len(visitors)))
        if shortage := self._shortage(visitors, ends, problem.compiled.now):
            self._overloads.append(conflicts.overloaded_machine(problem.instance, shortage, machine))

    def _shortage(self, jobs: list[int], ends: list[int], first_slot: int) -> Shortage | None:
        """Note bounds and return the worst shortage, if no k of these jobs end before the k-th of `ends`."""
        problem = self._problem
        delays = [max(0, end - problem.deadlines[job]) for job, end in zip(jobs, ends, strict=False)]
        self._at_least(Measure.MAKESPAN, max(ends, default=0))
        self._at_least(Measure.WORST_DELAY, max(delays, default=0))
        self._at_least(Measure.TOTAL_DELAY, sum(delays))

        due = [job for job in jobs if problem.has_deadline(Piece(job)) and job not in self._hopeless]
        lacking = [count - bisect_right(ends, problem.deadlines[job]) for count, job in enumerate(due, 1)]
        most_lacking = max(lacking, default=0)
        if most_lacking <= 0:
            return None
        rivals = due[: lacking.index(most_lacking) + 1]
        lightest = sorted(rivals, key=problem.weights.__getitem__)[:most_lacking]
        self._at_least(Measure.LATE_WEIGHT, sum(problem.weights[job] for job in (*lightest, *self._hopeless)))
        deadline = problem.deadlines[rivals[-1]]
        return Shortage(
            np.array(sorted(rivals)), first_slot, deadline, len(rivals), len(rivals) - most_lacking
        )

    def _ends_of_visits(self, machine: int, copy: int) -> Iterator[int]:
        """Yield the last slots of the visits that this room could take back to back, from now on."""
        compiled = self._problem.compiled
        closed = compiled.closures(machine, copy)
        cuts = set(compiled.cuts)
        open_for = 0
        for slot in range(compiled.now, limits.MAX_SLOT):
            open_for = 0 if slot in closed else open_for + 1
            if open_for == self._problem.rounds.length:
                yield slot
                open_for = 0
            if slot in cuts:
                open_for = 0

    def _soonest_ends(self, release: int, count: int) -> list[int]:
        """Return, for 1, 2, … `count`, the first slot by which so many rounds can be over."""
        problem = self._problem
        span = problem.rounds.span
        gains: Counter[int] = Counter()
        for copy in problem.copies:
            if self._budget.overdue():
                raise OutOfTimeError
            starts = self._starts[bisect_right(self._starts, max(release, self._free_from(copy)) - 1) :]
            most = [0]  # The most seats in waves that do not overlap, among the first so many starts.
            for first in starts:
                seats = len(problem.open_machines(copy, first))
                with_this_wave = most[bisect_right(starts, first - span)] + seats
                most.append(max(most[-1], with_this_wave))
                gains[first + span - 1] += most[-1] - most[-2]
                if most[-1] >= count:
                    break
        return list(islice((end for end in sorted(gains) for _ in range(gains[end])), count))

    def _free_from(self, copy: int) -> int:
        rounds = self._problem.rounds
        return rounds.begun[self._latest_begun[copy]].first + rounds.span if copy in self._latest_begun else 1

    def _at_least(self, measure: Measure, bound: int) -> None:
        self.bounds[measure] = max(self.bounds[measure], bound)
