"""Files, pictures, handouts and slides.

This module, `outputs` and `page_kinds` load no Qt, so that the command line can name what there is.
"""

from collections.abc import Callable

from opij1di_solver.model.records.handouts import PAPERS as PAPERS

A4, LETTER, A3 = PAPERS
WIDE = "16:9"
"""For slides only."""

Progress = Callable[[int, int], None]
"""Gets how much is done, and of how much. It may raise to cancel."""


def no_progress(done: int, total: int) -> None:
    pass
