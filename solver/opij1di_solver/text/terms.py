"""A set of words and phrases in several languages, and how a heading or a cell is looked up in it."""

import re
from functools import lru_cache
from typing import NamedTuple

_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z])(?=ID)")
_POSSESSIVE = re.compile(r"['’]s\b|\(s\)")
_WORD = re.compile(r"[^\W_]+")
_HEADINGS_KEPT = 512
_STEM_MARK = "*"
_EMOJI_MARK = "\ufe0f"


class Found(NamedTuple):
    """`rank` is the entry's position in its set."""

    entry: str
    rank: int
    is_whole: bool


class Terms:
    """Entries with ", " between them, the better first. One that ends in * stands for any ending."""

    def __init__(self, *, en: str = "", ru: str = "", de: str = "", signs: str = "") -> None:
        given = [entry for text in (en, ru, de) if text for entry in text.split(", ")]
        self._entries = [_folded(entry) for entry in given]
        self._answers = frozenset((*self._entries, *signs.split()))
        self._found_in = lru_cache(_HEADINGS_KEPT)(self._find)

    def __contains__(self, answer: str) -> bool:
        """Is an entry all that the answer says, but for its letter case, commas and a full stop?"""
        return _folded(answer).replace(", ", " ").rstrip(".!" + _EMOJI_MARK) in self._answers

    @property
    def pattern(self) -> str:
        """A regular expression for any of the entries, as whole words."""
        return rf"\b(?:{'|'.join(self._entries)})\b".replace(_STEM_MARK, r"\w*")

    def all_in(self, heading: str) -> list[Found]:
        """Return the entries that are among a heading's words."""
        return self._found_in(heading)

    def _find(self, heading: str) -> list[Found]:
        words = plain(heading)
        padded = f" {words} "
        found = []
        for rank, entry in enumerate(self._entries):
            stem = entry.removesuffix(_STEM_MARK)
            if (f" {entry} " if stem == entry else f" {stem}") in padded:
                found.append(Found(entry, rank, is_whole=words.count(" ") == entry.count(" ")))
        return found

    def within(self, heading: str) -> bool:
        return bool(self.all_in(heading))

    def spell(self, heading: str) -> bool:
        """Is a heading one of the entries, with nothing added?"""
        return any(found.is_whole for found in self.all_in(heading))

    def taken_from(self, heading: str) -> str:
        """Return a heading's plain words without the entries."""
        words = plain(heading)
        for found in sorted(self.all_in(heading), key=lambda each: -len(each.entry)):
            pattern = found.entry.replace(_STEM_MARK, r"\w*")
            words = re.sub(rf"\b{pattern}\b", "", words)
        return " ".join(words.split())


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return a text in lower case, with one space between the words, and no punctuation."""
    parted = _CAMEL_HUMP.sub(" ", text.replace("ᵢ", " i"))
    return " ".join(_WORD.findall(_POSSESSIVE.sub("", _folded(parted))))


def _folded(text: str) -> str:
    return text.casefold().replace("ё", "е")
