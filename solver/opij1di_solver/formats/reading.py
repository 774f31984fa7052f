"""What a reader hands back."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from opij1di_solver.model.instance import Instance, remarks_on
from opij1di_solver.model.jobs import default_job_name
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.values import made_unique


class Summary(NamedTuple):
    """What became of a list. `replaced` counts earlier answers, `left_out` other rows with no job."""

    jobs: int
    machines: int
    visits: int
    replaced: int = 0
    left_out: int = 0
    wishes: int = 0


class Answer(NamedTuple):
    """An answer to a doubt: new `roles` by column, and the machines that some names are `meant` for.

    `words` are for its button. With none, the roles speak for themselves. With `takes_all_rows`, rows
    that are unlike the table are jobs too.
    """

    roles: Mapping[int, str] = {}
    meant: Mapping[str, tuple[str, ...]] = {}
    words: str = ""
    takes_all_rows: bool = False


class Doubt(NamedTuple):
    """`question` says how a list was read, and asks. One may keep to that reading, or take the `other`."""

    question: str
    other: Answer | None = None
    kept: Answer = Answer()
    is_package: bool = False
    """Then the column would not name machines, but stand for some by each of its values."""
    is_an_offer: bool = False
    """Then the reading is a sound one, and only the import preview asks."""
    advice: str = ""
    """What settles it on the command line, if the other answer's roles do not."""

    @property
    def columns(self) -> list[int]:
        """The columns that the other answer would change, the chief one first."""
        return list(self.other.roles) if self.other else []


class Reading(NamedTuple):
    """An instance, and a note on each thing that was not taken exactly as written."""

    instance: Instance
    notes: list[str]
    summary: Summary | None = None
    """Only of a list."""
    doubts: tuple[Doubt, ...] = ()
    """What a list leaves open once it has been read, apart from the roles of its columns."""


def reading_of(instance: Instance, notes: list[str], summary: Summary | None = None) -> Reading:
    """Finish a reading, adding the instance's own remarks, such as on minutes that are rounded up."""
    return Reading(instance, notes + remarks_on(instance), summary)


def job_names(given: Sequence[str | None], notes: list[str]) -> list[str]:
    """Return a different name for every job. A name that was given goes before one that is made up."""
    names = [name for name in given if name is not None]
    if len(set(names)) < len(names):
        unique = made_unique(names)
        renamed = [
            tr("{old} to {new}", old=quoted(old), new=quoted(new))
            for old, new in zip(names, unique, strict=True)
            if old != new
        ]
        notes.append(tr("job names must differ, so repeats were renamed: {names}", names=listed(renamed)))
        names = unique
    if len(names) == len(given):
        return names
    defaults = [default_job_name(row) for row, name in enumerate(given) if name is None]
    own = iter(names)
    made_up = iter(made_unique(defaults, names))
    return [next(made_up if name is None else own) for name in given]
