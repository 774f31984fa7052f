"""The clock's editor, on its own and as part of the import preview."""

import re

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_solver import Clock, InputError, Instance
from opij1di_solver.model.time.scales import scale_of
from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import sentence

USUAL_START = "09:00"
_MINUTES_IN_A_DAY = 24 * 60


class ClockEditor(QWidget):
    """With no clock yet, its fields suggest one."""

    changed = Signal()

    def __init__(self, clock: Clock | None, on: bool) -> None:
        super().__init__()
        shown = clock or Clock(USUAL_START, 15)
        self.on = widgets.check_box(tr("&Use times of day"), on)
        self.start = QLineEdit(shown.start)
        self.end = QLineEdit(shown.end or "", placeholderText=tr("optional"))
        self.length = QSpinBox(
            minimum=1, maximum=_MINUTES_IN_A_DAY, value=shown.slot_minutes, suffix=tr(" min")
        )
        self.changeover = QSpinBox(
            maximum=_MINUTES_IN_A_DAY, value=shown.changeover_minutes, suffix=tr(" min")
        )
        self.breaks = QLineEdit(
            ", ".join(shown.breaks), placeholderText=tr("such as 10:00-10:15, 12:00-12:30")
        )
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        for text, field in (
            (tr("&Start"), self.start),
            (tr("&End of the day"), self.end),
            (tr("Slot &length"), self.length),
            (tr("&Changeover"), self.changeover),
            (tr("&Breaks"), self.breaks),
        ):
            form.addRow(text, field)
            field.textChanged.connect(self.changed)
        fields = widgets.holding(form)
        fields.setEnabled(on)
        self.on.toggled.connect(fields.setEnabled)
        self.on.toggled.connect(self.changed)
        self.setLayout(widgets.column(self.on, fields))

    def clock(self) -> Clock | None:
        """Raises InputError if the fields make no clock."""
        if not self.on.isChecked():
            return None
        return Clock(
            self.start.text().strip(),
            self.length.value(),
            end=self.end.text().strip() or None,
            changeover_minutes=self.changeover.value(),
            breaks=[each.strip() for each in re.split("[,;]", self.breaks.text()) if each.strip()],
        )


class ClockDialog(QDialog):
    def __init__(self, parent: QWidget, clock: Clock | None) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Clock"))
        self.editor = ClockEditor(clock, on=True)
        self.summary = widgets.label(wrap=True)
        self.summary.setMinimumHeight(3 * self.fontMetrics().height())
        self.buttons = dialogs.ok_and_cancel(self, tr("OK"))
        self.setLayout(widgets.column(self.editor, self.summary, self.buttons, margins=12))
        self.setMinimumWidth(26 * self.fontMetrics().height())
        self.editor.changed.connect(self._check)
        self.editor.start.setFocus()
        self.editor.start.selectAll()
        self._check()

    def _check(self) -> None:
        try:
            self.summary.setText(_summary(self.editor.clock()))
            valid = True
        except InputError as error:
            self.summary.setText(sentence(f"{error}."))
            valid = False
        widgets.restyle(self.summary, "role", "muted" if valid else "danger")
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(valid)


def clock_caption(instance: Instance) -> str:
    """For a button that opens the clock's dialog."""
    if instance.clock is None:
        return tr("Clock…")
    return tr("{start}, {n} min…", start=instance.scale.shown(1), n=instance.clock.slot_minutes)


def _summary(clock: Clock | None) -> str:
    if clock is None:
        return tr("Slots are numbered 1, 2, 3, … Times and minutes become the slots that they meant.")
    scale = scale_of(clock)
    sentences = [tr("Slots begin at {times}, …", times=", ".join(map(scale.shown, (1, 2, 3))))]
    if scale.last_slot is not None:
        sentences.append(trn("The day has {n} slot.", "The day has {n} slots.", scale.last_slot))
    return " ".join(sentences)
