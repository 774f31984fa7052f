"""Resources, joint meetings, crowds, pauses and walks on the chart, and under the hand."""

from dataclasses import replace
from itertools import product

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMenu

from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.tips import Hit, describe
from opij1di_gui.planner.ui.jobs import plan_cells
from opij1di_gui.planner.ui.plan.chart_menu import chart_menu
from support.shared_evening import ART, INTERPRETER, LAPTOPS, MATHS, TALK, as_result, evening

pytestmark = pytest.mark.usefixtures("solved_here")


@pytest.fixture(params=[1, 2], ids=["cells", "long visits"])
def opened(app, request):
    app.open(evening(request.param))
    assert app.settle().result.schedule == evening(request.param).schedule
    return app


def tip(app, column, row):
    return app.chart.tip_at(QPointF(app.chart.point_of(column, row)))


def selected(app):
    return app.session.selection.rows.tolist()


@pytest.mark.parametrize("by_job", [False, True])
def test_the_load_counts_a_talk_once_and_a_joint_meeting_for_each_room(by_job):
    assert plan_scene(as_result(evening()), by_job=by_job).loads[:7].tolist() == [1, 1, 3, 1, 0, 0, 1]


@pytest.mark.parametrize(("length", "by_job"), list(product([1, 2], [False, True])))
def test_every_cell_has_a_tip_and_a_menu(qapp, length, by_job):
    scene = plan_scene(as_result(evening(length)), by_job=by_job)
    for column, row in product(range(7), range(scene.stage.rows)):
        hit = Hit(column, row, scene.block_at(column, row), None)
        assert describe(scene, hit)
        assert not chart_menu(None, scene, hit, print, print).isEmpty()
    assert not by_job or describe(scene, Hit(2, 0, None, None)) == ["Ann", "Walk to Annexe: 10 min"]


def test_pointing_and_keys_reach_all_that_is_shared(opened):
    app = opened
    assert "Ann, Bo and Cy" in tip(app, 0, TALK)
    assert "with Maths and Art" in tip(app, 2, ART)
    assert "Pause from 16:30 to 16:50" in tip(app, 4, MATHS)
    assert "for the whole stay, from 16:00 to 16:40" in tip(app, 2, INTERPRETER)
    app.click_chart(0, TALK)
    assert selected(app) == [0, 1, 2]

    app.click_chart(2, INTERPRETER)
    app.press("Shift+Right")
    assert (selected(app), app.window.plan.hint.text()) == (
        [0],
        "This is a whole stay. Move one of its visits.",
    )
    app.click_chart(2, MATHS)
    app.press("Up", "Left", "Left", "Left")
    assert app.chart.overlay.cursor == (0, TALK, 1)

    for row, status in ((3, "1 wish waiting"), (4, "absent")):
        app.click_cell(row, 0)
        assert selected(app) == [row]
        role = plan_cells.Role.DisplayRole
        assert [cell(app.settle(), row, role) for cell in (plan_cells.status, plan_cells.when)] == [
            status,
            status,
        ]


def test_a_visit_is_dragged_by_its_echo_and_out_of_a_crowd(opened):
    app = opened
    app.drag(app.chart.point_of(6, LAPTOPS), app.chart.point_of(7, LAPTOPS))
    assert app.plan["Cy"]["Maths"] == 8
    assert selected(app) == [2]
    app.drag(app.chart.point_of(0, TALK), app.chart.point_of(2, TALK))
    assert [app.plan[name]["Talk"] for name in ("Ann", "Bo", "Cy")] == [1, 1, 3]


def test_a_resource_is_closed_from_its_row(app):
    app.open(evening())
    viewport = app.chart.canvas.viewport()
    point = app.chart.point_of(5, INTERPRETER)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    QApplication.sendEvent(viewport, event)
    menu = next(each for each in app.window.plan.findChildren(QMenu) if each.isVisible())
    app.click(menu, menu.actionGeometry(menu.actions()[0]).center())
    app.settle()
    assert app.instance.compiled.resources[0].closed == {6}
    assert (INTERPRETER, 5, 6, "closed") in app.chart.scene.stage.gaps


@pytest.mark.parametrize(("row", "offer"), [(MATHS, "Close Maths"), (LAPTOPS, "Laptops: unavailable")])
def test_nothing_is_closed_in_the_past(qapp, row, offer):
    scene = plan_scene(as_result(replace(evening(), now=5)))
    for column, is_offered in ((2, False), (5, True)):
        menu = chart_menu(None, scene, Hit(column, row, None, None), print, print)
        assert any(action.text().startswith(offer) for action in menu.actions()) == is_offered
