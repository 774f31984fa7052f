"""Who in a new list is who in the old. Rows move, so they never count."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import Any, NamedTuple

from opij1di_solver.editing.updating.listing import NAMELESS
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.model.jobs import DEADLINE, JOB_RULES, WEIGHT, Job
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.pins import PINS
from opij1di_solver.rules.rule import Field

_MOST_PAIRS = 40_000
"""Beyond this many, comparing each with each would be felt, and the rest count as new and gone."""
_LEAST_LIKENESS = 0.85
_TIME = re.compile(r"\d:\d\d")
_NUMBER_OF_ONES_OWN = re.compile(r"\d{3}")
"""As a pupil's number or a telephone has, and a class or a room has not."""
_WISHES: tuple[Field[Any], ...] = (
    DEADLINE,
    WEIGHT,
    *(rule for rule in JOB_RULES if rule not in (GROUP, PINS)),
)
"""What somebody asks for. A group is a mark, and pins are the planner's."""
_GROUP = ""
"""Stands among the headings of notes for the job's group."""


class Pair(NamedTuple):
    """Positions in the old list and in the new."""

    old: int
    new: int


class _Person(NamedTuple):
    """`marks` may tell namesakes apart: the notes and the group. A time, as of an answer, is none."""

    name: str
    addresses: frozenset[str]
    marks: dict[str, str]
    wishes: Hashable

    @classmethod
    def of(cls, job: Job, row_numbers: Collection[str]) -> "_Person":
        notes = {**job.info, _GROUP: job.group or ""}
        marks = {
            key: name_key(text)
            for key, text in notes.items()
            if text and key not in row_numbers and not _TIME.search(text)
        }
        wishes = tuple(field.of(job) for field in _WISHES)
        return cls(name_key(job.name), frozenset(map(str.casefold, job.email)), marks, wishes)


def match(old: Sequence[Job], new: Sequence[Job], apart: Collection[Pair] = ()) -> dict[Pair, bool]:
    """Return pairs of one person, each with whether it is sure, surest first. None is one of `apart`."""
    numbers = _row_numbers(new)
    matcher = _Matcher(
        [_Person.of(job, numbers) for job in old], [_Person.of(job, numbers) for job in new], apart
    )
    matcher.pair_the_unchanged()
    matcher.pair_namesakes(only_fitting=True)
    matcher.pair_by_a_mark_of_their_own()
    matcher.pair_namesakes(only_fitting=False)
    matcher.pair_by_spelling()
    return matcher.pairs


def _row_numbers(jobs: Sequence[Job]) -> set[str]:
    """Return the headings of notes that only count the rows: 1, 2, 3, …"""
    keys = jobs[0].info if jobs else ()
    return {key for key in keys if all(job.info.get(key) == str(at) for at, job in enumerate(jobs, 1))}


class _Matcher:
    def __init__(self, old: list[_Person], new: list[_Person], apart: Collection[Pair]) -> None:
        self._old = old
        self._new = new
        self._apart = apart
        self._free_old = dict.fromkeys(range(len(old)))
        self._free_new = dict.fromkeys(range(len(new)))
        self._old_names = Counter(person.name for person in old)
        self._new_names = Counter(person.name for person in new)
        self.pairs: dict[Pair, bool] = {}

    def pair_the_unchanged(self) -> None:
        def whole(person: _Person) -> Hashable:
            return person.name, person.addresses, frozenset(person.marks.items()), person.wishes

        for olds, news in self._alike(whole):
            # Of two who cannot be told apart, there is no knowing which has gone.
            is_sure = len(olds) <= len(news) or self._old[olds[0]].name == NAMELESS
            for old, new in zip(olds, news, strict=False):
                self._take(Pair(old, new), is_sure)

    def pair_namesakes(self, only_fitting: bool) -> None:
        for olds, news in self._alike(lambda each: each.name):
            likeness = {pair: self._likeness(pair) for pair in _each_with_each(olds, news)}
            fitting = {pair for pair in likeness if self._fits(pair)}
            fits_of_old = Counter(pair.old for pair in fitting)
            fits_of_new = Counter(pair.new for pair in fitting)
            for pair in sorted(likeness, key=likeness.__getitem__, reverse=True):
                is_the_only_fit = pair in fitting and fits_of_old[pair.old] == fits_of_new[pair.new] == 1
                has_a_ground = self._old[pair.old].name != NAMELESS or self._agreeing(pair)
                if has_a_ground and (pair in fitting or not only_fitting):
                    self._take(pair, is_the_only_fit and self._differs_from_namesakes(pair))

    def pair_by_a_mark_of_their_own(self) -> None:
        """Pair those who share an address or a number that no other has. It may be a sibling's."""
        old_owners = _sole_owners(self._old)
        for mark, new in _sole_owners(self._new).items():
            if mark in old_owners:
                self._take(Pair(old_owners[mark], new), is_sure=False)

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
        """Return the old and the new people who are still free, in sets that share the key."""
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

    def _agreeing(self, pair: Pair) -> int:
        """Return how many of a pair's addresses and marks agree."""
        old = self._old[pair.old]
        new = self._new[pair.new]
        return len(old.addresses & new.addresses) + len(old.marks.items() & new.marks.items())

    def _fits(self, pair: Pair) -> bool:
        """Where both have addresses, does one agree? Or else, does nothing disagree?"""
        old = self._old[pair.old]
        new = self._new[pair.new]
        if old.addresses and new.addresses:
            return not old.addresses.isdisjoint(new.addresses)
        return all(new.marks.get(key, text) == text for key, text in old.marks.items())

    def _likeness(self, pair: Pair) -> tuple[bool, int, bool]:
        wish_the_same = self._old[pair.old].wishes == self._new[pair.new].wishes
        return self._fits(pair), self._agreeing(pair), wish_the_same

    def _differs_from_namesakes(self, pair: Pair) -> bool:
        name = self._old[pair.old].name
        return self._old_names[name] == self._new_names[name] == 1 or bool(self._agreeing(pair))


def _sole_owners(people: Sequence[_Person]) -> dict[Hashable, int]:
    """Return the owner of each address, and each number, that only one person has."""
    owners: dict[Hashable, list[int]] = defaultdict(list)
    for position, person in enumerate(people):
        numbers = [(key, text) for key, text in person.marks.items() if _NUMBER_OF_ONES_OWN.search(text)]
        for mark in (*sorted(person.addresses), *numbers):
            owners[mark].append(position)
    return {mark: found[0] for mark, found in owners.items() if len(found) == 1}


def _each_with_each(olds: Collection[int], news: Collection[int]) -> Iterable[Pair]:
    return map(Pair._make, product(olds, news)) if len(olds) * len(news) <= _MOST_PAIRS else ()


def _spelt_alike(one: str, other: str) -> float:
    """Rate two names from 0 to 1, in any order of words. Patient 10 is no misspelling of Patient 11."""
    if NAMELESS in (one, other) or re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return 0
    if sorted(re.findall(r"\w+", one)) == sorted(re.findall(r"\w+", other)):
        return 1
    matcher = SequenceMatcher(None, one, other)
    return matcher.ratio() if matcher.quick_ratio() >= _LEAST_LIKENESS else 0
