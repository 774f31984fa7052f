"""The saved and the issued plan, when time is told in another way."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.changes import as_saved
from opij1di_solver.editing.time_account import MOST_NAMES, RetimingAccount
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.schedule import NO_TIME, Schedule, packed
from opij1di_solver.model.schedule_times import LOST, slots_of_times
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time.converting import Converter, KeepingTimes
from opij1di_solver.time.values import Time
from opij1di_solver.values import UNPLANNED, Flags, Ints


def plans(
    instance: Instance, converter: Converter, account: RetimingAccount, is_arranged: bool
) -> dict[str, Any]:
    """Return the fields `schedule` and `issued`. With dates, or once times were issued, visits keep those."""
    issued = instance.issued and _issued(instance, instance.issued, converter, account)
    schedule = instance.schedule and replace(instance.schedule, times=None, ends=None)
    times_were_issued = instance.issued is not None and instance.issued.times is not None
    if schedule and isinstance(converter, KeepingTimes) and (converter.old.has_dates or times_were_issued):
        moved = converter.planned(schedule.slots)
        if moved.any():  # Else it moves as a whole, as when it is put off for a week.
            if issued is None and is_arranged:
                _account_for_the_plan(instance, (moved != schedule.slots) & (moved == UNPLANNED), account)
            return {"schedule": replace(schedule, slots=moved), "issued": issued}
    if schedule and issued is None and is_arranged:
        account.remarks.append(tr("The plan that you arranged keeps its slots, as long as it holds."))
    return {"schedule": schedule, "issued": issued}


def _account_for_the_plan(instance: Instance, unplanned: Flags, account: RetimingAccount) -> None:
    rows = np.flatnonzero(unplanned.any(axis=1)).tolist()
    if rows:
        names = sentences.names(instance, rows, MOST_NAMES)
        account.losses.append(tr("The plan that you arranged: the times of {names} are gone.", names=names))
    else:
        account.remarks.append(tr("The plan that you arranged keeps its times, as long as it holds."))


def _issued(instance: Instance, issued: Schedule, converter: Converter, account: RetimingAccount) -> Schedule:
    """Return the issued plan. Its times are never rewritten, and only gain the date that went unsaid."""
    old = converter.old
    new = converter.new
    if old.has_times and issued.times is not None:
        slots = slots_of_times(issued, old)
        issued = replace(issued, slots=np.where(slots == LOST, issued.slots, slots))
    else:
        issued = as_saved(instance, issued)
    if issued.times is None or not new.has_times:
        account.remarks.append(tr("The issued plan keeps its slots."))
        return issued
    if new.days and (day := old.date_of(1) or new.date_of(1)):
        issued = replace(issued, times=_on(day, issued.times))
    now_has = slots_of_times(issued, new)
    is_gone = (now_has == LOST) | (now_has > (new.last_slot or now_has.max(initial=0)))
    if old.days and new.has_minutes and not new.days:
        is_gone |= issued.slots > (old.days[0].last or issued.slots.max(initial=0))
    if old.has_minutes != new.has_minutes:
        is_gone = issued.slots != UNPLANNED
    is_gone[list(instance.compiled.absent)] = False
    if rows := np.flatnonzero(is_gone.any(axis=1)).tolist():
        loss = trn(
            "The issued times of {n} job, which must be told again: {names}.",
            "The issued times of {n} jobs, which must be told again: {names}.",
            len(rows),
            names=sentences.names(instance, rows, MOST_NAMES),
        )
        account.losses.append(loss)
    else:
        account.remarks.append(tr("Every issued time is still there."))
    return issued


def _on(day: date, times: Ints) -> Ints:
    midnight = packed(Time.of(day, 0))
    has_no_date = (times != NO_TIME) & (times < packed(Time.of(date.min)))
    return np.where(has_no_date, midnight + times, times)
