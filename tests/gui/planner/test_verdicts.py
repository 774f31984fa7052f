"""What the verdict, the notices and the status bar say."""

import time
from dataclasses import replace

import pytest

from opij1di_gui.app.workers import remote
from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.ui.jobs.job_model import NAME, STATUS
from opij1di_solver import Clock, Instance, Job, Machine, Schedule, Settings
from support.clocks import set_clock

EARLIEST = Settings(prefer="earliest")


def shop(**fields):
    """Its least makespan is 5."""
    jobs = [Job("A", lengths={"M1": 3, "M2": 2}), Job("B", lengths={"M1": 2, "M2": 3})]
    return Instance(2, jobs, settings=EARLIEST, **fields)


def slow_plan():
    return Schedule.from_dict({"A": {"M1": 1, "M2": 4}, "B": {"M1": 6, "M2": 8}})


def test_with_a_clock_every_figure_is_in_minutes(app):
    clock = Clock("08:00", 10, breaks=["08:20-08:35"])
    plan = Schedule.from_dict({"A": {"X": 1, "Y": 4}})
    app.open(Instance([Machine("X", length="20 min"), "Y"], [Job("A", "08:30")], clock=clock, schedule=plan))
    assert app.settle().figures == [
        "Late: 1",
        "Worst delay: 25 min",
        "Total delay: 25 min",
        "Done by: 08:55",
        "Waiting: 10 min",
        "Longest stay: 55 min",
    ]
    assert app.headline == "1 of 1 person will be late: A, by 25 min."
    assert "slot" not in app.window.verdict.reason.text() + app.column(STATUS)[0]
    assert app.window.minimumSizeHint().width() <= 1280


@pytest.mark.parametrize(
    "jobs",
    [
        [Job("A", "08:10")],
        [Job("A", "08:20", arrival="08:10")],
        [Job(name, "08:20") for name in "ABC"],
        [Job(name, "08:30", arrival="08:10") for name in "ABC"],
    ],
)
def test_with_a_clock_why_not_counts_no_slots(app, jobs):
    app.open(Instance(2, jobs, clock=Clock("08:00", 10)))
    assert app.session.outcome.result.conflicts
    assert "slot" not in app.window.verdict.reason.text()


def test_a_shop_with_no_deadlines_is_told_its_makespan(app, person, tmp_path):
    app.window.commands["example-open-shop"].trigger()
    said = ("The makespan is 32 slots.", "That is proven best. 6 jobs on 5 machines, with no deadlines.")
    assert (app.headline, app.window.verdict.reason.text()) == said
    assert "Late" not in app.window.measures.text()
    assert not app.window.plan.afresh.isVisible()
    person.paths += [tmp_path / "shop.json"] * 2
    app.press("Ctrl+S", "Ctrl+O")
    assert (app.headline, app.window.verdict.reason.text()) == said
    app.window.commands["issue"].trigger()
    app.click_cell(0, NAME)
    app.type("Z\n")
    assert (app.headline, app.window.verdict.reason.text()) == said


def test_a_saved_plan_that_ends_later_than_it_must_is_kept_and_a_better_one_offered(app):
    app.open(shop(schedule=slow_plan()))
    assert app.headline == "The makespan is 10 slots."
    assert "at most 5 slots could be saved" in app.window.verdict.reason.text()
    assert "is done 5 slots sooner" in app.window.notice.text.text()
    app.click(app.window.notice.offer)
    assert app.headline == "The makespan is 5 slots."
    assert "That is proven best" in app.window.verdict.reason.text()


def test_after_stop_the_bound_is_told_and_the_search_can_go_on(app, monkeypatch):
    def stuck(solve, case, stop, on_progress, **_):
        on_progress(first := solve(replace(case, schedule=slow_plan())))
        while not stop():
            time.sleep(0.005)
        return first

    with monkeypatch.context() as patch:
        patch.setattr(remote, "call", stuck)
        app.session.open(shop())
        app.qtbot.waitUntil(app.window.verdict.stop.isVisible)
        app.click(app.window.verdict.stop)
    assert "at most 5 slots could be saved" in app.window.verdict.reason.text()
    app.click(app.window.plan.afresh)
    assert (app.headline, app.window.plan.afresh.isVisible()) == ("The makespan is 5 slots.", False)


@pytest.mark.filterwarnings("ignore::opij1di_solver.InputWarning")
def test_rounded_minutes_are_told_once_for_each_clock(app):
    notice = app.window.notice
    app.open(Instance([Machine("X", length="7 min")], [Job("A")], clock=Clock("08:00", 5)))
    assert notice.isVisible()
    assert notice.text.text() == "Minutes were rounded up to whole time steps: 7 min at X to 10 min."
    app.window.panel.apply("", edits.add_jobs)
    app.settle()
    assert not notice.isVisible()
    app.window.panel.apply("", lambda document: set_clock(document, Clock("08:00", 4)))
    app.settle()
    assert notice.isVisible()
    assert notice.text.text().endswith("7 min at X to 8 min.")


def test_pins_that_leave_no_schedule_are_told_and_can_be_undone(app):
    app.open(Instance([Machine("Desk", length=2, position="first"), "Doctor"], [Job("A")]))
    before = app.plan
    app.window.panel.apply("Pin", lambda document: day_edits.pin(document, 0, 1, 2))
    app.qtbot.waitUntil(app.window.verdict.undo.isVisible, timeout=60_000)
    assert app.window.verdict.headline.text() == "There is no plan."
    assert app.window.verdict.reason.text().startswith("The pins of A leave no complete schedule")
    app.click(app.window.verdict.undo)
    assert (app.plan, app.window.verdict.undo.isVisible()) == (before, False)


def test_a_file_whose_pins_leave_no_schedule_can_be_freed_of_them(app):
    machines = [Machine("Desk", length=2, position="first"), "Doctor"]
    app.session.open(Instance(machines, [Job("A", pins={"Doctor": 2})]))
    app.qtbot.waitUntil(app.window.verdict.unpin.isVisible, timeout=60_000)
    assert (app.chart.scene, app.window.verdict.undo.isVisible()) == (None, False)
    app.click_cell(0, NAME)
    app.click(app.window.verdict.unpin)
    assert app.plan == {"A": {"Desk": 1, "Doctor": 3}}
