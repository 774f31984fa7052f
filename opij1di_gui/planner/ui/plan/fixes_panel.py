"""Ways to fix, the best first. Choosing one previews it."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QPushButton, QRadioButton, QScrollArea, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.app.kit.widgets import STRETCH
from opij1di_gui.app.workers.background import Background
from opij1di_gui.planner.document.document import Apply, Document
from opij1di_gui.planner.planning.fixes import WAYS, WayToFix, find_fixes, ways_for
from opij1di_gui.planner.planning.fixes.lateness import with_deadlines_changed, with_late_jobs_removed
from opij1di_gui.planner.planning.fixes.search import Fix
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.session.session import Session
from opij1di_solver.text.language import number, tr

_BEST = 3
_SPACING = 4


class _Card(QFrame):
    def __init__(self, way: WayToFix) -> None:
        super().__init__()
        self.way = way
        self.choice = QRadioButton()
        self.title = widgets.label(wrap=True)
        self.sentence = widgets.label(wrap=True, bold=True)
        self.cost = widgets.label(role="muted", wrap=True)
        head = widgets.row(self.choice, self.title, grow=self.title, spacing=0)
        self.setLayout(widgets.column(head, self.sentence, self.cost, margins=6, spacing=1))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_fix(self, fix: Fix | None) -> None:
        if fix is None:
            fix = Fix(tr("Working it out…"))
        self.sentence.setText(fix.sentence)
        self.cost.setText(fix.cost)
        self.cost.setVisible(bool(fix.cost))
        self.choice.setAccessibleName(self.title.text())
        self.choice.setAccessibleDescription(f"{fix.sentence}. {fix.cost}")
        widgets.restyle(self.sentence, "role", "" if fix.outcome else "muted")
        widgets.restyle(self, "tone", "accent" if self.choice.isChecked() else "muted")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.choice.setChecked(True)


class FixesPanel(QWidget):
    """A card for each way that applies, and the buttons that apply the chosen one.

    The first three that work are shown, each below the last as it is found. The rest wait behind `more`.
    """

    toggled = Signal(bool)

    def __init__(self, session: Session, apply: Apply) -> None:
        super().__init__()
        self._session = session
        self._apply = apply
        self._fixes: dict[str, Fix] = {}
        self._offered: list[_Card] = []
        self._shows_all = False
        self.is_open = False
        self.finder = Background(self)

        self.extend = self._button(with_deadlines_changed, "primary")
        self.drop = self._button(with_late_jobs_removed)
        self.keep = self._button(lambda outcome: outcome.document)
        self.apply = self._button(lambda outcome: outcome.document, "primary")
        self.more = widgets.button("", self.show_all, symbol="choose")
        self._list = widgets.column(STRETCH, spacing=5)
        self._scroll = QScrollArea(widgetResizable=True)
        buttons = (self.keep, self.drop, self.extend, self.apply)
        self._buttons = widgets.container(widgets.column(STRETCH, *buttons, spacing=_SPACING))
        self._has_several_days = False
        self._arrange()

        self.finder.failed.connect(session.failed)
        session.edited.connect(self.dismiss)

    @cached_property
    def cards(self) -> dict[str, _Card]:
        """A card for each kind of fix. They are built at first use, which keeps the launch quick."""
        cards = [_Card(way) for way in WAYS]
        self._put_in_order(cards)
        widgets.make_exclusive(self, [card.choice for card in cards], self._show_choice)
        for card in cards:
            card.choice.clicked.connect(lambda _, card=card: self._scroll.ensureWidgetVisible(card, 0, 0))
        return {card.way.kind: card for card in cards}

    def offer(self) -> None:
        """Open with the plan's own repair chosen, and look for the other fixes."""
        self._session.stop_search()
        outcome = self._session.outcome
        if outcome is None:
            self.dismiss()
            return
        self._has_several_days = outcome.instance.compiled.dates is not None
        self._name_the_buttons()
        self._offered = [self.cards[way.kind] for way in ways_for(outcome)]
        self._shows_all = len(self._offered) <= _BEST + 1  # A button for one more would save no room.
        for card in self._offered:
            card.title.setText(card.way.title(outcome.instance))
        self._put_in_order(self._offered)
        most_buttons = 2 if self._has_several_days else 3  # Their room is kept, so that `more` stays still.
        self._buttons.setFixedHeight(most_buttons * (self.apply.sizeHint().height() + _SPACING) - _SPACING)
        self._offered[0].choice.setChecked(True)
        self.is_open = True
        self._receive({})
        self.toggled.emit(True)
        self._offered[0].choice.setFocus()
        self.finder.start(lambda stop, report: find_fixes(outcome, stop, report), self._receive)

    def dismiss(self) -> None:
        self.finder.cancel()
        self._fixes = {}
        if self.is_open:  # Otherwise the preview, if there is one, is somebody else's.
            self.is_open = False
            self._session.end_preview()
        self.toggled.emit(False)

    def show_all(self) -> None:
        """Add the other cards below those that are shown, with those that did not work last."""
        others = [card for card in self._offered if card.isHidden()]
        others.sort(key=self._has_failed)
        self._put_in_order([*(card for card in self._offered if not card.isHidden()), *others])
        self._shows_all = True
        if self.more.hasFocus():
            self.cards[self._way.kind].choice.setFocus()
        self._show_cards()

    @property
    def _way(self) -> WayToFix:
        return next(card.way for card in self.cards.values() if card.choice.isChecked())

    @property
    def _chosen(self) -> Outcome | None:
        fix = self._fixes.get(self._way.kind)
        return None if fix is None else fix.outcome

    def _arrange(self) -> None:
        self._scroll.setWidget(widgets.container(self._list))
        self._scroll.setProperty("role", "cards")
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(
            widgets.column(self._scroll, self.more, self._buttons, grow=self._scroll, spacing=_SPACING)
        )

    def _put_in_order(self, cards: list[_Card]) -> None:
        for position, card in enumerate(cards):
            self._list.removeWidget(card)
            self._list.insertWidget(position, card)

    def _has_failed(self, card: _Card) -> bool:
        return card.way.kind in self._fixes and self._fixes[card.way.kind].outcome is None

    def _show_cards(self) -> None:
        """Show all the cards, or the best that were found and the one that is being looked for."""
        hopeful = [card for card in self._offered if card.choice.isChecked() or not self._has_failed(card)]
        found = [card for card in hopeful if card.way.kind in self._fixes]
        best = hopeful[: min(_BEST, len(found) + 1)]
        shown = self._offered if self._shows_all else best
        for card in self.cards.values():
            card.setVisible(card in shown)
        others = len(self._offered) - len(shown)
        self.more.setText(tr("More ways: {n}", n=number(others)))
        self.more.setVisible(others > 0)

    def _name_the_buttons(self) -> None:
        self.extend.setText(tr("Change the deadlines"))
        self.apply.setText(tr("Apply the fix"))
        if self._has_several_days:
            self.drop.setText(tr("Remove those with no place"))
            self.keep.setText(tr("Leave them without a place"))
            self.keep.setToolTip(tr("Keep them in the list, and plan in this way."))
        else:
            self.drop.setText(tr("Remove the late jobs"))
            self.keep.setText(tr("Let them be late"))
            self.keep.setToolTip(tr("Keep the deadlines as they are, and plan in this way."))

    def _button(self, edit: Callable[[Outcome], Document], role: str = "") -> QPushButton:
        def apply() -> None:
            if outcome := self._chosen:
                self._apply(button.text(), lambda _: edit(outcome))
                self.dismiss()

        button = widgets.button("", apply, role)
        return button

    def _receive(self, found: dict[str, Fix]) -> None:
        self._fixes = found
        self._show_choice()

    def _show_choice(self) -> None:
        for kind, card in self.cards.items():
            card.show_fix(self._fixes.get(kind))
        for button in (self.extend, self.drop, self.keep, self.apply):
            button.setEnabled(self._chosen is not None)
        for button in (self.drop, self.keep):
            button.setVisible(self._way.leaves_jobs_late)
        self.extend.setVisible(self._way.leaves_jobs_late and not self._has_several_days)
        self.apply.setVisible(not self._way.leaves_jobs_late)
        self._show_cards()
        if self.is_open:
            self._session.show_preview(self._chosen)
