"""The schedule as CSV, with one row for each visit."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.waves import placed_waves
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr

_VISIT_HEADINGS = ["job", "machine", "slot"]
_TIME_HEADINGS = ["start", "end"]
_WAVE_HEADINGS = ["wave", "circuit", "starts_at"]
_LAST_SLOT = "last_slot"
_LATE = "late"
_FORMULA_SIGNS = ("=", "+", "-", "@")


def inert(text: str) -> str:
    """Return `text` in a form that no spreadsheet program runs as a formula."""
    would_run = text.lstrip().startswith(_FORMULA_SIGNS) or text.startswith(("\t", "\r"))
    return f"'{text}" if would_run else text


def is_schedule_header(headings: list[str]) -> bool:
    """Are these the headings of a file that `schedule_csv` wrote?"""
    return headings[: len(_VISIT_HEADINGS)] == _VISIT_HEADINGS and _LATE in headings


def csv_bytes(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> bytes:
    """Return a CSV file in UTF-8 with a BOM, which is what makes Excel and Word show accents rightly."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(inert, headings))
    writer.writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def schedule_csv(instance: Instance) -> bytes:
    """Return the instance's schedule as a CSV file."""
    if instance.schedule is None:
        raise InputError(tr("a CSV file holds a schedule, and there is none; pass solve(instance).schedule"))
    timetable = Timetable(instance, instance.schedule)
    more = _columns_of_days_and_waves(timetable)
    headings = [*_VISIT_HEADINGS, *_time_headings(timetable), "deadline", _LATE, *more]
    rows = _rows(timetable, _job_cells(timetable, more.values()))
    return csv_bytes([*headings, *instance.jobs.info_keys], rows)


def _time_headings(timetable: Timetable) -> list[str]:
    """Return the headings that follow the slot. With no clock and no lengths, the slot says all."""
    if timetable.instance.scale.has_times:
        return _TIME_HEADINGS
    return [_LAST_SLOT] if timetable.has_lengths else []


def _columns_of_days_and_waves(timetable: Timetable) -> dict[str, Sequence[object]]:
    """Return the columns that several days or a circuit add: by heading, a cell for each job."""
    instance = timetable.instance
    rows = range(len(instance.jobs))
    columns: dict[str, Sequence[object]] = {}
    if instance.scale.nights():
        unplaced = set(timetable.unplaced_jobs())
        columns["no_place"] = ["yes" if row in unplaced else "no" for row in rows]
    if instance.circuit:
        stations = [inert(name) for name in instance.machine_names]
        seats = {
            job: (wave.number, wave.copy, stations[machine])
            for wave in placed_waves(timetable)
            for job, machine in wave.seats
        }
        for position, heading in enumerate(_WAVE_HEADINGS):
            columns[heading] = [seats[row][position] if row in seats else "" for row in rows]
    return columns


def _rows(timetable: Timetable, about_job: list[Sequence[object]]) -> Iterator[Sequence[object]]:
    """Yield a row for each visit: job after job, and each job's visits in order of time."""
    instance = timetable.instance
    scale = instance.scale
    names = [inert(name) for name in instance.jobs.names]
    rooms = [inert(name) for name in timetable.rooms.names]

    @cache
    def times(first: int, last: int) -> Sequence[object]:
        if scale.has_no_place(last):  # A mail merge must not invite anybody for after the end.
            return "", ""
        if scale.has_times:
            return scale.stored(first), scale.stored_end(last)
        return (last,) if timetable.has_lengths else ()

    for visits in timetable.by_job():
        for job, _, room, first, last in visits:
            yield names[job], rooms[room], first, *times(first, last), *about_job[job]


def _job_cells(timetable: Timetable, more: Iterable[Sequence[object]]) -> list[Sequence[object]]:
    """Return, for each job, the cells with which all its rows end."""
    instance = timetable.instance
    jobs = instance.jobs
    stored_end = cache(instance.scale.stored_end)
    deadlines = ["" if slot == NO_DEADLINE else stored_end(slot) for slot in instance.deadlines.tolist()]
    late = ["yes" if slots else "no" for slots in timetable.tardiness.tolist()]
    infos = [[inert(info.get(key, "")) for info in jobs.infos] for key in jobs.info_keys]
    return list(zip(deadlines, late, *more, *infos, strict=True))
