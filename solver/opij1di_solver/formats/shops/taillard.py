"""Taillard's blocks: sizes and seeds, a matrix of times, and a matrix that says whose each time is."""

import re
from functools import partial
from itertools import islice, pairwise, takewhile

from opij1di_solver import limits
from opij1di_solver.formats.shops.lines import Sizes, TextLine, lines_of, matrix, single_words, time_matrix
from opij1di_solver.formats.shops.shop import Shop, ShopFile
from opij1di_solver.text.language import tr

_LINES_LOOKED_AT = 20
_TIMES = re.compile(r"((processing|process|operation)[ _]?)?(times?|durations?)( matrix)? ?[:=]?", re.I)
_MACHINES = re.compile(r"machines?([ _]?(order|sequence|matrix)s?)? ?[:=]?", re.I)


def find_taillard(text: str) -> ShopFile | None:
    """Recognise a file of Taillard's blocks. Return None for any other text."""
    top = islice(lines_of(text), _LINES_LOOKED_AT)
    if not any(_has_sizes(above) and _says(_TIMES, line) for above, line in pairwise(top)):
        return None
    lines = list(lines_of(text))
    # A block runs from its sizes, which are just above its label of times, to the next block's.
    starts = [above for above, line in enumerate(lines[1:]) if _says(_TIMES, line)]
    return ShopFile(
        [partial(_read_block, lines[start:stop]) for start, stop in pairwise([*starts, len(lines)])]
    )


def _says(label: re.Pattern[str], line: TextLine) -> bool:
    return bool(label.fullmatch(" ".join(line.words)))


def _has_sizes(line: TextLine) -> bool:
    return len(line.words) > 1 and line.is_numbers


def _is_data(line: TextLine) -> bool:
    """Is the line a row of a matrix? One with a slip in it counts, so that the slip is reported."""
    numbers = sum(word.is_numbers for word in single_words([line]))
    return 2 * numbers >= len(line.words) and not line.words[0].lower().startswith("makespan")


def _read_block(block: list[TextLine]) -> Shop:
    head = block[0]
    if not _has_sizes(head):
        raise head.fault(tr("this line must begin with the numbers of jobs and of machines"))
    sizes = Sizes.checked(*single_words([head])[:2])
    label_at = next((at for at, line in enumerate(block) if _says(_MACHINES, line)), None)
    if label_at is None:
        problem = tr("times with no matrix of machines are a flow shop's, and only an open shop is read")
        raise block[1].fault(problem)
    times = time_matrix(block[2:label_at], sizes)
    rows = list(takewhile(_is_data, block[label_at + 1 :]))
    if len(rows) == sizes.jobs + 1 and len(rows[-1].words) == 1:
        rows.pop()  # A makespan with no label.
    owners = matrix(rows, sizes, tr("a machine's number"), limits.MAX_MACHINES)
    first = min(1, *owners[0])  # Some copies count the machines from 0.
    numbers = range(first, first + sizes.machines)
    by_machine = [_by_machine(*each, numbers) for each in zip(times, owners, rows, strict=True)]
    return Shop(sizes.jobs, sizes.machines, by_machine)


def _by_machine(times: list[int], owners: list[int], row: TextLine, numbers: range) -> list[int]:
    if sorted(owners) != list(numbers):
        message = tr("it must name each machine from {first} to {last} once")
        raise row.fault(message.format(first=numbers[0], last=numbers[-1]))
    return [time for _, time in sorted(zip(owners, times, strict=True))]
