"""The list that a plan was imported from: how it was read, and what it said."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from opij1di_solver import values
from opij1di_solver.model.jobs import JobList
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted
from opij1di_solver.time.date_spellings import DATE_ORDERS


class Correction(NamedTuple):
    """A cell that was typed over. `who` names its row, or is None for the header. `column` is a heading."""

    who: str | None
    column: str
    was: str
    now: str


@dataclass(frozen=True, kw_only=True)
class ListSource:
    """The record of the list that a plan was imported from. It is no rule, and no engine looks at it.

    `recipe` is `Recipe.to_dict()`. `file` has no folder, and is None for the clipboard. `said` is what the
    list said when it was last read, so wherever a job differs from it, the planner has edited that job.
    Its names may repeat. `called` has the name in the plan of each of `said`, or None for one who was left
    out, and `ids` its id, once any has one. `machines` leads from the list's name for each machine to the
    plan's. `priorities` are the texts of that column, each once, since a rank counts only beside the others.
    `unused` are the headings of the columns that were blank, so that their role is still open.
    """

    recipe: Mapping[str, Any] = field(hash=False)
    file: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    date_order: str | None = None
    numbers_are_hours: bool = False
    machines: Mapping[str, str] = field(default_factory=dict, hash=False)
    said: JobList = field(default_factory=lambda: JobList.of(()))
    called: tuple[str | None, ...] = ()
    ids: tuple[str | None, ...] = ()
    corrections: tuple[Correction, ...] = ()
    priorities: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for what in ("file", "sheet", "encoding"):
            if (given := getattr(self, what)) is not None:
                values.text(given, what)
        if self.file is not None and ("/" in self.file or "\0" in self.file):
            raise InputError(tr("file must be a name with no folder, not {value}", value=quoted(self.file)))
        values.check_choice("date_order", self.date_order, DATE_ORDERS)
        if not isinstance(self.numbers_are_hours, bool):
            value = quoted(self.numbers_are_hours)
            raise InputError(tr("numbers_are_hours must be true or false, not {value}", value=value))
        if len(self.called) != len(self.said):
            raise InputError(tr("called must have one entry for each job of said"))

    def rows_in(self, jobs: JobList) -> list[int | None]:
        """Return the row of each of `said`, or None. An id comes first: it outlives a change of name."""
        free = {name: row for row, name in enumerate(jobs.names)}
        names_by_id = {own: name for own, name in zip(jobs.ids, jobs.names, strict=True) if own}
        rows: list[int | None] = [None] * len(self.called)
        for entry, own in enumerate(self.ids):
            if own in names_by_id:
                rows[entry] = free.pop(names_by_id[own], None)
        for entry, name in enumerate(self.called):
            if rows[entry] is None and name is not None:
                rows[entry] = free.pop(name, None)
        return rows

    def with_ids_of(self, jobs: JobList) -> "ListSource":
        """Return the record with the ids that these jobs have been given."""
        ids = tuple(None if row is None else jobs.ids[row] for row in self.rows_in(jobs))
        return replace(self, ids=ids if any(ids) else ())

    def with_jobs_renamed(self, new_names: Mapping[str, str]) -> "ListSource":
        """Follow renamed jobs. A removed one may be pasted back, so its name stays until that is taken."""
        taken = set(new_names.values())

        def followed(name: str | None) -> str | None:
            if name is not None and name in new_names:
                return new_names[name]
            return None if name in taken else name

        return replace(self, called=tuple(map(followed, self.called)))

    def with_machines_renamed(self, new_names: Mapping[str, str]) -> "ListSource":
        return replace(self, machines={own: new_names.get(name, name) for own, name in self.machines.items()})
