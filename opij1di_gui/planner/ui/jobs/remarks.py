"""The strip under the job table: how an entry was read, and what an edit has newly given cause to remark."""

from collections.abc import Callable, Sequence

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.session.session import Session
from opij1di_solver.model.instance import remarks_on
from opij1di_solver.model.timing import Timing
from opij1di_solver.text.language import trn
from opij1di_solver.text.phrases import sentence

_MOST_LINES = 3


class Remarks(widgets.Notice):
    """Remarks that last until the next edit.

    Those on a file that is opened, or on a new clock, are left `for_the_notice` of the window.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.for_the_notice: list[str] = []
        self._session = session
        self._timing: Timing | None = None
        self._known: list[str] = []
        self._lines: list[str] = []
        session.replaced.connect(self._forget)
        session.edited.connect(self._follow)

    def add(self, lines: Sequence[str], offer: str = "", act: Callable[[], object] | None = None) -> None:
        self._lines = list(dict.fromkeys([*lines, *self._lines]))
        shown = self._lines[:_MOST_LINES]
        if more := len(self._lines) - len(shown):
            shown.append(trn("There is {n} more such remark.", "There are {n} more such remarks.", more))
        if shown:
            self.tell("\n".join(shown), offer, act)

    def _forget(self) -> None:
        self._timing = None

    def _follow(self) -> None:
        instance = self._session.document.instance
        remarks = [f"{sentence(each)}." for each in remarks_on(instance)]
        is_same_timing = Timing.of(instance) == self._timing
        new = [each for each in remarks if is_same_timing and each not in self._known]
        self.for_the_notice = [] if is_same_timing else remarks
        self._timing = Timing.of(instance)
        self._known = remarks
        self._lines = []
        self.hide()
        self.add(new)
