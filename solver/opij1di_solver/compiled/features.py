"""The parts of the compiled form that take an instance beyond the textbook problem."""

from collections.abc import Collection
from enum import Enum

from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed


class Feature(Enum):
    """A method lists those that it handles. An instance that has none is *plain*.

    Each value names the field that usually asks for it. A new rule needs a new feature only if it needs a
    new part of the form.
    """

    ARRIVAL = "arrival"
    AWAY = "away"
    VISITS = "visits"
    CLOSED = "closed"
    COPIES = "copies"
    GROUP = "group"
    PINS = "pins"
    VISIT_BARS = "visit bars"
    """Slots that one visit may not take, though its job and its machine may."""
    NOW = "now"
    LENGTH = "length"
    ORDER = "order"
    """By `position` or `after`."""
    ROOMS = "rooms"
    """Rooms that are not alike: one has closures of its own, or a visit is pinned to one."""
    DAYS = "days"
    """Several days, of which each job or group takes one."""
    CIRCUIT = "circuit"


def described(features: Collection[Feature]) -> str:
    """Return a phrase such as "arrivals, closed times and pins"."""
    names = {
        Feature.ARRIVAL: tr("arrivals"),
        Feature.AWAY: tr("times away"),
        Feature.VISITS: tr("skipped machines"),
        Feature.CLOSED: tr("closed times"),
        Feature.COPIES: tr("several rooms"),
        Feature.GROUP: tr("groups"),
        Feature.PINS: tr("pins"),
        Feature.VISIT_BARS: tr("times for single visits"),
        Feature.NOW: tr("a day that has begun"),
        Feature.LENGTH: tr("visits longer than a slot"),
        Feature.ORDER: tr("an order of machines"),
        Feature.ROOMS: tr("rules for single rooms"),
        Feature.DAYS: tr("several days"),
        Feature.CIRCUIT: tr("a circuit"),
    }
    return listed([names[each] for each in Feature if each in features], most=len(Feature))
