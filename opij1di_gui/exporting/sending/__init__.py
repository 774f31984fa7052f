"""Each person's times for their inbox and calendar. Files are written, and nothing is ever sent."""

from typing import NamedTuple

from opij1di_solver import InputError, Instance
from opij1di_solver.text.language import tr


class File(NamedTuple):
    """One of many files for a folder. Its `name` may begin with a folder of its own and a slash."""

    name: str
    content: bytes


def check_has_a_date(instance: Instance) -> None:
    """Refuse a plan with no date, naming the option that gives one. The window asks before it comes here."""
    if instance.scale.has_dates:
        return
    if instance.clock:
        raise InputError(tr("a calendar needs a date, and this plan has none; give --days 2027-03-02"))
    raise InputError(
        tr(
            "a calendar needs dates, and this plan has only numbered slots; give --start 09:00"
            " --slot-minutes 10 --days 2027-03-02, or for whole days --first-day 2027-03-02"
        )
    )
