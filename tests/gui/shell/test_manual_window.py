"""F1, and the manual inside the program."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QTextCursor, QTextTable
from PySide6.QtWidgets import QApplication

import opij1di_gui
from opij1di_gui.app.kit import appearance
from opij1di_gui.manual import pages
from opij1di_gui.manual.pages import Place
from opij1di_gui.manual.places import PLACES
from opij1di_gui.manual.ui.manual_window import ManualWindow


def exists(place):
    anchors = ["", *(section.place.anchor for section in pages.page(place.page).sections)]
    return place.anchor in anchors


def line_at_the_top(manual):
    return manual.view.document().findBlock(manual.view.top).text()


@pytest.fixture
def f1(app):
    def pressed():
        app.press("F1")
        app.qtbot.waitUntil(lambda: isinstance(QApplication.activeWindow(), ManualWindow))
        return QApplication.activeWindow()

    return pressed


def test_every_place_that_f1_can_name_exists_and_so_does_its_widget():
    assert [name for name, target in PLACES.items() if not exists(Place("docs/").linked(target))] == []
    source = "".join(path.read_text("utf-8") for path in Path(opij1di_gui.__file__).parent.rglob("*.py"))
    assert set(PLACES) - set(re.findall(r"^class (\w+)", source, re.MULTILINE)) == set()


def test_every_link_leads_to_a_heading():
    links = [(page.path, link) for page in pages.contents() for link in page.links if "://" not in link]
    assert len(links) > 50
    assert [(path, link) for path, link in links if not exists(Place(path).linked(link))] == []


def test_the_launch_loads_nothing_of_the_manual_or_of_hand_out():
    code = "import sys, opij1di_gui.shell.application; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "opij1di_gui.shell.menus" in loaded
    assert not re.search(r"opij1di_gui\.manual|markdown_it|ui\.handout\.", loaded)


@pytest.mark.parametrize(
    ("go", "heading"),
    [
        (lambda app: app.chart.setFocus(), "The chart"),
        (lambda app: app.press("Ctrl+2"), "The Algorithm tab"),
        (lambda app: app.hand_out("letters"), "Letters"),
    ],
)
def test_f1_opens_the_section_for_what_is_in_sight(app, f1, go, heading):
    go(app)
    manual = f1()
    assert line_at_the_top(manual) == manual.list.currentItem().text(0) == heading
    manual.resize(manual.width() - 150, manual.height())
    QApplication.processEvents()
    assert line_at_the_top(manual) == heading
    app.press("Esc")
    assert not manual.isVisible()


def test_f1_works_in_a_modal_dialog(app, person, f1):
    def ask_for_help(dialog):
        dialog.setModal(True)
        manual = f1()
        assert (line_at_the_top(manual), manual.parent()) == ("Times and dates", dialog)
        manual.close()

    person.in_dialogs.append(ask_for_help)
    app.press("Ctrl+T")


def test_typing_searches_and_back_returns(app, f1):
    app.chart.setFocus()
    manual = f1()
    app.type("MAIL merg")
    assert line_at_the_top(manual) == "Mail merge"
    assert {mark.cursor.selectedText().lower() for mark in manual.view.extraSelections()} == {"mail", "merg"}
    app.type(" (zzz")
    assert (manual.remark.text(), manual.list.topLevelItemCount()) == ("0 sections found.", 0)
    manual.back.trigger()
    assert line_at_the_top(manual) == "The chart"


def test_a_link_is_followed_to_its_heading_on_another_page(app, f1):
    manual = f1()
    manual.open_at(Place("docs/guide.md"))
    view = manual.view
    assert any(isinstance(each, QTextTable) for each in view.document().rootFrame().childFrames())
    link = view.document().find("the preview", QTextCursor(view.document()))
    app.click(view.viewport(), view.cursorRect(link).center() - QPoint(8, 0))
    assert (view.place.page, line_at_the_top(manual)) == ("docs/lists.md", "Import a list")


def test_no_page_is_wider_than_the_window_and_the_theme_is_followed(app, f1):
    manual = f1()
    for page in pages.contents():
        manual.open_at(Place(page.path))
        assert manual.view.horizontalScrollBar().maximum() == 0, page.path
    for theme in ("dark", "light"):
        appearance.apply(theme)
        QApplication.processEvents()
        assert appearance.current().cell.lower() in manual.view.toHtml()
