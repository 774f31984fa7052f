"""A draft is an edit that is still being typed into a grid. It keeps every entry, good or bad."""

import csv
import io
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from opij1di_gui.planner.document import time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.entry.typed import tidied
from opij1di_solver import Clock, InputError, Instance
from opij1di_solver.formats.typed import typed_durations
from opij1di_solver.formats.typed.typed_times import TypedTimes, WantedTiming
from opij1di_solver.model.timing import Timing
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.values import Duration, Minutes

PastedBlock = list[list[str]]
"""Rows of pasted texts, all of one length."""


class GridCell(NamedTuple):
    row: int
    column: int


class GridCells:
    """What a grid shows, and where its entries go. `faults` has the reason for each bad cell."""

    def __init__(self) -> None:
        self.faults: dict[GridCell, str] = {}

    def row_count(self) -> int:
        raise NotImplementedError

    def headings(self) -> list[str]:
        raise NotImplementedError

    def row_heading(self, row: int) -> str:
        raise NotImplementedError

    def text(self, cell: GridCell) -> str:
        raise NotImplementedError

    def placeholder(self, cell: GridCell) -> str:
        """Return what an empty cell means."""
        return ""

    def help(self, column: int) -> str:
        """Return a sentence on what to type into a column."""
        raise NotImplementedError

    def enter(self, cells: Iterable[GridCell], text: str) -> None:
        raise NotImplementedError

    def takes_text(self, cell: GridCell) -> bool:
        return True

    def dates_near(self, cell: GridCell) -> date | None:
        """Return the date at which a cell's calendar opens, or None unless it takes a list of dates."""
        return None

    def paste(self, block: PastedBlock, corner: GridCell) -> None:
        """Fill from the corner. Raises InputError, having changed nothing, if the block does not fit."""
        self.check_room(corner.row + len(block) - 1, corner.column + len(block[0]) - 1)
        for row, texts in enumerate(block, corner.row):
            for column, text in enumerate(texts, corner.column):
                self.enter([GridCell(row, column)], text)

    def check_room(self, last_row: int, last_column: int) -> None:
        """Refuse a paste that would reach past the grid."""
        if (extra := last_row + 1 - self.row_count()) > 0:
            raise self.too_many_rows(extra)
        if (extra := last_column + 1 - len(self.headings())) > 0:
            raise self.too_many_columns(extra)

    @staticmethod
    def too_many_rows(extra: int) -> InputError:
        return InputError(
            trn(
                "Nothing was pasted: from here, that is {n} row too many.",
                "Nothing was pasted: from here, that is {n} rows too many.",
                extra,
            )
        )

    @staticmethod
    def too_many_columns(extra: int) -> InputError:
        return InputError(
            trn(
                "Nothing was pasted: from here, that is {n} column too many.",
                "Nothing was pasted: from here, that is {n} columns too many.",
                extra,
            )
        )

    def place(self, cell: GridCell) -> str:
        """Return the words by which a message points at a cell."""
        return self.place_of(self.row_heading(cell.row), self.headings()[cell.column])

    @staticmethod
    def place_of(row: str, column: str) -> str:
        return f"{phrases.short(row)}, {phrases.short(column)}"


class Rounding(NamedTuple):
    """A sentence on minutes that are rounded up, and the slot length that would avoid it, if one would."""

    sentence: str
    finer_slot: int | None


@dataclass
class AskedMinutes:
    """The minutes that a draft asks for. Those that are `waiting` were typed with no clock."""

    lengths: set[int] = field(default_factory=set)
    gaps: set[int] = field(default_factory=set)
    waiting: set[int] = field(default_factory=set)

    def length(self, given: Duration) -> Duration:
        """Note a length, and hand it on."""
        if isinstance(given, str):
            self.lengths.add(given.minutes)
        return given

    def gap(self, given: Duration) -> Duration:
        if isinstance(given, str):
            self.gaps.add(given.minutes)
        return given

    def refused(self, error: InputError) -> str:
        """Note what a refused entry was waiting for, and give its reason."""
        if isinstance(error, typed_durations.MinutesNeedAClockError):
            self.waiting.add(error.minutes)
        return phrases.sentence(str(error))

    @property
    def fitting_slot(self) -> int:
        """For a first clock: the longest slot, of an hour at most, that makes the waiting minutes whole."""
        common = math.gcd(*self.waiting)
        return common if common <= 60 else math.gcd(common, 60)

    def rounding(self, instance: Instance) -> Rounding | None:
        scale = instance.scale
        if instance.clock is None:
            return None
        rounded = {(given, scale.rounded_length(Minutes.of(given))) for given in self.lengths}
        rounded |= {(given, scale.rounded_gap(Minutes.of(given))) for given in self.gaps}
        cases = sorted((given, covered) for given, covered in rounded if given < covered)
        if not cases:
            return None
        texts = [tr("{given} min to {covered} min", given=given, covered=to) for given, to in cases]
        sentence = tr(
            "Slots are {n} min long, so the plan rounds up {cases}.",
            n=instance.clock.slot_minutes,
            cases=phrases.listed(texts, most=3),
        )
        return Rounding(sentence, time_edits.finer_slot(instance.clock, self.lengths, self.gaps))


class _WantedClock(WantedTiming):
    """A clock for minutes that were typed into a plan that has none."""

    def __init__(self, slot_minutes: int) -> None:
        super().__init__()
        self.has_times = True
        self._slot_minutes = slot_minutes

    def suggestion(self, present: Timing, usual: Clock) -> Timing:
        return Timing(replace(usual, slot_minutes=self._slot_minutes))


class GridDraft:
    """An edit of `document` that is being typed. The document may change meanwhile, but loses no line.

    `review` reads the entries again, and fills in `minutes`, `wanted`, `notes`, `problem` and the `faults`.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.minutes = AskedMinutes()
        self.wanted = WantedTiming()
        self.notes: list[str] = []
        self.problem = ""
        """A reason against the whole, which is no one cell's fault."""
        self._edited = Edited(document, [])

    @property
    def scale(self) -> TimeScale:
        return self.document.instance.scale

    @property
    def needed_timing(self) -> WantedTiming:
        """The times, the dates or the clock that refused entries wait for."""
        return _WantedClock(self.minutes.fitting_slot) if self.minutes.waiting else self.wanted

    def review(self) -> None:
        raise NotImplementedError

    def edited(self) -> Edited:
        """Return the edit of a draft that was reviewed, and has no faults. Raise InputError if it fails."""
        if self.problem:
            raise InputError(self.problem)
        return self._edited

    def begin_review(self) -> TypedTimes:
        """Forget the last review, and return the reader for this one."""
        reader = TypedTimes(self.document.instance)
        self.minutes = AskedMinutes()
        self.wanted = reader.wanted
        self.notes = reader.remarks
        self.problem = ""
        return reader

    @contextmanager
    def trying(self) -> Iterator[None]:
        """Make the reason for any refusal within the `problem`."""
        try:
            yield
        except InputError as error:
            self.problem = phrases.sentence(str(error))

    def take(self, edited: Edited) -> None:
        """End a review with the edit that the entries make."""
        self._edited = edited
        self.notes = [*self.notes, *edited.notes]

    def entries(self) -> object:
        """Return a copy of all that was typed, which can be compared, and given to `restore`."""
        raise NotImplementedError

    def restore(self, entries: object) -> None:
        raise NotImplementedError


def block_of(text: str) -> PastedBlock:
    """Split the clipboard's text into cells, without blank rows at its ends or blank columns at its right."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t", strict=True))
    except csv.Error:  # A quotation mark that no spreadsheet put there is part of a name.
        rows = [line.split("\t") for line in text.splitlines()]
    rows = [[one_line(cell) for cell in row] for row in rows]
    filled = [position for position, row in enumerate(rows) if any(row)]
    if not filled:
        return []
    width = max(column for row in rows for column, cell in enumerate(row, 1) if cell)
    return [(row + [""] * width)[:width] for row in rows[filled[0] : filled[-1] + 1]]


def one_line(text: str) -> str:
    return tidied(" ".join(text.split()))
