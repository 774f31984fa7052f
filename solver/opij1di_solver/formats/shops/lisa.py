"""What a LiSA problem means, whichever of its two syntaxes the file has."""

import re
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.formats.shops.lines import Sizes, TextLine, fault_at, matrix, single_words, time_matrix
from opij1di_solver.formats.shops.shop import Shop
from opij1di_solver.model import aims
from opij1di_solver.model.instance import Settings
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr
from opij1di_solver.text.phrases import listed, quoted

_OPEN_SHOP = re.compile(r"O(m|[0-9]+)?")
UNIT_TIMES = "p_ij=1"
PREEMPTION = "pmtn"
_SAID_BY_THE_VALUES = re.compile(r"r_[ij]|d_[ij]|p_ij=[1p]|n=\w+")
_UNWEIGHTED_LATE_JOBS = "sumui"
_OBJECTIVES = {
    "cmax": Settings(prefer=aims.EARLIEST.name),
    _UNWEIGHTED_LATE_JOBS: Settings(minimize=aims.LATE_JOBS.name),
    "sumwiui": Settings(minimize=aims.LATE_JOBS.name),
    "lmax": Settings(minimize=aims.MAX_TARDINESS.name),
    "sumti": Settings(minimize=aims.TOTAL_TARDINESS.name),
}
"""In lower case and with no underscore, since the XML has Sum_wiUi for SumWiUi."""
_READ = ("n", "m", "PT", "SIJ", "RD", "DD", "WI")
_BRACES = ("{", "}")


class ProblemType(NamedTuple):
    """The three fields of α | β | γ."""

    line: int
    environment: str
    constraints: list[str]
    objective: str


class Value(NamedTuple):
    """What follows a key. A brace is a word of its own."""

    line: int
    lines: list[TextLine]


class LisaValues(NamedTuple):
    """One instance's values, under the keys of the .lsa syntax."""

    line: int
    by_key: dict[str, Value]

    def add(self, key: str, value: Value) -> None:
        if key in self.by_key:
            raise fault_at(value.line, tr("{name} is given twice", name=key))
        self.by_key[key] = value

    def needed(self, key: str) -> Value:
        if key not in self.by_key:
            raise fault_at(self.line, tr("these values lack {name}", name=key))
        return self.by_key[key]


def spaced(text: str) -> str:
    """Return the text with each brace set apart."""
    return text.replace("{", " { ").replace("}", " } ")


def read_shop(problem: ProblemType | None, values: LisaValues | None) -> Shop:
    """Make a shop of a file's problem type and values. None is a part that the file lacks."""
    if problem is None:
        raise InputError(tr("this LiSA file has no problem type, so it is not known to be an open shop"))
    _check_open_shop(problem)
    if values is None:
        raise InputError(tr("this LiSA file has a problem type, but no values"))
    sizes = Sizes.checked(_size(values, "n"), _size(values, "m"))
    releases = _column(values, "RD", sizes, tr("a release date"), 0, limits.MAX_DEADLINE - 1)
    weights = _column(values, "WI", sizes, tr("a weight"), 1, limits.MAX_WEIGHT)

    interruptions = tr("the problem allows interruptions (pmtn), but no visit is interrupted here")
    notes = [interruptions for constraint in problem.constraints if constraint == PREEMPTION]
    objective = problem.objective.casefold().replace("_", "")
    if objective not in _OBJECTIVES:
        text = tr("the objective {name} is not one of Opij1di's, so the plan is not made to minimise it")
        notes.append(text.format(name=quoted(problem.objective)))
    if objective == _UNWEIGHTED_LATE_JOBS and weights and max(weights) > 1:
        notes.append(
            tr("{name} counts every late job as 1, so the weights are left out", name=problem.objective)
        )
        weights = None
    if unread := [key for key in values.by_key if key not in _READ]:
        notes.append(tr("these values are not used: {names}", names=listed(unread)))
    return Shop(
        sizes.jobs,
        sizes.machines,
        _times(problem, values, sizes),
        arrivals=None if releases is None else [release + 1 for release in releases],
        deadlines=_column(values, "DD", sizes, tr("a due date"), 0, limits.MAX_DEADLINE),
        weights=weights,
        settings=_OBJECTIVES.get(objective, Settings()),
        notes=notes,
    )


def _check_open_shop(problem: ProblemType) -> None:
    """Refuse other shops, and constraints that a plan might break. Allowing interruptions is harmless."""
    if not _OPEN_SHOP.fullmatch(problem.environment):
        message = tr("the problem is of the kind {name}, and only an open shop (O) is read")
        raise fault_at(problem.line, message.format(name=quoted(problem.environment)))
    for constraint in problem.constraints:
        if constraint != PREEMPTION and not _SAID_BY_THE_VALUES.fullmatch(constraint):
            message = tr("the problem has the constraint {name}, and only an open shop without it is read")
            raise fault_at(problem.line, message.format(name=quoted(constraint)))


def _size(values: LisaValues, key: str) -> TextLine:
    value = values.needed(key)
    words = single_words(value.lines)
    if len(words) != 1:
        raise fault_at(value.line, tr("{name} must be one number", name=key))
    return words[0]


def _times(problem: ProblemType, values: LisaValues, sizes: Sizes) -> list[list[int]]:
    if "PT" not in values.by_key and UNIT_TIMES in problem.constraints:
        times = [[1] * sizes.machines for _ in range(sizes.jobs)]
    else:
        times = time_matrix(_rows(values.needed("PT")), sizes)
    if "SIJ" not in values.by_key:
        return times
    operations = matrix(_rows(values.by_key["SIJ"]), sizes, tr("an entry of SIJ"), 1)
    return [
        [time if exists else 0 for time, exists in zip(*rows, strict=True)]
        for rows in zip(times, operations, strict=True)
    ]


def _rows(value: Value) -> list[TextLine]:
    """Return the innermost pairs of braces or, where the rows have none of their own, the lines."""
    words = single_words(value.lines)
    if sum(word.words == ["{"] for word in words) <= 1:
        lines = (TextLine(at, [word for word in line if word not in _BRACES]) for at, line in value.lines)
        return [line for line in lines if line.words]
    rows: list[TextLine] = []
    is_new_row = True
    for line, [word] in words:
        if word in _BRACES:
            is_new_row = True
        elif is_new_row:
            rows.append(TextLine(line, [word]))
            is_new_row = False
        else:
            rows[-1].words.append(word)
    return rows


def _column(values: LisaValues, key: str, sizes: Sizes, what: str, least: int, most: int) -> list[int] | None:
    """Read a number for each job, if the file has the key."""
    value = values.by_key.get(key)
    if value is None:
        return None
    column = [each for row in _rows(value) for each in row.numbers(what, least, most)]
    if len(column) != sizes.jobs:
        message = tr("{name} needs a number for each job: {jobs}, not {found}")
        problem = message.format(name=key, jobs=number(sizes.jobs), found=number(len(column)))
        raise fault_at(value.line, problem)
    return column
