"""Notices of how an entry was read, and of what an edit has newly given cause to remark."""

from collections.abc import Callable, Sequence

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.session.session import Session
from opij1di_solver.model.instance import remarks_on
from opij1di_solver.model.timing import Timing
from opij1di_solver.text.language import trn
from opij1di_solver.text.phrases import sentence

_MOST_LINES = 8


class Remarks:
    """Remarks that last until the next edit.

    Those on a file that is opened, or on a new clock, are left `for_the_notice` of the window.
    """

    def __init__(self, session: Session, notice: widgets.Notice) -> None:
        self.for_the_notice: list[str] = []
        self._session = session
        self._notice = notice
        self._timing: Timing | None = None
        self._known: list[str] = []
        self._told: set[str] = set()
        session.replaced.connect(self._forget)
        session.edited.connect(self._follow)

    def add(self, lines: Sequence[str], offer: str = "", act: Callable[[], object] | None = None) -> None:
        new = [line for line in dict.fromkeys(lines) if offer or line not in self._told]
        self._told.update(new)
        shown = new[:_MOST_LINES]
        if more := len(new) - len(shown):
            shown.append(trn("There is {n} more such remark.", "There are {n} more such remarks.", more))
        if shown:
            self._notice.tell("\n".join(shown), offer, act)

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
        self._told = set()
        self.add(new)
