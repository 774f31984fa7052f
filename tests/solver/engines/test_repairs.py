import random
import threading
from dataclasses import replace

import numpy as np
import pytest

from opij1di_solver import InputError, Schedule, Settings, solve, verify
from opij1di_solver.editing.earliest_deadlines import NO_ANSWER, earliest_for_each, earliest_for_one_more
from support.instances import instance, random_case
from support.oracles import counting_fits, least, least_weight_by_subsets

MEASURES = {
    "late-jobs": "weighted_late_jobs",
    "max-tardiness": "max_tardiness",
    "total-tardiness": "total_tardiness",
}


def overloaded(count, most_jobs, most_machines):
    cases = (random_case(seed, most_jobs, most_machines, tightness=0.6) for seed in range(count))
    return [(m, deadlines) for m, deadlines in cases if not counting_fits(deadlines, m)]


def late_jobs(result):
    return [job["name"] for job in result.to_dict()["jobs"] if job["late"]]


@pytest.mark.parametrize("minimize", MEASURES)
def test_each_repair_is_as_good_as_an_exact_solver(minimize):
    for m, deadlines in overloaded(70, 6, 3):
        best = least(MEASURES[minimize], deadlines, m)
        for layout in ("latest", "earliest", "least-waiting"):
            case = instance(m, deadlines)
            result = solve(case, minimize=minimize, prefer=layout)
            assert (result.measures.cost(minimize), result.optimal) == (best, True)
            assert {each.kind for each in verify(case, result.schedule)} == {"late"}


def test_weights_are_as_good_as_trying_every_subset():
    for seed, (m, deadlines) in enumerate(overloaded(120, 9, 4)):
        draw = random.Random(seed)
        weights = [draw.choice([1, 1, 2, 5, 9]) for _ in deadlines]
        result = solve(instance(m, deadlines, weights))
        assert result.optimal
        assert result.measures.weighted_late_jobs == least_weight_by_subsets(deadlines, m, weights)


@pytest.mark.parametrize("minimize", MEASURES)
def test_a_job_is_late_only_if_it_has_to_be_and_only_as_late_as_it_has_to_be(minimize):
    for m, deadlines in overloaded(120, 40, 6):
        result = solve(instance(m, deadlines), minimize=minimize)
        effective = np.maximum(deadlines, result.finishes).tolist()
        for row in np.flatnonzero(result.tardiness):
            assert not counting_fits([*effective[:row], effective[row] - 1, *effective[row + 1 :]], m)


def test_no_late_job_could_trade_with_one_that_is_due_later():
    for m, deadlines in overloaded(150, 30, 5):
        late = solve(instance(m, deadlines)).tardiness > 0
        kept = [due for due, is_late in zip(deadlines, late, strict=True) if not is_late]
        for own in set(np.array(deadlines)[late].tolist()):
            for position, other in enumerate(kept):
                assert other <= own or not counting_fits([*kept[:position], own, *kept[position + 1 :]], m)


def test_the_choice_of_late_jobs():
    assert late_jobs(solve(instance(2, [2, 2, 3, 3]))) == ["B"]  # Skipping whatever fails would lose two.
    assert late_jobs(solve(instance(3, [3, 6, 6, 6, 6, 6, 6]))) == ["G"]
    assert late_jobs(solve(instance(3, [3, 3, 3, 4]))) == ["D"]
    assert late_jobs(solve(instance(3, [3, 3, 3, 4], [1, 1, 1, 5]))) == ["C"]


def weighted_case():
    draw = random.Random(3)
    return instance(6, [draw.randint(6, 60) for _ in range(120)], [draw.randint(1, 30) for _ in range(120)])


def test_a_search_that_is_cut_short_says_so_and_still_has_a_valid_plan():
    case, stopped = weighted_case(), threading.Event()
    stopped.set()
    for options in ({"time_limit": 0}, {"stop": stopped}, {"stop": lambda: True}):
        result = solve(case, **options)
        assert (result.status, result.optimal) == ("infeasible", False)
        assert {each.kind for each in verify(case, result.schedule)} == {"late"}


def test_progress_reports_unproven_plans_that_get_no_worse():
    seen = []
    final = solve(weighted_case(), time_limit=120, on_progress=seen.append)
    costs = [each.measures.weighted_late_jobs for each in seen]
    assert final.optimal
    assert not any(each.optimal for each in seen)
    assert costs[0] >= costs[-1] == final.measures.weighted_late_jobs


def test_earliest_deadlines_are_the_smallest_that_fit():
    def smallest(others, m):
        return next((due for due in range(m, 40) if counting_fits([*others, due], m)), NO_ANSWER)

    for seed in range(200):
        m, deadlines = random_case(seed, 12, 5)
        deadlines += [10**9] * (seed % 2)
        expected = [smallest(deadlines[:row] + deadlines[row + 1 :], m) for row in range(len(deadlines))]
        assert earliest_for_each(np.array(deadlines), m).tolist() == expected
        if counting_fits(deadlines, m):
            assert earliest_for_one_more(np.array(deadlines), m) == smallest(deadlines, m)


def test_a_saved_schedule_is_kept_only_if_complete_valid_and_as_good_as_any():
    def solved(plan, **options):
        return solve(instance(2, [4, 4], schedule=Schedule.from_dict(plan)), **options)

    good, fresh = {"A": {"M2": 1, "M1": 4}, "B": {"M1": 1, "M2": 2}}, solve(instance(2, [4, 4])).schedule
    assert solved(good).schedule.to_dict() == good
    assert (solved(good).measures.changes, solved(good).measures.changed_jobs) == (0, 0)
    assert solved(good, prefer="latest").schedule == fresh
    assert solved(good, prefer="latest").measures.changed_jobs == 2
    for a in ({"M1": 4}, {"M1": 1, "M2": 3}, {"M1": 5, "M2": 1}):
        assert solved({**good, "A": a}).schedule == fresh


def test_options_override_the_files_settings():
    case = replace(instance(2, [2, 2, 3, 3]), settings=Settings(minimize="max-tardiness"))
    assert solve(case).measures.max_tardiness == 1
    assert solve(case, minimize="late-jobs").measures.late_jobs == 1


@pytest.mark.parametrize(
    "options", [{"minimize": "late"}, {"prefer": "soon"}, {"prefer": ""}, {"time_limit": -1}]
)
def test_unknown_options_are_refused(options):
    with pytest.raises(InputError):
        solve(instance(2, [2]), **options)
