"""Text as numbered lines of words, and those words as numbers. Every fault names its line."""

import re
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.model.machines import checked_machine_count
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import number, tr, trn
from opij1di_solver.text.phrases import quoted
from opij1di_solver.values import whole_number

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
# At most two zeros after a point, since 1.000 may be a thousand.
_WHOLE = re.compile(r"(?P<digits>[-+]?[0-9]{1,30})(?:\.0{0,2}|\.0{4,})?")
_END_OF_A_DOS_FILE = "\x1a"


class TextLine(NamedTuple):
    number: int
    words: list[str]

    @property
    def is_numbers(self) -> bool:
        return all(map(_WHOLE.fullmatch, self.words))

    def located(self) -> AbstractContextManager[None]:
        return located(tr("line {n}", n=self.number))

    def fault(self, problem: str) -> InputError:
        return fault_at(self.number, problem)

    def numbers(self, what: str, least: int, most: int) -> list[int]:
        """Read the words as numbers. `what` is how a message calls one of them."""
        with self.located():
            return [whole_number(_as_number(word), what, least, most) for word in self.words]


class Sizes(NamedTuple):
    """`line` announces the number of jobs."""

    jobs: int
    machines: int
    line: int

    @classmethod
    def checked(cls, jobs: TextLine, machines: TextLine) -> "Sizes":
        """Read the sizes from two lines of one word each."""
        [job_count] = jobs.numbers(tr("the number of jobs"), 1, limits.MAX_JOBS)
        with machines.located():
            machine_count = checked_machine_count(_as_number(machines.words[0]))
            limits.check_operations(job_count, machine_count)
        return cls(job_count, machine_count, jobs.number)


def fault_at(line: int, problem: str) -> InputError:
    """Return the error for a problem in the line with this number."""
    return InputError(f"{tr('line {n}', n=line)}: {problem}")


def lines_of(text: str, first: int = 1) -> Iterator[TextLine]:
    """Yield the lines that have more than a # comment. Most texts are known by their first few."""
    for line, found in enumerate(_LINE.finditer(text.rstrip(_END_OF_A_DOS_FILE)), first):
        if words := found[1].partition("#")[0].split():
            yield TextLine(line, words)


def single_words(lines: Sequence[TextLine]) -> list[TextLine]:
    """Return each word by itself, with the number of its line."""
    return [TextLine(line.number, [word]) for line in lines for word in line.words]


def matrix(rows: Sequence[TextLine], sizes: Sizes, what: str, most: int) -> list[list[int]]:
    """Read a row for each job, with a number from 0 for each machine."""
    table = []
    for row in rows[: sizes.jobs]:
        table.append(row.numbers(what, 0, most))
        if len(row.words) != sizes.machines:
            raise row.fault(_wrong_width(len(row.words), sizes.machines))
    if len(rows) > sizes.jobs:
        message = tr("this is a row too many, since line {line} gives the number of jobs as {jobs}")
        raise rows[sizes.jobs].fault(message.format(line=sizes.line, jobs=number(sizes.jobs)))
    if len(rows) < sizes.jobs:
        message = tr("the rows end after {found}, but line {line} gives the number of jobs as {jobs}")
        problem = message.format(found=number(len(rows)), line=sizes.line, jobs=number(sizes.jobs))
        raise fault_at(rows[-1].number if rows else sizes.line, problem)
    return table


def time_matrix(rows: Sequence[TextLine], sizes: Sizes) -> list[list[int]]:
    return matrix(rows, sizes, tr("a time"), limits.MAX_LENGTH)


def _wrong_width(found: int, machines: int) -> str:
    problem = trn(
        "it has {n} number, and needs one for each machine: {machines}",
        "it has {n} numbers, and needs one for each machine: {machines}",
        found,
        machines=number(machines),
    )
    if found != 2 * machines:
        return problem
    message = tr("{problem}; pairs of a machine and a time are a job shop's, and only an open shop is read")
    return message.format(problem=problem)


def _as_number(word: str) -> int:
    found = _WHOLE.fullmatch(word)
    if not found:
        raise InputError(tr("{value} is not a whole number", value=quoted(word)))
    return int(found["digits"])
