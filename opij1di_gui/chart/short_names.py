"""Shorter forms of names, for where the whole does not fit. No form stands for two names."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import takewhile

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

from opij1di_gui.chart.ink import one_line

_WORD = re.compile(r"\d\w*|[^\s\d,;:.()\[\]/#&_]+")
_MOST_RIVALS = 2_000
_LONGEST_STUMP = 7
_SHORTEST_STUMP = 3


class ShortNames:
    """With `drop_shared`, a word that most of the names have is left out: "Patient 12" becomes "12"."""

    def __init__(self, names: Sequence[str], drop_shared: bool) -> None:
        self._names = names
        self._drop_shared = drop_shared

    def of(self, name: str) -> list[str]:
        """The best first."""
        return [form for form in self._forms[name] if self._claims[form] == 1 and form != name]

    @cached_property
    def _forms(self) -> dict[str, list[str]]:
        words = {name: _words(name) for name in self._names}
        shared = set()
        if self._drop_shared:
            counts = Counter(word for own in words.values() for word in set(own))
            shared = {word for word, count in counts.items() if count > max(1, len(words) / 2)}
        return {
            name: _forms([word for word in own if word not in shared] or own) for name, own in words.items()
        }

    @cached_property
    def _claims(self) -> Counter[str]:
        """How many of the names each form could stand for."""
        return Counter(form for name, forms in self._forms.items() for form in {one_line(name), *forms})


def short_names(names: tuple[str, ...], in_sight: Sequence[int], drop_shared: bool = True) -> ShortNames:
    """Of very many names, only those in sight are told apart."""
    if len(names) > _MOST_RIVALS:
        names = tuple(names[each] for each in sorted(set(in_sight)))
    return _remembered(names, drop_shared)


@lru_cache(maxsize=8)
def _remembered(names: tuple[str, ...], drop_shared: bool) -> ShortNames:
    return ShortNames(names, drop_shared)


def shortened(names: Sequence[str], metrics: QFontMetricsF, width: float) -> list[str]:
    """Each name within this width. Names that differ stay different, if there is any room for that."""
    whole = [one_line(name) for name in names]
    shown = [metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, width) for name in whole]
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


def _from_the_word_that_differs(rivals: list[str]) -> list[str]:
    """The first few letters stay, to say what kind of thing it is."""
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
    """How many they all begin with."""
    columns = zip(*names, strict=False)
    return sum(1 for _ in takewhile(lambda letters: len(set(letters)) == 1, columns))


def _words(name: str) -> list[str]:
    return [word for word in _WORD.findall(one_line(name)) if any(map(str.isalnum, word))]


def _forms(words: list[str]) -> list[str]:
    """A number is never cut, and never left out."""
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


def _of_one_word(word: str) -> list[str]:
    """The word, "Ultras.", "Ult.", "Ul" and "U"."""
    longest = min(_LONGEST_STUMP, len(word) - 2)
    stumps = [f"{word[:size]}." for size in range(longest, _SHORTEST_STUMP - 1, -1)]
    return [word, *stumps, word[:3], word[:2], word[0]]


def _of_several_words(words: list[str]) -> list[str]:
    """The first name, else the last, else initials, with more letters where others have the same."""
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
