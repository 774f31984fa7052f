"""Who is new, changed and gone in a list, each with a tick, before the plan takes it over."""

from itertools import chain

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QPlainTextEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from opij1di_gui.app.kit import dialogs, widgets
from opij1di_gui.app.kit.progress import wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.planner.document import list_update
from opij1di_gui.planner.document.document import Document
from opij1di_solver import InputError
from opij1di_solver.editing.updating import wording
from opij1di_solver.editing.updating.comparing import Comparison, Difference, DifferenceKind
from opij1di_solver.editing.updating.matching import Pair
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import sentence

_WHO = 0
_WHAT = 1
_TICKED = Qt.CheckState.Checked
_UNTICKED = Qt.CheckState.Unchecked
_WRAPPED = Qt.TextFlag.TextWordWrap
# In line heights.
_WIDTH = 70
_HEIGHT = 50
_WIDTH_OF_NAMES = 25
_HEIGHT_OF_NOTES = 5
_MOST_SCREEN_SHARE = 0.9
_PADDING_PIXELS = 4


def _heading(kind: DifferenceKind, count: int, only_adds: bool) -> str:
    if kind is DifferenceKind.GONE and only_adds:
        return tr("Not in this list, though they are most of the plan ({n}): tick to remove", n=number(count))
    headings = {
        DifferenceKind.UNSURE: tr("Perhaps the same person ({n})"),
        DifferenceKind.NEW: tr("New ({n})"),
        DifferenceKind.CHANGED: tr("Changed ({n})"),
        DifferenceKind.GONE: tr("Gone from the list ({n})"),
        DifferenceKind.NOTED: tr("Only notes changed ({n})"),
        DifferenceKind.LEFT_OUT: tr("Still in the list, but left out by you ({n}): tick to add"),
        DifferenceKind.BY_HAND: tr("Only in the plan ({n}): tick to remove"),
    }
    return headings[kind].format(n=number(count))


def _summary(differences: list[Difference]) -> str:
    """Return a text such as "3 new, 2 changed, 1 gone", or ""."""
    new = sum(each.before is None for each in differences)
    gone = sum(each.after is None for each in differences)
    changed = len(differences) - new - gone
    parts = (
        (new, trn("{n} new", "{n} new", new)),
        (changed, trn("{n} changed", "{n} changed", changed)),
        (gone, trn("{n} gone", "{n} gone", gone)),
    )
    return ", ".join(text for count, text in parts if count)


class _Wrapping(QStyledItemDelegate):
    """A tree wraps a long text, but gives it no height for that."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        size = super().sizeHint(option, index)
        if index.column() == _WHAT:
            room = QRect(0, 0, self._tree.columnWidth(_WHAT) - 2 * _PADDING_PIXELS, 0)
            text = index.data() or ""
            size.setHeight(self._tree.fontMetrics().boundingRect(room, _WRAPPED, text).height())
        return size + QSize(0, 2 * _PADDING_PIXELS)


class UpdateDialog(QDialog):
    """Once it is accepted, `edited` is the updated document, and `outcome` sums up what was taken.

    If it is not, `wants_another` may ask for another file.
    """

    def __init__(
        self, parent: QWidget, name: str, document: Document, comparison: Comparison, notes: list[str]
    ) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Update from {name}", name=name))
        self.edited = document
        self.outcome = ""
        self.wants_another = False
        self._name = name
        self._document = document
        self._comparison = comparison
        self._apart: set[Pair] = set()
        self.items: dict[Difference, QTreeWidgetItem] = {}
        self.headline = widgets.label(bold=True, wrap=True)
        self.tree = QTreeWidget()
        self.tree.setAccessibleName(tr("Differences between the list and the plan"))
        self.tree.setHeaderLabels([tr("Who"), tr("What")])
        self.machines = widgets.label(wrap=True)
        self.problem = widgets.label(role="danger", wrap=True)
        self.notes = QPlainTextEdit("\n".join(map(sentence, notes)), readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(tr("Remarks"))
        self.another = widgets.button(tr("&Another file…"), self._ask_for_another)
        self.part = widgets.button(tr("&Not the same person"), self._part)
        self.buttons = dialogs.ok_and_cancel(self, tr("Update"))
        self._arrange()
        self.notes.setVisible(bool(notes))
        self._fill({})
        self.tree.itemChanged.connect(self._follow_a_tick)
        self.tree.currentItemChanged.connect(self._offer_to_part)

    @property
    def taken(self) -> list[Difference]:
        return [each for each, item in self.items.items() if item.checkState(_WHO) is _TICKED]

    def accept(self) -> None:
        taken = set(self.taken)
        try:
            self.edited = wait_for(
                self, lambda _: list_update.updated(self._document, self._comparison, taken)
            )
        except CancelledError:
            return
        except InputError as error:
            text = tr("{reason}\nUntick that change, or cancel and edit the plan first.")
            self.problem.setText(text.format(reason=sentence(str(error))))
            self.problem.show()
            return
        self.outcome = _summary(self.taken)
        super().accept()

    def _arrange(self) -> None:
        line = self.fontMetrics().height()
        self.tree.setWordWrap(True)
        self.tree.setItemDelegate(_Wrapping(self.tree))
        self.tree.setAlternatingRowColors(True)
        self.tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.tree.header().setSectionResizeMode(_WHAT, QHeaderView.ResizeMode.Stretch)
        self.tree.header().sectionResized.connect(self.tree.scheduleDelayedItemsLayout)
        self.tree.setColumnWidth(_WHO, _WIDTH_OF_NAMES * line)
        self.notes.setFixedHeight(_HEIGHT_OF_NOTES * line)
        for button in (self.another, self.part):
            button.setAutoDefault(False)
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setDefault(True)
        bottom = widgets.row(self.another, self.part, widgets.STRETCH, self.buttons)
        parts = (self.headline, self.tree, self.machines, self.notes, self.problem, bottom)
        self.setLayout(widgets.column(*parts, grow=self.tree, margins=12, spacing=8))
        most = self.screen().availableSize() * _MOST_SCREEN_SHARE
        self.resize(min(_WIDTH * line, most.width()), min(_HEIGHT * line, most.height()))
        self.tree.setFocus()

    def _fill(self, ticks: dict[tuple[object, ...], Qt.CheckState]) -> None:
        """List the differences under their headings. `ticks` are those that the user has already set."""
        bold = QFont()
        bold.setBold(True)
        with QSignalBlocker(self.tree):
            self.tree.clear()
            self.items = {}
            for kind in DifferenceKind:
                found = [each for each in self._comparison.differences if each.kind is kind]
                if not found:
                    continue
                heading = QTreeWidgetItem(self.tree, [_heading(kind, len(found), self._comparison.only_adds)])
                heading.setFont(_WHO, bold)
                heading.setFirstColumnSpanned(True)
                usual = _TICKED if self._comparison.is_taken_by_default(kind) else _UNTICKED
                for each in found:
                    self.items[each] = self._item(each, ticks.get(_identity(each), usual))
                heading.addChildren([self.items[each] for each in found])
                _tick_as_its_rows(heading)
                # So long a list would push the newcomers out of sight.
                heading.setExpanded(not (kind is DifferenceKind.GONE and self._comparison.only_adds))
            self._begin_at_the_top()
        self.part.setVisible(any(each.kind is DifferenceKind.UNSURE for each in self.items))
        self._offer_to_part()
        self._sum_up()

    def _begin_at_the_top(self) -> None:
        """Go to the first doubtful pair, for the button that parts it, or else to the first row shown."""
        unsure = (item for each, item in self.items.items() if each.kind is DifferenceKind.UNSURE)
        in_sight = (
            item for item in self.items.values() if (heading := item.parent()) and heading.isExpanded()
        )
        self.tree.setCurrentItem(next(chain(unsure, in_sight), QTreeWidgetItem()))
        self.tree.scrollToTop()

    def _item(self, difference: Difference, tick: Qt.CheckState) -> QTreeWidgetItem:
        job = difference.before or difference.after
        assert job is not None
        lines = wording.details(difference, self._comparison.plan)
        if difference.kind is DifferenceKind.UNSURE and not lines:
            lines = [tr("Nothing changes, but the list does not tell this one from another of the name.")]
        item = QTreeWidgetItem([job.name, "\n".join(lines)])
        item.setCheckState(_WHO, tick)
        item.setToolTip(_WHO, widgets.plain_tip(job.name))
        return item

    def _follow_a_tick(self, item: QTreeWidgetItem) -> None:
        """Pass a heading's tick to its rows. Qt's own way would sum up once for each of them."""
        with QSignalBlocker(self.tree):
            for row in _rows_under(item):
                row.setCheckState(_WHO, item.checkState(_WHO))
            _tick_as_its_rows(item.parent() or item)
        self._sum_up()

    def _sum_up(self) -> None:
        taken = self.taken
        if taken and not self._comparison.plan.jobs:
            self.headline.setText(f"{_summary(taken)}.")
        elif taken:
            self.headline.setText(
                tr("{summary}. As few others as possible will move.", summary=_summary(taken))
            )
        elif any(self._comparison.is_taken_by_default(each.kind) for each in self.items):
            self.headline.setText(tr("Nothing is ticked, so the plan stays as it is."))
        else:
            self.headline.setText(tr("There is nothing new in {name}.", name=self._name))
        jobs = (each.after for each in taken)
        names = list_update.new_machines(self._comparison.plan, jobs, self._comparison.joint_meetings)
        self.machines.setText(list_update.note_on_machines(names))
        self.machines.setVisible(bool(names))
        self.problem.hide()

    def _unsure_pair(self) -> Pair | None:
        current = self.tree.currentItem()
        unsure = (each for each in self.items if each.kind is DifferenceKind.UNSURE)
        return next((each.pair for each in unsure if self.items[each] is current), None)

    def _offer_to_part(self) -> None:
        self.part.setEnabled(self._unsure_pair() is not None)

    def _part(self) -> None:
        """Part the current pair: one is then gone and the other new, unless either matches another."""
        if (pair := self._unsure_pair()) is None:
            return
        apart = self._apart | {pair}
        before = self._comparison
        try:
            self._comparison = wait_for(self, lambda _: Comparison(before.plan, before.listing, apart))
        except CancelledError:
            return
        self._apart = apart
        self._fill({_identity(each): item.checkState(_WHO) for each, item in self.items.items()})
        self.tree.setFocus()

    def _ask_for_another(self) -> None:
        self.wants_another = True
        self.reject()


def _identity(difference: Difference) -> tuple[object, ...]:
    return difference.kind, difference.row, difference.entry


def _rows_under(heading: QTreeWidgetItem) -> list[QTreeWidgetItem]:
    return [row for at in range(heading.childCount()) if (row := heading.child(at)) is not None]


def _tick_as_its_rows(heading: QTreeWidgetItem) -> None:
    states = {row.checkState(_WHO) for row in _rows_under(heading)}
    heading.setCheckState(_WHO, states.pop() if len(states) == 1 else Qt.CheckState.PartiallyChecked)
