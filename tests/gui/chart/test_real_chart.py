"""A real plan's chart: it can be read as it opens, scrolls under its headings, and stays where it is."""

from dataclasses import replace
from itertools import product
from statistics import mode

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.margins import percent
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.route import route_of, signs
from opij1di_gui.chart.sections import sections
from opij1di_gui.chart.short_names import ShortNames
from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.exporting.pictures import svg
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.document.document import Document
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, Resource, Schedule, solve
from opij1di_solver.analysis.palette import CALM, JOB_COLOURS, LIT, NO_NOTE, colouring, notes_to_colour_by

GIVEN = ("Ada", "Bert", "Cleo", "Dov", "Edda", "Finn")
SURNAMES = (
    "Sample",
    "Sampleton",
    "Mock",
    "Trial",
    "Draft",
    "Blank",
    "Model",
    "Test",
    "Demo",
    "Placeholder-Roe",
)
NAMES = [f"{given} {surname}" for surname, given in product(SURNAMES, GIVEN)]
TEACHERS = [f"Teacher {number}" for number in range(1, 41)]
FORMS = ("7A", "10A", "8B")
CTRL = Qt.KeyboardModifier.ControlModifier


def evening():
    """Pupil k sees teachers k and k + 20, round the 40, in slot k and the next. The last begins a day."""
    slots = [[0] * len(TEACHERS) for _ in NAMES]
    jobs = []
    for row, name in enumerate(NAMES):
        teachers = (row % 40, (row + 20) % 40)
        first = row + 1 if row < 35 else row + 2
        slots[row][teachers[0]], slots[row][teachers[1]] = first, first + 1
        info = {"Form": FORMS[row % 3], "Number": str(row)}
        jobs.append(Job(name, visits=[TEACHERS[each] for each in teachers], info=info))
    clock = Clock("16:00", 5, end="19:00", days=["2027-03-09", "2027-03-11"])
    return Instance(TEACHERS, jobs, clock=clock, schedule=Schedule(NAMES, TEACHERS, slots))


@pytest.fixture
def school(app, solved_here):
    app.open(evening())
    return app


def written(app, monkeypatch):
    """The texts on the chart. None may be turned."""
    texts = []

    def write(ink, rect, text, *_):
        assert not ink.painter.transform().isRotating()
        texts.append(text.replace("\n", " "))

    with monkeypatch.context() as patch:
        patch.setattr(Ink, "text", write)
        app.chart.grab()
    return texts


def turn_the_wheel(app, notches, modifier=Qt.KeyboardModifier.NoModifier):
    point = app.chart.shape.grid.center()
    turn = QPoint(0, 120 * notches)
    viewport = app.chart.canvas.viewport()
    on_screen = viewport.mapToGlobal(point)
    event = QWheelEvent(point, on_screen, QPoint(), turn, Qt.NoButton, modifier, Qt.NoScrollPhase, False)
    QApplication.sendEvent(viewport, event)


def fill_of(app, block):
    """The commonest colour across a block's middle."""
    rect = app.chart.shape.block(*app.chart.scene.place(block)).toRect()
    image = app.chart.canvas.viewport().grab().toImage()
    return mode(
        image.pixelColor(x, rect.center().y()).name().upper() for x in range(rect.left(), rect.right())
    )


def name_of_row(app, row):
    return QPoint(20, round(app.chart.shape.y(row + 0.5)))


def test_it_opens_with_a_name_on_every_row_and_block(school, monkeypatch):
    texts = written(school, monkeypatch)
    window = school.chart.shape.window
    assert 5 < window.height() < 30
    assert set(TEACHERS[: int(window.height())]) <= set(texts)
    assert {*NAMES[:5], "16:00", "16:05", "Tue, 9 Mar 2027", "4%"} <= set(texts)
    assert not {"deadline", "load h(t)", "night"} & set(texts)

    school.session.selection.select([len(NAMES) - 1])
    assert any(text.startswith("Finn P") for text in written(school, monkeypatch))


@pytest.mark.parametrize(
    ("names", "shortest"),
    [(["Ada Sample", "Bo Sample"], "Ada"), (["S-084", "S-085"], "084"), (["Sh Ever", "Sh Eon"], "Ever")],
)
def test_no_name_shrinks_to_initials(names, shortest):
    assert ShortNames(names, drop_shared=True).recognisable(names[0])[-1] == shortest


def test_the_wheel_and_the_page_keys_scroll_and_with_ctrl_the_wheel_zooms(school):
    chart = school.chart
    before = chart.shape
    turn_the_wheel(school, -2)
    assert chart.shape.window.top() > 1
    assert (chart.shape.grid, chart.shape.window.size()) == (before.grid, before.window.size())
    chart.setFocus()
    school.press("PgUp", "Shift+PgDown")
    assert chart.shape.window.top() == 0
    assert chart.shape.window.left() > 3
    turn_the_wheel(school, -2, CTRL)
    assert chart.shape.cell_width < before.cell_width


def test_the_days_are_tabs_and_fit_goes_to_the_overview_and_back(school):
    chart = school.chart
    tabs = school.window.plan.head.tabs
    assert [tabs.tabText(tab) for tab in range(tabs.count())] == ["Tue 9 Mar", "Thu 11 Mar"]
    school.click(tabs, tabs.tabRect(1).center())
    thursday = chart.shape.window
    assert thursday.left() == 36
    school.press("Ctrl+0")
    assert chart.shape.window.size().toTuple() == (72, 40)
    school.press("Ctrl+0")
    assert chart.shape.window == thursday
    turn_the_wheel(school, 6, Qt.KeyboardModifier.ShiftModifier)
    assert tabs.currentIndex() == 0


def test_an_edit_moves_nothing_and_a_new_plan_starts_over(school):
    chart = school.chart
    turn_the_wheel(school, -3)
    turn_the_wheel(school, -9, Qt.KeyboardModifier.ShiftModifier)
    before = chart.shape
    document = school.session.document
    longer = [replace(job, name=f"{job.name}-Longerton") for job in document.instance.jobs]
    school.session.edit("", edits.colour_by(document, "Form"))
    school.settle()
    schedule = Schedule([job.name for job in longer], TEACHERS, document.instance.schedule.slots)
    renamed = replace(school.instance, jobs=longer, schedule=schedule)
    school.session.show(Document.of(renamed))
    school.settle()
    assert (chart.shape.x(20), chart.shape.y(20)) == pytest.approx((before.x(20), before.y(20)))
    school.open(evening())
    assert chart.shape.window.topLeft() == QPointF(0, 0)


def test_a_selected_route_is_lit_and_brought_into_sight_with_signs_to_the_rest(school):
    chart = school.chart
    assert fill_of(school, 0) == CALM
    school.session.selection.select([45])
    first, second = route_of(chart.scene, 45)
    assert fill_of(school, first) == LIT
    (sign,) = signs(chart.scene, chart.shape, chart.selected, chart.font())
    assert (sign.block, sign.text) == (second, "↓ 16:55")
    school.click(chart.canvas.viewport(), sign.rect.center().toPoint())
    assert fill_of(school, second) == LIT


def test_a_drag_past_the_edge_scrolls_and_lights_the_places_that_come(school):
    chart = school.chart
    start = school.block(NAMES[0], TEACHERS[0])
    school.hold(start, QPoint(round(chart.shape.grid.right()) + 3, start.y()))
    school.qtbot.waitUntil(lambda: chart.shape.window.left() > 1)
    end = chart.point_of(int(chart.shape.window.right()) - 1, 0)
    QTest.mouseMove(chart.canvas.viewport(), end)
    column = chart.overlay.arrows[0].to_column
    assert (column, 0, 1) in chart.overlay.lit
    school.release(end)
    assert school.plan[NAMES[0]][TEACHERS[0]] == column + 1


def test_a_row_is_picked_by_its_name_or_by_enter(school):
    picked = []
    school.window.plan.row_picked.connect(picked.append)
    school.session.selection.select([0])
    school.click(school.chart.canvas.viewport(), name_of_row(school, 2))
    assert (school.chart.overlay.row, school.session.selection.is_empty) == (2, True)
    school.chart.setFocus()
    school.press("Down", "Return")
    assert picked == [2, 3]

    school.window.plan.transpose()
    school.click(school.chart.canvas.viewport(), name_of_row(school, 4))
    assert (picked, school.session.selection.rows.tolist()) == ([2, 3], [4])


def test_a_note_colours_the_chart_the_table_and_the_picture_alike(school, monkeypatch):
    plan = school.plan
    box = school.window.plan.head.colours
    assert [box.itemText(at) for at in range(box.count())] == ["Colour: none", "Colour: Form"]
    box.setFocus()
    school.press("Down")
    assert school.plan == plan
    fills = [fill_of(school, route_of(school.chart.scene, job)[0]) for job in range(4)]
    assert len(set(fills)) == 3
    swatches = [school.table.jobs.index(row, 0).data(Qt.ItemDataRole.DecorationRole) for row in range(4)]
    assert swatches == list(map(QColor, fills))
    assert written(school, monkeypatch)[-4:] == ["Form:", "7A", "8B", "10A"]
    picture = svg(plan_scene(school.settle().result)).decode().upper()
    assert all(each in picture for each in (*fills, ">10A<"))
    school.press("Ctrl+Z")
    assert school.settle().instance.colours is None


def test_colours_are_a_jobs_own_only_in_the_textbook_or_among_a_dozen():
    jobs = [Job(f"J{row}", info={"Kind": ("a", "A ", "b", "")[row % 4]}) for row in range(13)]
    clock = Clock("09:00", 5)
    assert colouring(Instance(1, jobs)).palette == JOB_COLOURS
    assert colouring(Instance(1, jobs[:12], clock=clock)).palette == JOB_COLOURS
    many = Instance(1, jobs, clock=clock)
    assert colouring(replace(many, colours={"by": "Gone"})).palette == (CALM,)
    assert colouring(replace(many, colours={"by": "Kind"}), notes=()).palette == (CALM,)
    by_kind = colouring(replace(many, colours={"by": notes_to_colour_by(many)[0]}))
    assert (by_kind.key, by_kind.of(0), by_kind.of(3)) == (("a", "b", "not given"), by_kind.of(1), NO_NOTE)


def test_only_those_who_are_late_are_marked():
    instance = Instance(1, [Job(name, 2) for name in NAMES[:3]], clock=Clock("09:00", 5))
    assert sorted(plan_scene(solve(instance)).trouble) == [0, 0, Trouble.LATE]


def test_a_rows_load_is_the_share_of_its_places_while_it_is_open():
    machines = [
        Machine("Talk", seats=10, length=2, closed=["09:20-10:00"]),
        Machine("Desk", copies=2, needs=["Nurse"]),
    ]
    jobs = [Job(name) for name in NAMES[:3]]
    clock = Clock("09:00", 10, end="10:00")
    result = solve(Instance(machines, jobs, clock=clock, resources=[Resource("Nurse", capacity=2)]))
    talk, desk, other_desk, nurse = plan_scene(result).stage.row_loads
    assert (talk, nurse) == ((3 * 2, 10 * 2), (3, 2 * 6))
    assert (desk.held + other_desk.held, desk.available) == (3, 6)
    assert [percent(share) for share in (0, 0.001, 0.3, 0.999, 1)] == ["0%", "1%", "30%", "99%", "100%"]


def test_many_waves_or_months_have_short_tabs():
    def names(instance):
        return [section.name for section in sections(plan_scene(solve(instance)).stage)]

    exam = Instance(["A", "B"], list(map(Job, NAMES[:10])), clock=Clock("09:00", 10), circuit=True)
    assert names(exam) == ["Wave 1", "2", "3", "4", "5"]
    lab = Instance([Machine("Rig", length=70)], [Job("S")], calendar=Calendar("2027-11-01"))
    assert names(lab) == ["Nov", "Dec", "Jan 2028", "Feb"]


@pytest.mark.parametrize("name", ["Samp", "Sampleton"])
def test_the_ruler_names_the_start_however_wide_the_blocks_are(app, solved_here, monkeypatch, name):
    jobs = [Job(f"{given} {name}{'s' * extra}") for given in GIVEN for extra in range(3)]
    app.open(Instance([Machine("Panel", length="30 min")], jobs, clock=Clock("09:00", 15)))
    assert "09:00" in written(app, monkeypatch)
