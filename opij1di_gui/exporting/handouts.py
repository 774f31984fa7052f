"""A plan's handouts as numbered pages, for a printer, a PDF or the preview."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSizeF

from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.exporting import A3, A4, Progress, no_progress, page_kinds
from opij1di_gui.exporting.content import overview, report, rooms, slips
from opij1di_gui.exporting.content.names import OwnNames
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.layout import grids, lists
from opij1di_gui.exporting.layout.blocks import TextRuler
from opij1di_gui.exporting.layout.sections import section_pages
from opij1di_gui.exporting.layout.slips import fewest_pages, slip_pages
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_gui.exporting.page_kinds import PageKind
from opij1di_gui.exporting.paper import INCH, Page, Sideways, area_of, check_length, page_layout, pdf
from opij1di_solver import Result
from opij1di_solver.analysis.report import summary
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import printable
from opij1di_solver.values import Ints

_FOOT = 0.25 * INCH
_TITLES_SHARE_OF_THE_FOOT = 0.75


class HandoutPages(NamedTuple):
    """The pages, and the kind of each. That is None for a page that nobody asked for, but all must see."""

    pages: list[Page]
    kinds: list[PageKind | None]


def handout_pages(
    result: Result,
    kinds: Sequence[PageKind],
    area: QSizeF,
    colours: Ints | None = None,
    choices: Handouts | None = None,
    progress: Progress = no_progress,
    jobs: Sequence[int] | None = None,
) -> HandoutPages:
    """Lay out these kinds of page, and return at least one. The pages and paper of `choices` are ignored.

    With `jobs`, the slips are only theirs.
    """
    plan = PrintedPlan(result, choices)
    title = plan.instance.title or ""
    layout = _HandoutLayout(plan, area, colours, jobs)
    # What cannot possibly fit is refused before any of it is laid out.
    check_length(sum(map(layout.fewest_pages, kinds)))
    found = HandoutPages([], [])

    def add(kind: PageKind | None, pages: Iterable[Page]) -> None:
        for page in pages:
            found.pages.append(page)
            found.kinds.append(kind)
            check_length(len(found.pages))
            progress(len(found.pages), 0)

    for kind in kinds:
        add(kind, layout.pages(kind))
    is_after_a_change = set(kinds) & set(page_kinds.AFTER_A_CHANGE)
    is_for_everyone = jobs is None and not is_after_a_change
    if {page_kinds.OVERVIEW, page_kinds.REPORT}.isdisjoint(kinds) and is_for_everyone:
        add(None, layout.lists([overview.no_place_tables(plan)]))  # Whoever hands out the rest must know.
    if not found.pages:
        if is_after_a_change:
            reason = tr("Nothing has changed here.")
        else:
            reason = tr("There is nobody to print a slip for.")
        add(None, layout.lists([[PageTable(title, reason, [""], [])]]))
    return found._replace(pages=_numbered(found.pages, area, _foot(plan)))


def _foot(plan: PrintedPlan) -> str:
    """Return the title and, on the day, the plan's time: of two lists on a door, it tells the newer."""
    now = plan.instance.compiled.now
    as_of = tr("As of {time}", time=plan.scale.shown(now)) if now > 1 and plan.scale.has_times else ""
    return " · ".join(filter(None, [as_of, plan.instance.title]))


class _HandoutLayout:
    def __init__(
        self, plan: PrintedPlan, area: QSizeF, colours: Ints | None, jobs: Sequence[int] | None
    ) -> None:
        self._jobs = jobs
        self._plan = plan
        self._colours = colours
        self._ruler = TextRuler()
        self._body = _above_the_foot(area)
        self._turned = _above_the_foot(area.transposed()) if area.height() > area.width() else None

    def fewest_pages(self, kind: PageKind) -> int:
        """Return a lower bound on the pages of this kind, from counting alone."""
        plan = self._plan
        timetable = plan.timetable
        placed = timetable.placed
        if kind is page_kinds.OVERVIEW:
            alone = placed & (np.array(plan.instance.compiled.seats) == 1)  # A crowd shares its cell.
            by_cells = int(alone.sum()) // grids.most_cells_on_a_page(self._body, self._ruler)
            if plan.has_lengths:  # It is drawn as a timeline, which has no rows.
                return by_cells
            busiest_room = np.bincount(timetable.room[alone[timetable.planned]]).max(initial=0)
            return max(by_cells, int(busiest_room) // grids.most_rows_on_a_page(self._body, self._ruler))
        if kind is page_kinds.MACHINES:
            # A machine's visits may be spread over its rooms and its days, each with a table of its own.
            tables = np.array(plan.instance.compiled.copies) * len(plan.days)
            longest = np.ceil(placed.sum(axis=0) / tables).astype(int).tolist()
            return sum(lists.fewest_pages(rows, self._body, self._ruler) for rows in longest)
        if kind is page_kinds.JOBS and self._jobs is None:
            visits = np.bincount(plan.instance.compiled.party, weights=placed.sum(axis=1)).astype(int)
            has_title = bool(plan.instance.title)
            return fewest_pages(visits[visits > 0].tolist(), has_title, self._body, self._ruler)
        return 0

    def pages(self, kind: PageKind) -> Iterator[Page]:
        plan = self._plan
        makers: dict[PageKind, Callable[[], Iterator[Page]]] = {
            page_kinds.OVERVIEW: self._overview,
            page_kinds.MACHINES: lambda: self.lists(rooms.room_lists(plan)),
            page_kinds.JOBS: lambda: slip_pages(slips.slips(plan, self._jobs), self._body, self._ruler),
            page_kinds.CHANGE_LIST: lambda: self.lists([overview.change_list(plan)]),
            page_kinds.CHANGED_MACHINES: lambda: self.lists(rooms.new_room_lists(plan)),
            page_kinds.CHANGED: lambda: slip_pages(slips.new_slips(plan), self._body, self._ruler),
            page_kinds.REPORT: self._report,
        }
        return makers[kind]()

    def lists(self, each_lists_tables: Iterable[Sequence[PageTable]]) -> Iterator[Page]:
        for tables in filter(None, each_lists_tables):
            yield from lists.list_pages(tables, self._body, self._ruler)

    def _report(self) -> Iterator[Page]:
        plan = self._plan
        title = tr("Report: {title}", title=plan.instance.title) if plan.instance.title else tr("Report")
        return section_pages(title, summary(plan.timetable), report.tables(plan), self._body, self._ruler)

    def _overview(self) -> Iterator[Page]:
        yield from self.lists([overview.no_place_tables(self._plan), overview.wave_tables(self._plan)])
        for day in overview.Overview(self._plan, self._colours).days():
            lay_out = partial(day.pages, ruler=self._ruler)
            if self._turned is None or day.fits_across(self._body, self._ruler):
                yield from lay_out(self._body)
            else:
                yield from _with_fewer_pages(map(Sideways, lay_out(self._turned)), lay_out(self._body))


def _with_fewer_pages(first: Iterator[Page], second: Iterator[Page]) -> list[Page]:
    """Return the shorter of two layouts of one thing. Neither is followed further than the other goes."""
    of_first: list[Page] = []
    of_second: list[Page] = []
    for page in first:
        of_first.append(page)
        if (other := next(second, None)) is None:
            return of_second
        of_second.append(other)
        check_length(len(of_first))
    return of_first


def _above_the_foot(area: QSizeF) -> QSizeF:
    return QSizeF(area.width(), area.height() - _FOOT)


def _numbered(pages: list[Page], area: QSizeF, title: str) -> list[Page]:
    def with_foot(page: Page, number: int, own_area: QSizeF, ink: Ink) -> None:
        page(ink)
        ink.use_font(0.8)
        foot = QRectF(0, own_area.height() - 2 * _FOOT / 3, own_area.width(), 2 * _FOOT / 3)
        shown = ink.elided(printable(title), _TITLES_SHARE_OF_THE_FOOT * own_area.width())
        ink.text(foot, shown, ink.theme.muted, LEFT)
        ink.text(foot, tr("Page {n} of {total}", n=number, total=len(pages)), ink.theme.muted, RIGHT)

    return [
        Sideways(partial(with_foot, page, number, area.transposed()))
        if isinstance(page, Sideways)
        else partial(with_foot, page, number, area)
        for number, page in enumerate(pages, 1)
    ]


class OwnSlips:
    """Makes one party's slip a PDF of its own, with nobody else's data. What all share is worked out once."""

    def __init__(self, result: Result, choices: Handouts | None, paper: str) -> None:
        self._plan = PrintedPlan(result, choices)
        self._names = OwnNames(result.instance)
        # Whoever prints it at home has no large paper.
        self._layout = page_layout(A4 if paper == A3 else paper)
        self._ruler = TextRuler()

    def pdf(self, party: int) -> bytes:
        """Return the slip of a party, given by its first job. What differs from the issued plan is marked."""
        is_new = party in self._plan.differences.to_reissue
        slip = slips.Slip(self._plan, party, is_new, self._names).table()
        pages = list(lists.list_pages([slip], area_of(self._layout), self._ruler))
        return pdf(self._layout, slip.title, pages)
