"""Times as people put them in an answer: "after 5pm", "bis 18 Uhr", "16:00-17:30"."""

import re

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.words import Words
from opij1di_solver.model.time.parsing import parse_time

_BETWEEN_TIMES = re.compile(r"\s*[-–—]\s*")
_BETWEEN_WINDOWS = re.compile(r"[,;\n]")
_AFTERNOON = re.compile(r"p\.?m\.?$", re.IGNORECASE)
_EITHER_SIDE = (vocabulary.BEFORE_AN_ARRIVAL, vocabulary.BEFORE_A_DEADLINE)


def bare_time(text: str, lead_ins: tuple[Words, ...] = _EITHER_SIDE) -> str:
    """The time without the words around it. Any other text stays as it is."""
    text = text.rstrip(";")  # Microsoft Forms ends each choice so.
    words = text.split()
    if len(words) < 2:
        return text
    if any(words[0] in lead_in for lead_in in lead_ins):
        words = words[1:]
    if words[-1] in vocabulary.O_CLOCK:
        words = words[:-1]
        if len(words) == 1 and words[0].isdecimal():
            words = [f"{words[0]}:00"]
    bare = " ".join(words)
    return text if parse_time(bare) is None else bare


def says_which_side(text: str) -> bool:
    """As "after 5pm" and "until 18:00" do, and "at 17:00" does not."""
    return sum(bare_time(text, (lead_in,)) != bare_time(text, ()) for lead_in in _EITHER_SIDE) == 1


def windows_in(text: str) -> list[tuple[str, str]]:
    """The two ends of each range of times of day. None at all, unless the text is nothing but such ranges."""
    windows = []
    for piece in filter(str.strip, _BETWEEN_WINDOWS.split(text)):
        words = ["-" if word in vocabulary.BETWEEN_TIMES else word for word in piece.split()]
        ends = [bare_time(end) for end in _BETWEEN_TIMES.split(" ".join(words))]
        if len(ends) != 2 or parse_time(ends[1]) is None:
            return []
        first = f"{ends[0]}:00" if ends[0].isdecimal() else ends[0]  # As in "4-6pm".
        if parse_time(first) is None:
            return []
        windows.append((_with_the_half_of(first, ends[1]), ends[1]))
    return windows


def times_in(text: str) -> list[str]:
    """The times that an answer names, or else the answer itself."""
    return [end for window in windows_in(text) for end in window] or [bare_time(text)]


def _with_the_half_of(first: str, last: str) -> str:
    """In "2-3pm" both are in the afternoon, and in "11-1pm" only the last."""
    afternoon = parse_time(f"{first} pm") if _AFTERNOON.search(last) else None
    return f"{first} pm" if afternoon is not None and afternoon < (parse_time(last) or 0) else first
