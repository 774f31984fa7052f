"""Circuits: the input, the verifier, the engine against an oracle, and changes by hand."""

import os
import random
import threading
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from opij1di_solver import (
    Clock,
    InputError,
    Instance,
    Job,
    Machine,
    Room,
    Schedule,
    check,
    solve,
    trace,
    verify,
)
from opij1di_solver.analysis.bounds import least_makespan
from opij1di_solver.analysis.changes import as_issued
from opij1di_solver.analysis.measuring import measured
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waves import waves
from opij1di_solver.compiled import obstacles
from opij1di_solver.editing.dropping import visits_to_drop
from opij1di_solver.editing.fitting import fitted_in
from opij1di_solver.editing.moving import Mover
from opij1di_solver.engines.shared import cp_sat
from opij1di_solver.model import aims
from opij1di_solver.model.aims import Measure
from opij1di_solver.model.instance import plain_version
from tests.support.circuits import Oracle, random_circuit

SEEDS = range(int(os.environ.get("OPIJ1DI_SEEDS", "25")))
CASES = {seed: case for seed in SEEDS if (case := random_circuit(seed))}


def exam(students=48, end=None):
    stations = [Machine(f"Station {number}", rooms=[Room("A"), Room("B")]) for number in range(1, 9)]
    jobs = [Job(f"Student {number}") for number in range(1, students + 1)]
    return Instance(stations, jobs, clock=Clock("09:00", 10, end=end), circuit=True)


def issued(case):
    plan = solve(case).schedule
    return replace(case, schedule=plan, issued=as_issued(case, plan))


def with_a_room_closed(case, period):
    station = replace(case.machines[2], rooms=[Room("A", closed=[period]), Room("B")])
    return replace(case, machines=[*case.machines[:2], station, *case.machines[3:]])


def small(*jobs, copies=1, **rest):
    return Instance([Machine(name, copies=copies) for name in "XYZ"], jobs, circuit=True, **rest)


def table(case, *rows, copies=None):
    return Schedule(case.jobs.names, case.machine_names, rows, copies=copies)


def faults(case, schedule):
    return [each for each in verify(case, schedule) if each.kind != "late"]


def shape(result):
    return [(wave.first, wave.copy, len(wave.seats)) for wave in waves(result.timetable)]


@pytest.fixture
def without_cp_sat(monkeypatch):
    monkeypatch.setattr(cp_sat, "run_cp_sat", lambda *_: pytest.fail("this should need no search"))


@pytest.mark.parametrize(("seed", "case"), CASES.items(), ids=map(str, CASES))
def test_the_engine_agrees_with_the_oracle(seed, case):
    dice = random.Random(seed)
    minimize = dice.choice(list(aims.REPAIRS))
    prefer = dice.choice(["earliest", "latest", "least-waiting"])
    if case.issued and dice.random() < 0.7:
        prefer = "fewest-changes"
    oracle = Oracle(case)
    least = oracle.least(oracle.lateness(minimize))
    if least is None:
        with pytest.raises(InputError, match="leave no complete schedule"):
            solve(case)
        return

    result = solve(case, minimize=minimize, prefer=prefer, time_limit=60)
    assert faults(case, result.schedule) == []
    assert (result.measures.cost(minimize), result.optimal) == (least, True)
    assert result.status == check(case).status == ("infeasible" if least else "feasible")
    assert least_makespan(case) <= result.measures.makespan
    for conflict in result.conflicts:
        alone = Oracle(case, conflict.rows.tolist())
        assert alone.least(alone.lateness("late-jobs")) > 0

    if prefer == "fewest-changes":
        fewest = [oracle.least(each) for each in oracle.changes()]
        assert [result.measures.changed_jobs, result.measures.changes] == fewest
        assert result.layout.optimal
    elif not least:
        measure = aims.LAYOUTS[prefer].measures[0]
        expressions = {
            Measure.MAKESPAN: oracle.makespan,
            Measure.WAITING: oracle.waiting,
            Measure.EARLINESS: oracle.earliness,
        }
        assert measured(measure, result.timetable) == oracle.least(expressions[measure]())
        assert (result.layout.bound or 0) <= measured(measure, result.timetable)
        assert result.layout.optimal or measure is Measure.WAITING


@pytest.mark.parametrize("case", CASES.values(), ids=map(str, CASES))
def test_a_move_by_hand_is_refused_exactly_when_it_breaks_the_plan(case):
    try:
        result = solve(case, time_limit=0)
    except InputError:
        return
    assert faults(case, result.schedule) == []
    assert faults(case, replace(result.schedule, copies=None)) == []
    mover = Mover(case, result.schedule)
    last_allowed = np.maximum(case.deadlines, result.finishes)
    slots = range(1, result.measures.makespan + 4)
    for job, slot, copy in product(range(len(case.jobs)), slots, range(1, case.rounds.copies + 1)):
        machine = slot % len(case.machines)
        chain = mover.chain(job, machine, slot, copy)
        assert chain.moves[0] == (job, machine, slot, copy)
        moved = mover.applied(chain)
        is_fine = not faults(case, moved) and (Timetable(case, moved).finishes <= last_allowed).all()
        moves_the_past = any((each.job, each.machine) in case.compiled.happened for each in chain.moves)
        assert (chain.objection is None) == (is_fine and not moves_the_past)


@pytest.mark.parametrize(
    ("machine", "job", "message"),
    [
        ({"length": 2}, {}, r"machine 1 \(.X.\).*takes 2 slots where .Y. takes 1 slot"),
        ({"copies": 2}, {}, r"machine 1 \(.X.\).*has 2 where .Y. has 1"),
        ({"position": "first"}, {}, r"machine 1 \(.X.\).*first or last"),
        ({"after": {"Y": 0}}, {}, r"machine 1 \(.X.\).*wait for another"),
        ({}, {"visits": ["X", "Z"]}, r"job 1 \(.A.\).*skips .Y."),
        ({}, {"lengths": {"Z": 3}}, r"job 1 \(.A.\).*takes 3 slots on .Z., not 1 slot"),
    ],
)
def test_what_a_circuit_cannot_have_is_named(machine, job, message):
    with pytest.raises(InputError, match=message):
        Instance([Machine("X", **machine), "Y", "Z"], [Job("A", **job)], circuit=True)


def test_pins_that_leave_no_schedule_are_input_errors():
    with pytest.raises(InputError, match=r"pinned to copy 1 of .X. and to copy 2 of .Y."):
        small(Job("A", pins={"X": {"copy": 1}, "Y": {"copy": 2}}), copies=2)
    with pytest.raises(InputError, match="pins of A leave no complete schedule"):
        solve(small(Job("A", pins={"X": 1, "Y": 3})))
    with pytest.raises(InputError, match="pins of A and C leave no complete schedule"):
        check(small(Job("A", pins={"X": 1}), Job("B", pins={"X": 9}), Job("C", arrival=2, pins={"X": 2})))


@pytest.mark.parametrize(
    ("second", "copies", "words"),
    [
        ([4, 6, 5], None, "goes from X to Z, and in the circuit Y comes next"),
        ([4, 5, 7], None, "is idle in slot 6"),
        ([4, 5, 6], [[1, 1, 1], [1, 1, 2]], "changes from circuit 1 to circuit 2 in slot 6"),
        ([2, 3, 4], [[1, 1, 1], [1, 1, 1]], "Two waves of one circuit overlap"),
    ],
)
def test_the_verifier_names_each_fault(second, copies, words):
    case = small(Job("A"), Job("B"), copies=2)
    (fault,) = verify(case, table(case, [1, 2, 3], second, copies=copies))
    assert fault.kind == "circuit"
    assert words in fault.message


def test_visits_that_name_no_copy_are_given_the_benefit_of_the_doubt():
    case = small(Job("A"), Job("B"), Job("C"), copies=2)
    assert verify(case, table(case, [1, 2, 3], [2, 3, 4], [4, 5, 6])) == []
    only_one_said = [[0, 0, 0], [0, 0, 1], [0, 0, 0]]
    assert verify(case, table(case, [1, 2, 3], [2, 3, 4], [4, 5, 6], copies=only_one_said)) == []
    assert {each.kind for each in verify(case, table(case, [1, 2, 3], [2, 3, 4], [3, 4, 5]))} == {"circuit"}


@pytest.mark.usefixtures("without_cp_sat")
@pytest.mark.parametrize("prefer", [None, "earliest"])
def test_the_exam_has_full_waves_that_begin_together(prefer):
    result = solve(exam(), prefer=prefer)
    assert shape(result) == [(first, copy, 8) for first in (1, 9, 17) for copy in (1, 2)]
    assert [wave.number for wave in waves(result.timetable)] == [1, 1, 2, 2, 3, 3]
    assert waves(result.timetable)[0].seats == tuple((row, row) for row in range(8))
    assert result.layout.optimal


@pytest.mark.usefixtures("without_cp_sat")
def test_too_few_seats_are_counted():
    result = solve(exam(end="12:00"))
    assert [each.message for each in result.conflicts] == [
        "48 jobs need a place in a wave by 12:00, and there is room for 32."
    ]
    assert (result.measures.late_jobs, result.optimal) == (16, True)


def test_a_clash_that_counting_misses_names_only_the_jobs_that_make_it():
    case = small(Job("Far", 20), Job("A", 3), Job("Free"), Job("B", 4, arrival=2), Job("Soon", 9))
    for verdict in (check(case), solve(case)):
        assert [(each.kind, each.jobs) for each in verdict.conflicts] == [("rules", ("A", "B"))]


def test_a_job_that_fits_no_wave_is_named():
    (conflict,) = check(small(Job("A", 5, away=[3]), Job("B", 9))).conflicts
    assert (conflict.kind, conflict.jobs) == ("too-short", ("A",))


@pytest.mark.usefixtures("without_cp_sat")
@pytest.mark.parametrize("now", [1, 3])
def test_nobody_moves_when_a_student_is_ill(now):
    case = issued(exam())
    result = solve(
        replace(case, jobs=list(case.jobs)[1:], schedule=case.schedule if now > 1 else None, now=now)
    )
    assert result.measures.changed_jobs == 0


def test_a_room_that_opens_late_sends_two_to_another_wave():
    result = solve(with_a_room_closed(issued(exam()), "09:00-09:20"))
    assert (result.measures.changed_jobs, result.layout.optimal) == (2, True)
    assert [size for *_, size in shape(result)] == [6, 8, 8, 8, 8, 8, 2]


def test_a_free_seat_in_the_same_wave_comes_before_an_earlier_one():
    case = issued(exam())
    present = [job for job in case.jobs if job.name not in ("Student 1", "Student 48")]
    result = solve(with_a_room_closed(replace(case, jobs=present), "11:40-11:50"))
    assert result.measures.changed_jobs == 1
    assert [size for *_, size in shape(result)] == [7, 8, 8, 8, 7, 8]


def test_the_rule_yields_only_for_those_whom_a_closure_stops_mid_round():
    case = replace(with_a_room_closed(issued(exam()), "09:40-10:00"), now="09:30")
    result = solve(case)
    assert len(case.rounds.broken) == 2
    assert verify(case, result.schedule) == []
    assert (result.measures.changed_jobs, result.measures.changes) == (2, 2)


def test_a_closure_mid_round_that_leaves_too_little_time_is_counted():
    case = replace(with_a_room_closed(issued(exam(end="13:00")), "09:40-10:00"), now="09:30")
    (conflict,) = check(case).conflicts
    assert (conflict.machine, conflict.needed, conflict.available) == ("Station 3", 42, 40)


def test_a_past_that_names_no_copies_is_read_so_that_it_holds_if_it_can():
    def begun(closed):
        rooms = [Room("A"), Room("B", closed=[closed])]
        machines = [Machine("X", length=2, rooms=rooms), Machine("Y", length=2, copies=2)]
        case = Instance(machines, [Job("First"), Job("Second")], circuit=True)
        return replace(case, schedule=table(case, [1, 3], [2, 4]), now=3)

    case = begun(closed=3)
    result = solve(case)
    assert verify(case, result.schedule) == []
    assert result.schedule.copies[:, 0].tolist() == [2, 1]

    overlapped = begun(closed=2)  # Both were in room A, then. That has happened, so it is not refused.
    result = solve(overlapped)
    assert result.schedule.slots[:, 0].tolist() == [1, 2]
    assert verify(overlapped, result.schedule) == []


def test_a_new_student_is_fitted_in_with_nobody_moved():
    case = issued(exam(students=47, end="13:00"))
    one_more = replace(case, jobs=[*case.jobs, Job("New")])
    plan = fitted_in(one_more, case.schedule.arranged(one_more.jobs.names, one_more.machine_names))
    assert verify(one_more, plan) == []
    assert plan.arranged(case.jobs.names, case.machine_names) == case.schedule
    two_more = replace(case, jobs=[*one_more.jobs, Job("Newer")])
    assert fitted_in(two_more, plan.arranged(two_more.jobs.names, two_more.machine_names)) is None


def test_a_drag_trades_seats_or_opens_a_wave():
    case = small(Job("A"), Job("B"))
    mover = Mover(case, table(case, [1, 2, 3], [3, 1, 2]))
    assert mover.applied(mover.chain(0, 0, 3)).slots.tolist() == [[3, 1, 2], [1, 2, 3]]
    assert mover.applied(mover.chain(0, 1, 9)).slots.tolist() == [[8, 9, 10], [3, 1, 2]]
    assert mover.applied(mover.chain(0, 1, 4)).slots.tolist() == [[6, 4, 5], [3, 1, 2]]
    slow = Instance([Machine(name, length=2) for name in "XY"], case.jobs, circuit=True)
    assert Mover(slow, solve(slow).schedule).chain(0, 0, 2).objection[1] is obstacles.OUT_OF_STEP


def test_a_search_that_is_stopped_has_reported_a_valid_plan():
    case = with_a_room_closed(issued(exam()), "09:00-09:20")
    stop = threading.Event()
    reports = []
    result = solve(case, stop=stop, on_progress=lambda report: (reports.append(report), stop.set()))
    assert verify(case, reports[0].schedule) == verify(case, result.schedule) == []


def test_far_deadlines_and_empty_lists_are_planned_and_too_many_visits_are_refused():
    assert solve(small(Job("A", 10**9), Job("B", 5)), prefer="latest").finishes.tolist() == [10**9, 5]
    assert solve(small()).status == "feasible"
    with pytest.raises(InputError, match="this needs a search"):
        solve(Instance(1000, [Job(str(number)) for number in range(201)], circuit=True))


def test_the_textbook_knows_no_circuit():
    case = exam(students=17)
    assert not plain_version(case).features
    assert least_makespan(case) == 16
    assert visits_to_drop(case, time_limit=1) is None
    with pytest.raises(InputError, match="circuit"):
        trace(case)
