"""Choosing handouts in the window, and printing them."""

import io
import sys
from types import SimpleNamespace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from opij1di_gui.exporting.ui import printing
from opij1di_solver import Clock, Instance, Job, Machine
from opij1di_solver.model.records.handouts import Handouts, NoteChoice
from support.instances import instance

CLINIC = Instance(
    [Machine("Blood", info={"Room": "B12"}), "ECG"],
    [Job("Ann", info={"Born": "1970", "Firm": "Acme"}), Job("Bob")],
    clock=Clock("09:00", 10),
)


def texts_of(path):
    return ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(path.read_bytes())).pages]


def tick(box):
    QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(6, box.height() // 2))


@pytest.fixture
def export(app, person, qtbot, tmp_path):
    """Gives the texts of the PDF's pages. `choose` is given the dialog, and a way to wait for its preview."""

    def exported(choose=lambda *_: None):
        def answer(dialog):
            choose(dialog, lambda: qtbot.waitUntil(lambda: not dialog.layouts.busy))
            app.click(dialog.ok)

        person.in_dialogs.append(answer)
        person.paths.append(tmp_path / "out.pdf")
        app.export("pdf")
        return texts_of(tmp_path / "out.pdf")

    return exported


def test_at_first_no_jobs_note_is_printed_and_nothing_is_left_to_save(app, export):
    app.open(CLINIC)
    text = "".join(export())
    assert [word in text for word in ("B12", "1970", "Acme")] == [True, False, False]
    assert app.session.undo.isClean()


def test_the_preview_follows_the_choices_which_stay_with_the_plan(app, export):
    def choose(dialog, wait):
        wait()
        assert [label.text() for label in dialog.counts.values()] == ["1 page", "2 pages", "1 page", ""]
        before = dialog.preview.grab().toImage()
        tick(dialog.notes.of_jobs["Firm", "slips"])
        wait()
        assert dialog.preview.number.value() == 4
        assert dialog.preview.grab().toImage() != before
        tick(dialog.kinds["machines"])
        QTest.keyClicks(dialog.message, "Come fasting.")
        QTest.keyClick(dialog.paper, Qt.Key.Key_End)
        wait()
        assert len(dialog.preview.pages) == 2

    app.open(CLINIC)
    plan = app.plan
    _, slips = export(choose)
    assert [word in slips for word in ("Acme", "1970", "Comefasting.")] == [True, False, True]
    assert app.instance.handouts == Handouts(
        pages=("overview", "jobs"), paper="a3", notes=NoteChoice(slips=("Firm",)), message="Come fasting."
    )
    assert app.plan == plan
    assert export()[1] == slips
    app.press("Ctrl+Z")
    assert app.instance.handouts is None


def test_the_dialog_warns_of_missing_letters_and_refuses_too_many_pages(app, export, monkeypatch):
    def choose(dialog, wait):
        wait()
        assert "limit of 2 pages" in dialog.warning.text()
        assert not dialog.ok.isEnabled()
        tick(dialog.kinds["machines"])
        wait()
        assert dialog.warning.isVisible()
        assert "No installed font has all the letters of Kim" in dialog.warning.text()

    monkeypatch.setattr("opij1di_gui.exporting.paper.MOST_PAGES", 2)
    app.open(Instance(2, [Job("Kim \u0378")]))
    assert len(export(choose)) == 2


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
    person.in_dialogs.append(lambda dialog: dialog.accept())
    app.press("Ctrl+P")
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
    app.press("Ctrl+P")
    person.in_dialogs += [lambda dialog: dialog.accept(), choose_the_printer]
    app.press("Ctrl+P")
    assert "will be late" in person.asked[0]
    pages = texts_of(tmp_path / "printed.pdf")
    assert [text[-8:] for text in pages] == [f"Page{number}of4" for number in printed]
    assert "A(late)" in pages[1]


def test_the_report_is_printed_when_it_is_ticked_and_the_tick_is_not_saved(app, export):
    def choose(dialog, wait):
        tick(dialog.kinds["report"])
        wait()

    app.open(CLINIC)
    assert "Thelongestwaits" in export(choose)[-1]
    assert app.session.undo.isClean()
