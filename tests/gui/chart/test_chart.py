import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAccessible, QHelpEvent, QWheelEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QGraphicsView,
    QHeaderView,
    QLabel,
    QPushButton,
    QSlider,
    QSpinBox,
    QToolTip,
)

from opij1di_gui.chart.theme import DARK, LIGHT
from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.planner.ui.jobs.job_model import NAME, STATUS
from opij1di_gui.shell.tabbed_window import TABS
from opij1di_solver import Instance, Job, generate
from opij1di_solver.analysis.palette import JOB_COLOURS, TEXT_ON_JOB
from support.instances import instance


def colour_at(app, point):
    image = app.chart.canvas.viewport().grab().toImage()
    return image.pixelColor(point * image.devicePixelRatio()).name().upper()


def test_blocks_are_painted_where_the_schedule_has_them(app):
    for row, (job, slots) in enumerate(app.plan.items()):
        for machine in slots:
            assert colour_at(app, app.block(job, machine) - QPoint(24, 0)) == JOB_COLOURS[row]


def test_the_same_at_double_scale():
    test = f"{__file__}::test_blocks_are_painted_where_the_schedule_has_them"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-n0", test],
        env=os.environ | {"QT_SCALE_FACTOR": "2"},
        capture_output=True,
        text=True,
    )
    assert "1 passed" in done.stdout, done.stdout


def test_selection_is_shared_by_table_and_chart(app):
    app.click_cell(2, NAME)
    assert app.chart.overlay.selected.nonzero()[0].tolist() == [2]
    app.click(app.chart.canvas.viewport(), app.block("F", "M2"))
    assert [index.row() for index in app.table.selectionModel().selectedRows()] == [5]
    app.click_chart(0, 0)
    app.press("Down")
    assert app.plan[app.instance.jobs.names[app.session.selection.rows[0]]]["M2"] == 1


def test_the_three_kinds_of_trouble_differ(app):
    app.open(instance(2, [1, 2, 2, 3, 9]))
    assert app.column(STATUS) == ["impossible", "in overload", "in overload", "1 slot late", "on time"]
    assert app.chart.scene.trouble[0] & Trouble.IMPOSSIBLE
    assert [name for *_, name in app.window.plan.legend.entries] == ["in overload", "late", "impossible"]


def test_a_row_for_each_job(app):
    app.click(app.window.plan.rows.buttons["jobs"])
    scene = app.chart.scene
    assert scene.stage.row_names == app.instance.jobs.names
    block = scene.block_at(app.plan["C"]["M3"] - 1, 2)
    assert scene.stage.block_names[scene.labels[block]] == "M3"


def test_zoom_pan_and_fit(app):
    app.open(generate(300, 4, seed=1))
    whole, middle = app.chart.shape.window, app.chart.shape.grid.center()
    wheel = QWheelEvent(
        middle,
        app.chart.canvas.viewport().mapToGlobal(middle),
        QPoint(),
        QPoint(0, 120),
        Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(app.chart.canvas.viewport(), wheel)
    zoomed = app.chart.shape.window
    assert zoomed.width() < 0.9 * whole.width()
    app.drag(middle.toPoint(), middle.toPoint() - QPoint(60, 0))
    assert app.chart.shape.window.left() > zoomed.left() + 5
    app.press("Ctrl+0")
    assert app.chart.shape.window == whole


def test_far_deadlines_are_folded(app):
    app.open(instance(2, [3, 10**9]))
    assert len(app.chart.scene.stage.axis) < 12
    assert colour_at(app, app.block("B", "M1") - QPoint(24, 0)) == JOB_COLOURS[1]


def test_names_are_never_read_as_markup(app):
    app.open(Instance(2, [Job("<b>Ann</b>", 1)]))
    point = app.block("<b>Ann</b>", "M1")
    QApplication.sendEvent(app.chart.canvas.viewport(), QHelpEvent(QHelpEvent.Type.ToolTip, point, point))
    assert "&lt;b&gt;Ann" in QToolTip.text()
    assert "impossible alone" in QToolTip.text()
    QToolTip.hideText()
    showing = [label for label in app.window.findChildren(QLabel) if "<b>Ann" in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("left-shift", "feasible"),
        ("overload", "infeasible"),
        ("impossible", "infeasible"),
        ("sixty-jobs", "feasible"),
        ("check-up", "feasible"),
        ("exam-stations", "feasible"),
        ("parents-evening", "feasible"),
    ],
)
def test_examples(app, name, status):
    app.window.commands[f"example-{name}"].trigger()
    assert app.settle().result.status == status
    assert not app.window.isWindowModified()


@pytest.mark.parametrize(
    "case",
    [
        instance(1, []),
        instance(3, [0, None]),
        generate(3_000, 7, seed=1, infeasible=True),
        instance(300, [300, 301]),
    ],
    ids=["empty", "zero", "long", "tall"],
)
def test_every_view_paints_odd_instances_in_both_themes(app, case):
    app.open(case)
    for theme, colours in (("dark", DARK), ("light", LIGHT)):
        app.window.commands[theme].trigger()
        for rows in ("jobs", "machines"):
            app.click(app.window.plan.rows.buttons[rows])
            assert colour_at(app, QPoint(1, 1)) == colours.paper
    app.press("Ctrl+2")
    for mode in app.window.algorithm.modes.buttons.values():
        app.click(mode)
        app.press("End")
        assert app.window.grab().size() == app.window.size()


def test_no_tab_needs_more_than_a_small_screen(app):
    app.open(Instance(2, [Job("W" * 300 + str(row), 2) for row in range(5)], title="W" * 300))
    app.press("Ctrl+I")
    for tab in TABS:
        needed = app.window.minimumSizeHint()
        assert needed.width() <= 1280
        assert needed.height() <= 680
        app.window.show_tab(tab)


def test_text_has_enough_contrast():
    def light(colour):
        parts = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
        red, green, blue = (
            each / 12.92 if each < 0.04 else ((each + 0.055) / 1.055) ** 2.4 for each in parts
        )
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05

    pairs = [(TEXT_ON_JOB, colour) for colour in JOB_COLOURS]
    for theme in (LIGHT, DARK):
        inks = (theme.text, theme.muted, theme.accent, theme.good, theme.warning, theme.danger)
        pairs += [(ink, ground) for ink in inks for ground in (theme.paper, theme.window)] + [
            (theme.on_accent, theme.accent)
        ]
    for pair in pairs:
        assert max(map(light, pair)) / min(map(light, pair)) >= 4.5, pair


@pytest.mark.parametrize("tab", TABS)
def test_tab_reaches_every_control_and_each_has_a_name(app, tab):
    app.window.show_tab(tab)
    reached = set()
    for _ in range(80):
        app.press("Tab")
        reached.add(QApplication.focusWidget())
    kinds = (QPushButton, QComboBox, QSpinBox, QAbstractItemView, QGraphicsView, QSlider)
    controls = [
        each
        for kind in kinds
        for each in app.window.findChildren(kind)
        if each.isVisible() and each.isEnabled()
    ]
    controls = [each for each in controls if not isinstance(each, QHeaderView)]
    # Arrow keys lead from the chosen one of a row of buttons to the others.
    assert [each for each in controls if each not in reached and each.property("role") != "segment"] == []
    assert [
        each for each in reached if not QAccessible.queryAccessibleInterface(each).text(QAccessible.Text.Name)
    ] == []
