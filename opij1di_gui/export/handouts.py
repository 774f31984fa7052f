"""A plan's handouts as numbered pages, for a printer or a PDF."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSizeF

from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.export.handout_tables import HandoutTables
from opij1di_gui.export.page_kinds import CHANGED, OVERVIEW, PageKind
from opij1di_gui.export.paper import INCH, Page, check_length
from opij1di_gui.export.tables import Table, slip_pages, table_pages
from opij1di_gui.export.timelines import timeline_pages
from opij1di_solver import Result
from opij1di_solver.model.values import Ints
from opij1di_solver.text.language import tr

_FOOT = 0.28 * INCH
_TITLES_SHARE_OF_THE_FOOT = 0.75
_MOST_CELLS_ON_A_PAGE = 200


def handout_pages(
    result: Result,
    kinds: Sequence[PageKind],
    area: QSizeF,
    colours: Ints | None = None,
    with_info: bool = True,
) -> list[Page]:
    """At least one page. `with_info` prints the notes of jobs and machines too."""
    # What cannot possibly fit is refused before any of it is laid out.
    check_length(int(np.count_nonzero(result.timetable.planned)) // _MOST_CELLS_ON_A_PAGE)
    tables = HandoutTables(result, colours, with_info)
    body = QSizeF(area.width(), area.height() - _FOOT)
    pages: list[Page] = []
    for kind in kinds:
        if kind.as_slips:
            pages += slip_pages((each for each in kind.tables(tables) if isinstance(each, Table)), body)
            continue
        for table in kind.tables(tables):
            pages += table_pages(table, body) if isinstance(table, Table) else timeline_pages(table, body)
            check_length(len(pages))
    if OVERVIEW not in kinds and CHANGED not in kinds:  # Whoever hands out the rest must hear of them.
        for table in tables.without_a_place():
            pages += table_pages(table, body)
    pages = pages or table_pages(tables.nobody(), body)
    check_length(len(pages))

    def with_foot(page: Page, number: int, ink: Ink) -> None:
        page(ink)
        ink.use_font(0.8)
        foot = QRectF(0, body.height() + _FOOT / 3, area.width(), 2 * _FOOT / 3)
        title = ink.elided(result.instance.title or "", _TITLES_SHARE_OF_THE_FOOT * area.width())
        ink.text(foot, title, ink.theme.muted, LEFT)
        ink.text(foot, tr("Page {n} of {total}", n=number, total=len(pages)), ink.theme.muted, RIGHT)

    return [partial(with_foot, page, number) for number, page in enumerate(pages, 1)]
