"""Files with no labels, which only their shape tells from a job list: a matrix, and a contest's text."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.formats.sheets.sheet import Row, Sheet
from opij1di_solver.formats.shops.lines import Sizes, TextLine, fault_at, lines_of, single_words, time_matrix
from opij1di_solver.formats.shops.shop import Shop, ShopFile
from opij1di_solver.model.machines import checked_machine_count
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import number, tr, trn

_LINES_LOOKED_AT = 60
_BOUNDS = re.compile(r"\*? ?[0-9]+\*?( \*? ?[0-9]+\*?)?")
"""Such as "20 *20". A star marks a proven optimum."""
_COUNT = re.compile(r"[0-9]{1,15}")
_NUMBERS_OF_A_PENALTY_HEAD = 3
_CONTEST_HEAD = re.compile(r"\s*(?P<jobs>\d{1,15})(?P<gap>[ \t]+)(?P<machines>\d{1,15})[ \t]*(?:[\r\n]|$)")


class Contest(NamedTuple):
    """The deadlines as a sheet of one column, and m."""

    deadlines: Sheet
    machines: int


class _Head(NamedTuple):
    """One way to read the top of a matrix file, which takes up so many `lines`. Each size is one word."""

    jobs: TextLine
    machines: TextLine
    lines: int

    @property
    def job_count(self) -> int:
        return int(self.jobs.words[0])

    @property
    def machine_count(self) -> int:
        return int(self.machines.words[0])


def read_contest(text: str) -> Contest | None:
    """Read contest text: a line with n and m, then n deadlines. Return None for any other table."""
    head = _CONTEST_HEAD.match(text)
    if not head:
        return None
    lines = text[head.end("machines") :].splitlines()
    if "\t" in head["gap"] and all(line.count("\t") == 1 for line in lines if line.strip()):
        return None  # Two columns of numbers: names and deadlines.
    head_line = text[: head.end("machines")].count("\n") + 1
    rows = [Row(at, {0: word}) for at, line in enumerate(lines, head_line) for word in line.split()]
    _check_deadline_count(head_line, int(head["jobs"]), len(rows))
    with located(tr("line {n}", n=head_line)):
        return Contest(Sheet("", rows), checked_machine_count(int(head["machines"])))


def find_bare_numbers(text: str) -> ShopFile | None:
    """Recognise a file of bare numbers, even with a slip, so that the slip is reported. Else return None."""
    top = list(islice(lines_of(text), _LINES_LOOKED_AT))
    if not top:
        return None
    is_regular = _is_regular_table(text, top)
    if _is_penalty(text, top):
        return ShopFile([partial(_read_penalty, text)], doubtful=is_regular)
    head = _matrix_head(text, top, is_regular)
    return None if head is None else ShopFile([partial(_read_matrix, text, head)], doubtful=is_regular)


def _is_regular_table(text: str, top: list[TextLine]) -> bool:
    """Is it one column of numbers, or several with tabs between them, as a spreadsheet gives?"""
    widths = {len(line.words) for line in top}
    has_columns = len(widths) == 1 and "\t" in text
    return top[0].is_numbers and (widths == {1} or has_columns)


def _matrix_head(text: str, top: list[TextLine], is_regular: bool) -> _Head | None:
    first = " ".join(top[0].words)
    may_be_bounds = bool(_BOUNDS.fullmatch(first))
    usual = list(_heads(top, skipped=1 if may_be_bounds and "*" in first else 0))
    if is_regular:  # Then it is a job list, unless it is exactly a matrix of two columns.
        return next((head for head in usual if head.lines == 1 and _fits(text, top, head)), None)
    under_bounds = list(_heads(top, skipped=1)) if may_be_bounds else []
    heads = usual + under_bounds
    exact = next((head for head in heads if _fits(text, top, head)), None)
    return exact or next((head for head in heads if _resembles(top, head)), None)


def _heads(top: list[TextLine], skipped: int) -> Iterator[_Head]:
    """Yield each way to read the sizes, which may be on one line or on two."""
    for lines in (skipped + 1, skipped + 2):
        sizes = single_words(top[skipped:lines])
        if len(sizes) == 2 and lines <= len(top) and all(_COUNT.fullmatch(size.words[0]) for size in sizes):
            yield _Head(sizes[0], sizes[1], lines)


def _fits(text: str, top: list[TextLine], head: _Head) -> bool:
    rows = top[head.lines :]
    if not rows or not all(_is_a_row(row, head) for row in rows):
        return False
    return sum(1 for _ in lines_of(text)) == head.lines + head.job_count


def _resembles(top: list[TextLine], head: _Head) -> bool:
    """Is there more than a deadline for each job, with most rows as wide, or just as many, as announced?"""
    rows = top[head.lines :]
    if len(top) < _LINES_LOOKED_AT and sum(len(row.words) for row in rows) <= head.job_count:
        return False
    wide = [row for row in rows if len(row.words) > 1 and row.is_numbers]
    if len(rows) == head.job_count:
        return 2 * len(wide) >= len(rows) > 0
    return 2 * sum(_is_a_row(row, head) for row in wide) > len(rows)


def _is_a_row(line: TextLine, head: _Head) -> bool:
    return len(line.words) == head.machine_count and line.is_numbers


def _read_matrix(text: str, head: _Head) -> Shop:
    sizes = Sizes.checked(head.jobs, head.machines)
    rows = list(islice(lines_of(text), head.lines, None))
    return Shop(sizes.jobs, sizes.machines, time_matrix(rows, sizes))


def _is_penalty(text: str, top: list[TextLine]) -> bool:
    head, *rest = top
    if len(head.words) != _NUMBERS_OF_A_PENALTY_HEAD or not all(map(_COUNT.fullmatch, head.words)):
        return False
    if not any(line.is_numbers for line in rest):
        return False
    could_be_rows = any(1 < len(line.words) <= _NUMBERS_OF_A_PENALTY_HEAD for line in rest)
    if not could_be_rows:
        return True
    return sum(len(line.words) for line in lines_of(text)) == _NUMBERS_OF_A_PENALTY_HEAD + int(head.words[0])


def _read_penalty(text: str) -> Shop:
    head, *rest = lines_of(text)
    jobs, machines, penalty = single_words([head])
    sizes = Sizes.checked(jobs, machines)
    weights = penalty.numbers(tr("the penalty"), 1, limits.MAX_WEIGHT) * sizes.jobs
    what = tr("a deadline")
    deadlines = [deadline for line in rest for deadline in line.numbers(what, 0, limits.MAX_DEADLINE)]
    _check_deadline_count(head.number, sizes.jobs, len(deadlines))
    return Shop(sizes.jobs, sizes.machines, deadlines=deadlines, weights=weights)


def _check_deadline_count(line: int, announced: int, found: int) -> None:
    if found != announced:
        problem = trn(
            "it announces {n} job, but the deadlines number {found}",
            "it announces {n} jobs, but the deadlines number {found}",
            announced,
            found=number(found),
        )
        raise fault_at(line, problem)
