"""Sorting, exporting and previewing never change a plan, even one that a longer search could better."""

import random

import pytest

from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME, WHEN
from opij1di_solver import Calendar, Clock, Instance, Job, Machine

pytestmark = pytest.mark.usefixtures("solved_here")


def overbooked_lab():
    draw = random.Random(1)
    rigs = [Machine(f"Rig {n}", length=n) for n in (1, 2, 3)]
    names = [rig.name for rig in rigs]
    jobs = [Job(f"S{n}", draw.randint(6, 14), visits=draw.sample(names, 2)) for n in range(9)]
    return Instance(rigs, jobs, calendar=Calendar("2027-03-01"))


def evening_with_a_waiting_list():
    draw = random.Random(1)
    jobs = [Job(f"P{n}", wishes=draw.sample(["Art", "Maths", "Music"], 2)) for n in range(9)]
    return Instance(
        ["Art", "Maths", "Music"], jobs, clock=Clock("17:00", 10, end="17:40", days=["2027-03-02"])
    )


@pytest.mark.parametrize("make", [overbooked_lab, evening_with_a_waiting_list])
def test_sorting_exporting_and_previewing_leave_everybody_their_times(app, person, tmp_path, make):
    app.open(make())
    plan = app.plan
    for column in (WHEN, DEADLINE, NAME, NAME):
        app.table.sort_by(column)
        assert app.plan == plan

    if app.window.verdict.fixes.isVisible():
        app.click(app.window.verdict.fixes)
        app.qtbot.waitUntil(lambda: app.session.preview is not None)
        app.press("Esc")
    for step in app.window.handout.steps:
        app.hand_out(step)
    person.paths.append(tmp_path / "plan.xlsx")
    app.export("xlsx")
    assert (app.plan, (tmp_path / "plan.xlsx").exists()) == (plan, True)
