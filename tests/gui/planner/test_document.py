"""Whose the schedule is, through edits and plans, with no window."""

from dataclasses import replace

import pytest

from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.document.document import Document, Standing
from opij1di_gui.planner.planning.outcome import Dropped
from opij1di_gui.planner.planning.planning import plan
from opij1di_solver import Schedule
from support.instances import instance

BY_HAND = Schedule.from_dict({"A": {"M1": 1}, "B": {"M1": 3}})


def planned(document):
    return plan(document, stop=bool, report=lambda _: None)


@pytest.fixture
def solved():
    return planned(Document.of(instance(1, [2, 4]))).document


def test_an_opened_schedule_is_the_users_unless_the_solver_comes_to_the_same(solved):
    assert planned(Document.of(solved.instance)).document.standing is Standing.SOLVED
    opened = planned(Document.of(replace(solved.instance, schedule=BY_HAND))).document
    assert (opened.standing, opened.instance.schedule) == (Standing.ARRANGED, BY_HAND)


def test_an_edit_outdates_the_solvers_schedule_and_a_new_title_does_not(solved):
    assert edits.set_title(solved, "Monday").standing is Standing.SOLVED
    edited = edits.set_deadlines(solved, {1: 6})
    assert edited.standing is Standing.OUTDATED
    assert planned(edited).result.finishes.tolist() == [2, 6]


def test_the_users_schedule_outlives_an_edit_until_it_makes_a_job_needlessly_late(solved):
    relaxed = edits.set_deadlines(solved.arranged(BY_HAND), {1: 6})
    assert relaxed.standing is Standing.ARRANGED_THEN_EDITED
    kept = planned(relaxed).document
    assert (kept.standing, kept.instance.schedule) == (Standing.ARRANGED, BY_HAND)
    tightened = planned(edits.set_deadlines(kept, {1: 2}))
    assert (tightened.document.standing, tightened.dropped) == (Standing.SOLVED, Dropped.NEEDLESSLY_LATE)


def test_an_issued_plan_is_the_users_once_it_is_laid_out_anew_or_withdrawn(solved):
    issued = day_edits.issue(solved.arranged(BY_HAND))
    assert issued.standing is Standing.SOLVED
    assert planned(issued.replan_nearby()).result.schedule == BY_HAND
    anew = planned(issued.replan_from_scratch()).document
    assert (anew.standing, anew.instance.schedule) == (Standing.ARRANGED, solved.instance.schedule)
    assert day_edits.issue(issued, False).standing is Standing.ARRANGED
