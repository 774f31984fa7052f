"""An edit that leaves an issued plan valid moves nobody, and a better plan is only offered."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from opij1di_gui.app.workers import remote
from opij1di_gui.planner.document import day_edits, edits, time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning import better_plan
from opij1di_gui.planner.planning.planning import plan
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME
from opij1di_solver import Clock, InputError, Instance, Job, Machine, Schedule, load, verify
from opij1di_solver.analysis.changes import News
from opij1di_solver.model import jobs as fields
from support.clocks import set_clock

pytestmark = pytest.mark.usefixtures("solved_here")

CLOCK = Clock("08:00", 5, end="12:00")
MACHINES = [Machine("Blood", length="10 min"), Machine("Doctor", length="10 min", position="last")]


def planned(document):
    return plan(document, stop=bool, report=lambda _: None, seconds=1)


def issued(instance):
    return day_edits.issue(planned(Document.of(instance)).document)


def in_turn(deadlines):
    """A clinic that sees A, B, C, … every 10 minutes, whatever their deadlines."""
    jobs = [Job(chr(ord("A") + row), due) for row, due in enumerate(deadlines)]
    slots = {job.name: {"Blood": 1 + 2 * row, "Doctor": 3 + 2 * row} for row, job in enumerate(jobs)}
    return Instance(MACHINES, jobs, clock=CLOCK, schedule=Schedule.from_dict(slots))


def overbooked_600():
    """Seen in the order of the list, which leaves many more late than need be."""
    deadlines = np.random.default_rng(1).integers(100, 500, 600).tolist()
    jobs = [Job(f"Person {row}", due, arrival=1 + row % 3) for row, due in enumerate(deadlines)]
    slots = {job.name: {"M1": row + 1, "M2": row + 2} for row, job in enumerate(jobs)}
    return Instance(2, jobs, schedule=Schedule.from_dict(slots))


def times(outcome):
    """When each job, known by its id, begins each visit."""
    scale = outcome.instance.scale
    by_job = zip(outcome.document.ids.tolist(), outcome.result.timetable.by_job(), strict=True)
    return {job: [scale.shown(visit.first) for visit in own] for job, own in by_job}


def with_a_note(document):
    machine = replace(document.instance.machines[0], info={"Location": "Lab"})
    return day_edits.set_machines(document, {0: machine})


EDITS = {
    "rename": lambda document: edits.fill(document, fields.NAME, 0, ["Ann"]),
    "note": with_a_note,
    "weight": lambda document: edits.fill(document, fields.WEIGHT, 3, ["9"]),
    "later deadline": lambda document: edits.fill(document, fields.DEADLINE, 0, ["11:00"]),
    "earlier deadline": lambda document: edits.fill(document, fields.DEADLINE, 1, ["08:20"]),
    "removed job": lambda document: edits.remove(document, np.array([0])),
    "sorted": lambda document: edits.reorder(document, np.array([3, 2, 1, 0])),
    "added room": lambda document: day_edits.add_copy(document, [0, 1]),
    "new job": edits.add_jobs,
    "new job with no room": lambda document: edits.insert(
        document, 0, Instance(1, [Job("New", "08:20")], clock=CLOCK).jobs
    ),
    "earlier start": lambda document: set_clock(document, replace(CLOCK, start="07:30")),
    "finer slots": lambda document: time_edits.refine(document, 1),
    "later end": lambda document: set_clock(document, replace(CLOCK, end="13:00")),
    "now": lambda document: day_edits.set_now(document, "08:10"),
}


@pytest.mark.parametrize("edit", EDITS)
def test_no_edit_moves_anybody_in_an_overbooked_plan(edit):
    document = issued(in_turn(["09:00", "09:00", "08:20", "08:20"]))
    before = times(planned(document))
    outcome = planned(EDITS[edit](document))
    after = times(outcome)
    assert all(after[job] == before[job] for job in after.keys() & before.keys())
    assert {each.kind for each in verify(outcome.instance)} <= {"late"}
    assert outcome.dropped is None


def test_a_newcomer_follows_its_own_rules_and_the_others_stay():
    added = planned(edits.add_jobs(issued(in_turn([None, None]))))
    jobs = added.instance.jobs.with_rules({2: {"arrival": "10:00"}})
    outcome = planned(added.document.changed(jobs=jobs))
    assert outcome.changed.tolist() == [False, False, True]
    assert verify(outcome.instance) == []


def test_those_who_had_to_move_go_back_once_they_can():
    document = issued(in_turn([None, None, None]))
    closed = planned(day_edits.close(day_edits.close(document, 1, range(3, 5)), 1, range(7, 9)))
    assert closed.changed.tolist() == [True, False, True]
    opened = planned(day_edits.close(closed.document, 1, range(3, 5), closed=False))
    assert opened.changed.tolist() == [False, False, True]


def test_the_better_plan_outlives_the_next_edit():
    outcome = planned(edits.set_deadlines(issued(in_turn([None, None, None])), {2: 4}))
    taken = planned(better_plan.with_better_plan(outcome))
    renamed = planned(EDITS["rename"](taken.document))
    assert times(renamed) == times(taken) != times(outcome)


def test_a_plan_is_kept_though_no_better_one_can_be_looked_for(monkeypatch):
    def refuse(*_, **__):
        raise InputError("too large")

    document = issued(in_turn(["08:20", "08:20"]))
    monkeypatch.setattr(remote, "call", refuse)
    assert times(planned(EDITS["rename"](document))) == times(planned(document))


def test_a_needlessly_late_job_is_told_and_the_better_plan_is_one_step(app):
    app.open(in_turn([None, None, None]))
    app.window.commands["issue"].trigger()
    kept = app.plan
    app.click_cell(2, DEADLINE)
    app.type("08:20\n")
    assert (app.headline, app.plan) == ("1 of 3 people will be late: C, by 20 min.", kept)
    assert "All could fit" in app.window.verdict.reason.text()
    strip = app.window.notice
    assert strip.text.text().endswith("A better plan has everybody on time, and moves 2 people.")

    steps = app.session.undo.count()
    app.click(strip.offer)
    assert (app.headline, app.session.undo.count()) == ("All 3 people fit.", steps + 1)
    assert [job for job in kept if app.plan[job] != kept[job]] == ["A", "C"]
    assert "better" not in strip.posted
    app.table.setFocus()
    app.press("Ctrl+Z")
    assert (app.plan, strip.isVisible()) == (kept, True)


def test_renaming_one_of_an_overbooked_600_moves_nobody(app, person, tmp_path, monkeypatch):
    may_search = threading.Event()
    call = remote.call

    def held_back(function, *arguments, stop, **options):
        if "time_limit" in options:
            while not (stop() or may_search.wait(0.005)):
                pass
            options["time_limit"] = 1
        return call(function, *arguments, stop=stop, **options)

    def shown_slots():
        app.qtbot.waitUntil(lambda: app.session.outcome is not None)
        assert not app.chart.stale
        return app.session.outcome.result.schedule.slots.tolist()

    monkeypatch.setattr(remote, "call", held_back)
    day = overbooked_600()
    told = day.schedule.slots.tolist()
    app.session.open(replace(day, issued=day.schedule))
    app.click_cell(0, NAME)
    app.type("Renamed\n")
    assert shown_slots() == told
    assert app.session.outcome.searching

    person.paths += [tmp_path / "plan.json"] * 2
    app.press("Ctrl+S")
    assert load(tmp_path / "plan.json").schedule.slots.tolist() == told
    person.paths.insert(0, tmp_path / "plan.xlsx")
    app.export("xlsx")
    assert load(tmp_path / "plan.xlsx").schedule.slots.tolist() == told
    may_search.set()
    app.window.commands["open"].trigger()
    outcome = app.settle()
    assert (shown_slots(), np.flatnonzero(outcome.changed).tolist()) == (told, [0])

    strip = app.window.notice
    offer = strip.text.text()
    app.click(strip.offer)
    taken = app.settle()
    late = taken.result.measures.late_jobs
    assert offer.endswith(
        f"has {late} late jobs in place of {outcome.result.measures.late_jobs}, "
        f"and moves {News(taken.result.timetable).moved.sum()} jobs."
    )
