"""Shorter forms of names, for where the whole does not fit. No form stands for two names."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import takewhile

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

from opij1di_gui.chart.russian_names import russian_name
from opij1di_solver.text.printable import one_line

_WORD = re.compile(r"\d\w*|[^\s\d,;:.()\[\]/#&_]+")
MOST_RIVALS = 2_000
_LONGEST_STUMP = 7
_SHORTEST_STUMP = 3
_SHORTEST_KNOWN_STUMP = 4
_TOKEN = re.compile(r"\w+")
_LETTERS = re.compile(r"[^\W\d_]+")
_ABBREVIATION_LENGTHS = (10, 8, 7, 6, 5, 4)
_NO_END_OF_AN_ABBREVIATION = "аеёиоуыэюяйьъ"


class ShortNames:
    """Names' short forms. `drop_shared` leaves out a word that most have: "Patient 12" becomes "12"."""

    def __init__(self, names: Sequence[str], drop_shared: bool) -> None:
        self._names = names
        self._drop_shared = drop_shared

    def of(self, name: str) -> list[str]:
        """Return the short forms that stand for this name alone, the best first."""
        return [form for form in self._forms[name] if form != name]

    def recognisable(self, name: str) -> list[str]:
        """Return the short forms that somebody would know this name by, the fullest first: no initials."""
        forms = set(self._abbreviated[name]) - {name}
        words = {*_TOKEN.findall(name), *_words(name)}
        return sorted((form for form in forms if _is_recognisable(form, words)), key=_fullest_first)

    @cached_property
    def _abbreviated(self) -> dict[str, list[str]]:
        forms = {name: [*_abbreviations(one_line(name)), *self._forms[name]] for name in self._names}
        return unambiguous(forms)

    @cached_property
    def _forms(self) -> dict[str, list[str]]:
        words = {name: _words(name) for name in self._names}
        shared = set()
        if self._drop_shared:
            counts = Counter(word for own in words.values() for word in set(own))
            shared = {word for word, count in counts.items() if count > max(1, len(words) / 2)}
        forms = {
            name: _of_a_russian_name(name) or _forms([word for word in own if word not in shared] or own)
            for name, own in words.items()
        }
        return unambiguous(forms)


def unambiguous(forms: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    """Return each name's forms, without those that are another name, or a form of another."""
    claims = Counter(form for name, own in forms.items() for form in {one_line(name), *own})
    return {name: [form for form in own if claims[form] == 1] for name, own in forms.items()}


def short_names(names: tuple[str, ...], in_sight: Sequence[int], drop_shared: bool = True) -> ShortNames:
    """Return the short forms of names. Of very many names, only those in sight are told apart."""
    if len(names) > MOST_RIVALS:
        names = tuple(names[each] for each in sorted(set(in_sight)))
    return _remembered(names, drop_shared)


_remembered = lru_cache(maxsize=8)(ShortNames)


def halves(name: str) -> list[str]:
    """Return the name on two lines, broken at the space nearest to its middle."""
    spaces = [at for at, letter in enumerate(name) if letter == " "]
    if not spaces:
        return [name]
    at = min(spaces, key=lambda each: abs(2 * each - len(name)))
    return [name[:at], name[at + 1 :]]


def _is_recognisable(form: str, words: set[str]) -> bool:
    """Does each part of the form begin one of a name's words, and is one of them whole or nearly so?"""
    parts = _TOKEN.findall(form)
    if not all(any(word.startswith(part) for word in words) for part in parts):
        return False
    whole = {word for word in words if len(word) > 1 or word.isdigit()}
    return any(part in whole or len(part) >= _SHORTEST_KNOWN_STUMP for part in parts)


def _fullest_first(form: str) -> tuple[int, str]:
    return -len(form), form


def shortened(names: Sequence[str], metrics: QFontMetricsF, width: float) -> list[str]:
    """Return each name within this width. Names that differ stay different, if there is space for that."""
    whole = [one_line(name) for name in names]
    shown = _each_within(whole, metrics, width)
    alike: dict[str, list[int]] = defaultdict(list)
    for at, text in enumerate(shown):
        alike[text].append(at)
    for group in alike.values():
        rivals = [whole[at] for at in group]
        if len(set(rivals)) == 1:
            continue
        ways = [
            [metrics.elidedText(form, Qt.TextElideMode.ElideRight, width) for form in abridged(rivals)]
            for abridged in (
                _from_the_word_that_differs,
                _without_shared_words,
                _from_the_letter_that_differs,
            )
        ]
        # The first way that tells most of them apart, from one another and from the other names.
        others = set(shown)
        best = max(ways, key=lambda forms: len(set(forms) - others))
        for at, form in zip(group, best, strict=True):
            shown[at] = form
    return shown


def _each_within(names: list[str], metrics: QFontMetricsF, width: float) -> list[str]:
    """Return each name's first form that fits and is its alone or, with none, the name without its middle."""

    def fits(text: str) -> bool:
        return metrics.horizontalAdvance(text) <= width

    if all(map(fits, names)):
        return list(names)
    forms = unambiguous({name: [] if fits(name) else _abbreviations(name) for name in names})
    return [
        next(filter(fits, forms[name]), None) or metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, width)
        for name in names
    ]


@lru_cache(maxsize=MOST_RIVALS)
def _abbreviations(name: str) -> list[str]:
    """Return forms in which every word keeps its beginning, by which it is known: "Cardiov. examin."."""
    if person := russian_name(name):
        surnames = [person.surname, *(_cut(person.surname, size) for size in _ABBREVIATION_LENGTHS)]
        return [form for surname in surnames for form in person.shorter(surname)]
    return [_with_words_cut(name, size) for size in _ABBREVIATION_LENGTHS]


def _with_words_cut(name: str, size: int) -> str:
    return _LETTERS.sub(lambda word: _cut(word[0], size), name)


def _cut(word: str, size: int) -> str:
    if len(word) <= size + 1:
        return word
    return f"{word[:size].rstrip(_NO_END_OF_AN_ABBREVIATION) or word[:size]}."


def _from_the_word_that_differs(rivals: list[str]) -> list[str]:
    """Cut out the words that the rivals begin with, but for a few letters that say what kind they are."""
    start = rivals[0].rfind(" ", 0, _shared_letters(rivals)) + 1
    if start <= _LONGEST_STUMP:
        return rivals
    return [f"{name[:_SHORTEST_STUMP]}… {name[start:]}" for name in rivals]


def _without_shared_words(rivals: list[str]) -> list[str]:
    shared = set.intersection(*(set(name.split()) for name in rivals))
    return ["…".join(word for word in name.split() if word not in shared) or name for name in rivals]


def _from_the_letter_that_differs(rivals: list[str]) -> list[str]:
    start = _shared_letters(rivals)
    return [f"…{name[start:]}" for name in rivals]


def _shared_letters(names: list[str]) -> int:
    """Count the letters that all the names begin with."""
    columns = zip(*names, strict=False)
    return sum(1 for _ in takewhile(lambda letters: len(set(letters)) == 1, columns))


def _words(name: str) -> list[str]:
    return [word for word in _WORD.findall(one_line(name)) if any(map(str.isalnum, word))]


def _forms(words: list[str]) -> list[str]:
    """Return the short forms of a name's words, best first. A number is never cut, and never left out."""
    texts = [word for word in words if not word[0].isdigit()]
    number = "-".join(word for word in words if word[0].isdigit())
    if not texts:
        return [number] if number else []
    forms = _of_one_word(texts[0]) if len(texts) == 1 else _of_several_words(texts)
    if number:
        initials = "".join(word[0] for word in texts)
        forms = [f"{form} {number}" for form in forms if len(form) > len(initials)]
        forms += [initials + number, initials[0] + number]
    return list(dict.fromkeys(forms))


def _of_a_russian_name(name: str) -> list[str]:
    """Return a Russian name's surname, then initials with ever more letters. Other names have no forms."""
    person = russian_name(name)
    if person is None:
        return []
    surname = person.surname
    first, *others = (word.rstrip(".") for word in person.given)
    rest = "".join([*(word[0] for word in others), *_words(" ".join(person.marks))])
    letters = [surname[:of_it] + first[:more] + rest for of_it, more in ((1, 1), (2, 1), (1, 2), (3, 2))]
    return list(dict.fromkeys([*person.shorter(), " ".join([surname, *person.marks]), *letters]))


def _of_one_word(word: str) -> list[str]:
    """Return a word and its stumps: "Ultras.", "Ult.", "Ul" and "U"."""
    longest = min(_LONGEST_STUMP, len(word) - 2)
    stumps = [f"{word[:size]}." for size in range(longest, _SHORTEST_STUMP - 1, -1)]
    return [word, *stumps, word[:3], word[:2], word[0]]


def _of_several_words(words: list[str]) -> list[str]:
    """Return the first name, then the last, then initials, with more letters for those who share them."""
    first = words[0]
    last = words[-1]
    return [
        f"{first} {last}",
        f"{first} {last[0]}.",
        first,
        f"{first[0]}. {last}",
        last,
        first[0] + last[0],
        "".join(part[:1] for word in words for part in word.split("-")),
        first[0] + last[:2],
        first[:2] + last[0],
        first[:2] + last[:2],
        first[:3] + last[:3],
    ]
