"""What a column of a list can be. The names are those of `--column`, and a job field's role has its name."""

from typing import TypeAlias

from opij1di_solver.text.language import tr, tr_later

Role: TypeAlias = str

NAME = "name"
DEADLINE = "deadline"
ARRIVAL = "arrival"
WEIGHT = "weight"
RANK = "rank"
"""A priority in which 1 is the highest."""
AWAY = "away"
GROUP = "group"
VISITS = "visits"
WISHES = "wishes"
"""Several such columns rank from left to right. Under a machine's own name, a number is the rank."""
NEEDS = "needs"
"""A value names a resource, and a tick or a yes names the heading."""
AVOIDS = "avoids"
"""Machines that are not to be visited."""
DAYS = "days"
FREE = "free"
"""When each can come: days, ranges of times, or both. The heading may give the day or the range."""
EMAIL = "email"
"""Kept as info. It also tells apart two people of one name."""
TICK = "tick"
"""The heading is a machine, and the cells say who visits it."""
LENGTH = "length"
"""The heading is a machine, and the cells say for how long each visits it."""
BOOKED = "booked"
"""The heading is a machine, and the cells say at what time each visits it."""
INFO = "info"
IGNORE = "ignore"

_LABELS = {
    NAME: tr_later("the name"),
    DEADLINE: tr_later("the deadline"),
    ARRIVAL: tr_later("the arrival"),
    WEIGHT: tr_later("the weight"),
    RANK: tr_later("a rank, 1 first"),
    AWAY: tr_later("times away"),
    GROUP: tr_later("the group"),
    VISITS: tr_later("the visits"),
    WISHES: tr_later("wishes"),
    AVOIDS: tr_later("machines to avoid"),
    NEEDS: tr_later("what each needs"),
    DAYS: tr_later("the days"),
    FREE: tr_later("free times"),
    EMAIL: tr_later("an email address"),
    TICK: tr_later("a machine's ticks"),
    LENGTH: tr_later("a machine's lengths"),
    BOOKED: tr_later("a machine's booked times"),
    INFO: tr_later("a note"),
    IGNORE: tr_later("left out"),
}
ROLES = tuple(_LABELS)

OF_TIMES = (DEADLINE, ARRIVAL, AWAY, DAYS, FREE, BOOKED)
OF_ONE_MACHINE = (TICK, LENGTH, BOOKED)
OF_VISITS = (VISITS, WISHES, *OF_ONE_MACHINE)
_SHARED = (NAME, *OF_VISITS, AVOIDS, NEEDS, AWAY, FREE, EMAIL, INFO, IGNORE)
"""Several columns can have these. Names are joined, and the others add up."""


def rivals(role: Role) -> tuple[Role, ...]:
    """Return the roles that no other column can have, once one has this."""
    if role in (WEIGHT, RANK):
        return WEIGHT, RANK
    return () if role in _SHARED else (role,)


def label(role: Role) -> str:
    """Return a role's words for the user. They end the sentence "This column is …"."""
    return tr(_LABELS[role])
