"""Each measure in each engine, against brute force. A measure that an engine lacks fails here."""

import os
from dataclasses import replace
from functools import cache, cached_property
from itertools import count, islice

import numpy as np
import pytest

from opij1di_solver import Instance, Job, Schedule, solve, verify
from opij1di_solver.analysis.changes import IssuedTimes
from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.engines.circuit.costs import WaveCosts
from opij1di_solver.engines.circuit.exact import WaveModel, WaveScope
from opij1di_solver.engines.circuit.issued_seats import IssuedSeats
from opij1di_solver.engines.circuit.problem import CircuitProblem
from opij1di_solver.engines.shared.budget import Budget
from opij1di_solver.engines.shared.draft import DraftPlan
from opij1di_solver.engines.shared.exact import ANY_DELAY, TaskScope
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.engines.shared.local.costs import PartyCosts
from opij1di_solver.model import aims
from opij1di_solver.model.aims import OF_ON_TIME_JOBS, Measure
from support import every_plan, long_days

LONG = 600
CASES_OF_A_KIND = max(1, int(os.environ.get("OPIJ1DI_SEEDS", "0")) // 25)

OF_WISHES = Measure.REFUSALS, Measure.UNFAIRNESS  # These are in test_shared_days.py.

each_measure = pytest.mark.parametrize(
    "measure", [each for each in Measure if each not in OF_WISHES], ids=lambda measure: measure.name
)


class Known:
    """A tiny instance, with all its plans and their measures."""

    def __init__(self, engine, case):
        self.case = case
        self.plans = every_plan.plans(engine, case)
        self.fits = every_plan.any_is_on_time(case, self.plans)

    @cached_property
    def values(self):
        return every_plan.measures(self.case, self.plans)

    def least(self, *measures):
        """The least of each measure, among the plans that are best by those before it."""
        best = np.arange(self.plans.shape[-1])
        for measure in measures:
            values = self.values[measure.name][best]
            best = best[values == values.min()]
        return [self.values[measure.name][best[0]] for measure in measures]

    def values_in(self, schedule, *measures):
        """The schedule must be valid."""
        assert long_days.keeps_the_rules(self.case, schedule)
        assert {each.kind for each in verify(self.case, schedule)} <= {"late"}
        values = every_plan.measures(self.case, schedule.slots[:, :, None])
        return [values[measure.name][0] for measure in measures]

    def some_timetables(self, on_time):
        chosen = np.flatnonzero((self.values["TOTAL_DELAY"] == 0) == on_time)
        for plan in chosen[:: len(chosen) // 5 + 1]:
            schedule = Schedule(self.case.jobs.names, self.case.machine_names, self.plans[:, :, plan])
            yield plan, Timetable(self.case, schedule)


@cache
def cases(engine, fits):
    """Those that fit have a job with no deadline, so that every measure counts something. A shop cannot."""
    drawn = (every_plan.tiny_case(engine, seed) for seed in count())
    suited = (case for case in drawn if not fits or engine == "shop" or case.jobs[2].deadline is None)
    known = (Known(engine, case) for case in suited)
    return list(islice((each for each in known if each.fits == fits), CASES_OF_A_KIND))


def layout_of(*measures):
    return aims.Layout("trial", lambda: "Trial", measures, tie_breaks=(), claims=len(measures))


@pytest.fixture(autouse=True)
def _few_moves(monkeypatch):
    """Three jobs have few plans, so the local search need not try for long."""
    monkeypatch.setattr("opij1di_solver.engines.shared.local.local_search._PATIENCE", 20)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.local_search._PATIENCE_FOR_EACH_PARTY", 0)
    monkeypatch.setattr("opij1di_solver.engines.shared.local.local_search._LEAST_MOVES_BETWEEN_REPORTS", 20)


@pytest.fixture
def solve_for(monkeypatch):
    def solved(case, *measures, minimize=None):
        monkeypatch.setitem(aims.LAYOUTS, "trial", layout_of(*measures))
        return solve(case, minimize=minimize, prefer="trial", time_limit=LONG)

    return solved


@each_measure
@pytest.mark.parametrize("engine", every_plan.ENGINES)
def test_a_layout_of_one_measure_gets_its_least(solve_for, engine, measure):
    for known in cases(engine, fits=True):
        result = solve_for(known.case, measure)
        _, least = known.least(Measure.TOTAL_DELAY, measure)
        assert known.values_in(result.schedule, Measure.TOTAL_DELAY, measure) == [0, least]
        assert (result.layout.bound or 0) <= least
        # A job with no deadline could spread out for ever, so no search has seen every way to wait less.
        assert result.layout.optimal or measure in (Measure.WAITING, Measure.ALL_WAITING)


@each_measure
@pytest.mark.parametrize("engine", ["unit", "general", "circuit"])
def test_where_not_all_fit_the_lateness_comes_before_the_layout(solve_for, engine, measure):
    # A layout's measure of the on-time jobs is searched for only with one choice of those.
    measures = [Measure.LATE_WEIGHT] if measure in OF_ON_TIME_JOBS else [Measure.LATE_WEIGHT, measure]
    for known in cases(engine, fits=False):
        result = solve_for(known.case, measure, minimize="late-jobs")
        assert known.values_in(result.schedule, *measures) == known.least(*measures)


@pytest.mark.parametrize("repair", aims.REPAIRS.values(), ids=aims.REPAIRS)
@pytest.mark.parametrize("engine", every_plan.ENGINES)
def test_a_repair_gets_its_least(engine, repair):
    for known in cases(engine, fits=False):
        result = solve(known.case, minimize=repair.name, prefer="earliest", time_limit=LONG)
        assert known.values_in(result.schedule, repair.measure) == known.least(repair.measure)
        assert [result.measures.cost(repair.name)] == known.least(repair.measure)
        assert result.optimal


@pytest.mark.parametrize("layout", aims.LAYOUTS.values(), ids=aims.LAYOUTS)
def test_a_plain_instance_gets_the_least_of_each_layouts_first_measure(layout):
    measures = Measure.TOTAL_DELAY, layout.measures[0]
    for known in cases("plain", fits=True):
        result = solve(known.case, prefer=layout.name, time_limit=LONG)
        assert known.values_in(result.schedule, *measures) == known.least(*measures)


@pytest.mark.parametrize("other", [Measure.EARLINESS, Measure.CHANGED_VISITS], ids=lambda each: each.name)
@pytest.mark.parametrize("order", [1, -1], ids=["first", "second"])
def test_the_shops_method_does_not_end_a_search_that_wants_more_than_the_makespan(solve_for, order, other):
    measures = (Measure.MAKESPAN, other)[::order]
    for known in cases("shop", fits=True):
        result = solve_for(known.case, *measures)
        assert known.values_in(result.schedule, *measures) == known.least(Measure.TOTAL_DELAY, *measures)[1:]


def test_the_flow_does_not_insist_on_a_makespan_that_comes_second(solve_for):
    result = solve_for(Instance(2, [Job("A", 9, arrival=2)]), Measure.EARLINESS, Measure.MAKESPAN)
    assert (sorted(result.schedule.slots[0]), result.layout.optimal) == ([8, 9], True)


@pytest.mark.parametrize("engine", ["unit", "circuit"])
def test_with_nothing_issued_no_plan_is_a_change(solve_for, engine):
    for known in cases(engine, fits=True):
        measures = Measure.CHANGED_VISITS, Measure.CHANGED_JOBS, Measure.EARLINESS
        result = solve_for(replace(known.case, issued=None), *measures)
        _, least = known.least(Measure.TOTAL_DELAY, Measure.EARLINESS)
        assert known.values_in(result.schedule, Measure.EARLINESS) == [least]


@each_measure
@pytest.mark.parametrize("engine", ["unit", "general", "circuit"])
def test_a_cp_sat_model_alone_proves_the_least(engine, measure):
    is_lateness = any(measure is repair.measure for repair in aims.REPAIRS.values())
    delay = ANY_DELAY if is_lateness else 0
    for known in cases(engine, fits=not is_lateness):
        if engine == "circuit":
            problem = CircuitProblem(known.case)
            issued = IssuedSeats(problem, IssuedTimes.of(known.case))
            scope = WaveScope(problem.pieces, range(1, 15), delay, issued)
            model = WaveModel(problem, scope, Budget(LONG))
            outcome = model.search(lambda _: None, WaveCosts(model).of(measure))
        else:
            problem = engine_for(known.case).problem(known.case, Goal(aims.LATE_JOBS, layout_of(measure)))
            model = engine_for(known.case).model(problem, TaskScope(range(6), delay), Budget(LONG))
            outcome = model.search(lambda _: None, model.measure(measure))
        assert outcome.bound == known.least(measure if is_lateness else Measure.TOTAL_DELAY, measure)[-1]


@each_measure
def test_a_timetable_is_measured_as_brute_force_does(measure):
    for known in cases("general", fits=True):
        for plan, timetable in (*known.some_timetables(on_time=True), *known.some_timetables(on_time=False)):
            assert measured(measure, timetable) == known.values[measure.name][plan]


@each_measure
@pytest.mark.parametrize("engine", ["unit", "general"])
def test_the_local_search_counts_as_brute_force_does(engine, measure):
    is_lateness = any(measure is repair.measure for repair in aims.REPAIRS.values())
    for known in cases(engine, fits=True):
        problem = engine_for(known.case).problem(known.case, Goal(aims.LATE_JOBS, layout_of(measure)))
        for plan, timetable in known.some_timetables(on_time=not is_lateness):
            draft = DraftPlan(problem)
            draft.put(range(6), *problem.plan_of(timetable))
            costs = PartyCosts(draft, forced_waiting=[0, 0, 0])
            counted = sum(costs.of(party).aims[-1] for party in range(len(problem.parties)))
            value = int(known.values[measure.name][plan])
            # A maximum is counted as a sum of powers, with a term for each job or party.
            if power := {Measure.WORST_DELAY: 3, Measure.MAKESPAN: 8}.get(measure):
                assert value**power <= counted <= 3 * value**power
            else:
                assert counted == value
