"""Priorities that are written as words or as ranks, turned into weights."""

import re
from collections.abc import Sequence

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.sheets.cells import as_text, as_weight
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

NORMAL_WEIGHT = 2
"""Of a blank among words, so that "low" counts for less."""

_HIGH_WEIGHT = 4
_SPELT_RANK = re.compile(
    r"[p#№] ?(?P<marked>\d{1,9})|(?P<ordinal>\d{1,9})(?:st|nd|rd|th|\.|-?й)|(?P<letter>[a-e])", re.IGNORECASE
)
_NUMBER_BESIDE_A_WORD = re.compile(r"^\d+\W+|\W+\d+\W*$")


def weight_of_word(text: str) -> int | None:
    """Return a word's weight. In "1 - High" the word counts, since the number could run either way."""
    word = _NUMBER_BESIDE_A_WORD.sub("", text).strip("() ")
    if not word or word.isdecimal():
        return None
    if word in vocabulary.YES or word in vocabulary.LETTER_X or word in vocabulary.CHECK_MARK:
        return _HIGH_WEIGHT
    return next((weight for weight, words in vocabulary.PRIORITY_WEIGHTS.items() if word in words), None)


def is_spelt_rank(text: str) -> bool:
    """Is the text a rank such as "P1", "2nd" or "B"?"""
    return _SPELT_RANK.fullmatch(text) is not None


def as_priority(cell: Cell) -> int | None:
    """Read a weight from a number or a word."""
    if isinstance(cell, bool) or (isinstance(cell, str) and not cell.isdecimal()):
        text = as_text(cell)
        if text in vocabulary.NONE or (text in vocabulary.NO and text != "0"):
            return None
        if weight := weight_of_word(text):
            return weight
        if text.isalpha():
            message = tr('{value} is not a whole number, or a priority such as "low" or "high"')
            raise InputError(message.format(value=quoted(text)))
    return as_weight(cell)


def as_rank(cell: Cell) -> int | None:
    """Read a rank, as a number that is smaller for what goes first."""
    text = as_text(cell)
    if spelt := _SPELT_RANK.fullmatch(text):
        if spelt["letter"]:
            return ord(spelt["letter"].lower()) - ord("a") + 1
        return int(spelt["marked"] or spelt["ordinal"])
    if weight := weight_of_word(text):
        return -weight
    return 0 if text == "0" else as_priority(cell)


def weights_of_ranks(ranks: Sequence[int | None]) -> list[int | None]:
    """Give the last rank the weight 1, and each before it one more. A blank comes after all of them."""
    last_first = sorted({rank for rank in ranks if rank is not None}, reverse=True)
    lightest = 2 if None in ranks else 1
    weights = {rank: weight for weight, rank in enumerate(last_first, lightest)}
    return [None if rank is None else weights[rank] for rank in ranks]
