"""Which notes go on the lists, and which on the slips."""

from collections.abc import Callable, Mapping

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
    """`toggled` gives the place."""

    toggled = Signal(str)

    def __init__(self, instance: Instance, choices: Handouts) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(12)
        self._grid.setColumnStretch(0, 1)
        self._titles = {LISTS: tr("On lists"), SLIPS: tr("On slips")}
        self.of_jobs: _Boxes = {}
        self.of_others: _Boxes = {}

        notes = choices.notes or NO_HEADINGS
        words = instance.words
        of_jobs = dict.fromkeys(instance.jobs.info_keys, PLACES)
        self._add(words.jobs_heading, of_jobs, self.of_jobs, lambda key, place: key in notes.on(place))
        rooms = Rooms(instance)
        of_machines = {key: PLACES for room in range(len(rooms.names)) for key in rooms.info(room)}
        of_the_plan = {key: (LISTS,) for key in instance.info if key not in of_machines}

        def is_shown(key: str, place: str) -> bool:
            return key not in choices.hidden.on(place)

        self._add(words.machines_heading, of_machines, self.of_others, is_shown)
        self._add(tr("Plan"), of_the_plan, self.of_others, is_shown)

    @property
    def notes(self) -> NoteChoice:
        return _those(self.of_jobs, ticked=True)

    @property
    def hidden(self) -> NoteChoice:
        return _those(self.of_others, ticked=False)

    def _add(
        self,
        whose: str,
        places: Mapping[str, tuple[str, ...]],
        boxes: _Boxes,
        is_ticked: Callable[[str, str], bool],
    ) -> None:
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
                box = widgets.check_box("", is_ticked(key, place))
                box.setAccessibleName(f"{key}: {self._titles[place]}")
                box.toggled.connect(lambda _, place=place: self.toggled.emit(place))
                self._grid.addWidget(box, row, 1 + PLACES.index(place), Qt.AlignmentFlag.AlignHCenter)
                boxes[key, place] = box


def _those(boxes: _Boxes, ticked: bool) -> NoteChoice:
    found = [where for where, box in boxes.items() if box.isChecked() == ticked]
    return NoteChoice(**{place: tuple(key for key, own in found if own == place) for place in PLACES})
