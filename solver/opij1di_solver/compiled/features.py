"""The parts of the compiled form that take an instance beyond the textbook problem."""

from collections.abc import Collection
from enum import Enum

from opij1di_solver.text.language import tr, tr_later
from opij1di_solver.text.phrases import listed


class Feature(Enum):
    """A method lists those that it handles. An instance that has none is *plain*.

    Each has a `value`, which names the field that usually asks for it, and a `phrase` for people. A new rule
    needs a new feature only if it needs a new part of the form.
    """

    ARRIVAL = "arrival", tr_later("arrivals")
    AWAY = "away", tr_later("times away")
    VISITS = "visits", tr_later("skipped machines")
    CLOSED = "closed", tr_later("closed times")
    COPIES = "copies", tr_later("several rooms")
    GROUP = "group", tr_later("groups")
    PINS = "pins", tr_later("pins")
    VISIT_BARS = "visit bars", tr_later("times for single visits")
    """Slots that one visit may not take, though its job and its machine may."""
    NOW = "now", tr_later("a day that has begun")
    RECORD = "record", tr_later("visits that overlapped")
    LENGTH = "length", tr_later("visits longer than a slot")
    ORDER = "order", tr_later("an order of machines")
    """By `position` or `after`."""
    ROOMS = "rooms", tr_later("rules for single rooms")
    """Rooms that are not alike: one has closures of its own, or a visit is pinned to one."""
    DAYS = "days", tr_later("several days")
    """Several days, of which each job or group takes one."""
    CIRCUIT = "circuit", tr_later("a circuit")
    NEEDS = "needs", tr_later("shared staff")
    """Visits that hold a resource or another machine, besides their room."""
    STAY_NEEDS = "needs of a job", tr_later("what is needed for a whole stay")
    SEATS = "seats", tr_later("seats")
    PAUSES = "pauses", tr_later("pauses")
    WALKS = "walk", tr_later("walking time")
    MOST_WAITING = "most_waiting", tr_later("a limit on waiting")
    WISHES = "wishes", tr_later("wishes")

    _value_: str
    phrase: str

    def __new__(cls, field: str, phrase: str) -> "Feature":
        feature = object.__new__(cls)
        feature._value_ = field
        feature.phrase = phrase
        return feature


def described(features: Collection[Feature]) -> str:
    """Return a phrase such as "arrivals, closed times and pins"."""
    return listed([tr(each.phrase) for each in Feature if each in features], most=len(Feature))
