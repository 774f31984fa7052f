"""The one place for notices, and that nothing that appears moves anything."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.document import edits
from opij1di_gui.planner.ui.plan.notices import Note
from opij1di_solver import Clock, Instance, Job

LONG = "A long notice that goes on. " * 30


def place(widget):
    QApplication.processEvents()
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


def two_people(clock=None):
    return Instance(["Desk"], [Job("Ann", 2), Job("Bo", 2)], clock=clock)


@pytest.mark.parametrize("clock", [None, Clock("09:00", 10)])
def test_nothing_that_appears_moves_anything(app, clock):
    window = app.window
    app.open(two_people(clock))

    def places():
        parts = [window.verdict, window.plan, window.panel, window.tabs, *([window.side] if clock else [])]
        return [*map(place, parts), place(window.verdict.headline).topLeft(), window.size()]

    def overbook():
        app.session.edit("", edits.set_deadlines(app.session.document, {0: 1, 1: 1}))
        assert app.settle().needs_a_fix

    steps = [
        lambda: window.notice.tell(LONG, "Do it", print),
        lambda: window.notice.tell("Another.\nOf\nmany\nlines."),
        lambda: window.files.reported.emit(LONG),
        lambda: app.press("Ctrl+F"),
        lambda: app.type("Bo"),
        window.commands["issue"].trigger,
        overbook,
    ]
    if clock:
        steps += [lambda: app.press("Ctrl+I"), window.commands["changes"].trigger, lambda: app.press("Esc")]
    before = places()
    for position, step in enumerate(steps):
        step()
        assert places() == before, position


def test_what_is_told_is_shown_at_once_and_what_is_posted_waits_its_turn(app):
    notice = app.window.notice
    taken = []
    first = Note("First.", "One", lambda: taken.append(1))
    notice.post({"b": first})
    notice.post({"a": Note("More pressing.", "Two", lambda: taken.append(2)), "b": first})
    assert (notice.text.text(), notice.count.text()) == ("First.", "2 notices")
    notice.tell("That was refused.")
    assert (notice.text.text(), notice.offer.isVisible()) == ("That was refused.", False)
    for _ in range(3):
        app.click(notice.closer)
    assert (notice.isVisible(), app.window.verdict.reason.isVisible()) == (False, True)

    assert notice.count.text() == "2 notices"
    notice.count.setFocus()
    app.press("Space", "Tab", "Space")
    assert (taken, notice.list.isVisible()) == ([1], False)


def test_the_list_closes_before_its_offers_are_out_of_date(app):
    notice = app.window.notice
    notice.tell("Something.", "Do it", print)
    app.click(notice.count)
    assert notice.list.isVisible()
    app.open(two_people())
    assert (notice.list.isVisible(), notice.count.isVisible()) == (False, False)


def test_a_new_offer_never_appears_under_the_pointer(app):
    notice = app.window.notice
    notice.tell("Handing this out?", "Mark as issued", print)
    for offer in ("Delay the whole exam", "Undo"):
        pointer = place(notice.offer).center()
        QCursor.setPos(pointer)
        notice.tell("Something else.", offer, print)
        assert notice.offer.isVisible()
        assert not place(notice.offer).contains(pointer)
    QCursor.setPos(0, 0)


def test_ways_to_fix_does_not_take_the_place_of_stop(app):
    verdict = app.window.verdict
    app.open(Instance(["Desk"], [Job("Ann", 1), Job("Bo", 1)]))
    places = [place(verdict.why), place(verdict.fixes)]
    app.open(two_people())
    app.session._arrive(replace(app.session.outcome, searching=True))
    assert verdict.stop.isVisible()
    assert not any(place(verdict.stop).intersects(each) for each in places)


def test_a_text_that_is_cut_is_whole_in_its_tip_and_in_the_list(app):
    notice = app.window.notice
    notice.tell(LONG + "<b>End.")
    QApplication.processEvents()
    assert notice.text.is_cut
    assert notice.text.toolTip().endswith("&lt;b&gt;End.</qt>")
    app.click(notice.count)
    assert notice.list.height() > 2 * notice.height()
    app.press("Esc")
    assert not notice.list.isVisible()
