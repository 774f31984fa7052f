"""Where one machine's name ends in a cell that may list several. The whole column decides that."""

import re
import unicodedata
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.headings import is_plural
from opij1di_solver.formats.lists.machine_names import KnownMachines, name_key
from opij1di_solver.time import time_words

_FIRM_SEPARATOR = re.compile(r"[;|\n；、؛]")
_COMMA_OUTSIDE_BRACKETS = re.compile(r"[,，،](?![^()]{0,200}\))")
_IN_QUOTES = r"""(?:'[^']+'|"[^"]+")"""
_PROGRAMS_LIST = re.compile(rf"\[{_IN_QUOTES}(?:, ?{_IN_QUOTES})*\]")
_INITIALS = re.compile(r"[^\W\d_](?:\.[ -]?[^\W\d_]){0,2}\.?")
_PLACE = re.compile(r"^\d\d?[.)]\s+")
_OR = re.compile(time_words.OR.pattern)
_JOINER = re.compile(rf"\s*[&+/]\s*|\s+{vocabulary.AND.pattern}\s+", re.IGNORECASE)
_MOST_COMMAS_IN_A_NAME = 3
_COUNT = rf"(?P<count>\d{{1,3}}|{'|'.join(vocabulary.COUNTS)})"
_ANY_OF = re.compile(
    rf"(?:^(?=\d.*,)|{vocabulary.ANY.pattern}\s+){_COUNT}\s+{vocabulary.OF.pattern}"
    r"(?:\s+(?:these|those|the following)\b)?[\s:]*(?P<among>.*)",
    re.IGNORECASE | re.DOTALL,
)
_ANY_AFTERWARDS = re.compile(rf"\({vocabulary.ANY.pattern}\s+{_COUNT}\)$", re.IGNORECASE)
_AND_AFTER_A_COMMA = re.compile(rf"(,[^,]*?){vocabulary.AND.pattern}(?=[^,]*$)")


class AnyOf(NamedTuple):
    """A text such as "Talk; any 2 of Ash, Birch, Cedar", taken apart."""

    before: str
    most: int
    among: str


def any_of(text: str) -> AnyOf | None:
    """Return the parts of a text that asks for any so many of some machines, or None for any other."""
    if found := _ANY_OF.search(text):
        before, among = text[: found.start()].strip(" ,+&"), found["among"].strip(" []")
    elif found := _ANY_AFTERWARDS.search(text):
        before, among = "", text[: found.start()]
    else:
        return None
    count = found["count"].casefold()
    most = int(count) if count.isdecimal() else vocabulary.COUNTS.get(count, 0)
    if among.startswith("("):
        among = among.strip("()")
    return AnyOf(before, most, _OR.sub(",", _AND_AFTER_A_COMMA.sub(r"\1,", among)))


def joined_parts(name: str) -> list[str]:
    """Return the parts of "Ms Elm & Dr Oak" or "Maths and Art", or else the name alone."""
    parts = _JOINER.split(name)
    return parts if all(parts) else [name]


def has_a_title(name: str) -> bool:
    first, _, rest = name.partition(" ")
    return bool(rest) and first in vocabulary.TITLE


def rough_parts(text: str) -> list[str]:
    """Split a cell at every separator, which is good enough to judge a column by."""
    return [part for piece in _pieces(text) for part in _between_commas(piece)]


class Splitter:
    """For the `texts` of all columns of visits. `several` says that each cell is expected to be a list.

    `is_unsure_of_commas` where a cell such as "Smith, Ann" was kept whole, though it could be a list.
    """

    def __init__(self, texts: Collection[str], known: KnownMachines, several: bool, heading: str) -> None:
        self._known = known
        cells = [_pieces(text) for text in texts]
        pieces = set(chain.from_iterable(cells))
        are_people = not vocabulary.PLACE_OR_THING.within(heading)
        # An X that also stands first is a machine, and nobody's initial.
        self._leading = {piece.partition(",")[0].strip() for piece in pieces}
        if not are_people:  # And so is any X among stations.
            self._leading |= {
                part.strip() for piece in pieces for part in piece.split(",") if "." not in part
            }
        runs = [_between_commas(piece, self._leading) for piece in pieces]
        self._alone = {name_key(run[0]) for run in runs if len(run) == 1}
        self._spellings = {part for run in runs for part in run}
        self._seen = {name_key(part) for run in runs for part in run}
        # In "1. Art" beside "2. Art", the number is the place among somebody's choices.
        self._are_ranked = len({_PLACE.sub("", key) for key in self._seen}) < len(self._seen)
        lists = [[name_key(part) for part in run] for run in runs if len(run) > 1]
        # What stands between semicolons is a name, commas and all.
        semicolons_lead = any(_has_both_separators(text) for text in texts)
        parts = {key for keys in lists for key in keys}
        if 2 * len(parts & self._alone) >= len(parts):  # Unless those parts are machines themselves.
            semicolons_lead = False
        shows_lists = self._shows_lists(lists) or any(map(_is_no_name, lists))
        self._in_pairs = (
            are_people and not (shows_lists or self._alone) and _are_pairs(lists, is_plural(heading))
        )
        self._at_commas = (shows_lists or several) and not semicolons_lead and not self._in_pairs
        self.is_unsure_of_commas = self._in_pairs and several and not (semicolons_lead or known.are_given)

    def names_in(self, text: str) -> list[str]:
        if text in self._known:
            return [text]
        names = [name for piece in _pieces(text) for name in self._names_between_commas(piece)]
        bare = map(self._without_its_place, names)
        return [name if name.isascii() else self._plainly_spelt(name) for name in bare]

    def stands_alone(self, name: str) -> bool:
        """Is the name a machine's: one that was given, or that some cell lists by itself?"""
        return name_key(name) in self._seen or name in self._known

    def either_of(self, text: str) -> AnyOf | None:
        """Return "Ash or Elm" as any one of them, if each also stands alone."""
        parts = [part.strip() for part in _OR.split(text)]
        is_a_choice = len(parts) > 1 and text not in self._known and all(map(self.stands_alone, parts))
        return AnyOf("", 1, ";".join(parts)) if is_a_choice else None

    def _plainly_spelt(self, name: str) -> str:
        """Replace full-width letters and the like by the usual ones, where the list has both."""
        usual = unicodedata.normalize("NFKC", name)
        return usual if usual in self._spellings else name

    def _without_its_place(self, name: str) -> str:
        bare = _PLACE.sub("", name)
        is_only_a_place = self._are_ranked or (self._known.are_given and bare in self._known)
        return bare if is_only_a_place and name not in self._known else name

    def _shows_lists(self, lists: list[list[str]]) -> bool:
        """Does a part also stand alone, or now first and now second, as a forename would not?"""
        first = {key for keys in lists for key in keys[::2]}
        second = {key for keys in lists for key in keys[1::2]}
        is_odd = any(len(keys) % 2 for keys in lists)
        # One Morgan may have it as a surname, and another as a forename.
        change_places = bool(first & second) and 4 * len(first & second) >= len(first | second)
        return is_odd or change_places or bool((first | second) & self._alone)

    def _names_between_commas(self, piece: str) -> list[str]:
        if self._known.are_given:
            return self._known_names(piece)
        parts = _between_commas(piece, self._leading)
        if self._at_commas or all(name_key(part) in self._alone for part in parts):
            return parts
        if self._in_pairs:
            return [", ".join(parts[start : start + 2]) for start in range(0, len(parts), 2)]
        return [piece]

    def _known_names(self, piece: str) -> list[str]:
        """Split at commas, but keep together the longest run of parts that is a machine."""
        parts = [part.strip() for part in re.split("[,，،]", piece) if part.strip()]
        names = []
        start = 0
        while start < len(parts):
            stops = range(min(len(parts), start + _MOST_COMMAS_IN_A_NAME + 1), start + 1, -1)
            stop = next((stop for stop in stops if ", ".join(parts[start:stop]) in self._known), start + 1)
            names.append(", ".join(parts[start:stop]))
            start = stop
        return [piece] if piece in self._known else names


def _pieces(text: str) -> list[str]:
    if _PROGRAMS_LIST.fullmatch(text):
        return [piece[1:-1] for piece in re.findall(_IN_QUOTES, text)]
    return [piece.strip() for piece in _FIRM_SEPARATOR.split(text) if piece.strip()]


def _between_commas(piece: str, machines: Collection[str] = ()) -> list[str]:
    """Split at commas, but leave initials and titles with the name before them: "Smith, J."."""
    parts: list[str] = []
    for part in filter(None, map(str.strip, _COMMA_OUTSIDE_BRACKETS.split(piece))):
        if (
            parts
            and part not in machines
            and _ends_a_name(part)
            and not _ends_a_name(parts[-1])
            and "," not in parts[-1]
        ):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    return parts


def _ends_a_name(part: str) -> bool:
    without_title = " ".join(word for word in part.split() if word.isupper() or word not in vocabulary.TITLE)
    return not without_title or _INITIALS.fullmatch(without_title) is not None


def _has_both_separators(text: str) -> bool:
    return ";" in text and any(len(_between_commas(piece)) > 1 for piece in _pieces(text))


def _is_no_name(keys: list[str]) -> bool:
    """Are the parts surely no surname and forename, as "Maths, Art" and "Ms Alpha, Mr Beta" are not?"""
    titled = list(filter(has_a_title, keys))
    return len(titled) > 1 or any(key in vocabulary.SCHOOL_SUBJECT for key in keys)


def _are_pairs(lists: list[list[str]], is_plural: bool) -> bool:
    """Is each part always beside the same other, as in "Smith, Ann, Lee, Kim"?"""
    pairs = {(keys[at], keys[at + 1]) for keys in lists for at in range(0, len(keys) - 1, 2)}
    is_steady = len(pairs) == len({first for first, _ in pairs}) == len({second for _, second in pairs})
    recurs = sum(len(keys) // 2 for keys in lists) > len(pairs)
    return is_steady and len(pairs) > 1 and (recurs or not is_plural)
