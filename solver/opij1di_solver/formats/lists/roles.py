"""What a column of a list can be. The names are those of `--column`, and a job field's role has its name."""

from typing import TypeAlias

from opij1di_solver.text.language import tr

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
DAYS = "days"
EMAIL = "email"
"""Kept as info. It also tells apart two people of one name."""
TICK = "tick"
"""The heading is a machine, and the cells say who visits it."""
LENGTH = "length"
"""The heading is a machine, and the cells say for how long each visits it."""
INFO = "info"
IGNORE = "ignore"

ROLES = (NAME, DEADLINE, ARRIVAL, WEIGHT, RANK, AWAY, GROUP, VISITS, DAYS, EMAIL, TICK, LENGTH, INFO, IGNORE)

SHARED_ROLES = (NAME, VISITS, EMAIL, TICK, LENGTH, INFO, IGNORE)
"""Several columns can have these. Names are joined, and visits add up."""


def rivals(role: Role) -> tuple[Role, ...]:
    """Return the roles that no other column can have, once one has this."""
    if role in (WEIGHT, RANK):
        return WEIGHT, RANK
    return () if role in SHARED_ROLES else (role,)


def label(role: Role) -> str:
    """Return a role's words for the user. They end the sentence "This column is …"."""
    labels = {
        NAME: tr("the name"),
        DEADLINE: tr("the deadline"),
        ARRIVAL: tr("the arrival"),
        WEIGHT: tr("the weight"),
        RANK: tr("a rank, 1 first"),
        AWAY: tr("times away"),
        GROUP: tr("the group"),
        VISITS: tr("the visits"),
        DAYS: tr("the days"),
        EMAIL: tr("an email address"),
        TICK: tr("a machine's ticks"),
        LENGTH: tr("a machine's lengths"),
        INFO: tr("a note"),
        IGNORE: tr("left out"),
    }
    return labels[role]
