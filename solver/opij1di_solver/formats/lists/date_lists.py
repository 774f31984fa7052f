"""The entries of a cell of dates or periods, and the words and numbers that stand for dates."""

import re
from datetime import date, timedelta

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.model.time import dates
from opij1di_solver.model.time.date_spellings import weekday_called
from opij1di_solver.model.time.guessing import taken_apart
from opij1di_solver.model.time.parsing import DAY
from opij1di_solver.model.time.values import Time

_MOST_COMMAS_IN_ONE = 4
"""As in "Tue, Jan 19, 2027 - Thu, Jan 21, 2027"."""
_BETWEEN_ENTRIES = re.compile(r"[;\n]")
_BETWEEN_ENTRIES_IN_WORDS = re.compile(
    rf"[;|&\n]|\s/\s|(?<=[^\W\d])/(?=[^\W\d])|{vocabulary.AND.pattern}|{vocabulary.OR.pattern}", re.IGNORECASE
)
_SERIAL_ZERO = date(1899, 12, 30)
"""A date cell that has lost its format shows the days since this one."""
_FURTHEST_SERIAL = timedelta(days=7_305)
_PACKED_DATE = re.compile(r"(20\d\d)(\d\d)(\d\d)")
_WORD = re.compile(r"[^\W\d_]+\.?")
_DOT_AFTER_A_DAY = re.compile(r"(?<=\d)\.(?= ?[A-Z])")
_WEEKDAY_AFTER = re.compile(r"^([^()]+) \((\w+\.?)\)$")
_PADDING = re.compile(vocabulary.AROUND_A_DAY.pattern, re.IGNORECASE)


def pieces(text: str, near: date, in_words: bool = False) -> list[str]:
    """The entries of a cell. `in_words`, they may read "Tuesday or Thursday evening"."""
    if in_words:
        entries = _BETWEEN_ENTRIES_IN_WORDS.split(_PADDING.sub("", text))
    else:
        entries = _BETWEEN_ENTRIES.split(text)
    return [piece for entry in entries for piece in _between_commas(entry, near)]


def in_english(text: str, near: date) -> str:
    """ "21 Jan" for "21 января" and "21. Januar". A text that is no date or weekday stays as it is."""
    if not _WORD.search(text) or taken_apart(text, near):
        return text
    put = _WORD.sub(_english_word, _WEEKDAY_AFTER.sub(r"\2 \1", text))
    if put == text:
        return text
    put = " ".join(_DOT_AFTER_A_DAY.sub(" ", put).split())
    return put if taken_apart(put, near) or weekday_called(put.casefold()) is not None else text


def _english_word(word: re.Match[str]) -> str:
    return next((english for english, words in vocabulary.IN_ENGLISH.items() if word[0] in words), word[0])


def means_any(text: str) -> bool:
    """Is it an answer such as "Either", which asks for nothing?"""
    return text.rstrip(";") in vocabulary.ANY_TIME


def named_weekday(text: str) -> int | None:
    """From 0 for Monday, if the text is a weekday alone."""
    return weekday_called(text.casefold().rstrip("."))


def numbered_date(text: str, near: date) -> str | None:
    """The date of 46486 or 20270409, which as slots would be so far off that any plan would meet them."""
    if found := _PACKED_DATE.fullmatch(text):
        return "-".join(found.groups())
    if not re.fullmatch(r"\d{5}(\.\d+)?", text):
        return None
    instant = dates.since_the_epoch(_SERIAL_ZERO, round(float(text) * DAY))  # A fraction is the time of day.
    day = dates.date_at(instant)
    if abs(day - near) > _FURTHEST_SERIAL:
        return None
    return Time.at(instant) if instant % DAY else str(day)


def _between_commas(text: str, near: date) -> list[str]:
    """The longest run of parts that is one date, or one range, stays together."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if not any(map(str.isalpha, text)) and "/" not in text and "." not in text:
        return parts  # As files hold them, "2027-03-02, 17:00-17:30" is two periods.
    found = []
    start = 0
    while start < len(parts):
        stops = range(min(len(parts), start + _MOST_COMMAS_IN_ONE + 1), start + 1, -1)
        runs = {stop: in_english(", ".join(parts[start:stop]), near) for stop in (*stops, start + 1)}
        stop = next((stop for stop in stops if taken_apart(runs[stop], near)), start + 1)
        found.append(runs[stop])
        start = stop
    return found
