import pytest
from PySide6.QtCore import QPoint

from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME, WEIGHT
from opij1di_solver import Clock, Schedule, load, solve, verify
from support.instances import instance

SENTENCES = {
    "late-jobs": "Let B finish 7 slots late",
    "max-tardiness": "Extend 4 deadlines by at most 1 slot",
    "total-tardiness": "Extend 4 deadlines by 4 slots in all",
}


def choose_fix(app, repair):
    app.click(app.window.verdict.fixes)
    app.click(app.window.fixes.cards[repair])
    app.qtbot.waitUntil(app.window.fixes.extend.isEnabled, timeout=60_000)


@pytest.mark.parametrize("repair", SENTENCES)
@pytest.mark.parametrize("button", ["extend", "drop"])
def test_each_fix_previews_and_applies_as_one_step(app, repair, button):
    app.open(instance(2, [2, 2, 3, 3, 6, 6, 7, 7]))
    document = app.settle().document
    choose_fix(app, repair)
    assert app.window.fixes.cards[repair].sentence.text() == SENTENCES[repair]
    assert app.headline.startswith("Preview:")
    assert (
        app.session.preview.result.schedule
        == solve(document.instance, minimize=repair, prefer="latest").schedule
    )
    assert app.session.document is document
    assert not app.window.isWindowModified()
    app.click(getattr(app.window.fixes, button))
    assert app.headline == "Every deadline can be met."
    assert not app.window.fixes.isVisible()
    app.press("Ctrl+Z")
    assert app.settle().instance == document.instance


def test_closing_the_fixes_ends_the_preview(app):
    app.window.commands["example-overload"].trigger()
    before = app.headline
    choose_fix(app, "max-tardiness")
    app.press("Esc")
    assert (app.headline, app.window.verdict.fixes.isChecked()) == (before, False)


def test_a_fix_makes_the_day_longer_if_it_must(app):
    app.open(instance(2, [None] * 3, clock=Clock("09:00", 30, end="10:00")))
    choose_fix(app, "late-jobs")
    assert "day ends 11:00" in app.window.fixes.cards["late-jobs"].cost.text()
    app.click(app.window.fixes.extend)
    assert (app.headline, app.instance.clock.end) == ("All 3 people fit.", "11:00")
    assert app.column(DEADLINE) == ["10:00", "10:00", "11:00"]


def test_repair_and_layout_are_saved_as_settings(app, person, tmp_path):
    app.window.commands["example-overload"].trigger()
    app.settle()
    choose_fix(app, "total-tardiness")
    app.click(app.window.fixes.keep)
    app.window.plan.layouts.setFocus()
    app.press("Down")
    person.paths.append(path := tmp_path / "plan.json")
    app.press("Ctrl+S")
    assert (load(path).settings.minimize, load(path).settings.prefer) == ("total-tardiness", "earliest")


def test_a_weight_spares_a_job(app):
    app.open(instance(3, [3, 3, 3, 4]))
    app.click_cell(3, WEIGHT)
    app.type("5\n")
    assert app.headline.startswith("1 of 4 jobs will be late: C")


@pytest.fixture
def roomy(app):
    app.open(instance(2, [2, 4, 4]))
    assert app.plan == {"A": {"M1": 1, "M2": 2}, "B": {"M1": 3, "M2": 4}, "C": {"M1": 4, "M2": 3}}
    return app


def test_dragging_lights_places_shows_the_chain_and_swaps(roomy):
    app, target = roomy, roomy.place(4, "M1")
    app.hold(app.block("B", "M1"), target)
    assert app.chart.overlay.lit == [(1, 0, 1), (3, 0, 1)]
    assert len(app.chart.overlay.arrows) == 4
    assert app.session.undo.count() == 0
    app.release(target)
    assert app.plan == {"A": {"M1": 1, "M2": 2}, "B": {"M1": 4, "M2": 3}, "C": {"M1": 3, "M2": 4}}
    app.press("Ctrl+Z")
    assert app.plan["B"] == {"M1": 3, "M2": 4}
    assert not app.window.plan.afresh.isVisible()


@pytest.mark.parametrize(
    ("job", "slot", "reason"),
    [("A", 3, "it is due by the end of slot 2"), ("B", 1, "A would have to move too")],
)
def test_a_move_that_cannot_work_is_refused_with_the_reason(roomy, job, slot, reason):
    roomy.drag(roomy.block(job, "M1"), roomy.place(slot, "M1"))
    assert reason in roomy.window.plan.hint.text()
    assert roomy.session.undo.count() == 0


def test_escape_cancels_a_drag(roomy):
    roomy.hold(roomy.block("B", "M1"), target := roomy.place(2, "M1"))
    roomy.press("Esc")
    roomy.release(target)
    assert (roomy.session.undo.count(), roomy.chart.overlay.lit) == (0, [])


def test_keys_move_a_block_to_the_nearest_place_that_works(roomy):
    roomy.click_chart(2, 1)
    roomy.press("Shift+Left")
    assert roomy.plan["C"] == {"M1": 4, "M2": 1}
    roomy.press("Shift+Right")
    assert roomy.plan["C"]["M2"] > 1
    assert verify(roomy.instance) == []


def test_dragging_a_deadline_changes_the_verdict_on_the_way(roomy, qtbot):
    app, start = roomy, roomy.flag("A")
    end = start - QPoint(round(app.chart.shape.cell_width), 0)
    app.hold(start, end)
    qtbot.waitUntil(lambda: app.headline.startswith("Preview: 1 of 3 jobs will be late"))
    assert app.jobs[0] == ("A", 2)
    app.release(end)
    assert (app.jobs[0], app.session.undo.count()) == (("A", 1), 1)
    assert app.headline.startswith("1 of 3")


def test_hand_changes_outlive_edits_and_saving_while_they_stay_valid(roomy, person, tmp_path):
    app = roomy
    app.drag(app.block("B", "M1"), app.place(2, "M1"))
    by_hand = app.plan
    app.click_cell(1, NAME)
    app.type("Bea\n")
    app.click_cell(2, DEADLINE)
    app.type("9\nNew\t8\n")
    app.table.sort_by(NAME)
    assert [app.plan[job] for job in ("A", "Bea", "C")] == list(by_hand.values())
    assert verify(app.instance) == []

    kept = app.plan
    person.paths += [tmp_path / "plan.json"] * 2
    app.press("Ctrl+S", "Ctrl+O")
    assert app.plan == kept
    app.click_cell(app.instance.jobs.names.index("Bea"), DEADLINE)
    app.type("3\n")
    assert app.headline == "Every deadline can be met."
    assert "late that need not be" in app.window.notice.text.text()
    app.press("Ctrl+Z")
    assert app.plan == kept
    app.click(app.window.plan.afresh)
    assert app.plan == solve(app.instance, prefer="latest").schedule.to_dict() != kept


def test_a_worse_saved_plan_opens_as_it_is_and_a_better_one_is_offered(app):
    app.open(instance(1, [1], schedule=Schedule.from_dict({"A": {"M1": 3}})))
    assert app.plan == {"A": {"M1": 3}}
    assert "could be met" in app.window.verdict.reason.text()
    app.click(app.window.notice.offer)
    assert app.plan == {"A": {"M1": 1}}
