"""Columns that are notes in a plan without dates, and rules in a plan with them."""

import re
from datetime import date

from opij1di_solver.formats.fields import DAYS
from opij1di_solver.formats.lists.date_lists import means_any, named_weekday, numbered_date, pieces
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.time.guessing import taken_apart

# Any other word, as in "Date of birth" or "Days overdue", makes it a heading of something else.
_WORDS_AROUND_DAYS = (
    "which", "what", "on", "s", "can", "could", "will", "would", "do", "you", "they", "like", "to", "be",
    "are", "is", "attend", "attending", "come", "coming", "make", "suit", "suits", "work", "works", "for",
    "prefer", "preferred", "preference", "available", "possible", "free", "chosen", "choose", "select",
    "please", "your", "the", "a", "an", "or", "of", "choice", "best", "parents", "appointment", "exam",
)  # fmt: skip
_RECEIVED = re.compile(
    r"(date |day )?(received|receipt|arrived|released?|delivered|delivery|ready|available|earliest( start)?)"
    r"( date| day| on| from)?|date in|date of receipt|получен|дата получения|дата поступления"
)


def heads_days(heading: Cell, cells: list[Cell]) -> bool:
    """Does this column say on which dates each can come?"""
    words = _words(heading)
    own = [word for word in words if word not in _WORDS_AROUND_DAYS]
    if not own or not set(own) <= set(DAYS.words):
        return False
    return _most(cells, [cell for cell in cells if _names_days(shown(cell))])


def heads_any_date(heading: Cell) -> bool:
    """A bare "Date" may as well say when the row was written."""
    return _words(heading) in (["date"], ["дата"])


def heads_arrival_dates(heading: Cell, cells: list[Cell]) -> bool:
    """In a list of working days, nothing can be done with a sample before it is received."""
    if not _RECEIVED.fullmatch(" ".join(_words(heading))):
        return False
    return are_dates(cells) or _most(
        cells, [cell for cell in cells if numbered_date(shown(cell), date.today())]
    )


def are_dates(cells: list[Cell]) -> bool:
    """Are most of them?"""
    return _most(cells, [cell for cell in cells if has_a_date(shown(cell))])


def has_a_date(text: str) -> bool:
    return any(part.date for part in taken_apart(text, date.today()))


def _names_days(text: str) -> bool:
    if numbered_date(text, date.today()):
        return True
    found = pieces(text, date.today(), in_words=True)
    return means_any(text) or any(has_a_date(each) or named_weekday(each) is not None for each in found)


def _most(cells: list[Cell], some: list[Cell]) -> bool:
    return bool(some) and len(some) >= len(cells) / 2


def _words(heading: Cell) -> list[str]:
    return re.findall(r"[^\W_]+", shown(heading).casefold())
