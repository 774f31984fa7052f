"""The schedule as CSV, with one row for each operation."""

import csv
import io

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.errors import InputError
from opij1di_solver.views.rooms import Rooms

OPERATION_COLUMNS = ("job", "machine", "slot")


def inert(text: str) -> str:
    """Text that no spreadsheet program runs as a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") or text[:1] in ("\t", "\r") else text


def schedule_csv(instance: Instance) -> bytes:
    """UTF-8 with a BOM, which is what makes Excel show accents rightly."""
    jobs, clock = instance.jobs, instance.clock
    if instance.schedule is None:
        raise InputError("a CSV file holds a schedule, and there is none; pass solve(instance).schedule")
    schedule, rooms = instance.schedule.arranged(jobs.names, instance.machine_names), Rooms(instance)
    table, room_of = schedule.slots.tolist(), rooms.of(schedule).tolist()
    machines, keys = [inert(name) for name in rooms.names], jobs.info_keys
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(
        [*OPERATION_COLUMNS, *(("start", "end") if clock else ()), "deadline", "late", *map(inert, keys)]
    )
    for row, (slots, deadline) in enumerate(zip(table, instance.deadlines.tolist(), strict=True)):
        due = "" if deadline == NO_DEADLINE else clock.end_text(deadline) if clock else deadline
        rest = [
            due,
            "yes" if max(slots) > deadline else "no",
            *(inert(jobs.infos[row].get(key, "")) for key in keys),
        ]
        name = inert(jobs.names[row])
        for slot, room in sorted(zip(slots, room_of[row], strict=True)):
            if slot:
                times = (clock.start_text(slot), clock.end_text(slot)) if clock else ()
                writer.writerow([name, machines[room], slot, *times, *rest])
    return text.getvalue().encode("utf-8-sig")
