"""Every edit carries lengths, order and rooms along, and leaves the past as it was."""

from dataclasses import replace

import numpy as np
import pytest

from opij1di_gui.planner.clipboard import text_clipboard
from opij1di_gui.planner.document import day_edits, edits, machine_edits, time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.machine_edits import Revision
from opij1di_solver import Clock, InputError, Instance, Job, Machine, Schedule, solve, verify
from opij1di_solver.analysis.changes import News
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.formats.typed.typed_durations import typed_after, typed_length
from opij1di_solver.model.jobs import NAME
from opij1di_solver.rules.rooms import Room
from opij1di_solver.time.scales import scale_of
from support.clocks import set_clock

CLOCK = Clock("09:00", 5)
BLOOD = Machine("Blood", length="10 min")
DOCTOR = Machine("Doctor", length="20 min", copies=2, after={"Blood": "30 min"})
ANN = Job("Ann", lengths={"Blood": "15 min"}, pins={"Doctor": {"time": "10:00", "copy": 2}})


def clinic(doctor=DOCTOR):
    return Document.of(Instance([BLOOD, doctor], [ANN, Job("Bo")], clock=CLOCK))


def under_way(clock=CLOCK):
    """Four visits of two slots, in two rooms. The first two have begun, and one of those has ended."""
    starts = {"A": (1, 1), "B": (2, 2), "C": (3, 1), "D": (4, 2)}
    plan = {job: {"Doctor": {"slot": slot, "copy": copy}} for job, (slot, copy) in starts.items()}
    machines = [Machine("Doctor", length=2, copies=2)]
    return Document.of(
        Instance(machines, map(Job, plan), clock=clock, schedule=Schedule.from_dict(plan), now=3)
    )


def test_a_pin_holds_a_time_a_room_or_both():
    def pins(slot, copy):
        return dict(day_edits.pin(clinic(), 0, 1, slot, copy).instance.jobs[0].pins)

    assert pins(20, 1) == {"Doctor": {"time": "10:35", "copy": 1}}
    assert pins(None, 1) == {"Doctor": {"copy": 1}}
    assert pins(20, None) == {"Doctor": "10:35"}
    assert pins(None, None) == {}


def test_closing_one_room_names_the_rooms_and_opening_it_undoes_that():
    closed = day_edits.close(clinic(), 1, range(1, 7), copy=2)
    assert closed.instance.machines[1].rooms == (Room("1"), Room("2", closed=["09:00-09:30"]))
    assert day_edits.close(closed, 1, range(1, 7), closed=False, copy=2).instance.machines[1] == DOCTOR


def test_opening_one_room_of_a_closed_machine_leaves_the_other_closed():
    closed = day_edits.close(clinic(), 1, range(1, 3))
    compiled = day_edits.close(closed, 1, range(1, 3), closed=False, copy=1).instance.compiled
    assert (compiled.closures(1, 1), compiled.closures(1, 2)) == (set(), {1, 2})


def test_another_room_carries_on_the_names():
    named = clinic(replace(DOCTOR, copies=1, rooms=["Room 7", "Room 8"]))
    assert day_edits.add_copy(named, [1]).instance.machines[1].rooms[-1] == Room("Room 9")
    assert day_edits.add_copy(clinic(), [1]).instance.machines[1].copies == 3


def test_the_order_and_own_lengths_follow_a_machine_that_is_renamed_moved_or_removed():
    renamed = machine_edits.name_machines(clinic(), ["Lab", "Doctor"])
    moved = machine_edits.name_machines(renamed, ["Doctor", "Lab"]).instance
    assert (moved.machines[0].after, moved.jobs[0].lengths) == ({"Lab": "30 min"}, {"Lab": "15 min"})
    removed = machine_edits.name_machines(clinic(), ["Doctor"]).instance
    assert (removed.machines[0].after, removed.jobs[0]) == ({}, replace(ANN, lengths={}))


def test_removing_a_room_renumbers_pins_and_plans_and_tells_only_its_visitors():
    machine = Machine("X", rooms=["East", "West"])
    plan = Schedule.from_dict({"A": {"X": {"slot": 1, "copy": 1}}, "B": {"X": {"slot": 2, "copy": 2}}})
    jobs = [Job("A", pins={"X": {"slot": 1, "copy": 1}}), Job("B", pins={"X": {"copy": 2}})]
    document = Document.of(Instance([machine], jobs, schedule=plan, issued=plan))
    edited, notes = machine_edits.revise(document, [Revision(replace(machine, rooms=["West"]), 0, [1])])
    after = edited.instance
    assert [job.pins for job in after.jobs] == [{"X": 1}, {"X": {"copy": 1}}]
    assert after.schedule.to_dict() == {"A": {"X": 1}, "B": {"X": {"slot": 2, "copy": 1}}}
    assert News(Timetable(after, after.schedule)).jobs.tolist() == [True, False]
    assert notes == ["A pin to a room that is taken away is lifted for A."]


@pytest.mark.parametrize("clock", [CLOCK, None])
def test_a_room_that_was_used_is_closed_once_its_visit_has_ended(clock):
    before = under_way(clock)
    edited, notes = machine_edits.revise(before, [Revision(Machine("Doctor", length=2), 0, [0])])
    assert edited.instance.compiled.happened == before.instance.compiled.happened
    assert min(edited.instance.compiled.closures(0, 2)) == 4
    assert notes[0].startswith("Doctor 2 has been used, so it stays in the plan.")
    plan = solve(edited.instance).schedule
    assert plan.copies[:, 0].tolist() == [1, 2, 1, 1]
    assert verify(replace(edited.instance, schedule=plan)) == []


def test_a_new_length_is_for_the_visits_to_come():
    longer = day_edits.set_machines(under_way(), {0: Machine("Doctor", length=4, copies=2)})
    assert longer.instance.compiled.lengths[:, 0].tolist() == [2, 2, 4, 4]


def test_a_closure_that_rules_out_what_has_happened_says_so():
    closed = Machine("Doctor", length=2, copies=2, closed=[1])
    assert machine_edits.revise(under_way(), [Revision(closed, 0, [0, 1])]).notes == [
        "A had begun a visit at a time that is now closed. It is planned again."
    ]


def test_a_past_visit_that_ran_into_a_closure_opens_the_room_for_that_long():
    closed = day_edits.close(under_way(), 0, range(5, 9))
    longer = day_edits.set_lengths(closed, {(0, 0): "30 min"}).instance
    assert longer.compiled.happened == closed.instance.compiled.happened
    assert Rooms(longer).closed(0) == {7, 8}
    assert Rooms(longer).closed(1) == {5, 6, 7, 8}


def test_a_dropped_visit_takes_its_length_and_its_pin():
    assert day_edits.set_visits(clinic(), {0: ["Doctor"]}).instance.jobs[0].lengths == {}
    assert day_edits.set_visits(clinic(), {0: ["Blood"]}).instance.jobs[0].pins == {}


@pytest.mark.parametrize("machine", ["Blood", "Teacher", "Due date", "Group 2", "Name desk"])
def test_copies_of_a_job_keep_its_lengths(machine):
    jobs = [Job("Ann", lengths={machine: "15 min"}, info={"Phone": "1"}), Job("Bo", lengths={"Z": 2})]
    document = Document.of(Instance([machine, "Z"], jobs, clock=CLOCK))
    assert edits.duplicate(document, np.array([0])).instance.jobs[1].lengths == {machine: "15 min"}
    emptied = edits.remove(document, np.arange(2))
    text = text_clipboard.copied(document.instance.jobs, document.instance.scale)
    pasted, notes = text_clipboard.pasted(emptied, text, 0, NAME)
    assert pasted.instance.jobs[0] == jobs[0]
    assert pasted.instance.compiled.work.tolist() == document.instance.compiled.work.tolist()
    assert "Length" not in "".join(notes)


def test_without_the_clock_everything_means_the_slots_that_it_did():
    document = day_edits.close(clinic(), 1, range(1, 3), copy=1)
    after = set_clock(document, None).instance
    assert after.machines[1] == Machine(
        "Doctor", length=4, after={"Blood": 6}, rooms=[Room("1", closed=[1, 2]), Room("2")]
    )
    assert after.jobs[0] == Job("Ann", lengths={"Blood": 3}, pins={"Doctor": {"slot": 13, "copy": 2}})


def test_minutes_stay_true_when_the_slots_change():
    compiled = set_clock(clinic(), Clock("09:00", 1)).instance.compiled
    assert (compiled.lengths.tolist(), compiled.order.gaps) == ([[15, 20], [10, 20]], {(0, 1): 30})


def test_finer_slots_keep_every_rule_and_the_past_at_its_time():
    before = day_edits.issue(edits.set_deadlines(under_way(), {3: 6}))
    after = time_edits.refine(before, 1).instance
    assert after.schedule.slots[:, 0].tolist() == after.issued.slots[:, 0].tolist() == [1, 6, 11, 16]
    assert (after.compiled.machine_lengths, after.compiled.now, after.deadlines[3], verify(after)) == (
        [10],
        11,
        30,
        [],
    )


@pytest.mark.parametrize(
    ("slot", "changeover", "lengths", "gaps", "finer"),
    [
        (5, 0, [7], [], 1),
        (15, 0, [10], [30], 5),
        (5, 0, [10], [], None),
        (10, 2, [4], [], 4),
        (10, 2, [7], [], 1),
    ],
)
def test_the_finer_slot_is_the_longest_that_fits(slot, changeover, lengths, gaps, finer):
    assert time_edits.finer_slot(Clock("09:00", slot, changeover_minutes=changeover), lengths, gaps) == finer


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("15", "15 min"),
        ("15min", "15min"),
        ("1 h", "1 h"),
        ("0:20", "20 min"),
        ("3 slots", 3),
        ("1,200 min", "1200 min"),
    ],
)
def test_lengths_are_read_as_people_type_them(text, length):
    assert typed_length(text, scale_of(CLOCK)) == length


@pytest.mark.parametrize("text", ["0", "-5", "7.5", "soon", "9" * 30, "5 days", "1,200"])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError, match=text[:5]):
        typed_length(text, scale_of(CLOCK))


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("blood 30", [(0, "30")]),
        ("Blood (30 min); M1", [(0, "30 min"), (3, "")]),
        ("30 min after Blood", [(0, "30 min")]),
        ("Blood pressure, Smith, Ann + 5", [(1, ""), (2, "5")]),
        ("M1 2", [(3, "2")]),
    ],
)
def test_the_order_is_read_as_people_type_it(text, found):
    assert typed_after(text, ["Blood", "Blood pressure", "Smith, Ann", "M1"]) == found
