"""What the window shows for a document."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from opij1di_gui.document.document import Document
from opij1di_gui.planning.trouble import trouble_of
from opij1di_solver import Instance, Result
from opij1di_solver.model.values import Flags, Ints
from opij1di_solver.views.changes import News


class Dropped(Enum):
    """Why a saved or hand-made schedule was not kept."""

    INVALID = auto()
    NEEDLESSLY_LATE = auto()


@dataclass(frozen=True, eq=False)
class Outcome:
    """`result` is what is shown, and `document` holds its schedule. `best` is the best that the solver knows.

    `earliest` is each job's earliest possible deadline, and `one_more` that of a further job. With
    real-day rules each would need a search of its own, so they are None.
    """

    document: Document
    result: Result
    best: Result
    earliest: Ints | None = None
    one_more: int | None = None
    dropped: Dropped | None = None
    searching: bool = False

    @property
    def instance(self) -> Instance:
        return self.document.instance

    @property
    def worth_another_search(self) -> bool:
        return not self.searching and not self.best.optimal

    def stopped(self) -> "Outcome":
        """As the end of its search: the best plan so far is settled."""
        document = self.document
        if document.standing.is_left_to_the_solver:
            document = replace(document, standing=document.standing_once_solved)
        return replace(self, searching=False, document=document)

    @cached_property
    def trouble(self) -> Ints:
        return trouble_of(self.result)

    @cached_property
    def changed(self) -> Flags:
        """The jobs whose issued slip, if they have one, is out of date."""
        return News(self.result.timetable).jobs
