"""Whole numbers as people and spreadsheets write them: 12, 12.0, 1 200, 1,200,000 or 1e3."""

import re
from decimal import Decimal

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import quoted

_NUMBER = re.compile(r"[+-]?\d{1,40}(?:[.,]\d{0,40})?(?:[eE][+-]?\d{1,2})?")
# Thousands that cannot be decimals: 1 200, 1'200.00, 1,200,000, 1.200.000 or 1,200.00.
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?:(?:[ '’\u2009]\d{3})+(?:[.,]0+)?|(?:,\d{3}){2,}|(?:\.\d{3}){2,}|(?:,\d{3})+\.0+)"
)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def spells_a_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) or _GROUPED.fullmatch(text))


def whole_number_in(text: str) -> int | None:
    """Return the whole number that the text spells for certain, or else None."""
    digits = text.replace("−", "-")
    if _GROUPED.fullmatch(digits):
        without_decimals = re.sub(r"[.,]0{1,2}$", "", digits)
        digits = re.sub(r"\D", "", without_decimals)
    if _AMBIGUOUS.fullmatch(digits) or not _NUMBER.fullmatch(digits):
        return None
    value = Decimal(digits.replace(",", "."))
    return int(value) if value == value.to_integral_value() else None


def read_whole_number(text: str, least: int, most: int) -> int | None:
    """Return the text's whole number, or None. Refuse one that is out of range, or ambiguous as 1,200 is."""
    value = whole_number_in(text)
    if value is None and _AMBIGUOUS.fullmatch(text):
        message = tr("{value} could be {digits} or a decimal; write it without the separator")
        raise InputError(message.format(value=quoted(text), digits=re.sub(r"\D", "", text)))
    if value is not None and not least <= value <= most:
        message = tr("{value} is not from {least} to {most}")
        raise InputError(message.format(value=quoted(text), least=least, most=number(most)))
    return value
