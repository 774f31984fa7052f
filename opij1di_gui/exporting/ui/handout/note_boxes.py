"""Which notes go on the lists, and which on the slips."""

from collections.abc import Mapping
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_solver import Instance
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.model.records.handouts import LISTS, NO_HEADINGS, PLACES, SLIPS, Handouts, NoteChoice
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_Boxes = dict[tuple[str, str], QCheckBox]
"""By a note's heading, and the place."""


class NoteBoxes(QWidget):
    """`toggled` gives the place. The Tab key comes to the boxes `after` another widget."""

    toggled = Signal(str)

    def __init__(self, after: QWidget) -> None:
        super().__init__()
        self._after = after
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(12)
        self._grid.setColumnStretch(0, 1)
        self._made_for: object = None
        self._titles = {LISTS: tr("On lists"), SLIPS: tr("On slips")}
        self.of_jobs: _Boxes = {}
        self.of_others: _Boxes = {}

    def show_notes(self, instance: Instance, choices: Handouts) -> None:
        """Tick the boxes as `choices` say. They are made again only if the plan has other notes."""
        rooms = Rooms(instance)
        of_jobs = dict.fromkeys(instance.jobs.info_keys, PLACES)
        of_machines = {key: PLACES for room in range(len(rooms.names)) for key in rooms.info(room)}
        of_the_plan = {key: (LISTS,) for key in instance.info if key not in of_machines}
        headings = (instance.words.jobs_heading, instance.words.machines_heading)
        if (wanted := (headings, of_jobs, of_machines, of_the_plan)) != self._made_for:
            self._made_for = wanted
            self._clear()
            self._add(headings[0], of_jobs, self.of_jobs)
            self._add(headings[1], of_machines, self.of_others)
            self._add(tr("Plan"), of_the_plan, self.of_others)
            for before, box in pairwise([self._after, *self.of_jobs.values(), *self.of_others.values()]):
                QWidget.setTabOrder(before, box)  # A new widget would come last in the window.
        for (key, place), box in self.of_jobs.items():
            box.setChecked(key in (choices.notes or NO_HEADINGS).on(place))
        for (key, place), box in self.of_others.items():
            box.setChecked(key not in choices.hidden.on(place))

    @property
    def notes(self) -> NoteChoice:
        return _those(self.of_jobs, ticked=True)

    @property
    def hidden(self) -> NoteChoice:
        return _those(self.of_others, ticked=False)

    def _clear(self) -> None:
        self.of_jobs.clear()
        self.of_others.clear()
        for part in self.findChildren(QWidget):
            self._grid.removeWidget(part)
            part.hide()
            part.deleteLater()

    def _add(self, whose: str, places: Mapping[str, tuple[str, ...]], boxes: _Boxes) -> None:
        """Add a heading, and a row for each note, with a box in each of its places."""
        if not places:
            return
        row = self._grid.rowCount()
        self._grid.addWidget(widgets.label(tr("{many}: notes", many=whose), wrap=True, bold=True), row, 0)
        for column, place in enumerate(PLACES, 1):
            self._grid.addWidget(widgets.label(self._titles[place]), row, column)
        for key, own_places in places.items():
            row += 1
            name = widgets.label(phrases.short(key), wrap=True)
            name.setToolTip(widgets.plain_tip(key))
            self._grid.addWidget(name, row, 0)
            for place in own_places:
                box = widgets.check_box("", False)
                box.setAccessibleName(f"{key}: {self._titles[place]}")
                box.clicked.connect(lambda _, place=place: self.toggled.emit(place))
                self._grid.addWidget(box, row, 1 + PLACES.index(place), Qt.AlignmentFlag.AlignHCenter)
                boxes[key, place] = box


def _those(boxes: _Boxes, ticked: bool) -> NoteChoice:
    found = [where for where, box in boxes.items() if box.isChecked() == ticked]
    return NoteChoice(**{place: tuple(key for key, own in found if own == place) for place in PLACES})
