"""What is printed: the overview, a page for each machine, and a slip for each job."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSizeF

from opij1di_gui.chart.blocks import job_colour
from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.export.paper import INCH, Page, check_length
from opij1di_gui.export.tables import Entry, Table, slip_pages, table_pages
from opij1di_gui.i18n import tr
from opij1di_gui.state import verdict, words
from opij1di_solver import Result
from opij1di_solver.model.axis import SlotAxis
from opij1di_solver.model.values import Ints

_FOOT = 0.28 * INCH
_MOST_CELLS_ON_A_PAGE = 200


def handout_pages(
    result: Result, kinds: Sequence[str], area: QSizeF, colours: Ints | None = None, with_info: bool = True
) -> list[Page]:
    check_length(result.schedule.slots.size // _MOST_CELLS_ON_A_PAGE)
    handouts, body = _Handouts(result, colours, with_info), QSizeF(area.width(), area.height() - _FOOT)
    pages: list[Page] = []
    for kind in kinds:
        if kind == "jobs":
            pages += slip_pages(handouts.slips(), body)
        for table in {"overview": [handouts.overview()], "machines": handouts.machines(), "jobs": []}[kind]:
            pages += table_pages(table, body)
            check_length(len(pages))
    pages = pages or table_pages(handouts.overview(), body)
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
        self._slots, self._clock = result.schedule.slots, result.instance.clock
        self._colours = np.arange(len(self._slots)) if colours is None else colours
        self._time = tr("Time") if self._clock else tr("Slot")

    def overview(self) -> Table:
        instance, result = self._instance, self._result
        rows = self._timetable(self._slots, lambda jobs: [self._job(job) for job in jobs])
        subtitle = f"{verdict.headline(result)} {verdict.reason(result)}" if instance.jobs else ""
        subtitle = "\n".join(filter(None, [subtitle, self._notes(instance.info)]))
        return Table(instance.title or tr("Overview"), subtitle, [self._time, *instance.machine_names], rows)

    def machines(self) -> Iterator[Table]:
        jobs = self._instance.jobs
        keys = jobs.info_keys if self._with_info else ()

        def cells(on_machine: list[int]) -> list[Entry]:
            (job,) = on_machine
            return [
                self._job(job),
                *(Entry(jobs.infos[job].get(key, "") if job >= 0 else "") for key in keys),
            ]

        for column, machine in enumerate(self._instance.machines):
            rows = self._timetable(self._slots[:, [column]], cells)
            yield Table(
                machine.name, self._notes(machine.info), [self._time, tr("Job"), *keys], rows, size=12
            )

    def slips(self) -> Iterator[Table]:
        instance = self._instance
        places = ["\n".join(filter(None, [each.name, self._notes(each.info)])) for each in instance.machines]
        for job, name in enumerate(instance.jobs.names):
            visits, deadline = (
                sorted(zip(self._slots[job].tolist(), places, strict=True)),
                instance.deadlines[job],
            )
            rows = [
                [Entry(self._span(slot, slot, long=True), alarm=bool(slot > deadline)), Entry(place)]
                for slot, place in visits
            ]
            lines = [instance.title, self._notes(instance.jobs.infos[job])]
            if self._result.tardiness[job]:
                lines.append(tr("Late: due by {end}", end=words.due(instance, job)))
            yield Table(name, "\n".join(filter(None, lines)), ["", ""], rows)

    def _timetable(self, slots: Ints, cells: Callable[[list[int]], list[Entry]]) -> list[list[Entry]]:
        """A row for each slot, with breaks and folded runs in between.

        `cells` gets the job on each machine, or −1.
        """
        axis, clock = SlotAxis.around(slots), self._clock
        grid = np.full((len(axis), slots.shape[1]), -1)
        grid[axis.columns(slots), np.arange(slots.shape[1])] = np.arange(len(slots))[:, None]
        after_break, rows = set(clock.slots_after_breaks if clock else ()), []
        for column, jobs in enumerate(grid.tolist()):
            (first, last), entries = axis.span(column), cells(jobs)
            if clock and first in after_break:
                rows.append(
                    [
                        Entry(f"{clock.end_text(first - 1)}–{clock.start_text(first)}"),
                        *[Entry(tr("break"))] * len(entries),
                    ]
                )
            rows.append([Entry(self._span(first, last)), *entries])
        return rows

    def _job(self, job: int) -> Entry:
        if job < 0:
            return Entry("")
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
