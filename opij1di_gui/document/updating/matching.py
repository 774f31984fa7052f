"""Who in a new list is who in the old. Rows move, so they never count."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

from opij1di_gui.document.updating.listing import NAMELESS
from opij1di_solver import Job
from opij1di_solver.formats.lists.visits import name_key

_MOST_PAIRS = 40_000
"""Beyond this many, comparing each with each would be felt, and the rest count as new and gone."""
_LEAST_LIKENESS = 0.85
_TIME = re.compile(r"\d:\d\d")
_GROUP = ""
"""Stands among the headings of notes for the job's group."""


class Pair(NamedTuple):
    """Positions in the old list and in the new."""

    old: int
    new: int


class _Person(NamedTuple):
    """`marks` may tell namesakes apart: the notes and the group. A time, as of an answer, is none."""

    name: str
    marks: dict[str, str]
    wishes: Hashable

    @classmethod
    def of(cls, job: Job) -> "_Person":
        notes = {**job.info, _GROUP: job.group or ""}
        marks = {key: name_key(text) for key, text in notes.items() if text and not _TIME.search(text)}
        wishes = (job.deadline, job.weight, job.arrival, job.visits, job.away, job.days, job.lengths)
        return cls(name_key(job.name), marks, wishes)


def match(
    old: Sequence[Job], new: Sequence[Job], emails: Collection[str], apart: Collection[Pair] = ()
) -> dict[Pair, bool]:
    """The pairs, each with whether it is sure. `emails` are headings. No pair of `apart` is made."""
    matcher = _Matcher(list(map(_Person.of, old)), list(map(_Person.of, new)), emails, apart)
    matcher.pair_the_unchanged()
    matcher.pair_namesakes()
    matcher.pair_by_a_mark_of_their_own()
    matcher.pair_by_spelling()
    return matcher.pairs


class _Matcher:
    def __init__(
        self, old: list[_Person], new: list[_Person], emails: Collection[str], apart: Collection[Pair]
    ) -> None:
        self._old = old
        self._new = new
        self._emails = emails
        self._apart = apart
        self._free_old = dict.fromkeys(range(len(old)))
        self._free_new = dict.fromkeys(range(len(new)))
        self._old_names = Counter(person.name for person in old)
        self._new_names = Counter(person.name for person in new)
        self.pairs: dict[Pair, bool] = {}

    def pair_the_unchanged(self) -> None:
        for olds, news in self._alike(lambda each: (each.name, frozenset(each.marks.items()), each.wishes)):
            # Of two who cannot be told apart, there is no knowing which has gone.
            is_sure = len(olds) <= len(news) or self._old[olds[0]].name == NAMELESS
            for old, new in zip(olds, news, strict=False):
                self._take(Pair(old, new), is_sure)

    def pair_namesakes(self) -> None:
        for olds, news in self._alike(lambda each: each.name):
            likeness = {pair: self._likeness(pair) for pair in _each_with_each(olds, news)}
            fitting = [pair for pair in likeness if self._fits(pair)]
            fits_of_old = Counter(pair.old for pair in fitting)
            fits_of_new = Counter(pair.new for pair in fitting)
            for pair in sorted(likeness, key=likeness.__getitem__, reverse=True):
                is_the_only_fit = self._fits(pair) and fits_of_old[pair.old] == fits_of_new[pair.new] == 1
                if self._old[pair.old].name != NAMELESS or self._agreeing(pair):
                    self._take(pair, is_the_only_fit and self._is_told_from_namesakes(pair))

    def pair_by_a_mark_of_their_own(self) -> None:
        """An address or a number that nobody else has, under another name. It may be a sibling's."""
        old_counts = Counter(mark for person in self._old for mark in person.marks.items())
        new_counts = Counter(mark for person in self._new for mark in person.marks.items())
        # A heading identifies people if each has another value under it.
        values_under = Counter(key for key, _ in old_counts)
        listed = max(Counter(key for each in self._old for key in each.marks).values(), default=0)
        identifying = {key for key, count in values_under.items() if count == listed > 1}.union(self._emails)
        owners = {mark: old for old in self._free_old for mark in self._old[old].marks.items()}
        for new in list(self._free_new):
            for key, text in self._new[new].marks.items():
                mark = key, text
                if key in identifying and mark in owners and old_counts[mark] == new_counts[mark] == 1:
                    self._take(Pair(owners[mark], new), is_sure=False)

    def pair_by_spelling(self) -> None:
        pairs = _each_with_each(self._free_old, self._free_new)
        likeness = {
            pair: _spelt_alike(self._old[pair.old].name, self._new[pair.new].name)
            for pair in pairs
            if self._fits(pair)
        }
        for pair in sorted(likeness, key=likeness.__getitem__, reverse=True):
            if likeness[pair] >= _LEAST_LIKENESS:
                self._take(pair, is_sure=False)

    def _alike(self, key: Callable[[_Person], Hashable]) -> list[tuple[list[int], list[int]]]:
        """Those who are still free, in sets that share the key."""
        olds = defaultdict(list)
        news = defaultdict(list)
        for old in self._free_old:
            olds[key(self._old[old])].append(old)
        for new in self._free_new:
            news[key(self._new[new])].append(new)
        return [(found, news[shared]) for shared, found in olds.items() if shared in news]

    def _take(self, pair: Pair, is_sure: bool) -> None:
        if pair.old in self._free_old and pair.new in self._free_new and pair not in self._apart:
            del self._free_old[pair.old]
            del self._free_new[pair.new]
            self.pairs[pair] = is_sure

    def _agreeing(self, pair: Pair) -> set[str]:
        return {key for key, _ in self._old[pair.old].marks.items() & self._new[pair.new].marks.items()}

    def _fits(self, pair: Pair) -> bool:
        """Does their address agree, or else does nothing disagree?"""
        agreeing = self._agreeing(pair)
        in_both = self._old[pair.old].marks.keys() & self._new[pair.new].marks.keys()
        return in_both == agreeing or not agreeing.isdisjoint(self._emails)

    def _likeness(self, pair: Pair) -> tuple[bool, int, bool]:
        wish_the_same = self._old[pair.old].wishes == self._new[pair.new].wishes
        return self._fits(pair), len(self._agreeing(pair)), wish_the_same

    def _is_told_from_namesakes(self, pair: Pair) -> bool:
        name = self._old[pair.old].name
        return self._old_names[name] == self._new_names[name] == 1 or bool(self._agreeing(pair))


def _each_with_each(olds: Collection[int], news: Collection[int]) -> Iterable[Pair]:
    return map(Pair._make, product(olds, news)) if len(olds) * len(news) <= _MOST_PAIRS else ()


def _spelt_alike(one: str, other: str) -> float:
    """From 0 to 1, in whichever order the words are. Patient 10 is no misspelling of Patient 11."""
    if NAMELESS in (one, other) or re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return 0
    if sorted(re.findall(r"\w+", one)) == sorted(re.findall(r"\w+", other)):
        return 1
    matcher = SequenceMatcher(None, one, other)
    return matcher.ratio() if matcher.quick_ratio() >= _LEAST_LIKENESS else 0
