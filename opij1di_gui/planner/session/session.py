"""The open document: edit → undo command → new document → background solve → outcome → views."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from opij1di_gui.app.workers.background import Background, Work
from opij1di_gui.planner.document.document import Document, Standing
from opij1di_gui.planner.document.stand_in import has_no_machines, lack_of_machines
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_gui.planner.planning.planning import judge, plan, same_problem
from opij1di_solver import InputError, Instance
from opij1di_solver.model.instance import wording_of
from opij1di_solver.text import language
from opij1di_solver.text.language import tr
from opij1di_solver.text.wording import TEXTBOOK
from opij1di_solver.values import Ints

_UNDO_STEPS = 500


class Selection(QObject):
    """The selected jobs, shared by the table and the charts. `changed` carries the source.

    They are kept by id, so that they survive sorting and undo.
    """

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


class Session(QObject):
    """The open document, with its undo stack, its selection and its plan.

    `outcome` is None while the document's plan is being worked out: an old one is never offered.
    A preview is the outcome of a document that is only being tried. It touches nothing else.

    `error` is why there is no plan. `failed` tells only of errors that are not the input's fault.
    An exercise gets no plan at all, so that no view, export or saved file can give its answer away.
    Nor does a new plan, until a machine is named in the place of its stand-in.

    Texts are in the document's words. `reworded` says that those have changed, and carries the old wording.
    """

    replaced = Signal()
    reworded = Signal(object)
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
        self.is_copying_steps = False
        self._is_teaching = False
        self._wording = language.wording()
        self._solver = Background(self)
        self._previewer = Background(self)
        self._solver.failed.connect(self._fail)
        self._previewer.failed.connect(self._fail_to_preview)

    @property
    def shown(self) -> Outcome | None:
        """The outcome that the views show: the preview, or else the document's own."""
        return self.preview or self.outcome

    @property
    def can_plan_afresh(self) -> bool:
        """Could the solver, left to itself, come to another plan?"""
        standing = self.document.standing
        if standing.is_the_users or standing is Standing.STAYED or self.document.instance.under_way:
            return True
        return self.outcome is not None and self.outcome.worth_another_search

    def open(self, instance: Instance) -> None:
        self.undo.clear()
        self.undo.setClean()  # An empty stack is not cleaned by clearing it.
        self.selection.select([])
        self.replaced.emit()
        self.show(Document.of(instance))

    def take_over(self, other: "Session") -> None:
        """Go on with another session's document and undo steps, but for their names in its language."""
        self.is_copying_steps = True
        self.undo.clear()
        for step in map(other.undo.command, range(other.undo.count())):
            assert isinstance(step, _Edit)
            self.undo.push(_Edit(self, "", step.document))
        if other.undo.cleanIndex() < 0:
            self.undo.resetClean()
        else:
            self.undo.setIndex(other.undo.cleanIndex())
            self.undo.setClean()
        self.undo.setIndex(other.undo.index())
        self.is_copying_steps = False
        self.show(other.document)

    def edit(self, text: str, document: Document) -> None:
        """Make `document` current, as one undo step. An edit that changes nothing is no step."""
        if self._is_a_change(document):
            self.undo.push(_Edit(self, text, self._with_a_head_start(document)))
        else:
            self.end_preview()

    def annotate(self, text: str, document: Document) -> None:
        """Make an edit that no rule depends on. A finished plan stays as it is, and is not checked again."""
        known = self.outcome
        if known is None or known.searching or document.instance == known.instance:
            self.edit(text, document)
            return
        result, best = (replace(each, instance=document.instance) for each in (known.result, known.best))
        self.undo.push(
            _Edit(self, text, document, replace(known, document=document, result=result, best=best))
        )

    def show(self, document: Document, outcome: Outcome | None = None) -> None:
        """Make a document current, with no undo step, and have it planned unless its `outcome` is given."""
        before = self.outcome
        self.outcome = None
        self.preview = None
        self.error = None
        self.document = document
        self._previewer.cancel()
        self._solver.cancel()
        self.selection.follow(document.ids)
        self._choose_wording()
        self.edited.emit()
        if document.instance.exercise:
            self._fail(InputError(tr("this is an exercise, so it is left to you")))
        elif has_no_machines(document.instance):
            self._fail(lack_of_machines())
        elif outcome and not outcome.searching:
            self._arrive(replace(outcome, dropped=None))
        elif before and _has_the_answer(before, document):
            self._arrive(judge(document, before.best))
        else:
            self._solver.start(_planning(document), self._arrive)
            if self.outcome is None and self.error is None:  # A quick plan has arrived already.
                self.planned.emit()

    def set_teaching(self, is_teaching: bool) -> None:
        """Keep to the textbook's words while a teaching tab is in sight, whatever plan is open."""
        self._is_teaching = is_teaching
        self._choose_wording()

    def stop_search(self) -> None:
        """End the search, and keep the best plan so far."""
        if self.outcome and self.outcome.searching:
            self._solver.cancel()
            self._arrive(self.outcome.stopped())

    def try_out(self, document: Document) -> None:
        """Preview a document, once its plan is known."""
        self._previewer.start(_planning(document), self.show_preview)

    def show_preview(self, outcome: Outcome | None) -> None:
        self.preview = outcome and replace(outcome.stopped(), dropped=None)
        self.planned.emit()

    def end_preview(self) -> None:
        self._previewer.cancel()
        if self.preview:
            self.show_preview(None)

    def _choose_wording(self) -> None:
        before = self._wording
        self._wording = TEXTBOOK if self._is_teaching else wording_of(self.document.instance)
        language.use_wording(self._wording)
        if self._wording != before:
            self.reworded.emit(before)

    def _is_a_change(self, document: Document) -> bool:
        """Is the document another instance, the same schedule in other hands, or a call for another plan?"""
        current = self.document
        if document.instance != current.instance:
            return True
        if document.standing.is_the_users != current.standing.is_the_users:
            return True
        if not self.can_plan_afresh:
            return False
        wants_the_better_plan = document.standing is Standing.OUTDATED and current.excess > 0
        return wants_the_better_plan or document.standing is Standing.DISCARDED

    def _with_a_head_start(self, document: Document) -> Document:
        """Return the document that an edit should solve.

        Planning afresh for an unproven makespan goes on from the solver's plan, so it cannot get worse.
        """
        current = self.document
        asks_again = document.standing is Standing.DISCARDED and document.instance == current.instance
        is_unproven = self.outcome is not None and self.outcome.has_an_unproven_makespan
        if asks_again and is_unproven and current.standing is Standing.SOLVED:
            return document.replan_nearby()
        return document

    def _arrive(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.document = outcome.document
        with language.worded(self._wording):  # A dialog that has other words may be open.
            self.planned.emit()

    def _fail(self, error: Exception) -> None:
        self.outcome = None
        self.error = error
        self.planned.emit()
        self._pass_on(error)

    def _fail_to_preview(self, error: Exception) -> None:
        self.end_preview()
        self._pass_on(error)

    def _pass_on(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self.failed.emit(error)


def _planning(document: Document) -> Work:
    """Return the work of planning a document. Its outcome is in the document's words on whichever tab."""
    in_its_words = language.worded(wording_of(document.instance))
    return in_its_words(partial(plan, document))


def _has_the_answer(known: Outcome, document: Document) -> bool:
    """Can the solver's last answer serve for this document too, as after a move by hand or a new title?"""
    # Once a plan is issued, a better one should move as few as it can, which the last answer did not mind.
    is_newly_issued = document.instance.issued is not known.instance.issued
    has_old_words = bool(known.best.conflicts) and known.instance.words != document.instance.words
    return (
        not known.searching
        and not has_old_words
        and not (is_newly_issued and known.document.excess)
        and document.standing in (Standing.SOLVED, Standing.STAYED, Standing.ARRANGED)
        and same_problem(known.instance, document.instance)
    )


class _Edit(QUndoCommand):
    """An undo step. It trades the document for the other one, so each comes back as it was last shown."""

    def __init__(self, session: Session, text: str, other: Document, outcome: Outcome | None = None) -> None:
        super().__init__(text)
        self._session = session
        self.document = other
        self._outcome = outcome

    def redo(self) -> None:
        if self._session.is_copying_steps:
            return
        document = self.document
        outcome = self._outcome
        self.document = self._session.document
        self._outcome = self._session.outcome
        self._session.show(document, outcome)

    def undo(self) -> None:
        self.redo()
