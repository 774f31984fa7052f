"""Visits of any length on the chart, under the hand, and on paper."""

import io
import random
import tracemalloc

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, QPointF, QRectF
from PySide6.QtGui import QContextMenuEvent, QFontMetricsF, QImage, QPainter
from PySide6.QtWidgets import QApplication, QMenu

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.painter import paint
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.chart.ruler import ticks
from opij1di_gui.chart.scene import Mark
from opij1di_gui.chart.short_names import ShortNames
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.chart.view import ChartView
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.rooms import room_lists
from opij1di_gui.exporting.content.slips import slips
from opij1di_gui.exporting.handouts import handout_pages
from opij1di_gui.exporting.outputs import HANDOUTS, Request
from opij1di_gui.exporting.page_kinds import OVERVIEW
from opij1di_gui.exporting.paper import Sideways, area_of, font_of, page_layout, points
from opij1di_gui.exporting.pictures import picture, svg
from opij1di_solver import Clock, Instance, Job, Machine, Result, Schedule, solve, verify
from opij1di_solver.analysis import grid
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.palette import JOB_COLOURS
from opij1di_solver.rules.rooms import Room

CLOCK = Clock("08:00", 5, end="10:00")
MACHINES = [
    Machine("Blood", length="10 min"),
    Machine(
        "Doctor",
        length="20 min",
        after={"Blood": 0},
        info={"Floor": "2"},
        rooms=[Room("East", info={"Door": "21"}), Room("West", closed=["08:00-08:30"])],
    ),
]
BLOOD, EAST, WEST = range(3)


def planned(machines, jobs, slots, **fields):
    """With a saved plan, in which every visit is in its machine's first room."""
    bare = Instance(machines, jobs, **fields)
    slots = np.array(slots)
    copies = np.ones_like(slots) * (np.array(bare.compiled.copies) > 1)
    schedule = Schedule(bare.jobs.names, bare.machine_names, slots, copies=copies if copies.any() else None)
    return Instance(machines, jobs, schedule=schedule, **fields)


def as_saved(case):
    return Result(status="feasible", conflicts=(), instance=case, schedule=case.schedule, optimal=True)


def small_clinic():
    """Ann: Blood 08:00-08:10, East 08:10-08:30. Bob: Blood 08:10-08:20, East 08:50-09:10."""
    return planned(MACHINES, [Job("Ann"), Job("Bob")], [[1, 3], [3, 11]], clock=CLOCK)


def shop(size, longest, jobs=None):
    """Each visit begins as soon as its job and its machine are free."""
    draw = random.Random(1)
    names = [f"M{machine}" for machine in range(size)]
    lengths = [[draw.randint(1, longest) for _ in names] for _ in range(jobs or size)]
    slots = np.zeros((len(lengths), size), np.int64)
    job_free = [1] * len(lengths)
    machine_free = [1] * size
    for turn in range(size):
        for job, own in enumerate(lengths):
            machine = (job + turn) % size
            slots[job, machine] = max(job_free[job], machine_free[machine])
            job_free[job] = machine_free[machine] = slots[job, machine] + own[machine]
    made = [Job(f"J{job}", lengths=dict(zip(names, own, strict=True))) for job, own in enumerate(lengths)]
    return planned(names, made, slots)


@pytest.fixture
def clinic(app):
    app.open(small_clinic())
    assert app.session.outcome.result.schedule.slots.tolist() == [[1, 3], [3, 11]]
    return app


def at(app, slot, row):
    return app.chart.point_of(app.chart.scene.stage.axis.column(slot), row)


def slots_of(app):
    return app.settle().result.schedule.slots.tolist()


def menu_at(app, point, reason=QContextMenuEvent.Reason.Mouse):
    viewport = app.chart.canvas.viewport()
    QApplication.sendEvent(viewport, QContextMenuEvent(reason, point, viewport.mapToGlobal(point)))
    return next(each for each in app.window.plan.findChildren(QMenu) if each.isVisible())


def choose(app, point, text, reason=QContextMenuEvent.Reason.Mouse):
    menu = menu_at(app, point, reason)
    actions = {each.text(): each for each in menu.actions()}
    assert text in actions
    app.click(menu, menu.actionGeometry(actions[text]).center())
    app.window.activateWindow()
    app.qtbot.waitUntil(app.window.isActiveWindow)
    app.settle()


def drawn(scene, width=1200):
    image = QImage(width, 600, QImage.Format.Format_RGB32)
    image.fill(LIGHT.paper)
    shape = fitted(scene.stage, QRectF(image.rect()), font_of(14))
    painter = QPainter(image)
    paint(painter, scene, shape, LIGHT, font_of(14))
    found = ticks(Ink(painter, LIGHT, font_of(14)), scene.stage, shape)
    painter.end()
    return image, shape, found


def colours_in(image, shape, column, row):
    """Along a line through the upper part of a cell, clear of the name and of the frame."""
    y = round(shape.y(row + 0.15))
    across = range(round(shape.x(column + 0.25)), round(shape.x(column + 0.75)))
    return {image.pixelColor(x, y).name().upper() for x in across}


@pytest.mark.parametrize("by_job", [False, True])
def test_a_block_is_as_wide_as_its_visit_is_long(qapp, by_job):
    image, shape, _ = drawn(plan_scene(as_saved(small_clinic()), by_job=by_job))
    painted = [JOB_COLOURS[1] in colours_in(image, shape, column, 1) for column in range(9, 15)]
    assert painted == [False, True, True, True, True, False]


def test_only_what_is_past_the_deadline_is_hatched(qapp):
    image, shape, _ = drawn(plan_scene(as_saved(planned([Machine("M", length=4)], [Job("A", 2)], [[1]]))))
    assert [len(colours_in(image, shape, column, 0)) > 1 for column in (0, 1, 2, 3)] == [0, 0, 1, 1]


def test_zoomed_out_a_long_block_is_still_long(qapp):
    count = 300
    jobs = [Job(f"J{job}", lengths={"M": 1 if job else 300}) for job in range(count)]
    case = planned(["M"], jobs, [[300 + job if job else 1] for job in range(count)])
    image, shape, _ = drawn(plan_scene(as_saved(case), by_job=True))
    assert not shape.is_detailed
    lines = range(int(shape.y(0)), int(shape.y(1)) + 1)  # A row is under two pixels high, and is rounded.
    for column in (10, 150, 290):
        assert JOB_COLOURS[0] in {image.pixelColor(round(shape.x(column)), y).name().upper() for y in lines}


def test_the_inside_of_a_visit_is_never_folded():
    axis = SlotAxis.over(np.array([1, 50, 10**9]), np.array([10**6, 60, 10**9 + 9]), fold_width=10)
    assert len(axis) == 10**6 + 10 + 10
    assert list(axis.folds(range(len(axis)))) == [range(10**6, 10**6 + 10)]
    assert axis.span(10**6 + 9) == (10**6 + 1, 10**9 - 1)
    assert axis.slot(axis.column(10**9 + 3)) == 10**9 + 3


def test_the_load_counts_every_slot_of_a_visit():
    scene = plan_scene(as_saved(small_clinic()))
    assert scene.loads_at(np.arange(15)).tolist() == [1, 1, 2, 2, 1, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0]


@pytest.mark.parametrize("minutes", [1, 5])
def test_the_ruler_has_round_times(qapp, minutes):
    clock = Clock("07:45", minutes, end="20:00", breaks=["12:40-13:20"])
    case = planned([Machine("M", length="240 min")], [Job("A")], [[1]], clock=clock)
    *_, found = drawn(plan_scene(as_saved(case)), width=900)
    assert [tick.text for tick in found] == [f"{hour:02}:00" for hour in range(8, 21) if hour != 13]
    assert found[0].column == 15 / minutes


def test_a_plan_of_hundreds_of_millions_of_slots_takes_little_memory(qtbot):
    chart = ChartView()
    qtbot.addWidget(chart)
    chart.show()
    result = as_saved(shop(2, 1_000_000, jobs=400))
    assert result.measures.makespan > 10**8
    tracemalloc.start()
    scene = plan_scene(result)
    picture(scene)
    svg(scene)
    assert len(list(grid.lines(Holdings(result.timetable)))) <= 1_600
    chart.show_scene(scene)
    chart.zoom(10**9)
    chart.grab()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 30 * 2**20
    assert chart.shape.cell_width > 10


@pytest.mark.parametrize(
    ("names", "forms"),
    [
        (["Patient 12", "Patient 13"], ["12"]),
        (["Anna Schmidt", "Bo Li"], ["Anna S.", "Anna", "A. Schmidt", "Schmidt", "AS", "ASc", "AnS"]),
        (["Anna Schmidt", "Anna Sato", "Bo Li", "Cy Wu"], ["A. Schmidt", "Schmidt", "ASc"]),
        (["Alexandra", "Alexander", "Bo"], []),
        (["Family Okonkwo", "Family Li"], ["Okonkwo", "Okonk.", "Okon.", "Oko.", "Oko", "Ok", "O"]),
    ],
)
def test_a_short_name_stands_for_one_job(names, forms):
    short = ShortNames(names, drop_shared=True)
    assert short.of(names[0])[: max(1, len(forms))] == forms
    assert not set(short.of(names[0])) & set(short.of(names[1]))


def test_each_block_has_the_label_that_its_own_width_allows(qapp):
    machines = [Machine("Short", length=3), Machine("Long", length=60)]
    jobs = [Job("Anna Schwarzenberger"), Job("Bo Li")]
    text = svg(plan_scene(as_saved(planned(machines, jobs, [[1, 4], [4, 64]])))).decode()
    assert text.count(">Anna Schwarzenberger<") == 1
    assert ">Anna<" in text or ">Anna S.<" in text
    assert "…" not in text


def test_the_tip_tells_times_length_room_and_notes(clinic):
    tip = clinic.chart.tip_at(QPointF(at(clinic, 14, EAST)))
    assert "Bob</b><br>Doctor (East), from 08:50 to 09:10 (20 min)<br>Floor: 2<br>Door: 21" in tip


def test_a_rooms_own_closure_is_on_its_own_row(clinic):
    assert clinic.chart.scene.stage.gaps == ((WEST, 0, 6, "closed"),)


def test_the_keys_go_from_block_to_block_and_can_open_a_room(clinic):
    clinic.click_chart(5, EAST)
    assert clinic.chart.overlay.cursor == (2, EAST, 4)
    clinic.press("Right")
    assert (clinic.chart.overlay.cursor, clinic.session.selection.rows.tolist()) == ((10, EAST, 4), [1])
    clinic.press("Right", "Up")
    assert clinic.chart.overlay.cursor == (2, BLOOD, 2)
    clinic.press("Down", "Down")
    choose(clinic, QPoint(), "Open Doctor (West) again", QContextMenuEvent.Reason.Keyboard)
    assert clinic.chart.scene.stage.gaps == ()


def test_a_long_block_keeps_its_grip(clinic):
    clinic.hold(at(clinic, 14, EAST), at(clinic, 11, WEST))
    assert clinic.chart.overlay.target == (7, WEST, 4)
    assert [place for place in clinic.chart.overlay.lit if place.row == WEST] == [(6, WEST, 18)]
    clinic.release(at(clinic, 11, WEST))
    assert clinic.plan["Bob"]["Doctor"] == {"slot": 8, "copy": 2}
    assert clinic.window.plan.hint.text().startswith("Bob goes to Doctor (West) from 08:35 to 08:55")
    assert verify(clinic.instance) == []


@pytest.mark.parametrize(
    ("slot", "row", "reason"), [(4, WEST, "that room is closed"), (23, EAST, "being due by 10:00")]
)
def test_a_refusal_says_why(clinic, slot, row, reason):
    clinic.drag(at(clinic, 11, EAST), at(clinic, slot, row))
    assert reason in clinic.window.plan.hint.text()
    assert clinic.session.undo.count() == 0


def test_shift_and_an_arrow_move_a_long_block(clinic):
    clinic.click_chart(12, EAST)
    clinic.press("Shift+Left", "Shift+Left")
    assert slots_of(clinic) == [[1, 3], [3, 9]]
    assert clinic.chart.overlay.cursor == (8, EAST, 4)


def test_a_shop_of_thousands_of_slots_can_be_dragged_without_zooming(app):
    app.open(shop(20, 1_500))
    before = slots_of(app)
    scene = app.chart.scene
    assert app.chart.shape.cell_width < 0.1
    start = app.chart.point_of(*scene.place(int(scene.widths.argmax())))
    app.drag(start, start + QPoint(40, 0))
    assert slots_of(app) != before
    assert verify(app.instance) == []


@pytest.mark.parametrize(
    ("text", "pin"),
    [
        ("Pin Bob at 08:50, in any room", "08:50"),
        ("Pin Bob at 08:50, in Doctor (East)", {"time": "08:50", "copy": 1}),
        ("Pin Bob to Doctor (East), at any time", {"copy": 1}),
    ],
)
def test_pins_to_a_time_a_room_or_both(clinic, text, pin):
    choose(clinic, at(clinic, 13, EAST), text)
    assert clinic.instance.jobs[1].pins == {"Doctor": pin}
    assert clinic.chart.scene.marks.tolist() == [0, 0, 0, Mark.PINNED]
    choose(clinic, clinic.chart.point_of(*clinic.chart.scene.place(3)), "Unpin Bob")
    assert clinic.instance.jobs[1].pins == {}


def test_one_room_or_all_close_for_the_rest_of_the_day(clinic):
    choose(clinic, at(clinic, 13, EAST), "Close Doctor (East) for the rest of the day")
    assert [room.closed for room in clinic.instance.machines[1].rooms] == [
        ("08:50-00:00+1",),
        ("08:00-08:30",),
    ]
    assert verify(clinic.instance) == []
    choose(clinic, at(clinic, 22, WEST), "Close all rooms of Doctor for the rest of the day")
    assert clinic.instance.machines[1].closed == ("09:45-00:00+1",)


def test_a_rooms_page_has_a_row_for_each_visit_and_each_stretch(qapp):
    _, (east,) = room_lists(PrintedPlan(as_saved(small_clinic())))
    assert (east.title, east.subtitle) == ("Doctor (East)", "Floor: 2 · Door: 21")
    assert [[entry.text for entry in row] for row in east.rows] == [
        ["08:00–08:10", "free"],
        ["08:10–08:30", "Ann"],
        ["08:30–08:50", "free"],
        ["08:50–09:10", "Bob"],
    ]


def test_a_slip_tells_times_room_and_notes(qapp):
    _, slip = slips(PrintedPlan(as_saved(small_clinic())))
    assert [entry.text for entry in slip.rows[1]] == ["08:50–09:10", "Doctor (East)", "2 · 21"]


class Reader(QPainter):
    """Notes each text, its rectangle, and the room that it really takes."""

    def drawText(self, rect, flags, text):
        self.texts.append((text, QRectF(rect), QFontMetricsF(self.font()).boundingRect(rect, flags, text)))


def overview_texts(result):
    area = area_of(page_layout("a4"))
    image = QImage(10, 10, QImage.Format.Format_RGB32)
    reader = Reader(image)
    reader.texts = []
    pages = handout_pages(result, [OVERVIEW], area).pages
    for page in pages:
        page(Ink(reader, LIGHT, points(10)))
    if isinstance(pages[0], Sideways):
        area.transpose()
    reader.end()
    for text, rect, taken in reader.texts:
        assert not text or rect.adjusted(-2, -2, 2, 2).contains(taken), text
        assert QRectF(-1, -1, area.width() + 2, area.height() + 2).contains(rect), text
    return reader.texts


def test_the_overview_has_one_cell_for_a_visit_as_tall_as_it_is_long(qapp):
    heights = {text: rect.height() for text, rect, _ in overview_texts(as_saved(small_clinic()))}
    assert sorted(text for text in heights if "Ann" in text) == ["Ann\n08:00–08:10", "Ann\n08:10–08:30"]
    assert heights["Bob\n08:50–09:10"] > 1.9 * heights["Bob\n08:10–08:20"]


def test_the_overview_of_a_long_day_names_every_visit_unclipped(qapp):
    names = [f"Константинопольская-Долгорукая Александра {row}" for row in range(40)]
    clock = Clock("08:00", 5, breaks=["08:15-08:25", "12:00-12:30"])
    result = solve(Instance([Machine("Desk"), *MACHINES], map(Job, names), clock=clock), time_limit=0.2)
    written = [text.split("\n")[0] for text, *_ in overview_texts(result)]
    numbers = [text.split()[-1] for text in written if "Конст" in text or "Алекс" in text]
    assert min(numbers.count(str(row)) for row in range(40)) >= 3


def test_a_shop_takes_few_pages(qapp):
    result = as_saved(shop(10, 99))
    written = [text.split("\n")[0] for text, *_ in overview_texts(result)]
    assert min(map(written.count, result.instance.jobs.names)) >= 10
    pdf = HANDOUTS.write(Request(result.instance, result, pages=[OVERVIEW]))
    assert len(PdfReader(io.BytesIO(pdf)).pages) <= 2


def test_the_teaching_tabs_say_that_lengths_and_order_are_dropped(clinic):
    window = clinic.window
    window.show_tab("algorithm")
    assert "visits longer than a slot" in window.algorithm.message.text()
    assert "every visit takes one slot, in any order" in window.algorithm.message.text()
    clinic.click(window.algorithm.simplify)
    assert not clinic.story().run.stage.has_lengths
    for mode in window.algorithm.modes.buttons.values():
        clinic.click(mode)
        clinic.press("End")
        window.grab()
    window.show_tab("practice")
    clinic.click(window.practice.settings.own)
    assert window.practice.title.text() == "The open plan: the plain version"
    assert "every visit takes one slot, in any order" in window.practice.feedback.text()
