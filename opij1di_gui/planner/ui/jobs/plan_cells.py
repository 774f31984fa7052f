"""The cells of the job table that come from the plan, as Qt's data for a role, and their sort keys."""

from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from opij1di_gui.app.kit import appearance
from opij1di_gui.chart.ink import scaled
from opij1di_gui.chart.tips import tip
from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.planner.planning import verdict
from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Instance
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waiting_list import waiting_lines
from opij1di_solver.analysis.waves import WaveSeat, has_several_circuits, placed_waves, seats_of
from opij1di_solver.editing.earliest_deadlines import NO_ANSWER
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.dates import in_pattern
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.values import Ints

Role = Qt.ItemDataRole

_WHEN_ROLES = {Role.DisplayRole, Role.ToolTipRole, Role.FontRole, Role.ForegroundRole, Role.BackgroundRole}
_SMALL_TYPE = 0.88
_WEEK = 7
_TINT = 0.11
_MORE_THAN_ANY_DELAY = 2**40
_WIDE_DELAY = 88
_WIDE_MINUTES = 888
_MANY_WISHES = 8
_SAMPLE_SLOTS = range(1, 40, 3)


def earliest(outcome: Outcome, row: int, role: int) -> Any:
    slot = NO_ANSWER if outcome.earliest is None else int(outcome.earliest[row])
    if role == Role.DisplayRole:
        return "–" if slot == NO_ANSWER else outcome.instance.scale.shown_end(slot)
    if role == Role.ToolTipRole and slot == NO_ANSWER:
        return tip([tr("The other jobs do not fit even without this one.")])
    if role == Role.ForegroundRole:
        return QColor(appearance.current().muted)
    return None


def earliest_key(outcome: Outcome) -> Ints:
    return outcome.instance.deadlines if outcome.earliest is None else outcome.earliest


def status(outcome: Outcome, row: int, role: int) -> Any:
    trouble = int(outcome.trouble[row])
    changed = bool(outcome.changed[row])
    if role == Role.DisplayRole:
        return verdict.status(outcome.result, row, trouble, changed)
    if role == Role.ToolTipRole:
        lines = verdict.explain(outcome.result, row, trouble)
        return tip([outcome.instance.jobs.names[row], *lines, *waiting_lines(outcome.result.timetable, row)])
    if role == Role.ForegroundRole:
        return QColor(_colour(trouble, changed))
    if role == Role.BackgroundRole and (trouble or changed):
        return appearance.current().tint(_colour(trouble, changed), _TINT)
    if role == Role.DecorationRole and trouble:
        return appearance.icon(_icon_name(trouble), _colour(trouble, changed))
    return None


def status_key(outcome: Outcome) -> Ints:
    """Return keys that put the worst job first: by kind of trouble, by delay, then by being changed."""
    badness: Ints = outcome.trouble * _MORE_THAN_ANY_DELAY + outcome.result.tardiness + outcome.changed
    return -badness


def status_samples(instance: Instance) -> list[str]:
    """Return texts as wide as a status gets, so that the column keeps its width from plan to plan."""
    scale = instance.scale
    delay = scale.amount(_WIDE_MINUTES if scale.has_minutes else _WIDE_DELAY)
    if instance.calendar:
        delay = trn("{n} day", "{n} days", _WIDE_DELAY)
    samples = [tr("in overload")]
    if instance.compiled.wishes:
        samples.append(trn("{n} wish waiting", "{n} wishes waiting", _MANY_WISHES))
    if instance.compiled.now > 1 and not instance.compiled.dates:
        samples.append(tr("done, {delay} late", delay=delay))
    if instance.issued is None:
        return [*samples, tr("{delay} late", delay=delay)]
    if instance.compiled.dates:
        return [*samples, tr("no place, changed")]
    return [*samples, tr("{delay} late, changed", delay=delay)]


def end_samples(instance: Instance) -> list[str]:
    return [instance.scale.shown_end(slot) for slot in _SAMPLE_SLOTS] if instance.scale.has_dates else []


def when(outcome: Outcome, row: int, role: int) -> Any:
    """Return a job's times and, on a second line, what is the matter with it."""
    if role not in _WHEN_ROLES:
        return None
    # Whoever is on time is in no trouble, even if others are late for their sake.
    trouble = int(outcome.trouble[row]) & Trouble.LATE_OR_IMPOSSIBLE
    if role == Role.ToolTipRole:
        return status(outcome, row, role)
    lines = _times_and_matter(outcome, row, trouble)
    if role == Role.DisplayRole:
        return "\n".join(lines)
    if role == Role.FontRole:
        return scaled(QApplication.font(), _SMALL_TYPE) if len(lines) > 1 else None
    changed = bool(outcome.changed[row])
    if not trouble and not changed:
        is_over = outcome.result.finishes[row] < outcome.instance.compiled.now
        return QColor(appearance.current().muted) if is_over and role == Role.ForegroundRole else None
    colour = _colour(trouble, changed)
    return QColor(colour) if role == Role.ForegroundRole else appearance.current().tint(colour, _TINT)


def when_key(outcome: Outcome) -> Ints:
    """Return keys that put those in trouble first, and then everybody by their time."""
    in_trouble = (outcome.trouble & Trouble.LATE_OR_IMPOSSIBLE) > 0
    keys: Ints = outcome.result.timetable.starts - in_trouble * _MORE_THAN_ANY_DELAY
    return keys


def when_samples(instance: Instance) -> list[str]:
    scale = instance.scale
    firsts = [band.first for band in scale.days] or _SAMPLE_SLOTS
    return [tr("no place"), *(_span(scale, first, first + 1) for first in firsts)]


def _times_and_matter(outcome: Outcome, row: int, trouble: int) -> list[str]:
    timetable = outcome.result.timetable
    scale = outcome.instance.scale
    lines = []
    if timetable.finishes[row] and _has_a_place(outcome, row):
        lines.append(_span(scale, int(timetable.starts[row]), int(timetable.finishes[row])))
    matter = verdict.status(outcome.result, row, trouble, bool(outcome.changed[row]))
    if scale.has_times and matter != tr("on time"):  # Without times, Status says it.
        lines.append(matter)
    return lines or ["–"]


def _span(scale: TimeScale, first: int, last: int) -> str:
    """Show a job's slots, with no more of the date than it takes to tell the plan's days apart."""
    day = scale.date_of(first)
    if day is None:
        return scale.shown_span(first, last)
    if not scale.has_minutes:
        dates = dict.fromkeys(filter(None, (day, scale.date_of(last))))
        return "–".join(in_pattern(each, "MMMd") for each in dates)
    times = f"{scale.shown_time(first)}–{scale.shown_end_time(last)}"
    if len(scale.days) == 1:
        return times
    is_within_a_week = (scale.days[-1].day - scale.days[0].day).days < _WEEK
    return f"{in_pattern(day, 'E' if is_within_a_week else 'MMMd')} {times}"


def wave(outcome: Outcome, row: int, role: int) -> Any:
    seat = _seats(outcome.result.timetable).get(row) if role == Role.DisplayRole else None
    return seat and _wave_text(outcome.instance, seat.wave.number, seat.wave.copy)


def wave_key(outcome: Outcome) -> Ints:
    """Return each job's rank on a list for the door: by wave, by circuit, and by starting station."""
    ranks = np.full(len(outcome.instance.jobs), NO_DEADLINE)
    rows = list(_seats(outcome.result.timetable))
    ranks[rows] = np.arange(len(rows))
    return ranks


def wave_samples(instance: Instance) -> list[str]:
    return [_wave_text(instance, _WIDE_DELAY, 1)]


def first_station(outcome: Outcome, row: int, role: int) -> Any:
    seat = _seats(outcome.result.timetable).get(row) if role in (Role.DisplayRole, Role.ToolTipRole) else None
    if seat is None:
        return None
    name = outcome.instance.machine_names[seat.machine]
    return name if role == Role.DisplayRole else tip([name])


def first_station_key(outcome: Outcome) -> Ints:
    seats = _seats(outcome.result.timetable)
    rows = range(len(outcome.instance.jobs))
    return np.array([seats[row].machine if row in seats else NO_DEADLINE for row in rows], np.int64)


@lru_cache(maxsize=1)
def _seats(timetable: Timetable) -> dict[int, WaveSeat]:
    return seats_of(placed_waves(timetable))


def _wave_text(instance: Instance, wave: int, copy: int) -> str:
    if not has_several_circuits(instance):
        return str(wave)
    return tr("{wave}, circuit {copy}", wave=wave, copy=copy)


def _has_a_place(outcome: Outcome, row: int) -> bool:
    return not outcome.instance.scale.has_no_place(int(outcome.result.finishes[row]))


def _colour(trouble: int, changed: bool) -> str:
    theme = appearance.current()
    if trouble == Trouble.OVERLOAD:  # And nothing else: this job itself is on time.
        return theme.warning
    if trouble:
        return theme.danger
    return theme.accent if changed else theme.muted


def _icon_name(trouble: int) -> str:
    if trouble & Trouble.IMPOSSIBLE:
        return "impossible"
    return "late" if trouble & Trouble.LATE else "overload"
