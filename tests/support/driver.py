"""Uses the window as a person does, with real clicks and keys."""

import re

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from opij1di_gui.app.kit import dialogs
from opij1di_gui.chart.deadline_flags import flags
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_gui.planner.drafts.drafts import GridCell

LEFT = Qt.MouseButton.LeftButton


class Person:
    """Answers the modal dialogs from a script. An unexpected one fails the test."""

    def __init__(self, monkeypatch):
        # What the window has said.
        self.told = []
        self.asked = []
        # The script: the keys of buttons, the paths of files, and functions that fill a dialog in.
        self.answers = []
        self.paths = []
        self.in_dialogs = []
        monkeypatch.setattr(
            dialogs, "tell", lambda _, text, details="": self.told.append(f"{text} {details}")
        )
        monkeypatch.setattr(dialogs, "ask", self._ask)
        monkeypatch.setattr(dialogs, "choose_to_open", lambda *_: self.paths.pop(0))
        monkeypatch.setattr(dialogs, "choose_to_save", lambda *_: self.paths.pop(0))
        monkeypatch.setattr(dialogs, "choose_folder", lambda *_: self.paths.pop(0))
        monkeypatch.setattr(dialogs, "run", self._run)

    def _ask(self, _parent, text, _details, choices, _way_out=None):
        self.asked.append(text)
        answer = self.answers.pop(0)
        assert answer is None or answer in choices
        return answer

    def _run(self, dialog):
        dialog.show()
        dialog.activateWindow()
        QApplication.processEvents()
        self.in_dialogs.pop(0)(dialog)
        dialog.hide()
        dialog.parent().activateWindow()
        QApplication.processEvents()
        return bool(dialog.result())


class Driver:
    def __init__(self, window, qtbot, person):
        self.person = person
        self.window = window
        self.qtbot = qtbot
        self.session = window.session
        self.table = window.panel.table
        self.chart = window.plan.chart

    @property
    def instance(self):
        return self.session.document.instance

    @property
    def jobs(self):
        return [(job.name, job.deadline) for job in self.instance.jobs]

    @property
    def headline(self):
        self.settle()
        return self.window.verdict.headline.text()

    @property
    def all_fit(self):
        """Does the headline of a plan with times say so, and count everybody?"""
        return bool(re.match(rf"(All )?{len(self.instance.jobs)} \w+ fits?\.", self.headline))

    @property
    def plan(self):
        return self.settle().result.schedule.to_dict()

    def settle(self):
        """Wait for the plan, and for the end of its search. A new plan gets none until a machine is named."""
        if not has_no_machines(self.instance):
            self.qtbot.waitUntil(
                lambda: bool(self.session.outcome and not self.session.outcome.searching), timeout=60_000
            )
        QApplication.processEvents()
        return self.session.outcome

    def open(self, instance):
        self.session.open(instance)
        self.settle()

    def new(self, kind="textbook"):
        """Press Ctrl+N, and answer its question."""
        self.person.in_dialogs.insert(0, lambda dialog: self.click(dialog.buttons[kind]))
        self.press("Ctrl+N")

    def press(self, *sequences):
        for sequence in sequences:
            keys = QKeySequence(sequence)[0]
            QTest.keyClick(QApplication.focusWidget() or self.window, keys.key(), keys.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        for letter in text:
            if letter in "\t\n":
                self.press("Tab" if letter == "\t" else "Return")
            else:
                QTest.keyClicks(QApplication.focusWidget(), letter)

    def retype(self, field, text):
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)

    def click(self, widget, point=None, modifier=Qt.KeyboardModifier.NoModifier):
        assert widget.isVisible()
        assert widget.isEnabled()
        QTest.mouseClick(widget, LEFT, modifier, point or widget.rect().center())
        QApplication.processEvents()

    def click_cell(self, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        """Click a cell of the jobs. Its column is first added, and scrolled to, if it must be."""
        if self.table.isColumnHidden(column):
            self.table.ask_for([self.table.jobs.key(column)])
        index = self.table.jobs.index(row, column)
        self.table.scrollTo(index)
        self.table.setFocus()
        self.click(
            self.table.viewport(),
            self.table.visualRect(index).center(),
            modifier,
        )

    def machines(self):
        """Go to the machines' tab, and to its first name. Return the table."""
        self.press("Ctrl+M")
        table = self.window.panel.tabs.machines.machines
        table.go_to(GridCell(0, 0))
        return table

    def go_to(self, table, row, heading):
        """Put the cursor under a heading. A column that is not in sight is added from its menu."""
        if heading not in headings(table):
            menu = QMenu(table)
            table.list_columns(menu)
            next(action for action in menu.actions() if action.text() == heading).trigger()
        model = table.model()
        every = [model.headerData(at, Qt.Orientation.Horizontal) for at in range(model.columnCount())]
        table.go_to(GridCell(row, every.index(heading)))

    def type_at(self, table, row, heading, text):
        self.go_to(table, row, heading)
        self.type(f"{text}\n")

    def paste(self, text):
        QGuiApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def click_chart(self, column, row, chart=None):
        chart = chart or self.chart
        chart.setFocus()
        self.click(chart.canvas.viewport(), chart.point_of(column, row))

    def choose_fix(self, kind):
        """Open all the ways to fix, and click the card of this kind."""
        self.click(self.window.verdict.fixes)
        self.window.fixes.show_all()
        QApplication.processEvents()
        self.click(card := self.window.fixes.cards[kind])
        return card

    def side_lines(self):
        """The lines of the side panel's page, once they are those of the current plan."""
        self.settle()
        page = self.window.side.page
        self.qtbot.waitUntil(lambda: page.is_current)
        return [line.spoken for line in page.list.lines if line.spoken]

    def column(self, column):
        self.settle()
        return [self.table.jobs.index(row, column).data() for row in range(len(self.instance.jobs))]

    def block(self, job, machine):
        """Where an operation is on the canvas."""
        column = self.chart.scene.stage.axis.column(self.plan[job][machine])
        return self.chart.point_of(column, self.instance.machine_names.index(machine))

    def place(self, slot, machine):
        return self.chart.point_of(
            self.chart.scene.stage.axis.column(slot), self.instance.machine_names.index(machine)
        )

    def flag(self, job):
        row = self.instance.jobs.names.index(job)
        in_sight = flags(self.chart.scene, self.chart.shape, self.chart.selected)
        room = next(each.room for each in in_sight if row in each.jobs)
        return QPoint(round(room.right() - 3), round(room.center().y()))

    def hold(self, start, end):
        viewport = self.chart.canvas.viewport()
        self.chart.setFocus()
        QTest.mousePress(viewport, LEFT, pos=start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(viewport, point)
            QTest.qWait(15)  # pyqtgraph drops moves that come faster.

    def release(self, point):
        QTest.mouseRelease(self.chart.canvas.viewport(), LEFT, pos=point)
        QApplication.processEvents()

    def drag(self, start, end):
        self.hold(start, end)
        self.release(end)

    def hand_out(self, step):
        """Click a step of the Hand out page, and return it once its preview is there."""
        self.window.show_tab("handout")
        page = self.window.handout
        item = page.list.item(list(page.steps).index(step))
        self.click(page.list.viewport(), page.list.visualItemRect(item).center())
        return self.previewed()

    def previewed(self):
        step = self.window.handout.step
        self.qtbot.waitUntil(lambda: not step.previewer.busy, timeout=60_000)
        return step

    def tick(self, box):
        self.click(box, QPoint(6, box.height() // 2))

    def export(self, name):
        """Write the output of this name: from a teaching tab's button, or else from the Hand out page."""
        if self.window.is_teaching:
            self.window.export_button.entries[name].trigger()
            return
        steps = self.window.handout.steps
        files = [key for key in ("calendars", "merge", "workbook") if name in steps[key].kinds]
        step = self.hand_out(files[0] if files else {"pdf": "print", "letters": "letters"}[name])
        if files:
            self.tick(step.kinds[name])
        self.click(step.save)
        self.window.show_tab("plan")

    def story(self, view=None):
        player = (view or self.window.algorithm).player
        self.qtbot.waitUntil(lambda: player.story is not None, timeout=60_000)
        return player.story


def headings(table):
    """Return the headings that are in sight."""
    model = table.model()
    columns = [at for at in range(model.columnCount()) if not table.isColumnHidden(at)]
    return [model.headerData(at, Qt.Orientation.Horizontal) for at in columns]


def shown(table):
    """Return the texts that are in sight, row by row."""
    model = table.model()
    columns = [at for at in range(model.columnCount()) if not table.isColumnHidden(at)]
    return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]


def give_machines_if_asked(dialog, count=4):
    """Type a number of machines into an import dialog, unless its list names them or it has some."""
    if not dialog.machines.text() and not dialog.machines.placeholderText():
        dialog.machines.setText(str(count))
