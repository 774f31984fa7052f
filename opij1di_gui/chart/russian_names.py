"""People's names in Russian, which are known by the surname, and mostly begin with it."""

import re
from typing import NamedTuple

_WORD = re.compile(r"[А-ЯЁ][А-ЯЁа-яё]+(?:-[А-ЯЁа-яё]+)*")
_INITIAL = re.compile(r"[А-ЯЁ]\.")
_PATRONYMIC = re.compile(r".+(?:ич|вна|чна|оглы|кызы)", re.IGNORECASE)
_SON_OR_DAUGHTER = re.compile(r" (?=(?:оглы|кызы)\b)", re.IGNORECASE)
_SURNAME = re.compile(r".{2,}(?:[оеё]ва?|[иы]на?|[сц]к(?:ий|ая|ой)|ко|[ую]к|ых|ян|дзе|швили)", re.IGNORECASE)
_LETTERS_OF_A_FIRST_NAME = 3


class RussianName(NamedTuple):
    """A person's name. `given` has the first name and any patronymic. `marks` tell namesakes apart: "(2)"."""

    surname: str
    given: list[str]
    marks: list[str]

    def shorter(self, surname: str = "") -> list[str]:
        """Return forms with initials and then, for those who share them, with more of the first name."""
        first = self.given[0]
        rest = [f"{word[0]}." for word in self.given[1:]]
        firsts = [f"{first[0]}.", first]
        if len(first) > _LETTERS_OF_A_FIRST_NAME + 1:
            firsts.append(f"{first[:_LETTERS_OF_A_FIRST_NAME]}.")
        forms = (" ".join([surname or self.surname, each, *rest, *self.marks]) for each in firsts)
        return list(dict.fromkeys(forms))


def russian_name(name: str) -> RussianName | None:
    """Return a name's parts, or None for what is no person's name, as "Забор крови" or "Образец 12"."""
    parts = _SON_OR_DAUGHTER.sub("-", name).replace(".", ". ").split()
    words = [part for part in parts if part[0].isalpha()]
    marks = [part for part in parts if not part[0].isalpha()]
    if len(words) not in (2, 3) or not all(_WORD.fullmatch(w) or _INITIAL.fullmatch(w) for w in words):
        return None
    position = _position_of_the_surname(words)
    if position is None:
        return None
    surname = words.pop(position)
    return RussianName(surname, words, marks)


def _position_of_the_surname(words: list[str]) -> int | None:
    whole = [position for position, word in enumerate(words) if not _INITIAL.fullmatch(word)]
    if len(whole) == 1:
        return whole[0]
    if len(words) == 3 and _PATRONYMIC.fullmatch(words[1]):  # Before the last, which may end as one does.
        return 2
    if len(words) == 3 and _PATRONYMIC.fullmatch(words[2]):
        return 0
    return next((end for end in (0, len(words) - 1) if _SURNAME.fullmatch(words[end])), None)
