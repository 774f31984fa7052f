"""What is in a picture, in columns and rows rather than pixels."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from opij1di_gui.chart.calendar_units import slots_after_holidays
from opij1di_gui.chart.theme import Tone
from opij1di_solver import Instance
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.analysis.loads import Load
from opij1di_solver.analysis.palette import JOB_COLOURS
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.analysis.waves import WaveSeat
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text.language import tr
from opij1di_solver.values import Flags, Ints

Floats = NDArray[np.float64]
_Rooms = TypeVar("_Rooms", int, Ints)

NO_EDGE = -1
_MOST_WAVE_LANES = 4


class Mark:
    """How one block stands out. The bits are plain numbers: in a loop, an IntFlag is many times slower."""

    OVERDUE = 1
    ACTIVE = 2
    FADED = 4
    TWICE = 8
    LIFTED = 16
    PINNED = 32
    CHANGED = 64
    START = 128
    """Where a job begins its round of a circuit."""
    NAMELESS = 256
    """A unit of load, with no word on whose it is."""
    HALF = 512
    """Half as wide as its cell, so that two can be shown in one."""
    STAY = 1024
    """A party's whole stay, on the row of a resource that it needs."""
    CROWDED = 2048
    """In a row that takes several at once. A crowd stands for it, unless its job alone is selected."""


class Shade(NamedTuple):
    """Columns from `start` to just before `stop`, tinted behind the blocks, in all rows or in these."""

    start: int
    stop: int
    tone: Tone
    label: str = ""
    rows: range | None = None


class Gap(NamedTuple):
    """Columns of one row that cannot be used."""

    row: int
    start: int
    stop: int
    word: str


class Crowd(NamedTuple):
    """Columns of a row with several places, of which the same ones are taken all through."""

    row: int
    start: int
    stop: int
    taken: int
    marks: int


class WalkArrow(NamedTuple):
    """A walk from the left edge of column `start` in one row to that of `stop` in another, or the same.

    `jobs` are those of the visits before and after it.
    """

    jobs: tuple[int, int]
    start: int
    stop: int
    row: int
    to_row: int
    phrase: str


class DayBand(NamedTuple):
    """The columns of one of a clock's days. With no `day`, they lie past the last one's end."""

    start: int
    stop: int
    day: date | None


class WaveBand(NamedTuple):
    """The columns of a wave in these copies of the circuit. `texts` are its names, the fullest first.

    Waves that overlap in time have different lanes.
    """

    start: int
    stop: int
    number: int
    copies: frozenset[int]
    texts: tuple[str, ...]
    lane: int


class BlockPlace(NamedTuple):
    """Columns of one row: where a block is, or could be."""

    column: int
    row: int
    width: int = 1

    @property
    def stop(self) -> int:
        return self.column + self.width


class Lengths(NamedTuple):
    """Visits' lengths in slots. A fifth of the visits are `short` or shorter, and half `usual` or shorter."""

    shortest: int = 1
    short: int = 1
    usual: int = 1

    @classmethod
    def of(cls, lengths: Ints) -> "Lengths":
        if not len(lengths):
            return cls()
        return cls(*np.quantile(lengths, [0, 0.2, 0.5], method="lower").tolist())


class Arrow(NamedTuple):
    """An arrow from the middle of one place to the middle of another, both `width` columns wide.

    An `elbow` goes to the column on the left, and changes rows in the gap between the two columns.
    """

    column: float
    row: float
    to_column: float
    to_row: float
    width: int = 1
    elbow: bool = False


@dataclass(frozen=True, eq=False)
class Stage:
    """What stays the same from one frame to the next. Arrays have an entry for each job of the instance.

    The `overflow_row` lies above the others, and holds what a slot has no machine for. `resources` name the
    rows under the rooms', and `places` says how many each row takes at once, if that is more than one.

    `colours` count round the `palette`. If they stand for a note, `colour_key` has its heading, and then the
    text for each colour.

    A stage `is_real` if it shows a finished plan with a clock or a calendar. It is then laid out for a
    planner, with the times on top, and with the `row_loads` beside the rooms' names in place of h(t).
    """

    instance: Instance
    axis: SlotAxis
    colours: Ints
    deadlines: Ints
    by_job: bool = False
    overflow_row: bool = False
    gaps: tuple[Gap, ...] = ()
    lengths: Lengths = field(default_factory=Lengths)
    waves: tuple[WaveBand, ...] = ()
    seats: Mapping[int, WaveSeat] = field(default_factory=dict)
    resources: tuple[str, ...] = ()
    places: Mapping[int, int] = field(default_factory=dict)
    palette: tuple[str, ...] = JOB_COLOURS
    colour_key: tuple[str, ...] = ()
    is_real: bool = False
    row_loads: tuple[Load, ...] = ()
    has_captions: bool = True

    @property
    def has_lengths(self) -> bool:
        """Is some visit longer than a slot? Then the picture is a Gantt chart, not a grid of cells."""
        return Feature.LENGTH in self.instance.features

    @property
    def first_row(self) -> int:
        """The row that has the first of the `row_names`."""
        return 1 if self.overflow_row else 0

    @cached_property
    def rows(self) -> int:
        return max(1, self.first_row + len(self.row_names))

    def row_of(self, room: _Rooms) -> _Rooms:
        """Return the row of a room. The overflow row comes after the rooms on a board, and first here."""
        return (room + 1) % self.rows if self.overflow_row else room

    def columns_of(self, first: int, last: int) -> tuple[int, int]:
        """Return the column of slot `first`, and the column after that of slot `last`."""
        return self.axis.column(first), self.axis.column(last) + 1

    def shade(self, first: int, last: int, tone: Tone, label: str = "", rows: range | None = None) -> Shade:
        """Return a shade over the slots from `first` to `last`."""
        return Shade(*self.columns_of(first, last), tone, label, rows)

    @cached_property
    def rooms(self) -> Rooms:
        return Rooms(self.instance)

    @cached_property
    def row_names(self) -> tuple[str, ...]:
        return self.instance.jobs.names if self.by_job else self.rooms.names + self.resources

    @cached_property
    def block_names(self) -> tuple[str, ...]:
        return self.rooms.names if self.by_job else self.instance.jobs.names

    @cached_property
    def longest_row_name(self) -> str:
        return max(self.row_names, key=len, default="")

    @cached_property
    def longest_block_name(self) -> str:
        return max(self.block_names, key=len, default="")

    @cached_property
    def slots_after_breaks(self) -> list[int]:
        return list(self.instance.scale.breaks())

    @cached_property
    def slots_after_holidays(self) -> list[int]:
        calendar = self.instance.calendar
        return slots_after_holidays(calendar, self.instance.scale) if calendar else []

    @cached_property
    def days(self) -> list[DayBand]:
        """The days that have a column. A single day also has the slots that run on past its end."""
        days = self.instance.scale.days
        if not days:
            return []
        firsts: list[tuple[int, date | None]] = [(band.first, band.day) for band in days]
        if nights := self.instance.scale.nights():
            firsts.append((nights[-1] + 1, None))
        starts = [self.axis.column(first) for first, _ in firsts]
        stops = [*starts[1:], len(self.axis)]
        bands = map(DayBand, starts, stops, [day for _, day in firsts])
        return [band for band in bands if band.start < band.stop]

    @cached_property
    def wave_lanes(self) -> int:
        """How many lanes of waves are drawn."""
        return min(max((wave.lane + 1 for wave in self.waves), default=0), _MOST_WAVE_LANES)

    @cached_property
    def deadline_edges(self) -> Ints:
        """The column boundary at which each job is due, or NO_EDGE."""
        return np.where(self.deadlines == NO_DEADLINE, NO_EDGE, self.axis.columns(self.deadlines) + 1)

    @cached_property
    def has_own_deadline(self) -> Flags:
        """For each job, whether it was given a deadline. Any other is due, if ever, when a day ends."""
        jobs = self.instance.jobs
        by_time = np.array([due is not None for due in jobs.due_times], bool)
        has_own: Flags = (jobs.due_slots != NO_DEADLINE) | by_time
        return has_own

    @cached_property
    def by_deadline(self) -> tuple[Ints, Ints]:
        """The jobs in order of deadline, and their edges."""
        order = np.argsort(self.deadline_edges, kind="stable")
        return order, self.deadline_edges[order]


@dataclass(frozen=True, eq=False)
class Scene:
    """The blocks of one picture, and what is marked in it.

    `jobs`, `labels`, `columns`, `rows` and `marks` have an entry for each block, `trouble` for each job.

    A label is an index into the stage's block names. `lines` are jobs whose deadline line is drawn,
    `outlines` are cells with a dashed border, and `focus` is the columns that should be in sight.

    Blocks are one column wide, and `loads` has an entry for each column, unless the stage has lengths. Then
    `widths` has an entry for each block, and each load holds from its entry in `load_columns` to the next.

    Until machines are `assigned`, a row is only a place to stand, and is not named as a machine.

    After the visits' own blocks come their *echoes*, on the rows of what they need. If there are any,
    `sources` has, for each block, the visit's own.
    """

    stage: Stage
    jobs: Ints
    labels: Ints
    columns: Floats
    rows: Floats
    marks: Ints
    trouble: Ints
    loads: Ints
    shades: tuple[Shade, ...] = ()
    arrows: tuple[Arrow, ...] = ()
    outlines: tuple[tuple[int, int], ...] = ()
    lines: tuple[int, ...] = ()
    focus: tuple[int, int] | None = None
    widths: Ints | None = None
    load_columns: Ints | None = None
    assigned: bool = True
    sources: Ints | None = None
    crowds: tuple[Crowd, ...] = ()
    pauses: tuple[Gap, ...] = ()
    walks: tuple[WalkArrow, ...] = ()

    @classmethod
    def of(cls, stage: Stage, jobs: Ints, slots: Ints, rooms: Ints, widths: Ints | None = None) -> "Scene":
        """Return the scene of blocks that begin in these slots, with their load and with nothing marked."""
        columns = stage.axis.columns(slots)
        load_columns, loads = loads_of(stage, columns, widths)
        return cls(
            stage,
            jobs=jobs,
            labels=rooms if stage.by_job else jobs,
            columns=columns.astype(float),
            rows=(jobs if stage.by_job else stage.row_of(rooms)).astype(float),
            marks=np.zeros(len(jobs), np.int64),
            trouble=np.zeros(len(stage.instance.jobs), np.int64),
            loads=loads,
            widths=widths,
            load_columns=load_columns,
        )

    @cached_property
    def stops(self) -> Floats:
        """For each block, the column after its last."""
        return self.columns + (1 if self.widths is None else self.widths)

    def widths_of(self, blocks: Ints) -> Ints:
        return np.ones(len(blocks), np.int64) if self.widths is None else self.widths[blocks]

    def place(self, block: int) -> BlockPlace:
        """Return the place of a block that is at rest."""
        column = int(self.columns[block])
        return BlockPlace(column, int(self.rows[block]), int(self.stops[block]) - column)

    def loads_at(self, columns: Ints) -> Ints:
        if self.load_columns is None:
            return self.loads[columns]
        return self.loads[np.searchsorted(self.load_columns, columns, "right") - 1]

    def row_name(self, index: int) -> str:
        """Return a row's name. Places count from the bottom, so that the overflow is above place m."""
        names = self.stage.row_names
        return names[index] if self.assigned else place_name(len(names) - index)

    @cached_property
    def active(self) -> Ints:
        return np.flatnonzero(self.marks & Mark.ACTIVE)

    @cached_property
    def walks_by_job(self) -> Mapping[int, list[WalkArrow]]:
        """The walks to and from each job's visits."""
        found = defaultdict(list)
        for walk in self.walks:
            for job in set(walk.jobs):
                found[job].append(walk)
        return dict(found)

    def source(self, block: int) -> int:
        return block if self.sources is None else int(self.sources[block])

    def room(self, block: int) -> int:
        """Return the room of a block's visit, or −1 in the overflow row."""
        block = self.source(block)
        return int(self.labels[block] if self.stage.by_job else self.rows[block] - self.stage.first_row)

    def operation(self, block: int) -> tuple[int, int]:
        """Return the job and the machine of a block of a finished plan."""
        return int(self.jobs[block]), int(self.stage.rooms.machines[self.room(block)])

    def blocks_at(self, column: int, row: int) -> Ints:
        return np.flatnonzero((self.columns <= column) & (column < self.stops) & (self.rows == row))

    def block_at(self, column: int, row: int, selected: Flags | None = None) -> int | None:
        """Return the block in a cell. In a crowd, that is the only one whose job is `selected`, or none."""
        found = self.blocks_at(column, row)
        if len(found) > 1 and row in self.stage.places:
            found = found[:0] if selected is None else found[selected[self.jobs[found]]]
            return int(found[0]) if len(found) == 1 else None
        return int(found[0]) if len(found) else None


@dataclass(frozen=True, eq=False)
class Overlay:
    """What the user is doing: selected jobs, the keyboard's place, and the places and partners of a move.

    The `held` block can go anywhere in a `lit` place. It would now go to `target`, or is `refused` a place.
    `row` is one whose name was clicked.
    """

    selected: Flags | None = None
    row: int | None = None
    cursor: BlockPlace | None = None
    held: BlockPlace | None = None
    lit: list[BlockPlace] = field(default_factory=list)
    arrows: tuple[Arrow, ...] = ()
    target: BlockPlace | None = None
    refused: BlockPlace | None = None


def loads_of(stage: Stage, columns: Ints, widths: Ints | None) -> tuple[Ints | None, Ints]:
    """Return a scene's `load_columns` and `loads` for blocks that begin in these columns."""
    if widths is None:
        return None, np.bincount(columns, minlength=len(stage.axis))
    return _changes_of_load(columns, columns + widths)


def _changes_of_load(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Return the columns, from 0, in which a block starts or stops, and the load from each of them on."""
    changes = np.unique(np.concatenate([[0], starts, stops]))
    started = np.searchsorted(np.sort(starts), changes, "right")
    stopped = np.searchsorted(np.sort(stops), changes, "right")
    return changes, started - stopped


def place_name(number: int) -> str:
    return tr("place {n}", n=number)


def between(before: Scene, after: Scene, progress: float) -> Scene:
    """Return the picture part of the way through one step. `before`'s blocks are the first of `after`'s.

    Those glide, and new blocks appear one by one, each in its own place.
    """
    old = len(before.jobs)
    shown = old + math.ceil(progress * (len(after.jobs) - old))
    eased = progress * progress * (3 - 2 * progress)  # Slow at both ends.
    columns = after.columns[:shown].copy()
    rows = after.rows[:shown].copy()
    marks = after.marks[:shown].copy()
    marks[:old][(columns[:old] != before.columns) | (rows[:old] != before.rows)] |= Mark.LIFTED
    columns[:old] += (before.columns - columns[:old]) * (1 - eased)
    rows[:old] += (before.rows - rows[:old]) * (1 - eased)
    nearer = after if eased > 0.5 else before
    return replace(
        after,
        jobs=after.jobs[:shown],
        labels=after.labels[:shown],
        widths=None if after.widths is None else after.widths[:shown],
        columns=columns,
        rows=rows,
        marks=marks,
        loads=nearer.loads,
        load_columns=nearer.load_columns,
        shades=nearer.shades,
        arrows=tuple(arrow for arrow in after.arrows if arrow in before.arrows),
    )
