"""The selected jobs, shared by the table and the charts."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, Signal

from opij1di_solver.values import Ints


class Selection(QObject):
    """The selected jobs, kept by id so that they survive sorting and undo. `changed` carries the source."""

    changed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._ids = np.zeros(0, np.int64)
        self._chosen = np.zeros(0, np.int64)

    @property
    def rows(self) -> Ints:
        return np.flatnonzero(np.isin(self._ids, self._chosen))

    @property
    def is_empty(self) -> bool:
        return not len(self._chosen)

    def follow(self, ids: Ints) -> None:
        """Take the ids of the rows after an edit, and let go of the jobs that are gone."""
        self._ids = ids
        self._chosen = self._chosen[np.isin(self._chosen, ids)]

    def select(self, rows: Ints | Sequence[int], source: object = None) -> None:
        """Select just these rows. A view gives itself as the `source`, so that it can ignore the echo."""
        self._chosen = self._ids[np.asarray(rows, np.int64)]
        self.changed.emit(source)
