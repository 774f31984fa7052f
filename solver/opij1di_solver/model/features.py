"""The kinds of rule that take an instance beyond the textbook problem."""

from collections.abc import Collection
from enum import Enum

from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed


class Feature(Enum):
    """Each value is the name of the field that asks for it. An instance that has none is *plain*."""

    ARRIVAL = "arrival"
    AWAY = "away"
    VISITS = "visits"
    CLOSED = "closed"
    COPIES = "copies"
    GROUP = "group"
    PINS = "pins"
    NOW = "now"


def described(features: Collection[Feature]) -> str:
    """A phrase: "arrivals, closed times and pins"."""
    names = {
        Feature.ARRIVAL: tr("arrivals"),
        Feature.AWAY: tr("times away"),
        Feature.VISITS: tr("skipped machines"),
        Feature.CLOSED: tr("closed times"),
        Feature.COPIES: tr("several rooms"),
        Feature.GROUP: tr("groups"),
        Feature.PINS: tr("pins"),
        Feature.NOW: tr("a day that has begun"),
    }
    return listed([names[each] for each in Feature if each in features], most=len(Feature))
