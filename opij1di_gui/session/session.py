"""The open document: edit → undo command → new document → background solve → outcome → views."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from opij1di_gui.document.document import Document
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.planning.planning import judge, plan, same_problem
from opij1di_gui.session.selection import Selection
from opij1di_gui.workers.background import Background
from opij1di_solver import Instance

_UNDO_STEPS = 500


class Session(QObject):
    """`outcome` is None while the document's plan is being worked out: an old one is never offered.

    A preview is the outcome of a document that is only being tried. It touches nothing else.
    """

    replaced = Signal()
    edited = Signal()
    planned = Signal()
    failed = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document.of(Instance(1))
        self.outcome: Outcome | None = None
        self.preview: Outcome | None = None
        self.error: Exception | None = None
        self.selection = Selection(self)
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(_UNDO_STEPS)
        self._solver, self._previewer = Background(self), Background(self)
        self._solver.failed.connect(self._fail)
        self._previewer.failed.connect(self.failed)

    @property
    def shown(self) -> Outcome | None:
        return self.preview or self.outcome

    @property
    def can_plan_afresh(self) -> bool:
        """Could the solver, left to itself, come to another plan?"""
        document = self.document
        return bool(
            document.by_hand
            or document.instance.under_way
            or (self.outcome and self.outcome.worth_another_search)
        )

    def open(self, instance: Instance) -> None:
        self.undo.clear()
        self.undo.setClean()  # An empty stack is not cleaned by clearing it.
        self.selection.select([])
        self.replaced.emit()
        self.show(Document.of(instance))

    def edit(self, text: str, document: Document) -> None:
        """Make `document` current, as one undo step. An edit that changes nothing is no step."""
        now, afresh = (
            self.document,
            self.can_plan_afresh and not document.settled and document.by_hand is False,
        )
        if (
            document.instance != now.instance
            or bool(document.by_hand) != bool(now.by_hand)
            or (afresh and (document.anew or now.excess))
        ):
            self.undo.push(_Edit(self, text, document))
        else:
            self.end_preview()

    def show(self, document: Document, outcome: Outcome | None = None) -> None:
        """`outcome` is the document's, if it is known."""
        known, self.outcome, self.preview, self.error = self.outcome, None, None, None
        self.document = document
        self._previewer.cancel()
        self._solver.cancel()
        self.selection.follow(document.ids)
        self.edited.emit()
        if outcome and not outcome.searching:
            self._arrive(replace(outcome, dropped=None))
        elif (
            known
            and not known.searching
            and document.settled
            and same_problem(known.instance, document.instance)
            and document.by_hand is not None
        ):
            self._arrive(judge(document, known.best))
        else:
            self._solver.start(lambda stop, report: plan(document, stop, report), self._arrive)
            if self.outcome is None and self.error is None:
                self.planned.emit()

    def stop_search(self) -> None:
        """Keep the best plan so far."""
        if self.outcome and self.outcome.searching:
            self._solver.cancel()
            self._arrive(self.outcome.stopped())

    def try_out(self, document: Document) -> None:
        self._previewer.start(lambda stop, report: plan(document, stop, report), self.show_preview)

    def show_preview(self, outcome: Outcome | None) -> None:
        self.preview = outcome and replace(outcome.stopped(), dropped=None)
        self.planned.emit()

    def end_preview(self) -> None:
        self._previewer.cancel()
        if self.preview:
            self.show_preview(None)

    def close(self) -> None:
        self._solver.close()
        self._previewer.close()

    def _arrive(self, outcome: Outcome) -> None:
        self.outcome, self.document = outcome, outcome.document
        self.planned.emit()

    def _fail(self, error: Exception) -> None:
        self.outcome, self.error = None, error
        self.planned.emit()
        self.failed.emit(error)


class _Edit(QUndoCommand):
    """Trades the document for the other one, so that each side comes back as it was last shown."""

    def __init__(self, session: Session, text: str, other: Document) -> None:
        super().__init__(text)
        self._session = session
        self._other: tuple[Document, Outcome | None] = other, None

    def redo(self) -> None:
        wanted, self._other = self._other, (self._session.document, self._session.outcome)
        self._session.show(*wanted)

    def undo(self) -> None:
        self.redo()
