"""The plan's walking times and its limit on waiting, while they are typed: one column of three rows."""

from collections.abc import Iterable
from contextlib import suppress
from typing import cast

from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.drafts.drafts import GridCell, GridCells, GridDraft
from opij1di_solver import InputError
from opij1di_solver.formats.typed.typed_durations import text_of_gap, typed_gap
from opij1di_solver.rules.most_waiting import MOST_WAITING
from opij1di_solver.rules.walk import BETWEEN, WALK, WITHIN
from opij1di_solver.text.language import tr
from opij1di_solver.time.values import Duration

_WAITING = MOST_WAITING.name
_ROWS = (BETWEEN, WITHIN, _WAITING)


class WalkDraft(GridDraft, GridCells):
    def __init__(self, document: Document) -> None:
        GridDraft.__init__(self, document)
        GridCells.__init__(self)
        self._typed: dict[str, str] = {}

    def row_count(self) -> int:
        return len(_ROWS)

    def headings(self) -> list[str]:
        return [tr("Length")]

    def row_heading(self, row: int) -> str:
        return (tr("Walk between areas"), tr("Walk within an area"), tr("Most waiting in all"))[row]

    def place(self, cell: GridCell) -> str:
        return self.row_heading(cell.row)

    def text(self, cell: GridCell) -> str:
        key = _ROWS[cell.row]
        with suppress(InputError):
            return self._shown(key, self._value(key))
        return self._typed[key]

    def placeholder(self, cell: GridCell) -> str:
        return (tr("as within an area"), tr("none"), tr("no limit"))[cell.row]

    def help(self, column: int) -> str:
        return tr(
            "A walk is the least gap between two visits of one job or group. Areas are a column of "
            "the machines. Walks and gaps count as waiting."
        )

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        self._typed.update({_ROWS[cell.row]: text for cell in cells if text != self.text(cell)})

    def review(self) -> None:
        self.begin_review()
        self.faults = {}
        values = {}
        for row, key in enumerate(_ROWS):
            try:
                values[key] = self._value(key)
            except InputError as error:
                self.faults[GridCell(row, 0)] = self.minutes.refused(error)
        if self.faults:
            return
        walk = {key: self.minutes.gap(gap) for key in (BETWEEN, WITHIN) if (gap := values[key]) is not None}
        notes = []
        if walk.get(BETWEEN) and len({machine.area for machine in self.document.instance.machines}) == 1:
            notes.append(tr("All machines are in one area so far, so nobody walks between areas."))
        with self.trying():
            self.take(Edited(self.document.changed(walk=walk, most_waiting=values[_WAITING]), notes))

    def entries(self) -> object:
        return dict(self._typed)

    def restore(self, entries: object) -> None:
        self._typed = dict(cast("dict[str, str]", entries))

    def _value(self, key: str) -> Duration | None:
        """Return what a row says, as it was typed or else as it was given. None is a blank."""
        if key in self._typed:
            return typed_gap(self._typed[key], self.scale) if self._typed[key] else None
        instance = self.document.instance
        return MOST_WAITING.of(instance) if key == _WAITING else WALK.of(instance).get(key)

    def _shown(self, key: str, value: Duration | None) -> str:
        if value is None:
            return ""
        if key == _WAITING and isinstance(value, int):
            return self.scale.amount(self.scale.total_amount(value))
        return text_of_gap(value, self.scale) or "0"
