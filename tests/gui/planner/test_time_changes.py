"""Telling time in another way keeps each rule's meaning, or says that it is lost."""

from dataclasses import replace
from itertools import permutations

import pytest

from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.time_edits import change_timing
from opij1di_solver import Clock, InputError, Instance, Job, Machine, solve, verify
from opij1di_solver.analysis.changes import News
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.model.timing import Timing
from opij1di_solver.time.calendar import Calendar

MON, TUE, WED, THU = (f"2027-03-0{day}" for day in (1, 2, 3, 4))
HOURS = Clock("17:00", 10, end="19:00")
EVENINGS = replace(HOURS, days=[TUE, THU])
CALENDAR = Calendar(MON)
TIMINGS = {
    "slots": Timing(),
    "clock": Timing(HOURS),
    "one date": Timing(replace(HOURS, days=[TUE])),
    "evenings": Timing(EVENINGS),
    "calendar": Timing(calendar=CALENDAR),
}


def solved(instance):
    return Document.of(replace(instance, schedule=solve(instance).schedule))


def evenings():
    jobs = [
        Job("A", "18:00", days=[THU], pins={"Art": f"{THU} 17:20"}),
        Job("B", f"{TUE} 18:30", arrival="17:30", away=[f"{TUE} 17:40-17:50"]),
        Job("C", 15, away=[13]),
    ]
    return solved(Instance([Machine("Art", closed=[f"{THU} 18:00-19:00"]), "Maths"], jobs, clock=EVENINGS))


def times(instance):
    return [
        [instance.scale.stored(slot) if slot else None for slot in row]
        for row in instance.schedule.slots.tolist()
    ]


@pytest.mark.parametrize(("old", "new"), list(permutations(TIMINGS, 2)))
def test_each_rule_outlives_any_switch_or_is_named_as_lost(old, new):
    scale = TIMINGS[old].scale
    job = Job(
        "A",
        scale.stored_end(9),
        arrival=scale.stored(2),
        away=scale.stored_periods(4, 4),
        pins={"M2": scale.stored(3)},
        lengths={"M1": scale.stored_length(2)},
    )
    machines = [Machine("M1", closed=scale.stored_periods(5, 5)), "M2"]
    document = day_edits.issue(solved(Instance(machines, [job], **TIMINGS[old]._asdict())))
    change = change_timing(document, TIMINGS[new])
    after = change.document.instance
    lost = " ".join(change.lost)
    own = after.jobs[0]
    assert (Timing.of(after), after.compiled.length(0, 0)) == (TIMINGS[new], 2)
    assert bool(own.pins) != ("1 pin" in lost)
    assert (own.deadline is not None, own.arrival != 1, bool(own.away), bool(after.machines[0].closed)) == (
        True,
    ) * 4
    assert after.issued is not None
    assert change.converted
    result = solve(after)
    assert [each.kind for each in verify(after, result.schedule)] == ["late"] * result.measures.late_jobs


def test_an_earlier_evening_moves_nothing():
    before = day_edits.issue(evenings())
    change = change_timing(before, Timing(replace(HOURS, days=[MON, TUE, THU])))
    after = change.document.instance
    assert times(after) == times(before.instance)
    assert (after.jobs[2].deadline, after.jobs[2].away) == (f"{THU} 17:30", (f"{THU} 17:00-17:10",))
    assert not News(Timetable(after, after.schedule)).jobs.any()
    assert change.lost == []


def test_an_evening_that_is_taken_away_names_what_goes_with_it():
    change = change_timing(day_edits.issue(evenings()), Timing(replace(HOURS, days=[TUE])))
    pin, issued, place = change.lost
    assert pin == "1 pin: A (Thu 4 Mar 17:20)."
    assert ("must be told again: A" in issued, "The place of A" in place) == (True, True)
    assert times(change.document.instance)[0] == [None, None]
    assert change.document.instance.jobs[0].days == (THU,)


def test_slots_keep_who_can_come_when():
    before = evenings().instance
    change = change_timing(evenings(), Timing())
    after = change.document.instance
    assert after.deadlines.tolist() == before.deadlines.tolist() == [18, 9, 15]
    assert (after.compiled.arrivals, after.compiled.away, after.compiled.pins) == (
        before.compiled.arrivals,
        before.compiled.away,
        before.compiled.pins,
    )
    assert change.lost == ["The rule that each job or group comes on just one of the days."]


def test_a_clock_with_no_date_keeps_the_first_day():
    change = change_timing(evenings(), Timing(HOURS))
    assert change.document.instance.jobs[1] == Job("B", "18:30", arrival="17:30", away=["17:40-17:50"])
    assert [text.split(":")[0] for text in change.lost] == [
        "1 deadline",
        "1 time away",
        "1 pin",
        "1 choice of dates",
        "1 closure",
    ]


def test_a_pin_and_now_gain_their_date():
    instance = Instance(1, [Job("A", pins={"M1": "17:30"})], clock=replace(HOURS, days=[TUE]), now="17:10")
    after = change_timing(solved(instance), Timing(replace(HOURS, days=[MON, TUE]))).document.instance
    assert (after.jobs[0].pins["M1"], after.now) == (f"{TUE} 17:30", f"{TUE} 17:10")


def test_a_holiday_moves_no_deadline_and_frees_only_its_own_day():
    before = solved(Instance(1, [Job("A", 1), Job("B", 2), Job("C", 3)], calendar=CALENDAR))
    after = change_timing(before, Timing(calendar=Calendar(MON, holidays=[TUE]))).document.instance
    assert (after.deadlines.tolist(), times(after)) == ([1, 1, 2], [[MON], [None], [WED]])


def test_a_holiday_cannot_undo_the_past():
    before = day_edits.set_now(solved(Instance(1, [Job("A", 1), Job("B", 2)], calendar=CALENDAR)), WED)
    with pytest.raises(InputError, match="has happened"):
        change_timing(before, Timing(calendar=Calendar(MON, holidays=[TUE])))


def test_a_deadline_past_the_end_lengthens_only_the_last_evening():
    after = edits.set_deadlines(solved(Instance(1, [Job("A"), Job("B")], clock=EVENINGS)), {0: 26}).instance
    assert ([hours.end for _, hours in after.clock.by_date], after.deadlines.tolist()) == (
        ["19:00", "19:20"],
        [26, 24],
    )


def test_a_calendar_cannot_keep_the_issued_times_of_day():
    change = change_timing(day_edits.issue(evenings()), Timing(calendar=CALENDAR))
    assert "The issued times of 3 jobs, which must be told again: A, B and C." in change.lost
