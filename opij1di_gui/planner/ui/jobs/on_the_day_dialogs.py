"""Dialogs for the day itself: running late, when a visit really was, and a walk-in."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.planner.document import attendance, delays
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.entry.typed import tidied
from opij1di_gui.planner.entry.typed_slots import slot_begun_at, slot_ended_at
from opij1di_gui.planner.ui.date_fields import offer_dates
from opij1di_gui.planner.ui.jobs.day_dialogs import EditDialog
from opij1di_solver import InputError, Instance, Job
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.editing.visit_edits import listed_visits
from opij1di_solver.formats.typed import typed_durations
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.time.values import Duration, Minutes, Moment
from opij1di_solver.time.wording import text_of_moment

_USUAL_DELAY = Minutes.of(10)
_WIDTH_OF_NAMES = 24
"""In letters."""


class DelayDialog(EditDialog):
    """Asks by how much something runs late. `edit` makes the document for a delay."""

    def __init__(
        self, parent: QWidget, document: Document, what: str, edit: Callable[[Duration], Document]
    ) -> None:
        super().__init__(parent, tr("Running late"), document)
        self._edit = edit
        scale = document.instance.scale
        self.delay = QLineEdit(
            typed_durations.text_of_length(_USUAL_DELAY if scale.has_minutes else 1, scale)
        )
        self.delay.selectAll()
        hint = tr("Everything behind it slides later, in the same order.")
        self.arrange(f"{what} {hint}", widgets.form((tr("Late &by"), self.delay)))

    @classmethod
    def of_visit(cls, parent: QWidget, document: Document, visit: Visit) -> "DelayDialog":
        instance = document.instance
        what = tr(
            "{name} was to leave {room} {by}.", by=instance.scale.by(visit.last), **_names(instance, visit)
        )
        return cls(parent, document, what, lambda delay: delays.visit_runs_late(document, visit, delay))

    @classmethod
    def of_room(cls, parent: QWidget, document: Document, room: int, slot: int) -> "DelayDialog":
        instance = document.instance
        first = delays.stands_still_from(instance, room, slot)
        name = phrases.named(Rooms(instance).names[room])
        text = tr("{room} stops {when}.")
        if instance.circuit:
            text = tr("{room} stops {when}, and with it the whole circuit.")
        what = text.format(room=name, when=instance.scale.at(first))
        return cls(parent, document, what, lambda delay: delays.room_runs_late(document, room, first, delay))

    def edited(self) -> Document:
        instance = self.document.instance
        edited = self._edit(typed_durations.typed_length(tidied(self.delay.text()), instance.scale))
        self.remarks = _remarks_on_the_time(instance, edited.instance)
        return edited


class RecordDialog(EditDialog):
    def __init__(self, parent: QWidget, document: Document, visit: Visit) -> None:
        super().__init__(parent, tr("What really happened"), document)
        instance = document.instance
        self._visit = visit
        self.began = _moment_field(instance, instance.scale.stored(visit.first))
        self.ended = _moment_field(instance, instance.scale.stored_end(visit.last))
        hint = tr(
            "When was {name} in {room}? If the visit is not over, give the end that you expect.",
            **_names(instance, visit),
        )
        self.arrange(hint, widgets.form((tr("&Began"), self.began), (tr("&Ended"), self.ended)))

    def edited(self) -> Document:
        instance = self.document.instance
        first = slot_begun_at(self.began.text(), instance, near=self._visit.first)
        last = slot_ended_at(self.ended.text(), instance, near=first)
        edited = delays.record(self.document, self._visit, range(first, last + 1))
        self.remarks = _remarks_on_the_time(instance, edited.instance)
        return edited


class WalkInDialog(EditDialog):
    """Asks for a name, and for whose visits to copy: at first those of the job in the row `like`."""

    def __init__(self, parent: QWidget, document: Document, like: int | None = None) -> None:
        super().__init__(parent, tr("Add a walk-in"), document)
        instance = document.instance
        packages = attendance.packages(instance)
        self._packages = list(packages.values())
        self.name = QLineEdit()
        self.like = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.like.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.like.setMinimumContentsLength(_WIDTH_OF_NAMES)
        self.like.addItems([*(tr("{name} (package)", name=name) for name in packages), *instance.jobs.names])
        if completer := self.like.completer():
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        self.like.setCurrentIndex(0 if like is None else len(packages) + like)
        self.visits = widgets.label(role="muted", wrap=True)
        self.arrival = _moment_field(instance, instance.scale.stored(instance.compiled.now))
        form = widgets.form(
            (tr("&Name"), self.name), (tr("Here &from"), self.arrival), (tr("&Visits like"), self.like)
        )
        self.arrange(tr("They get the soonest free places, and nobody else moves."), form, self.visits)
        self.like.currentTextChanged.connect(self._show_visits)
        self._show_visits()

    def edited(self) -> Document:
        instance = self.document.instance
        like = self._chosen()
        if like is None:
            raise InputError(tr("Choose whose visits to copy."))
        now = instance.compiled.now
        first = max(now, slot_begun_at(self.arrival.text(), instance, near=now))
        return attendance.add_walk_in(self.document, tidied(self.name.text()), like, first)

    def _chosen(self) -> Job | None:
        at = self.like.findText(self.like.currentText())
        if at < len(self._packages):
            return self._packages[at] if at >= 0 else None
        return self.document.instance.jobs[at - len(self._packages)]

    def _show_visits(self) -> None:
        like = self._chosen()
        names = [*listed_visits(like, self.document.instance.machine_names), *like.wishes] if like else []
        self.visits.setText(phrases.listed(names, most=12) if names else "")


def _remarks_on_the_time(before: Instance, after: Instance) -> list[str]:
    if after.compiled.now == before.compiled.now:
        return []
    return [tr("The time has moved on to {time}.", time=sentences.moment(after, after.compiled.now))]


def _names(instance: Instance, visit: Visit) -> dict[str, str]:
    room = phrases.named(Rooms(instance).names[visit.room])
    return {"name": sentences.names(instance, [visit.job]), "room": room}


def _moment_field(instance: Instance, moment: Moment) -> QLineEdit:
    field = QLineEdit(text_of_moment(moment, instance.scale))
    if near := instance.scale.date_of(instance.compiled.now):
        offer_dates(field, near)
    return field
