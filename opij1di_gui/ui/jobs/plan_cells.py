"""The cells of the job table that come from the plan, as Qt's data for a role, and their sort keys."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from opij1di_gui.chart.tips import tip
from opij1di_gui.planning import verdict
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.planning.trouble import Trouble
from opij1di_gui.ui.kit import look
from opij1di_solver import Instance
from opij1di_solver.editing.sooner import NO_ANSWER
from opij1di_solver.model.values import Ints
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

Role = Qt.ItemDataRole

_TINT = 0.11
_MORE_THAN_ANY_DELAY = 2**40
_WIDE_DELAY = 88


def earliest(outcome: Outcome, row: int, role: int) -> Any:
    slot = NO_ANSWER if outcome.earliest is None else int(outcome.earliest[row])
    if role == Role.DisplayRole:
        return "–" if slot == NO_ANSWER else outcome.instance.scale.shown_end(slot)
    if role == Role.ToolTipRole and slot == NO_ANSWER:
        return tip([tr("The other jobs do not fit even without this one.")])
    if role == Role.ForegroundRole:
        return QColor(look.current().muted)
    return None


def earliest_key(instance: Instance, outcome: Outcome | None) -> Ints:
    if outcome is None:
        return _all_alike(instance)
    return instance.deadlines if outcome.earliest is None else outcome.earliest


def status(outcome: Outcome, row: int, role: int) -> Any:
    trouble = int(outcome.trouble[row])
    changed = bool(outcome.changed[row])
    if role == Role.DisplayRole:
        return verdict.status(outcome.result, row, trouble, changed)
    if role == Role.ToolTipRole:
        return tip([outcome.instance.jobs.names[row], *verdict.explain(outcome.result, row, trouble)])
    if role == Role.ForegroundRole:
        return QColor(_colour(trouble, changed))
    if role == Role.BackgroundRole and (trouble or changed):
        return look.current().tint(_colour(trouble, changed), _TINT)
    if role == Role.DecorationRole and trouble:
        return look.icon(_icon_name(trouble), _colour(trouble, changed))
    return None


def status_key(instance: Instance, outcome: Outcome | None) -> Ints:
    """The worst comes first: by the kind of trouble, then by the delay, then by having been changed."""
    if outcome is None:
        return _all_alike(instance)
    badness: Ints = outcome.trouble * _MORE_THAN_ANY_DELAY + outcome.result.tardiness + outcome.changed
    return -badness


def status_samples() -> list[str]:
    """Texts as wide as a status gets, so that the column keeps its width from plan to plan."""
    return [tr("in overload"), tr("{delay} late", delay=phrases.slots(_WIDE_DELAY))]


def _all_alike(instance: Instance) -> Ints:
    return np.zeros(len(instance.jobs), np.int64)


def _colour(trouble: int, changed: bool) -> str:
    theme = look.current()
    if trouble == Trouble.OVERLOAD:  # And nothing else: this job itself is on time.
        return theme.warning
    if trouble:
        return theme.danger
    return theme.accent if changed else theme.muted


def _icon_name(trouble: int) -> str:
    if trouble & Trouble.IMPOSSIBLE:
        return "impossible"
    return "late" if trouble & Trouble.LATE else "overload"
