"""Contest text: a line with n and m, then n deadlines."""

import re
from typing import NamedTuple

from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.model.machines import checked_machine_count
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import number, tr, trn

_HEAD = re.compile(r"\s*(?P<jobs>\d{1,15})(?P<gap>[ \t]+)(?P<machines>\d{1,15})[ \t]*(?:[\r\n]|$)")


class Contest(NamedTuple):
    """The deadlines as a sheet of one column, and m."""

    deadlines: Sheet
    machines: int


def wrong_deadline_count(announced: int, found: int) -> InputError:
    return InputError(
        trn(
            "it announces {n} job, but the deadlines number {found}",
            "it announces {n} jobs, but the deadlines number {found}",
            announced,
            found=number(found),
        )
    )


def read_contest(text: str) -> Contest | None:
    """Read contest text. Return None if the text is some other table."""
    head = _HEAD.match(text)
    if not head:
        return None
    lines = text[head.end("machines") :].splitlines()
    if "\t" in head["gap"] and all(line.count("\t") == 1 for line in lines if line.strip()):
        return None  # Two columns of numbers: names and deadlines.
    head_line = text[: head.end("machines")].count("\n") + 1
    rows = [Row(at, {0: word}) for at, line in enumerate(lines, head_line) for word in line.split()]
    announced = int(head["jobs"])
    with located(tr("line {n}", n=head_line)):
        if len(rows) != announced:
            raise wrong_deadline_count(announced, len(rows))
        return Contest(Sheet("", rows), checked_machine_count(int(head["machines"])))
