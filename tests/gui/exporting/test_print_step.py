"""The Hand out page: choosing pages, and printing them."""

import io
import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QPlainTextEdit,
    QRadioButton,
    QScrollArea,
    QSpinBox,
    QTableView,
)

from opij1di_gui.exporting.ui import printing
from opij1di_gui.exporting.ui.handout.file_steps import FileStep
from opij1di_gui.planner.document import edits
from opij1di_solver import Clock, Instance, Job, Machine, load, save
from opij1di_solver.analysis.issuing import newly_issued
from opij1di_solver.model.records.handouts import Handouts, NoteChoice
from support.instances import instance
from support.shared_evening import evening

CLINIC = Instance(
    [Machine("Blood", info={"Room": "B12"}), "ECG"],
    [Job("Ann", info={"Born": "1970", "Firm": "Acme"}), Job("Bob")],
    clock=Clock("09:00", 10),
)


def texts_of(path):
    return ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(path.read_bytes())).pages]


@pytest.fixture
def export(app, person, tmp_path):
    """Gives the texts of the pages of the PDF that the step saves."""

    def exported():
        person.paths.append(tmp_path / "out.pdf")
        app.click(app.hand_out("print").save)
        return texts_of(tmp_path / "out.pdf")

    return exported


def test_at_first_no_jobs_note_is_printed_and_nothing_is_left_to_save(app, export):
    app.open(CLINIC)
    text = "".join(export())
    assert [word in text for word in ("B12", "1970", "Acme")] == [True, False, False]
    assert app.session.undo.isClean()


def test_the_preview_follows_the_choices_which_stay_with_the_plan(app, export):
    app.open(CLINIC)
    plan = app.plan
    step = app.hand_out("print")
    assert [label.text() for label in step.counts.values()] == ["1 page", "2 pages", "1 page", ""]
    before = step.preview.grab().toImage()
    app.tick(step.notes.of_jobs["Firm", "slips"])
    assert app.previewed().preview.number.value() == 4
    assert step.preview.grab().toImage() != before
    app.tick(step.kinds["machines"])
    QTest.keyClick(step.paper, Qt.Key.Key_End)
    step.message.setFocus()
    app.type("Come fasting.")
    assert len(app.previewed().preview.pages) == 2
    _, slips = export()
    assert [word in slips for word in ("Acme", "1970", "Comefasting.")] == [True, False, True]
    assert app.instance.handouts == Handouts(
        pages=("overview", "jobs"), paper="a3", notes=NoteChoice(slips=("Firm",)), message="Come fasting."
    )
    assert app.plan == plan
    app.window.handout.list.setFocus()
    app.press(*["Ctrl+Z"] * 4)
    assert app.instance.handouts is None
    assert (step.message.toPlainText(), step.kinds["machines"].isChecked()) == ("", True)
    assert not step.notes.of_jobs["Firm", "slips"].isChecked()


def test_a_new_message_keeps_the_very_plan_and_is_news_to_those_who_were_told(app):
    app.open(newly_issued(evening()))
    schedule = app.settle().result.schedule
    step = app.hand_out("print")
    assert not step.only_changed.isEnabled()
    step.message.setFocus()
    app.type("Park behind.\t")
    assert app.settle().result.schedule is schedule
    assert step.only_changed.text() == "Only what has changed (4)"


def test_a_message_that_is_still_being_typed_is_saved(app, person, tmp_path):
    app.open(CLINIC)
    app.hand_out("print").message.setFocus()
    app.type("Park behind.")
    person.paths.append(tmp_path / "plan.json")
    app.press("Ctrl+S")
    assert load(tmp_path / "plan.json").handouts.message == "Park behind."


def test_the_step_warns_of_missing_letters_and_refuses_too_many_pages(app, export, monkeypatch):
    monkeypatch.setattr("opij1di_gui.exporting.paper.MOST_PAGES", 2)
    app.open(Instance(2, [Job("Kim \u0378")]))
    step = app.hand_out("print")
    assert "limit of 2 pages" in step.warning.text()
    assert not step.print.isEnabled()
    app.tick(step.kinds["machines"])
    assert app.previewed().warning.isVisible()
    assert "No installed font has all the letters of Kim" in step.warning.text()
    assert len(export()) == 2


def test_the_slips_of_given_jobs_are_shown_alone_and_only_that_once(app, export):
    app.open(CLINIC)
    app.window.show_slips([1])
    assert len(app.previewed().preview.pages) == 1
    (page,) = export()
    assert ("Bob" in page, "Ann" in page) == (True, False)
    assert app.session.undo.isClean()
    assert "✓" not in app.window.handout.list.item(0).text()
    app.window.show_tab("plan")
    assert len(export()) == 4
    assert "✓" in app.window.handout.list.item(0).text()


def test_no_preview_changes_the_plan_and_each_follows_it(app):
    app.open(evening())
    document = app.session.document
    for name in app.window.handout.steps:
        step = app.hand_out(name)
        for kind in step.kinds.values() if isinstance(step, FileStep) else ():
            app.tick(kind)
            assert app.previewed().picture.image or step.tables.tables[0].rows
    assert app.session.document is document
    app.window.panel.apply("", edits.add_jobs)
    app.settle()
    assert len(app.previewed().tables.tables[0].rows) == 5


def test_every_control_has_a_name_and_the_tab_key_reaches_it(app):
    app.open(replace(CLINIC, clock=replace(CLINIC.clock, days=["2027-03-02"])))
    app.session.selection.select([0])
    for name in app.window.handout.steps:
        step = app.hand_out(name)
        kinds = (QAbstractButton, QComboBox, QSpinBox, QPlainTextEdit, QTableView)
        controls = [each for kind in kinds for each in step.findChildren(kind)]
        controls = [each for each in controls if each.isVisible() and each.isEnabled()]
        reached = set()
        for _ in range(2 * len(controls) + 12):
            app.press("Tab")
            reached.add(QApplication.focusWidget())
        for control in controls:
            assert QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)
            assert control in reached or isinstance(control, QRadioButton), (name, control)


def test_the_keys_turn_the_pages_and_magnify_them(app):
    app.open(CLINIC)
    preview = app.hand_out("print").preview
    preview.sheet.setFocus()
    app.press("PgDown", "Right")
    whole = preview.grab().toImage()
    app.press("Space", "Down")
    assert preview.number.value() == 3
    assert preview.grab().toImage() != whole


class PlainPrintDialog(QDialog):
    def __init__(self, printer, parent):
        super().__init__(parent)
        self.printer = lambda: printer


@pytest.fixture
def _print_dialog_that_can_be_answered(monkeypatch):
    """That of Windows or macOS is the system's own. It needs a printer, and waits for a real person."""
    if sys.platform != "linux":
        monkeypatch.setattr(printing, "QPrintDialog", PlainPrintDialog)
        monkeypatch.setattr(printing, "_has_dialog", lambda _: True)


def test_windows_with_no_printer_says_so(app, person, monkeypatch):
    class NoPrinter(QPrinter):
        def outputFormat(self):
            return QPrinter.OutputFormat.PdfFormat

    monkeypatch.setattr(printing, "QPrinter", NoPrinter)
    monkeypatch.setattr(printing, "sys", SimpleNamespace(platform="win32"))
    app.open(instance(2, [2, 3]))
    app.press("Ctrl+P", "Return")
    assert "has no printer" in person.told[0]


@pytest.mark.usefixtures("_print_dialog_that_can_be_answered")
@pytest.mark.parametrize(
    ("order", "span", "printed"),
    [
        (QPrinter.PageOrder.FirstPageFirst, (0, 0), [1, 2, 3, 4]),
        (QPrinter.PageOrder.LastPageFirst, (0, 0), [4, 3, 2, 1]),
        (QPrinter.PageOrder.LastPageFirst, (2, 3), [3, 2]),
    ],
)
def test_printing_a_late_plan_asks_first_and_keeps_to_the_order(app, person, tmp_path, order, span, printed):
    def choose_the_printer(dialog):
        dialog.done(dialog.DialogCode.Accepted)
        printer = dialog.printer()
        printer.setOutputFileName(str(tmp_path / "printed.pdf"))
        printer.setPageOrder(order)
        printer.setFromTo(*span)

    app.open(instance(2, [1, 3]))
    person.answers += [None, "print"]
    app.press("Ctrl+P", "Return")
    person.in_dialogs.append(choose_the_printer)
    app.press("Ctrl+P", "Return")
    assert "will be late" in person.asked[0]
    pages = texts_of(tmp_path / "printed.pdf")
    assert [text[-8:] for text in pages] == [f"Page{number}of4" for number in printed]
    assert "A(late)" in pages[1]


def test_the_report_is_printed_when_it_is_ticked_and_the_tick_is_not_saved(app, export):
    app.open(CLINIC)
    app.tick(app.hand_out("print").kinds["report"])
    assert "Thelongestwaits" in export()[-1]
    assert app.session.undo.isClean()


def test_routes_are_offered_where_people_need_a_resource_and_are_saved(app, export, tmp_path):
    app.open(evening())
    app.tick(app.hand_out("print").routes)
    assert "Interpreter" in export()[0]
    for name in ("plan.json", "plan.xlsx"):
        save(tmp_path / name, app.instance)
        assert load(tmp_path / name).handouts.routes


def test_namesakes_are_warned_of_until_a_note_tells_their_slips_apart(app):
    jobs = [Job("Ann", info={"Firm": "Acme"}), Job("Ann (2)", info={"Firm": "Brill"})]
    app.open(replace(CLINIC, jobs=jobs))
    step = app.hand_out("print")
    assert step.warning.text().startswith("Namesakes may get each other's slip: Ann.")
    app.tick(step.notes.of_jobs["Firm", "slips"])
    assert not app.previewed().warning.isVisible()


def test_no_steps_choices_are_wider_than_their_column(app):
    app.open(evening())
    for name in app.window.handout.steps:
        choices = app.hand_out(name).findChild(QScrollArea)
        assert (name, choices.horizontalScrollBar().maximum()) == (name, 0)
