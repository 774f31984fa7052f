"""What a change in the telling of time converts, and what it loses, counted and put into sentences."""

from collections import Counter, defaultdict
from collections.abc import Callable
from enum import Enum
from typing import Any

from opij1di_solver.model.instance import RULES
from opij1di_solver.model.jobs import DEADLINE
from opij1di_solver.rules.rule import Field
from opij1di_solver.text.language import tr, tr_later
from opij1di_solver.text.phrases import listed, sentence, short

MOST_NAMES = 4
"""A sentence names no more jobs or cases than this."""

_Counted = Callable[[int], str]
"""Fields with the same words, such as a machine's closures and a room's, are counted together."""
_IN_ORDER = list(dict.fromkeys(field.counted for field in (DEADLINE, *RULES)))


class Fate(Enum):
    """What becomes of a time that is kept. Each value is the sentence that says so."""

    IN_SLOTS = tr_later("These become the slots that they mean: {things}.")
    SAME_SLOTS = tr_later("These keep their slots, and get those slots' new times: {things}.")
    DATED = tr_later("These stay on their dates: {things}.")
    UNDATED = tr_later("These keep their times, without the date: {things}.")
    WHOLE_DAYS = tr_later("These keep their dates, without the time of day: {things}.")
    EACH_DAY = tr_later("These have no date, and will hold on each day: {things}.")
    TOUCHES_NO_SLOT = tr_later("These are kept, but will touch no slot: {things}.")


class RetimingAccount:
    """Counts the fates of fields' times. `remarks` and `losses` are for sentences on anything else."""

    def __init__(self) -> None:
        self.remarks: list[str] = []
        self.losses: list[str] = []
        self._fates: dict[Fate, Counter[_Counted]] = defaultdict(Counter)
        self._lost: dict[_Counted, list[str]] = defaultdict(list)

    def note(self, field: Field[Any], fate: Fate | None) -> None:
        if fate:
            self._fates[fate][field.counted] += 1

    def lose(self, field: Field[Any], owner: str, what: str) -> None:
        self._lost[field.counted].append(f"{short(owner)} ({what})" if owner else what)

    @property
    def converted(self) -> list[str]:
        sentences = []
        for fate in Fate:
            counts = self._fates[fate]
            if things := [counted(counts[counted]) for counted in _IN_ORDER if counts[counted]]:
                sentences.append(tr(fate.value, things=listed(things, most=len(things))))
        return sentences + self.remarks

    @property
    def lost(self) -> list[str]:
        sentences = [
            tr("{things}: {cases}.", things=counted(len(cases)), cases=listed(cases, most=MOST_NAMES))
            for counted in _IN_ORDER
            if (cases := self._lost[counted])
        ]
        return [*map(sentence, sentences), *self.losses]
