"""What a change in the telling of time converts, and what it loses, counted and put into sentences."""

from collections import Counter, defaultdict
from enum import Enum, auto

from opij1di_solver.text.language import tr, trn
from opij1di_solver.text.phrases import listed, sentence, short

_MOST_CASES = 4


class Thing(Enum):
    DEADLINE = auto()
    ARRIVAL = auto()
    ABSENCE = auto()
    CLOSURE = auto()
    PIN = auto()
    DAYS = auto()
    LENGTH = auto()
    GAP = auto()
    NOW = auto()


def _counted(thing: Thing, count: int) -> str:
    return {
        Thing.DEADLINE: trn("{n} deadline", "{n} deadlines", count),
        Thing.ARRIVAL: trn("{n} arrival", "{n} arrivals", count),
        Thing.ABSENCE: trn("{n} time away", "{n} times away", count),
        Thing.CLOSURE: trn("{n} closure", "{n} closures", count),
        Thing.PIN: trn("{n} pin", "{n} pins", count),
        Thing.DAYS: trn("{n} choice of dates", "{n} choices of dates", count),
        Thing.LENGTH: trn("{n} length", "{n} lengths", count),
        Thing.GAP: trn("{n} gap", "{n} gaps", count),
        Thing.NOW: tr("“It is now”"),
    }[thing]


class Fate(Enum):
    IN_SLOTS = auto()
    SAME_SLOTS = auto()
    DATED = auto()
    UNDATED = auto()
    WHOLE_DAYS = auto()
    EACH_DAY = auto()
    IDLE = auto()


def _told(fate: Fate, things: str) -> str:
    return {
        Fate.IN_SLOTS: tr("These become the slots that they mean: {things}.", things=things),
        Fate.SAME_SLOTS: tr(
            "These keep their slots, and get those slots' new times: {things}.", things=things
        ),
        Fate.DATED: tr("These stay on their dates: {things}.", things=things),
        Fate.UNDATED: tr("These keep their times, without the date: {things}.", things=things),
        Fate.WHOLE_DAYS: tr("These keep their dates, without the time of day: {things}.", things=things),
        Fate.EACH_DAY: tr("These have no date, and will hold on each day: {things}.", things=things),
        Fate.IDLE: tr("These are kept, but will touch no slot: {things}.", things=things),
    }[fate]


class Account:
    """`remarks` and `losses` are for what is not one of the things that are counted."""

    def __init__(self) -> None:
        self.remarks: list[str] = []
        self.losses: list[str] = []
        self._fates: dict[Fate, Counter[Thing]] = defaultdict(Counter)
        self._lost: dict[Thing, list[str]] = defaultdict(list)

    def note(self, thing: Thing, fate: Fate) -> None:
        self._fates[fate][thing] += 1

    def lose(self, thing: Thing, owner: str, what: str) -> None:
        self._lost[thing].append(f"{short(owner)} ({what})" if owner else what)

    @property
    def converted(self) -> list[str]:
        sentences = []
        for fate in Fate:
            counts = self._fates[fate]
            if things := [_counted(thing, counts[thing]) for thing in Thing if counts[thing]]:
                sentences.append(_told(fate, listed(things, most=len(Thing))))
        return sentences + self.remarks

    @property
    def lost(self) -> list[str]:
        sentences = [
            tr(
                "{things}: {cases}.",
                things=_counted(thing, len(cases)),
                cases=listed(cases, most=_MOST_CASES),
            )
            for thing in Thing
            if (cases := self._lost[thing])
        ]
        return [*map(sentence, sentences), *self.losses]
