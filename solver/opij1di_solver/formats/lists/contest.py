"""Contest text: a line with n and m, then n deadlines."""

import re

from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.model.machines import checked_machine_count
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.phrases import counted

_HEAD = re.compile(r"\s*(\d{1,15})([ \t]+)(\d{1,15})[ \t]*(?:[\r\n]|$)")


def read_contest(text: str) -> tuple[Sheet, int] | None:
    """The deadlines as a one-column sheet, and m. None if the text is some other table."""
    head = _HEAD.match(text)
    if not head:
        return None
    lines = text[head.end(3) :].splitlines()
    first = text[: head.end(3)].count("\n") + 1
    if "\t" in head[2] and all(line.count("\t") == 1 for line in lines if line.strip()):
        return None  # Two columns of numbers: names and deadlines.
    rows = [Row(number, {0: word}) for number, line in enumerate(lines, first) for word in line.split()]
    with located(f"line {first}"):
        if len(rows) != int(head[1]):
            raise InputError(
                f"it announces {counted(int(head[1]), 'job')}, but the deadlines number {len(rows)}"
            )
        return Sheet("", rows), checked_machine_count(int(head[3]))
