"""The fields of a job, as columns of a table.

The list reader, the workbook, the clipboard, typing and the window's table all go by `JOB_FIELDS`. A job's
pins and lengths are a column for each machine, which only the workbook has: see `native/visit_fields.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from opij1di_solver.formats.sheets import cells
from opij1di_solver.formats.sheets.date_cells import DatesNeededError
from opij1di_solver.formats.sheets.sheet import Cell
from opij1di_solver.model.identity import addresses_in
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.rules import NO_RULES, RULE_FIELDS
from opij1di_solver.model.time.values import Moment
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

Written = str | int | None
"""What is written into a cell. None is a blank."""


class Context(NamedTuple):
    """What the meaning of a cell depends on. If `exact`, Opij1di wrote it, and text is not tidied.

    `midnight_counts` where a day runs up to midnight or through it. Elsewhere a date at 00:00 is a bare date.
    """

    has_clock: bool
    exact: bool = False
    has_dates: bool = False
    midnight_counts: bool = False


class Kind(NamedTuple):
    """A kind of value: how it is read from a cell, and written into one."""

    read: Callable[[Cell, Context], Any]
    write: Callable[[Any], Written] = lambda value: value


def _text(cell: Cell, context: Context) -> str:
    return cells.as_exact_text(cell) if context.exact else cells.as_text(cell)


def _last_slot(cell: Cell, context: Context) -> Moment:
    if not context.has_dates:
        return cells.as_deadline(cell, context.has_clock, context.exact)
    if dated := cells.as_dated(cell, context.midnight_counts):
        return dated
    try:
        return cells.as_deadline(cell, context.has_clock, context.exact)
    except (DatesNeededError, cells.ClockNeededError):
        message = tr("{value} is not a date such as 2027-03-02")
        raise InputError(message.format(value=quoted(cells.shown(cell)))) from None


TEXT = Kind(_text)
COST = Kind(lambda cell, _: cells.as_weight(cell))
COUNT = Kind(lambda cell, _: cells.as_slot(cell))
FIRST_SLOT = Kind(lambda cell, context: _last_slot(cell, context) or 1)
LAST_SLOT = Kind(_last_slot)
PERIODS = Kind(
    lambda cell, context: cells.as_periods(cell, context.exact, context.has_dates), cells.periods_text
)
DATES = Kind(lambda cell, _: cells.as_dates(cell), ", ".join)
LENGTH = Kind(lambda cell, context: cells.as_duration(cell, context.has_clock, least=1))
GAP = Kind(lambda cell, context: cells.as_duration(cell, context.has_clock, least=0))
ADDRESSES = Kind(lambda cell, _: addresses_in(cells.as_text(cell)), ", ".join)
MACHINE_NAMES = Kind(_text, ", ".join)
"""Where one name ends depends on the whole list: `lists/requests.py` splits the text."""


@dataclass(frozen=True, eq=False)
class JobField:
    """One attribute of `Job`, which has the same `name` in the instance file.

    `heading` is over its column in a workbook and on the clipboard, in any language. `noun` is how a sentence
    calls it. The words that tell its column in other people's lists are in `lists/vocabulary.py`.
    """

    name: str
    heading: str
    noun: Callable[[], str]
    kind: Kind
    stored_in: Callable[[JobList, int], Any] | None = None
    """Only for a field that is no rule, and so has a column of its own in a `JobList`."""
    since: int = 1
    """The first version of the instance file and of the workbook that has it."""

    @property
    def is_rule(self) -> bool:
        return self.name in RULE_FIELDS

    def value(self, jobs: JobList, row: int) -> Any:
        """The value as it was given. None for a rule that the job does not have."""
        if self.stored_in:
            return self.stored_in(jobs, row)
        value = getattr(jobs.rules[row], self.name)
        return None if value == getattr(NO_RULES, self.name) else value

    def is_given(self, jobs: JobList) -> bool:
        """Does any of these jobs have it? True for a name, a deadline and a weight, which all have."""
        if self in IDENTITY_FIELDS:
            return any(self.value(jobs, row) for row in range(len(jobs)))
        return not self.is_rule or any(self.value(jobs, row) is not None for row in jobs.ruled)

    def written(self, jobs: JobList) -> list[Written]:
        """A cell for each job."""
        values = (self.value(jobs, row) for row in range(len(jobs)))
        return [None if value is None else self.kind.write(value) for value in values]


NAME = JobField(
    "name",
    "Job",
    lambda: tr("the name"),
    TEXT,
    stored_in=lambda jobs, row: jobs.names[row],
)
DEADLINE = JobField(
    "deadline",
    "Deadline",
    lambda: tr("the deadline"),
    LAST_SLOT,
    stored_in=JobList.deadline,
)
WEIGHT = JobField(
    "weight",
    "Weight",
    lambda: tr("the weight"),
    COST,
    stored_in=lambda jobs, row: int(jobs.weights[row]),
)
ARRIVAL = JobField(
    "arrival",
    "Arrival",
    lambda: tr("the arrival"),
    FIRST_SLOT,
)
VISITS = JobField("visits", "Visits", lambda: tr("the visits"), MACHINE_NAMES)
AWAY = JobField("away", "Away", lambda: tr("times away"), PERIODS)
GROUP = JobField("group", "Group", lambda: tr("the group"), TEXT)
DAYS = JobField(
    "days",
    "Days",
    lambda: tr("the days"),
    DATES,
    since=2,
)
EMAIL = JobField(
    "email",
    "Email",
    lambda: tr("the email address"),
    ADDRESSES,
    stored_in=lambda jobs, row: jobs.emails[row] or None,
    since=2,
)
ID = JobField("id", "Id", lambda: tr("the id"), TEXT, stored_in=lambda jobs, row: jobs.ids[row], since=2)

IDENTITY_FIELDS = (EMAIL, ID)
"""They change no plan, and are written only where a job has them."""

JOB_FIELDS = (NAME, DEADLINE, WEIGHT, ARRIVAL, VISITS, AWAY, GROUP, DAYS)
"""In the order of their columns."""

ONE_CELL_FIELDS = tuple(field for field in JOB_FIELDS if field is not VISITS)
"""Visits can also be spread over a column for each machine, or a row for each request."""
