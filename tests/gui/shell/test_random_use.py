"""Seeded random use of the window. After every step the table, the verdict and the chart must agree."""

import os
import random
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication

from opij1di_gui.app.workers import remote
from opij1di_gui.app.workers.background import any_running
from opij1di_gui.planner.document import day_edits
from opij1di_gui.planner.planning import planning
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME, STATUS, WEIGHT
from opij1di_solver import Clock, Instance, Job, Machine, check, load, verify
from opij1di_solver.analysis.timetable import Timetable
from support import days
from support.instances import instance, random_case

RUNS = max(6, int(os.environ.get("OPIJ1DI_SEEDS", "0")) // 5)


def random_clinic(seed):
    """A day with lengths, an order and named rooms, which is often overbooked."""
    draw = random.Random(seed)
    rooms = [{"name": "A"}, {"name": "B", "closed": [draw.randint(1, 8)]}]
    machines = [
        Machine("Desk", position=draw.choice(["first", None])),
        Machine("Lab", length=draw.randint(1, 3)),
        Machine("Doctor", length=2, position="last", after={"Lab": draw.randint(0, 2)}, rooms=rooms),
    ]
    jobs = [
        Job(
            f"P{row}",
            draw.choice([None, draw.randint(6, 14)]),
            arrival=draw.randint(1, 3),
            lengths=draw.choice([None, {"Lab": draw.randint(1, 3)}]),
            pins=draw.choice([None, None, {"Doctor": {"copy": draw.randint(1, 2)}}]),
        )
        for row in range(draw.randint(2, 5))
    ]
    clock = draw.choice([None, Clock("08:00", 10, end="10:20", breaks=["09:00-09:10"])])
    return Instance(machines, jobs, clock=clock)


class Wanderer:
    def __init__(self, app, person, seed, path):
        self.app, self.person, self.draw, self.path = app, person, random.Random(seed), path
        self.window = app.window

    def row(self):
        return self.draw.randrange(len(self.app.jobs) + 1)

    def type_in_a_cell(self):
        column = self.draw.choice(
            [each for each in (NAME, DEADLINE, DEADLINE, WEIGHT) if not self.app.table.isColumnHidden(each)]
        )
        self.app.click_cell(self.row(), column)
        self.app.type(self.draw.choice(["A", "Z", "x y"] if column == NAME else [*"12345679", "soon"]) + "\n")
        self.app.press("Esc")

    def use_a_command(self):
        self.app.click_cell(self.row(), NAME)
        self.app.press("Esc", self.draw.choice(["Ctrl+D", "Del", "Ctrl+R", "Ctrl+V", "Ctrl+J"]), "Esc")

    def undo_or_redo(self):
        self.app.table.setFocus()
        self.app.press(*[self.draw.choice(["Ctrl+Z", "Ctrl+Z", "Ctrl+Shift+Z"])] * self.draw.randint(1, 3))

    def choose_from_a_menu(self):
        names = [
            f"sort-{NAME}",
            f"sort-{DEADLINE}",
            "latest",
            "earliest",
            "least-waiting",
            "max-tardiness",
            "late-jobs",
            "issue",
        ]
        actions = [self.window.commands[name].trigger for name in names]
        self.draw.choice([*actions, lambda: self.window.exports.issue(False)])()

    def change_the_machines(self):
        self.window.panel.machines.setValue(self.draw.randint(1, 4))

    def change_the_day(self):
        slot = self.draw.randint(1, 5)
        edits = [
            lambda document: day_edits.close(document, 0, range(slot, slot + 1)),
            lambda document: day_edits.set_now(document, slot),
        ]
        if self.app.instance.features:
            self.window.panel.apply("", self.draw.choice(edits))

    def change_a_length_or_a_room(self):
        case = self.app.instance
        if not (case.features and case.jobs):
            return
        job = self.draw.randrange(len(case.jobs))
        machine = self.draw.choice(case.compiled.visits[job].nonzero()[0].tolist())
        copy = self.draw.randint(1, case.compiled.copies[machine])
        length = self.draw.randint(1, 3)
        slots = range(length, length + 2)
        edits = [
            lambda document: day_edits.set_lengths(document, {(job, machine): length}),
            lambda document: day_edits.add_copy(document, [machine]),
            lambda document: day_edits.close(document, machine, slots, copy=copy),
            lambda document: day_edits.pin(document, job, machine, None, copy),
        ]
        self.window.panel.apply("", self.draw.choice(edits))

    def rename_in_an_issued_plan(self):
        if self.app.jobs:
            self.window.commands["issue"].trigger()
            before = self.app.settle().result.timetable
            self.app.click_cell(0, NAME)
            self.app.type(f"N{self.draw.randrange(10**6)}\n")
            self.app.press("Esc")
            assert list(self.app.settle().result.timetable.by_job()) == list(before.by_job())

    def take_the_better_plan(self):
        outcome = self.app.settle()
        if note := self.window.notice.posted.get("better"):
            note.act()
            assert self.app.settle().result.schedule == outcome.best.schedule

    def apply_a_fix_that_leaves_none_late(self):
        fixes = self.window.fixes
        if not self.window.verdict.fixes.isVisible():
            return
        self.app.click(self.window.verdict.fixes)
        self.app.qtbot.waitUntil(lambda: not fixes.finder.busy, timeout=60_000)
        card = fixes.cards[self.draw.choice(["copy", "end", "visits"])]
        fixes.show_all()
        if card.isVisible():
            self.app.click(card)
        if fixes.apply.isVisible() and fixes.apply.isEnabled():
            self.app.click(fixes.apply)
            self.app.settle()
            assert verify(self.app.instance) == []
        fixes.dismiss()

    def drag(self):
        chart = self.app.chart
        self.window.plan.rows.choose(self.draw.choice(["machines", "machines", "jobs"]))
        if len(chart.scene.jobs):
            block = self.draw.randrange(len(chart.scene.jobs))
            start = chart.point_of(chart.scene.columns[block], chart.scene.rows[block])
            if self.draw.random() < 0.3:
                start = QPoint(start.x(), round(chart.shape.flags.center().y()))
            self.app.drag(start, start + QPoint(round(self.draw.randint(-3, 3) * chart.shape.cell_width), 0))

    def apply_a_fix(self):
        if self.window.verdict.fixes.isVisible():
            self.app.click(self.window.verdict.fixes)
            self.app.qtbot.waitUntil(self.window.fixes.extend.isEnabled, timeout=60_000)
            self.app.click(self.draw.choice([self.window.fixes.extend, self.window.fixes.drop]))
            assert self.app.settle().result.status == "feasible"

    def play(self):
        self.app.press("Ctrl+2", "Space", "Right", "End", "Left", "Ctrl+1")

    def save_and_reopen(self):
        before = self.app.settle().instance
        self.person.paths += [self.path, self.path]
        self.app.press("Ctrl+Shift+S", "Ctrl+O")
        assert self.app.settle().instance == before == load(self.path)

    def check(self):
        app = self.app
        outcome = app.settle()
        case, result, scene = app.instance, outcome.result, app.chart.scene
        late = [each.jobs[0] for each in verify(case)]
        assert all(each.kind == "late" for each in verify(case)), verify(case)
        assert (
            result.status
            == check(replace(case, schedule=case.schedule if case.compiled.now > 1 else None)).status
        )
        assert app.column(NAME) == list(case.jobs.names)
        statuses = dict(zip(case.jobs.names, app.column(STATUS), strict=True))
        assert [
            name for name, status in statuses.items() if "late" in status or "impossible" in status
        ] == late
        assert ("will be late" in app.headline) == bool(late)
        drawn = {
            scene.operation(block): scene.stage.axis.slot(int(column))
            for block, column in enumerate(scene.columns)
        }
        visits = [visit for own in Timetable(case, case.schedule).by_job() for visit in own]
        assert drawn == {(visit.job, visit.machine): visit.first for visit in visits}
        assert (app.chart.stale, app.session.preview) == (False, None)


def _plain_or_unit_day(seed):
    return days.random_day(seed) if seed % 2 else instance(*random_case(seed, 6, 3))


@pytest.mark.parametrize("seed", range(RUNS))
@pytest.mark.parametrize("case", [_plain_or_unit_day, random_clinic], ids=["unit", "clinic"])
def test_random_use(app, person, tmp_path, monkeypatch, case, seed):
    solve = planning.solve
    monkeypatch.setattr(remote, "call", _impatient(remote.call, solve))
    QGuiApplication.clipboard().setText("Pasted\t5\nAnother\t7\n")
    app.open(case(seed))
    wanderer = Wanderer(app, person, seed, tmp_path / "plan.json")
    steps = [
        step
        for name, step in vars(Wanderer).items()
        if callable(step) and name not in ("__init__", "row", "check")
    ]
    for _ in range(35):
        wanderer.draw.choice([*steps, Wanderer.type_in_a_cell, Wanderer.drag])(wanderer)
        wanderer.check()


def _impatient(call, solve):
    """A layout is not worth waiting for here: a search ends once its lateness is proven least."""

    def impatient(function, *arguments, stop, on_progress=None, **options):
        if function is not solve or on_progress is None or options["here"]:
            return call(function, *arguments, stop=stop, **options)
        proven = []
        return solve(
            *arguments,
            prefer=options["prefer"],
            time_limit=60,
            stop=lambda: stop() or any(proven),
            on_progress=lambda found: proven.append(found.optimal),
        )

    return impatient


def test_closing_during_a_search_ends_it(app, qtbot):
    draw = random.Random(1)
    jobs = [Job(str(row), draw.randint(8, 60), arrival=draw.randint(1, 8)) for row in range(150)]
    app.session.open(
        replace(Instance(6, jobs), settings=replace(app.instance.settings, minimize="total-tardiness"))
    )
    qtbot.waitUntil(lambda: bool(app.session.outcome and app.session.outcome.searching), timeout=60_000)
    shown = app.session.outcome
    assert app.window.close()
    qtbot.waitUntil(lambda: not any_running(), timeout=30_000)
    assert app.session.outcome is shown
