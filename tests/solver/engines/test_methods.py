"""The table of methods, and the judge of their plans."""

import inspect
import re
from dataclasses import replace
from enum import Enum
from pathlib import Path

import pytest

from opij1di_solver import Instance, Job, Schedule, check, solve, solving, trace
from opij1di_solver.analysis import conflicts
from opij1di_solver.compiled.features import Feature, described
from opij1di_solver.editing.engines import engine_for
from opij1di_solver.engines.shared.best import Best, Protection
from opij1di_solver.engines.shared.goals import Goal
from opij1di_solver.model import aims
from opij1di_solver.model.aims import Measure

CASE = Instance(2, [Job("A", 3, arrival=2)])
GOAL = Goal(aims.TOTAL_TARDINESS, aims.LEAST_WAITING)


def plan(first, second):
    return Schedule(("A",), ("M1", "M2"), [[first, second]])


def test_some_method_handles_every_feature_together():
    of_days = set(Feature) - {Feature.CIRCUIT}
    assert any(method.handles >= of_days and method.decide for method in solving.methods())
    assert described(set(Feature)).count(",") == len(Feature) - 2


def test_no_method_takes_its_features_from_the_list_of_all():
    sources = Path(inspect.getfile(solving)).parent.rglob("*.py")
    texts = [
        text for source in sources if "Method" in (text := source.read_text("utf-8")) or "Engine" in text
    ]
    assert len(texts) >= 4
    assert not any(re.search(r"(set\(|\*| in )Feature\b(?!\.)", text) for text in texts)


@pytest.mark.parametrize("ask", [solve, check, engine_for])
@pytest.mark.parametrize(
    "case",
    [
        CASE,
        replace(CASE, circuit=True),
        replace(CASE, schedule=plan(2, 3)),
        Instance(2, [Job("No deadline", arrival=2)]),
    ],
    ids=["day", "circuit", "saved", "nothing-due"],
)
def test_a_feature_that_no_method_names_is_refused(monkeypatch, ask, case):
    features = case.features | set(Enum("NewFeature", {"WALK": "walk"}))
    monkeypatch.setattr(Instance, "features", features)
    with pytest.raises(NotImplementedError, match=r"no method handles .*arrival.* walk"):
        ask(case)


@pytest.mark.parametrize("ask", [solve, check])
def test_a_method_for_a_special_case_does_not_count_as_handling_an_instance(monkeypatch, ask):
    special = [each for each in solving.methods() if not (each.solve and each.decide)]
    monkeypatch.setattr(solving, "methods", lambda: special)
    with pytest.raises(NotImplementedError, match="no method handles these features together: length"):
        ask(Instance(3, [Job("A", lengths={"M1": 2})]))


def test_a_group_of_one_leaves_an_instance_plain_but_laid_out_for_people():
    case = Instance(2, [Job("A", 9, group="Fox")])
    assert (case.features, solve(case).measures.makespan) == (set(), 2)
    assert next(trace(case)).kind == "place"


def test_optimal_means_that_the_plan_meets_the_bound():
    best = Best(CASE, GOAL)
    best.offer(plan(2, 6))
    assert (best.result().status, best.is_optimal) == ("unknown", False)
    best.prove_infeasible((conflicts.clash(CASE, [0]),))
    best.prove_at_least(Measure.TOTAL_DELAY, 2)
    assert (best.result().status, best.is_optimal) == ("infeasible", False)
    best.offer(plan(2, 5))
    best.offer(plan(2, 7))
    assert (best.result().schedule, best.is_optimal) == (plan(2, 5), True)


def test_a_saved_plan_yields_by_its_claim():
    case = Instance(2, [Job("A", 9, arrival=2)])
    earlier_only, less_waiting = plan(2, 4), plan(7, 8)

    def taken(protection, offered):
        best = Best(case, GOAL)
        best.begin_with(plan(3, 5), protection)
        best.offer(offered)
        return best.result().schedule == offered

    assert {
        protection: [taken(protection, each) for each in (earlier_only, less_waiting)]
        for protection in Protection
    } == {
        Protection.NONE: [True, True],
        Protection.FAMILIAR: [False, True],
        Protection.KEPT: [False, False],
    }
