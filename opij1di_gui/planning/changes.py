"""What has changed since the plan was issued, in words."""

import numpy as np

from opij1di_gui import words
from opij1di_gui.planning.outcome import Outcome
from opij1di_solver.model.schedule import NO_TIME
from opij1di_solver.model.time.parsing import format_time
from opij1di_solver.text.language import tr
from opij1di_solver.views.changes import Told
from opij1di_solver.views.rooms import Rooms


def summary(outcome: Outcome) -> str:
    rows = np.flatnonzero(outcome.changed)
    return tr(
        "To be told again since the plan was issued: {names}.",
        names=words.names(outcome.instance, rows, most=5),
    )


def listing(outcome: Outcome) -> list[str]:
    """A line for each job that must be told again."""
    instance, schedule, told = outcome.instance, outcome.result.schedule, Told.of(outcome.instance)
    if instance.issued is None or told is None:
        return []
    issued, rooms, lines = instance.issued.arranged(schedule.jobs, schedule.machines), Rooms(instance), []
    moved, room_of = told.changed(schedule) | ((told.slots == 0) & (schedule.slots > 0)), rooms.of(schedule)

    def when(slot: int) -> str:
        return instance.clock.start_text(slot) if instance.clock else words.slot(None, slot)

    for job in np.flatnonzero(outcome.changed).tolist():
        parts = [tr("a machine that is gone")] * bool(told.lost[job])
        for machine in np.flatnonzero(moved[job]).tolist():
            was, now = int(issued.slots[job, machine]), int(schedule.slots[job, machine])
            time = NO_TIME if issued.times is None else int(issued.times[job, machine])
            text = (
                tr("{machine} {old} → {new}")
                if was and now
                else tr("{machine} {new} (new)")
                if now
                else tr("{machine} {old} is dropped")
            )
            old, new = when(was) if time == NO_TIME else format_time(time), when(now)
            if now and instance.day.copies[machine] > 1:
                new = tr("{when} in {room}", when=new, room=rooms.names[room_of[job, machine]])
            parts.append(text.format(machine=schedule.machines[machine], old=old, new=new))
        lines.append(f"{schedule.jobs[job]}: {'; '.join(parts)}")
    return lines
