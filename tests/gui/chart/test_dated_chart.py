"""The chart of a plan with dates or a circuit: what it shows, and changes by hand."""

from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QContextMenuEvent, QFontMetricsF, QImage, QPainter
from PySide6.QtWidgets import QApplication, QMenu

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.scene import Mark
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.chart.tips import Hit, describe
from opij1di_gui.exporting.paper import font_of
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_solver import Calendar, Clock, Instance, Job, Machine, solve, verify
from opij1di_solver.analysis.waves import waves
from opij1di_solver.rules.away import AWAY
from opij1di_solver.time.spans import slots_in
from support.dated_plans import exam, lab

TUESDAY = "2027-03-02"
THURSDAY = "2027-03-04"
TWO_EVENINGS = Clock("17:00", 10, end="18:00", days=[TUESDAY, {"date": THURSDAY, "start": "17:20"}])
FAMILIES = Instance(
    ["Art", "Maths"], [Job("Ann", days=[TUESDAY]), Job("Bob"), Job("Cy", days=[THURSDAY])], clock=TWO_EVENINGS
)
RIGS = Instance(
    ["Rig A", "Rig B"],
    [Job("S-1", "2027-03-03"), Job("S-2", "2027-03-09"), Job("S-3", "2027-03-12")],
    calendar=Calendar("2027-03-01", holidays=["2027-03-10"]),
)


class Reader(QPainter):
    """Notes each text, and the room that it really takes."""

    def drawText(self, rect, flags, text):
        self.texts.append((text, QFontMetricsF(self.font()).boundingRect(rect, flags, text)))


def drawn(scene, columns=None):
    """The texts in all, and those on the ruler."""
    image = QImage(1200, 600, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.paper))
    shape = fitted(scene.stage, QRectF(image.rect()), font_of(14))
    if columns:
        shape = replace(shape, window=QRectF(0, 0, columns, scene.stage.rows))
    painter = Reader(image)
    painter.texts = []
    paint(painter, scene, shape, LIGHT, font_of(14))
    painter.end()
    lane = shape.ruler.adjusted(-1, 0, 1, 0)
    on_the_ruler = [(text, rect) for text, rect in painter.texts if lane.contains(rect.center())]
    for (_, one), (_, other) in combinations(on_the_ruler, 2):
        assert not one.adjusted(0, 2, 0, -2).intersects(other)
    return [text for text, _ in painter.texts], [text for text, _ in on_the_ruler]


def menu_at(app, point):
    viewport = app.chart.canvas.viewport()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    QApplication.sendEvent(viewport, event)
    return next(each for each in app.window.plan.findChildren(QMenu) if each.isVisible())


def choose(app, point, text):
    menu = menu_at(app, point)
    actions = {each.text(): each for each in menu.actions()}
    assert text in actions
    app.click(menu, menu.actionGeometry(actions[text]).center())
    app.window.activateWindow()
    app.qtbot.waitUntil(app.window.isActiveWindow)
    app.settle()


@pytest.mark.parametrize("length", [1, 2])
@pytest.mark.parametrize("by_job", [False, True])
def test_each_day_has_a_band_with_only_its_own_times_under_it(length, by_job):
    instance = replace(FAMILIES, machines=[Machine("Art", length=length), Machine("Maths")])
    texts, ruler = drawn(plan_scene(solve(instance), by_job=by_job, margin=1))
    assert {"Tue, 2 Mar 2027", "Thu, 4 Mar 2027"} <= set(texts)
    assert not {"night", "deadline", "load h(t)"} & set(texts)
    assert not any("No place" in text for text in texts)
    assert not any("Mar" in text for text in ruler)
    assert ruler.count("17:00") == 1
    assert ruler.count("17:30") == 2


@pytest.mark.parametrize("length", [1, 2])
def test_what_lies_past_the_last_day_has_no_place_and_no_times(length):
    jobs = [Job(f"Family {row}", days=[THURSDAY]) for row in range(7)]
    scene = plan_scene(solve(Instance([Machine("Art", length=length)], jobs, clock=TWO_EVENINGS)))
    texts, ruler = drawn(scene)
    assert "No place on any day" in texts
    assert not {"18:10", "18:15", "18:20"} & set(ruler)
    block = int(scene.columns.argmax())
    assert "Art, no place on any day" in describe(scene, Hit(scene.columns[block], 0, block, None))[1]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (10, {"Mon 8", "Tue 9", "March 2027"}),
        (35, {"8", "9", "March 2027"}),
        (70, {"8 Mar", "15 Mar", "April 2027"}),
        (255, {"Apr", "May", "2027", "2028"}),
    ],
)
def test_the_ruler_of_a_calendar_thins_from_days_to_months(columns, expected):
    _, ruler = drawn(plan_scene(solve(lab())), columns)
    assert expected <= set(ruler)


@pytest.mark.parametrize("due", ["2027-03-31", "2031-01-01", "2999-12-31", 300_000, None])
@pytest.mark.parametrize("length", [1, 3])
def test_a_calendar_is_drawn_however_far_it_reaches(due, length):
    jobs = [Job("Near", "2027-03-12"), Job("Far", due)] if due else []
    instance = Instance([Machine("Rig", length=length)], jobs, calendar=RIGS.calendar)
    _, ruler = drawn(plan_scene(solve(instance), margin=1))
    assert any("Mar" in text for text in ruler)


def test_days_off_are_marked_and_named():
    scene = plan_scene(solve(RIGS))
    texts, _ = drawn(scene)
    assert texts.count("holiday") == 1
    assert "weekend" in drawn(ShiftStory.of(RIGS, None, None, bool).frame(1).scene)[0]
    assert describe(scene, Hit(5, 0, None, None))[::2] == [
        "Mon 8 Mar",
        "After 2 days off: Sat 6 Mar – Sun 7 Mar",
    ]
    assert describe(scene, Hit(7, 0, None, None))[2] == "After 1 day off: Wed 10 Mar"


def test_the_algorithm_is_told_in_slots_and_dates():
    story = ShiftStory.of(RIGS, None, None, bool)
    assert story.frame(0).caption.startswith("A slot is one working day.")
    assert "due by the end of slot 3 (Wed 3 Mar)" in story.frame(1).caption
    assert {"7", "Tue 9", "March 2027"} <= set(drawn(story.frame(1).scene)[1])


def test_the_cursor_speaks_in_dates(app):
    app.open(FAMILIES)
    app.click_chart(6, 0)
    app.press("Right", "Right")
    assert "Thu 4 Mar 17:" in app.chart.tip_at(QPointF(app.block("Cy", "Art")))
    assert " Mar 17:" in app.chart.canvas.accessibleDescription()


def test_a_visit_dragged_to_another_evening_takes_the_others_along(app):
    app.open(replace(FAMILIES, jobs=[Job("Bob")]))
    assert max(app.plan["Bob"].values()) <= 6
    app.drag(app.block("Bob", "Art"), app.place(9, "Art"))
    assert app.plan["Bob"]["Art"] == 9
    assert 7 <= app.plan["Bob"]["Maths"] <= 10
    assert "on Thu 4 Mar at 17:40" in app.window.plan.hint.text()
    assert "the visit to Maths" in app.window.plan.hint.text()


@pytest.mark.parametrize(
    ("instance", "slot", "text", "closed"),
    [
        (FAMILIES, 5, "Close Art for the rest of the day", {5, 6}),
        (FAMILIES, 3, "Close Art for half an hour", {3, 4, 5}),
        (FAMILIES, 9, "Close Art for all of Thu 4 Mar", {7, 8, 9, 10}),
        (RIGS, 4, "Close Rig A on Thu 4 Mar", {4}),
        (RIGS, 6, "Close Rig A for the rest of the week", {6, 7, 8, 9}),
        (
            Instance(["Art"], [Job("Ann")], clock=Clock("22:00", 30, days=[TUESDAY])),
            2,
            "Close Art for the rest of the day",
            {2, 3, 4},
        ),
    ],
)
def test_the_menu_closes_and_opens_a_machine(app, instance, slot, text, closed):
    machine = instance.machine_names[0]
    app.open(instance)
    choose(app, app.place(slot, machine), text)
    assert app.instance.compiled.closed[0] == closed
    choose(app, app.place(slot, machine), f"Open {machine} again")
    assert not app.instance.compiled.closed[0]


def test_the_menu_has_a_job_away_for_one_evening_and_back(app):
    app.open(replace(FAMILIES, jobs=[Job("Bob")]))
    choose(app, app.block("Bob", "Art"), "Bob is away for all of Tue 2 Mar")
    assert slots_in(app.instance.jobs.value(AWAY, 0), app.instance.scale) == set(range(1, 7))
    assert min(app.plan["Bob"].values()) > 6
    app.window.plan.transpose()
    choose(app, app.chart.point_of(2, 0), "Bob is not away after all")
    assert not app.instance.jobs.value(AWAY, 0)


@pytest.mark.parametrize(
    ("instance", "job", "now", "stored"),
    [
        (FAMILIES, "Cy", "It is now Tue 2 Mar 17:10", f"{TUESDAY} 17:10"),
        (RIGS, "S-3", "Today is Tue 2 Mar", TUESDAY),
    ],
)
def test_the_menu_pins_and_sets_the_time_with_dates(app, instance, job, now, stored):
    machine = instance.machine_names[0]
    app.open(instance)
    slot = app.plan[job][machine]
    choose(app, app.block(job, machine), f"Pin {job} here")
    assert app.instance.compiled.pins == {(2, 0): slot}
    choose(app, app.place(2, machine), now)
    assert app.instance.now == stored


def test_a_circuit_shows_its_waves_and_where_each_job_starts():
    result = solve(exam(students=16, stations=4))
    scene = plan_scene(result)
    assert {"Wave 1", "Wave 2"} <= set(drawn(scene)[0])
    starts = [block for block, marks in enumerate(scene.marks) if marks & Mark.START]
    seats = {seat: wave for wave in waves(result.timetable) for seat in wave.seats}
    assert sorted(map(scene.operation, starts)) == sorted(seats)
    job, machine = scene.operation(starts[-1])
    wave = seats[job, machine]
    assert describe(scene, Hit(scene.columns[starts[-1]], 0, starts[-1], None))[2:4] == [
        f"Wave {wave.number}, circuit {wave.copy}",
        f"Starts at {result.instance.machine_names[machine]}",
    ]


def test_dragging_in_a_circuit_moves_a_whole_round(app):
    app.open(exam(students=12, stations=3))
    scene = app.chart.scene
    job = scene.jobs[scene.block_at(0, 0)]
    app.drag(app.chart.point_of(0, 0), app.chart.point_of(3, 0))
    result = app.settle().result
    assert sorted(result.schedule.slots[job]) == [4, 5, 6]
    assert not verify(result.instance, result.schedule)
    assert "starts at History 1 at 09:30" in app.window.plan.hint.text()


def test_a_flag_dragged_within_the_last_evening_changes_only_that_deadline(app):
    app.open(replace(FAMILIES, jobs=FAMILIES.jobs.with_deadlines({2: f"{THURSDAY} 18:00"})))
    start = app.flag("Cy")
    app.drag(start, start - (app.place(10, "Art") - app.place(9, "Art")))
    app.settle()
    assert app.jobs == [("Ann", None), ("Bob", None), ("Cy", f"{THURSDAY} 17:50")]
    assert app.instance.clock == TWO_EVENINGS
