"""A machine's pauses, as they are typed and shown. A bad entry raises InputError, saying why."""

import re
from collections.abc import Iterator, Sequence

from opij1di_solver.formats.typed.typed_durations import text_of_length, typed_length
from opij1di_solver.formats.typed.typed_times import TimingNeededError, TypedTimes
from opij1di_solver.rules.pause_periods import fits, period_of
from opij1di_solver.rules.pauses import GivenPause
from opij1di_solver.text import phrases
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.time import time_words
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.time_spellings import read_duration
from opij1di_solver.time.times_of_day import HOUR, format_time
from opij1di_solver.time.values import Moment, Period
from opij1di_solver.time.wording import text_of_periods

_MOST_WORDS_OF_A_LENGTH = 4
"""As in "1 h 30 min"."""
_QUARTER_HOUR = HOUR // 4


def typed_pauses(text: str, reader: TypedTimes) -> list[GivenPause]:
    """Read "10 min between 17:00 and 18:00" or "10 min 17:00-18:00", and lists of those."""
    if text in time_words.NONE:
        return []
    return [_pause(entry, reader) for entry in _entries(text)]


def text_of_pauses(pauses: Sequence[GivenPause], scale: TimeScale) -> str:
    """Show pauses so that `typed_pauses` reads them back."""
    texts = (
        f"{text_of_length(each['length'], scale)} {text_of_periods([period_of(each, scale)], scale)}"
        for each in pauses
    )
    return "; ".join(texts)


def example_pause(scale: TimeScale) -> str:
    if scale.has_minutes:
        return tr("10 min between 17:00 and 18:00")
    return text_of_pauses([{"length": 1, "from": 3, "until": 7}], scale)


def _entries(text: str) -> Iterator[str]:
    """Split a list of pauses. A comma ends one only before a length, since dates have commas too."""
    for line in text.split(";"):
        entry, *pieces = line.split(",")
        for piece in pieces:
            words = piece.split()
            if len(words) > 1 and any(_is_a_length(words[:count]) for count in (1, 2)):
                yield entry.strip()
                entry = piece
            else:
                entry += f",{piece}"
        if entry.strip():
            yield entry.strip()


def _is_a_length(words: Sequence[str]) -> bool:
    """Are these words a length with its unit? A bare number may begin a date."""
    text = " ".join(words)
    return text[0].isdecimal() and any(map(str.isalpha, text)) and _reads_as_a_length(text)


def _reads_as_a_length(text: str) -> bool:
    return read_duration(text, in_days=True) is not None


def _pause(entry: str, reader: TypedTimes) -> GivenPause:
    scale = reader.instance.scale
    words = entry.split()
    if middle := _reads_as_a_length(entry) and _middle_of_the_day(reader):
        words.append(middle)
        reader.say(tr("“{text}” has no period, so it lies within {period}.", text=entry, period=middle))
    # The length takes as many words as it can, and leaves a period.
    for count in range(min(_MOST_WORDS_OF_A_LENGTH, len(words) - 1), 0, -1):
        length = " ".join(words[:count]).rstrip(",")
        if _reads_as_a_length(length) and (ends := _ends(words[count:], reader)):
            pause = {"length": typed_length(length, scale), "from": ends[0], "until": ends[1]}
            if not fits(pause, scale):
                reason = tr("“{text}” does not fit into its period, within the plan's hours.")
                raise InputError(reason.format(text=phrases.short(entry)))
            return pause
    reason = tr("“{text}” is not a pause. Type a length and a period, such as {example}.")
    raise InputError(reason.format(text=phrases.short(entry), example=example_pause(scale)))


def _middle_of_the_day(reader: TypedTimes) -> str:
    """Return the middle half of the hours that all days share, or "". A pause at an end would be no rest."""
    clock = reader.instance.clock
    days = clock.daily_clocks if clock else []
    opens = max((day.opens for day in days), default=0)
    closes = min((day.closes or 0 for day in days), default=0)
    margin = (closes - opens) // 4 // _QUARTER_HOUR * _QUARTER_HOUR
    return f"{format_time(opens + margin)}-{format_time(closes - margin)}" if opens < closes else ""


def _ends(words: Sequence[str], reader: TypedTimes) -> tuple[Moment, Moment] | None:
    """Return the two ends of the one period that these words give, or None."""
    said = ("-" if word in time_words.AND else word for word in words if word not in time_words.WITHIN)
    try:
        spans = reader.hours(re.sub(r"(?<=\d) - (?=\d\d?(?:[:.]\d\d)?$)", "-", " ".join(said)))
    except TimingNeededError:
        raise
    except InputError:
        return None
    if len(spans) == 1 and isinstance(period := spans[0], Period):
        return period.start, period.end
    slots = [span for span in spans if isinstance(span, int)]
    is_one_run = bool(slots) and list(spans) == list(range(slots[0], slots[-1] + 1))
    return (slots[0], slots[-1]) if is_one_run else None
