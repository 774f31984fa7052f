"""Every drill, with random right answers, against rules that are kept here in plain sets."""

import random
from collections import Counter
from itertools import combinations

import pytest

from opij1di_gui.teaching.practice.drill_sessions import Practice
from opij1di_gui.teaching.practice.questions import NO, NONE, YES
from opij1di_gui.teaching.practice.topics import LEFT_SHIFT, TOPICS, TaskSettings
from opij1di_solver import Instance, Job, generate, trace
from support.instances import instance, random_case
from support.oracles import counting_fits

CASES = [random_case(seed, 8, 4) for seed in range(150)]


def play(task, seed):
    """Yields each question, and the right answer that is then given to it."""
    draw = random.Random(seed)
    attempt = task.attempt()

    def steps():
        while question := attempt.question:
            assert question.right
            assert all(map(question.takes, question.right))
            for answer in question.choices:
                assert question.explain(answer)
            answer = draw.choice(question.right)
            yield question, answer
            attempt.answer(answer)

    return attempt, steps()


def assert_is_a_schedule(picture, deadlines, m):
    assert picture.has_machines
    blocks = picture.blocks
    assert len({(each.slot, each.row) for each in blocks}) == len(blocks)
    for job in {each.job for each in blocks}:
        own = [each for each in blocks if each.job == job]
        assert sorted(each.row for each in own) == list(range(m))
        assert len({each.slot for each in own}) == m
        assert all(1 <= each.slot <= deadlines[job] for each in own)


def assert_ends_rightly(picture, deadlines, m):
    if counting_fits(deadlines, m):
        assert len(picture.blocks) == m * len(deadlines)
        assert_is_a_schedule(picture, deadlines, m)
    else:
        assert not picture.has_machines


def test_the_left_shift_takes_every_legal_move_and_no_other():
    kinds = Counter()
    for seed, (m, deadlines) in enumerate(CASES):
        case = instance(m, deadlines)
        due = dict(zip(case.jobs.names, deadlines, strict=True))
        held = {}
        chosen = None
        attempt, steps = play(LEFT_SHIFT.begin(case), seed)
        for question, answer in steps:
            kinds[question.kind] += 1
            assert not question.picture.has_machines
            right = set(question.right)
            loads = Counter(slot for own in held.values() for slot in own)
            k = min((slot for slot in loads if loads[slot] > m), default=None)
            left = [name for name in due if name not in held]
            if question.kind == "next-job":
                assert k is None
                assert right == {name for name in left if due[name] == min(map(due.get, left))}
                chosen = answer
            elif question.kind == "staircase":
                name = chosen if len(left) > 1 else left[0]
                assert right == {due[name] - m + 1 if due[name] >= m else NONE}
                held[name] = set(range(answer, answer + m))
            elif question.kind == "overflow":
                assert right == {k}
            elif question.kind == "shift":
                assert right == {name for name, own in held.items() if k in own and k - 1 not in own}
                held[answer] ^= {k, k - 1}
            elif question.kind in ("verdict", "fits"):
                assert right == {YES if counting_fits(deadlines, m) else NO}
            elif question.kind == "proof-slot":
                work = [sum(min(m, max(0, t - d + m)) for d in deadlines) for t in range(40)]
                assert right == {t for t in range(40) if work[t] > m * t}
                chosen = work[answer]
            elif question.kind == "proof-work":
                assert right == {chosen}
        assert sum(attempt.points().values()) == 100
        assert_ends_rightly(attempt.picture, deadlines, m)
    assert min(kinds[kind] for kind in ("shift", "chain", "proof-work", "room-before")) > 10


def test_the_fast_tests_numbers_are_those_of_the_picture():
    for seed, (m, deadlines) in enumerate(CASES):
        _, steps = play(TOPICS["fast-test"].begin(instance(m, deadlines)), seed)
        for question, answer in steps:
            loads = Counter(block.slot for block in question.picture.blocks)
            (job,) = question.picture.lines
            window = range(deadlines[job] - m + 1, deadlines[job] + 1)
            so_far = [deadlines[each] for each in {job, *(block.job for block in question.picture.blocks)}]
            expected = {
                "window-load": sum(loads[slot] for slot in window),
                "not-full": sum(loads[slot] < m for slot in window),
                "room-before": sum(m - loads[slot] for slot in range(1, window.start)),
                "fits": YES if counting_fits(so_far, m) else NO,
            }
            assert answer == expected[question.kind]


def test_any_best_set_of_late_jobs_is_right():
    for seed, (m, deadlines) in enumerate(CASES):
        case = instance(m, deadlines)
        due = dict(zip(case.jobs.names, deadlines, strict=True))
        subsets = (set(each) for size in range(len(due) + 1) for each in combinations(due, size))
        fitting = [kept for kept in subsets if counting_fits([due[name] for name in kept], m)]
        best = [kept for kept in fitting if len(kept) == len(fitting[-1])]
        late = set()
        attempt, steps = play(TOPICS["late-jobs"].begin(case), seed)
        for question, answer in steps:
            if question.kind == "late-count":
                assert answer == len(due) - len(best[0])
            elif question.kind == "late-job":
                assert set(question.right) == {
                    name for kept in best if not kept & late for name in due.keys() - kept - late
                }
                late.add(answer)
        assert {case.jobs.names[block.job] for block in attempt.picture.blocks} in best
        assert_is_a_schedule(attempt.picture, deadlines, m)


def test_every_right_way_on_two_machines_ends_at_the_bound():
    for seed in range(400):
        draw = random.Random(seed)
        pairs = [(draw.randint(1, 4), draw.randint(1, 4)) for _ in range(draw.randint(1, 6))]
        jobs = [Job(f"J{row}", lengths={"M1": a, "M2": b}) for row, (a, b) in enumerate(pairs)]
        attempt, steps = play(TOPICS["two-machines"].begin(Instance(2, jobs)), seed)
        answers = [answer for _, answer in steps]
        bound = max(*map(sum, zip(*pairs, strict=True)), *map(sum, pairs))
        blocks = attempt.picture.blocks
        cells = [(each, slot) for each in blocks for slot in range(each.slot, each.slot + each.length)]
        assert answers[0] == bound
        assert all(1 <= slot <= bound for _, slot in cells)
        assert len({(each.job, slot) for each, slot in cells}) == len(cells)
        assert len({(each.row, slot) for each, slot in cells}) == len(cells)
        assert sorted((each.job, each.row, each.length) for each in blocks) == [
            (job, machine, pair[machine]) for job, pair in enumerate(pairs) for machine in (0, 1)
        ]


@pytest.mark.parametrize(("jobs", "machines"), [(3, 2), (4, 2), (21, 20), (4, 3), (5, 3), (6, 3), (9, 5)])
def test_a_random_task_needs_a_shift_and_is_one_of_generates(jobs, machines):
    for seed in range(20):
        infeasible = bool(seed % 2)
        task = LEFT_SHIFT.task(TaskSettings(jobs, machines, seed, infeasible))
        assert any(step.kind == "shift" for step in trace(task))
        series = range(seed, 5_000_000, 100_000)
        assert task.jobs in (
            generate(jobs, machines, seed=each, infeasible=infeasible).jobs for each in series
        )


def test_a_mistake_a_hint_and_the_answer_each_cost_the_point():
    practice = Practice(LEFT_SHIFT.begin(instance(2, [2, 3, 3])))
    assert not practice.answer("B").right
    assert practice.answer("A").right
    practice.hint()
    assert practice.answer(1).right
    assert practice.reveal().startswith("Right answer: B.")
    assert practice.answer(2).right
    assert practice.progress() == "Score: 1 of 4"
