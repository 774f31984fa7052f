"""What is printed: the overview, a page for each machine, and a slip for each job."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSizeF

from opij1di_gui import words
from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.export import CHANGED_PAGES
from opij1di_gui.export.paper import INCH, Page, check_length
from opij1di_gui.export.tables import Entry, Table, slip_pages, table_pages
from opij1di_gui.planning import verdict
from opij1di_solver import Result
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr
from opij1di_solver.views import grid as timetable
from opij1di_solver.views.changes import to_tell_again

_FOOT = 0.28 * INCH
_MOST_CELLS_ON_A_PAGE = 200


def handout_pages(
    result: Result, kinds: Sequence[str], area: QSizeF, colours: Ints | None = None, with_info: bool = True
) -> list[Page]:
    check_length(int(np.count_nonzero(result.schedule.slots)) // _MOST_CELLS_ON_A_PAGE)
    handouts, body = _Handouts(result, colours, with_info), QSizeF(area.width(), area.height() - _FOOT)
    pages: list[Page] = []
    for kind in kinds:
        if kind in ("jobs", CHANGED_PAGES):
            pages += slip_pages(handouts.slips(only_changed=kind == CHANGED_PAGES), body)
        for table in (
            [handouts.overview()] if kind == "overview" else handouts.machines() if kind == "machines" else []
        ):
            pages += table_pages(table, body)
            check_length(len(pages))
    nothing = Table(result.instance.title or "", tr("There is nobody to print a slip for."), ["", ""], [])
    pages = pages or table_pages(nothing, body)
    check_length(len(pages))

    def with_foot(page: Page, number: int, ink: Ink) -> None:
        page(ink)
        ink.use_font(0.8)
        foot = QRectF(0, body.height() + _FOOT / 3, area.width(), 2 * _FOOT / 3)
        ink.text(foot, ink.elided(result.instance.title or "", 0.75 * area.width()), ink.theme.muted, LEFT)
        ink.text(foot, tr("Page {n} of {total}", n=number, total=len(pages)), ink.theme.muted, RIGHT)

    return [partial(with_foot, page, number) for number, page in enumerate(pages, 1)]


class _Handouts:
    def __init__(self, result: Result, colours: Ints | None, with_info: bool) -> None:
        self._result, self._instance, self._with_info = result, result.instance, with_info
        self._rooms, self._clock = result.timetable.rooms, result.instance.clock
        self._colours = np.arange(len(result.instance.jobs)) if colours is None else colours
        self._time = tr("Time") if self._clock else tr("Slot")

    def overview(self) -> Table:
        instance, result = self._instance, self._result
        rows = self._timetable(None, lambda jobs: [self._job(job) for job in jobs])
        subtitle = f"{verdict.headline(result)} {verdict.reason(result)}" if instance.jobs else ""
        subtitle = "\n".join(filter(None, [subtitle, self._notes(instance.info)]))
        return Table(instance.title or tr("Overview"), subtitle, [self._time, *self._rooms.names], rows)

    def machines(self) -> Iterator[Table]:
        jobs = self._instance.jobs
        keys = jobs.info_keys if self._with_info else ()

        def cells(in_room: list[int]) -> list[Entry]:
            (job,) = in_room
            return [
                self._job(job),
                *(Entry(jobs.infos[job].get(key, "") if job >= 0 else "") for key in keys),
            ]

        for room, name in enumerate(self._rooms.names):
            notes = self._notes(self._instance.machines[self._rooms.machines[room]].info)
            yield Table(name, notes, [self._time, tr("Job"), *keys], self._timetable([room], cells), size=12)

    def slips(self, only_changed: bool) -> Iterator[Table]:
        """One for each party. A group's slip says which of its jobs each visit is for."""
        instance, schedule, party = self._instance, self._result.schedule, self._instance.day.party
        names, room_of, members = instance.jobs.names, self._rooms.of(schedule), defaultdict(list)
        for job, first in enumerate(party.tolist()):
            members[first].append(job)
        for first in np.unique(party[to_tell_again(instance, schedule)] if only_changed else party).tolist():
            jobs, rows = members[first], []
            visits = sorted(
                (slot, job, on)
                for job in jobs
                for on, slot in enumerate(schedule.slots[job].tolist())
                if slot
            )
            for slot, job, on in visits:
                room = self._rooms.names[room_of[job, on]]
                lines = [
                    room if len(jobs) == 1 else tr("{room}, for {name}", room=room, name=names[job]),
                    self._notes(instance.machines[on].info),
                ]
                rows.append(
                    [
                        Entry(self._span(slot, slot, long=True), alarm=bool(slot > instance.deadlines[job])),
                        Entry("\n".join(filter(None, lines))),
                    ]
                )
            remarks = [instance.title, tr("This replaces any earlier slip.") * only_changed]
            remarks += dict.fromkeys(self._notes(instance.jobs.infos[job]) for job in jobs)
            remarks += dict.fromkeys(
                tr("Late: due by {end}", end=words.due(instance, job))
                for job in jobs
                if self._result.tardiness[job]
            )
            title = names[first] if len(jobs) == 1 else str(instance.jobs.rules[first].group)
            yield Table(title, "\n".join(filter(None, remarks)), ["", ""], rows)

    def _timetable(
        self, rooms: list[int] | None, cells: Callable[[list[int]], list[Entry]]
    ) -> list[list[Entry]]:
        rows = []
        for first, last, jobs, break_before in timetable.lines(self._result.timetable, rooms):
            entries = cells(jobs)
            if break_before:
                rows.append([Entry(break_before), *[Entry(tr("break"))] * len(entries)])
            rows.append([Entry(self._span(first, last)), *entries])
        return rows

    def _job(self, job: int) -> Entry:
        if job < 0:
            return Entry(tr("closed") if job == timetable.CLOSED else "")
        name, late = self._instance.jobs.names[job], bool(self._result.tardiness[job])
        return Entry(
            tr("{name} (late)", name=name) if late else name, job_colour(int(self._colours[job])), late
        )

    def _span(self, first: int, last: int, long: bool = False) -> str:
        if self._clock:
            return f"{self._clock.start_text(first)}–{self._clock.end_text(last)}"
        return tr("Slot {n}", n=first) if long else str(first) if first == last else f"{first}–{last}"

    def _notes(self, info: Mapping[str, str]) -> str:
        return " · ".join(f"{key}: {text}" for key, text in info.items()) if self._with_info else ""
