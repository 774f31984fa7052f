"""The manual's window: its contents or what a search has found, beside a page."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QSplitter, QTreeWidget, QTreeWidgetItem, QWidget

from opij1di_gui.app.kit import appearance, widgets
from opij1di_gui.manual import pages
from opij1di_gui.manual.pages import Place
from opij1di_gui.manual.ui.page_view import PageView
from opij1di_solver.text import language
from opij1di_solver.text.language import tr, trn

_USUAL_SIZE = QSize(68, 50)
_WIDTH_OF_THE_CONTENTS = 20
"""Both are in heights of a line."""
_SHARE_OF_THE_SCREEN = 0.9
_DEEPEST_LEVEL_LISTED = 3
_PLACE = Qt.ItemDataRole.UserRole

_Visit = tuple[Place, int]
"""A place that was shown, and the position in its text that was then at the top."""


class ManualWindow(QWidget):
    """It stands beside its `owner`, which stays usable. Under a modal dialog, that must be the dialog."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner, Qt.WindowType.Window)
        self.setWindowTitle(tr("Manual"))
        self._earlier: list[_Visit] = []
        self._later: list[_Visit] = []
        self.query = QLineEdit(placeholderText=tr("Search the manual"), clearButtonEnabled=True)
        self.query.setAccessibleName(tr("Search the manual"))
        for clearing in self.query.findChildren(QWidget):
            clearing.setAccessibleName(tr("Clear"))
        self.remark = widgets.label(role="muted", wrap=True)
        self.list = widgets.named(QTreeWidget(), tr("Contents"))
        self.list.setHeaderHidden(True)
        self.list.setProperty("role", "contents")
        self.list.setIndentation(self.fontMetrics().height())
        self.list.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.view = PageView()
        self.back = self._action(tr("Back"), "step-back", QKeySequence.StandardKey.Back)
        self.forward = self._action(tr("Forward"), "step-on", QKeySequence.StandardKey.Forward)
        self._lay_out()
        self._fill_the_list()

        self.back.triggered.connect(lambda: self._travel(self._earlier, self._later))
        self.forward.triggered.connect(lambda: self._travel(self._later, self._earlier))
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self.list.setFocus)
        self.list.currentItemChanged.connect(self._open_item)
        self.list.itemClicked.connect(self._open_item)
        self.view.followed.connect(self._go_to)
        QShortcut(QKeySequence.StandardKey.Find, self, self._begin_searching)
        QShortcut(QKeySequence.StandardKey.Close, self, self.close)

    def open_at(self, place: Place) -> None:
        self.query.clear()
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self._go_to(place)
        self.view.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Close on Escape. Whatever is typed goes to the search, wherever the focus is."""
        if event.key() == Qt.Key.Key_Escape:
            self.close()
        elif event.key() == Qt.Key.Key_Down and self.query.hasFocus():
            self.list.setFocus()
        elif event.text().isalnum() and not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier:
            self._begin_searching()
            self.query.insert(event.text())

    def _action(self, text: str, symbol: str, keys: QKeySequence.StandardKey) -> QAction:
        action = QAction(text, self)
        action.setShortcut(keys)
        appearance.set_icon(action, symbol)
        self.addAction(action)
        return action

    def _lay_out(self) -> None:
        top = widgets.row(widgets.tool(self.back), widgets.tool(self.forward), self.query, spacing=2)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(widgets.container(widgets.column(top, self.remark, self.list, grow=self.list)))
        halves.addWidget(self.view)
        halves.setStretchFactor(1, 1)
        self.setLayout(widgets.column(halves, margins=10))
        line = self.fontMetrics().height()
        self.resize((_USUAL_SIZE * line).boundedTo(self.screen().availableSize() * _SHARE_OF_THE_SCREEN))
        halves.setSizes([_WIDTH_OF_THE_CONTENTS * line, self.width() - _WIDTH_OF_THE_CONTENTS * line])

    def _begin_searching(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _search(self) -> None:
        self._fill_the_list()
        first = self.list.topLevelItem(0)
        if self.query.text().strip() and first:
            self.list.setCurrentItem(first)
        elif self.view.place:
            self.view.setExtraSelections([])
            self._point_at(self.view.place)

    def _fill_the_list(self) -> None:
        """List the sections that the query finds or, with no query, the contents."""
        self.list.blockSignals(True)
        self.list.clear()
        remarks = [] if language.spoken() == "en" else [tr("The manual is in English.")]
        if query := self.query.text().strip():
            hits = pages.search(query)
            remarks.append(trn("{n} section found.", "{n} sections found.", len(hits)))
            for section, excerpt in hits:
                title = pages.page(section.place.page).title
                heading = " · ".join(dict.fromkeys([section.heading, title]))
                _add_item(self.list, f"{heading}\n{excerpt}", section.place)
        else:
            for page in pages.contents():
                chapter = _add_item(self.list, page.title, Place(page.path))
                for section in page.sections[1:]:
                    if section.level <= _DEEPEST_LEVEL_LISTED:
                        _add_item(chapter, section.heading, section.place)
        self.list.setRootIsDecorated(not query)
        self.list.blockSignals(False)
        self.remark.setText(" ".join(remarks))
        self.remark.setVisible(bool(remarks))

    def _open_item(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            self._go_to(_place_of(item))

    def _go_to(self, place: Place) -> None:
        shown = self.view.place
        # What is shown while a query is still being typed is not worth coming back to.
        is_passing = self.query.hasFocus() and len(self.query.text()) > 1
        if shown and shown != place and not is_passing:
            self._earlier.append((shown, self.view.top))
            self._later.clear()
        self._show(place)

    def _travel(self, source: list[_Visit], target: list[_Visit]) -> None:
        if source and self.view.place:
            target.append((self.view.place, self.view.top))
            place, top = source.pop()
            self._show(place)
            self.view.scroll_to(top)

    def _show(self, place: Place) -> None:
        self.view.show_place(place, self.query.text())
        self.back.setEnabled(bool(self._earlier))
        self.forward.setEnabled(bool(self._later))
        self._point_at(place)

    def _point_at(self, place: Place) -> None:
        """Make the list's row for a place the current one, or else that for its page."""
        items = self.list.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
        by_place = {_place_of(item): item for item in items}
        if item := by_place.get(place) or by_place.get(Place(place.page)):
            self.list.blockSignals(True)
            self.list.setCurrentItem(item)
            item.setExpanded(True)
            self.list.scrollToItem(item)
            self.list.blockSignals(False)


def _add_item(parent: QTreeWidget | QTreeWidgetItem, text: str, place: Place) -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, [text])
    item.setToolTip(0, widgets.plain_tip(text).replace("\n", "<br>"))
    item.setData(0, _PLACE, "#".join(place))
    return item


def _place_of(item: QTreeWidgetItem) -> Place:
    return Place(*item.data(0, _PLACE).split("#"))
