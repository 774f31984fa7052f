"""The picture of a finished plan."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

import numpy as np

from opij1di_gui.chart.scene import Gap, Lengths, Mark, Scene, Shade, Stage, WalkArrow, WaveBand
from opij1di_gui.chart.shared_rows import with_shared_rows
from opij1di_gui.chart.trouble import trouble_of
from opij1di_solver import Conflict, Instance, Result
from opij1di_solver.analysis.axis import SlotAxis
from opij1di_solver.analysis.changes import News
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.loads import Loads
from opij1di_solver.analysis.palette import colouring
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.walks import legs
from opij1di_solver.analysis.waves import Wave, WaveSeat, placed_waves, seats_of, wave_name
from opij1di_solver.compiled.features import Feature
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.text import phrases
from opij1di_solver.text.language import number, tr
from opij1di_solver.values import Ints, consecutive_runs

_MOST_OVERLOADS_SHOWN = 30
_MOST_VISITS_IN_UNFOLDED_DAYS = 150
"""Days that hold no more than this, one after another, are shown whole."""


def plan_scene(
    result: Result,
    ids: Ints | None = None,
    by_job: bool = False,
    margin: int = 0,
    covering: SlotAxis | None = None,
) -> Scene:
    """Return a plan's scene, with a row for each room and each resource, or `by_job` for each job.

    The axis leaves `margin` usual visits unfolded around the slots in use, or else all that `covering` does.
    `ids` keep the jobs' own colours, where they have any.
    """
    instance = result.instance
    timetable = result.timetable
    widths = timetable.last - timetable.first + 1 if Feature.LENGTH in instance.features else None
    lengths = Lengths() if widths is None else Lengths.of(widths)
    holdings = Holdings(timetable)
    axis = _axis(holdings, lengths.usual, margin, covering)
    colours = colouring(instance, ids)
    is_real = instance.scale.has_times
    gaps = _absences(timetable, axis) if by_job else _closures(holdings, axis)
    overloads = [each for each in result.conflicts if each.kind == "overload"]
    waves = placed_waves(timetable)
    stage = Stage(
        instance,
        axis,
        colours.numbers,
        instance.deadlines,
        by_job,
        gaps=tuple(gaps),
        lengths=lengths,
        waves=tuple(_wave_bands(instance, waves, axis)),
        seats=seats_of(waves),
        resources=holdings.names[holdings.resources.start :],
        places={} if by_job else _rows_for_several(holdings),
        palette=colours.palette,
        colour_key=(f"{colours.heading}:", *colours.key) if colours.key else (),
        is_real=is_real,
        row_loads=tuple(Loads(timetable).of_hosts) if is_real and not by_job else (),
        has_captions=bool(overloads) or not is_real,
    )
    scene = replace(
        Scene.of(stage, timetable.job, timetable.first, timetable.room, widths),
        marks=_marks(timetable, stage.seats),
        trouble=trouble_of(result),
        shades=tuple(_shade(timetable, each, stage) for each in overloads[:_MOST_OVERLOADS_SHOWN]),
        pauses=() if by_job else tuple(_pauses(holdings, axis)),
        walks=tuple(_walks(timetable, stage)),
    )
    return with_shared_rows(scene, holdings)


def _axis(holdings: Holdings, usual_length: int, margin: int, covering: SlotAxis | None) -> SlotAxis:
    """Return a plan's axis. A fold is a usual visit wide, and so is the least shown before a deadline."""
    timetable = holdings.timetable
    instance = timetable.instance
    deadlines = instance.deadlines[instance.deadlines != NO_DEADLINE]
    # An empty plan shows as many slots as its first job will need.
    beginning = np.array([1 if len(timetable.job) else len(instance.machines)])
    nights = instance.scale.nights()
    # A pause is in sight, and so is all of a stay, even if nothing else happens then.
    spans = [(run[0], run[-1]) for runs in holdings.pauses.values() for run in runs]
    spans += [hold[:2] for holds in holdings.shared.values() for hold in holds if hold.is_stay]
    if Feature.LENGTH not in instance.features and covering is None and not nights and not spans:
        return SlotAxis.around(np.concatenate([timetable.first, deadlines, beginning]), margin)
    firsts = [timetable.first, deadlines - usual_length + 1, beginning]
    lasts = [timetable.last, deadlines, beginning]
    if spans:
        firsts.append(np.array(spans)[:, 0])
        lasts.append(np.array(spans)[:, 1])
    if nights:
        # Every day is there to drag a visit to, even if nobody comes on it.
        is_whole = nights[-1] <= _MOST_VISITS_IN_UNFOLDED_DAYS * usual_length
        day_firsts = np.array([band.first for band in instance.scale.days])
        firsts += [day_firsts, np.array(nights)]
        lasts += [np.array(nights) if is_whole else day_firsts, np.array(nights)]
    if covering is not None:
        firsts.append(covering.firsts)
        lasts.append(covering.lasts)
        margin = 0
    axis = SlotAxis.over(np.concatenate(firsts), np.concatenate(lasts), margin * usual_length, usual_length)
    if nights:  # A margin there would be headed as having no place, with nobody in it.
        axis = replace(axis, lasts=axis.lasts.clip(max=timetable.last.max(initial=nights[-1])))
    return axis


def _wave_bands(instance: Instance, waves: list[Wave], axis: SlotAxis) -> Iterator[WaveBand]:
    """Yield a band for each wave, shared by all the circuits that begin together."""
    free_from: list[int] = []
    for (count, _), run in groupby(waves, key=lambda wave: (wave.number, wave.first)):
        together = list(run)
        start = axis.column(together[0].first)
        stop = axis.column(max(wave.last for wave in together)) + 1
        lane = next((at for at, column in enumerate(free_from) if column <= start), len(free_from))
        free_from[lane : lane + 1] = [stop]
        texts = [wave_name(instance, together[0])] if len(together) == 1 else []
        texts.append(tr("Wave {n}", n=count))
        yield WaveBand(start, stop, count, frozenset(wave.copy for wave in together), tuple(texts), lane)


def _marks(timetable: Timetable, seats: Mapping[int, WaveSeat]) -> Ints:
    instance = timetable.instance
    marks = np.where(timetable.last > instance.deadlines[timetable.job], Mark.OVERDUE, 0)
    if Feature.PINS in instance.features:
        pinned = np.zeros_like(timetable.planned)
        for job, machine in (*instance.compiled.pins, *instance.compiled.pinned_copies):
            pinned[job, machine] = True
        marks[pinned[timetable.planned]] |= Mark.PINNED
    if seats:
        starting_machines = np.full(len(instance.jobs), -1)
        starting_machines[list(seats)] = [seat.machine for seat in seats.values()]
        marks[timetable.machine == starting_machines[timetable.job]] |= Mark.START
    marks[News(timetable).visits] |= Mark.CHANGED
    return marks


def _shade(timetable: Timetable, overload: Conflict, stage: Stage) -> Shade:
    scale = timetable.instance.scale
    needed = number(overload.needed)
    available = number(overload.available)
    if Feature.LENGTH in timetable.instance.features:
        needed = scale.amount(scale.total_amount(overload.needed))
        available = number(scale.total_amount(overload.available))
    label = tr(
        "{what}: {needed} needed, {available} available",
        what=phrases.short(overload.machine or overload.resource or tr("Overload")),
        needed=needed,
        available=available,
    )
    rows = None
    if overload.machine and not stage.by_job:
        rows = timetable.rooms.of_machine(timetable.instance.machine_names.index(overload.machine))
    elif overload.resource and not stage.by_job:
        row = len(stage.rooms.names) + stage.resources.index(overload.resource)
        rows = range(row, row + 1)
    return stage.shade(overload.first_slot, overload.last_slot, "warning", label, rows)


def _rows_for_several(holdings: Holdings) -> dict[int, int]:
    return {host: holdings.places(host) for host in holdings.shared if holdings.places(host) > 1}


def _closures(holdings: Holdings, axis: SlotAxis) -> Iterator[Gap]:
    for host in range(len(holdings.names)):
        yield from _gaps(axis, host, holdings.closed(host), tr("closed"))


def _pauses(holdings: Holdings, axis: SlotAxis) -> Iterator[Gap]:
    for room, runs in holdings.pauses.items():
        for run in runs:
            yield Gap(room, axis.column(run[0]), axis.column(run[-1]) + 1, tr("pause"))


def _walks(timetable: Timetable, stage: Stage) -> Iterator[WalkArrow]:
    """Yield each walk: in the rows of jobs as long as it takes, and among machines from block to block."""
    instance = timetable.instance
    for route in timetable.by_party().values() if instance.compiled.walk.between else ():
        for leg in legs(instance, route):
            before, after = leg.before, leg.after
            start = stage.axis.column(before.last) + 1
            stop = stage.axis.column(before.last + leg.slots + 1 if stage.by_job else after.first)
            rows = (after.job, after.job) if stage.by_job else (before.room, after.room)
            yield WalkArrow((before.job, after.job), start, stop, *rows, leg.phrase(instance))


def _absences(timetable: Timetable, axis: SlotAxis) -> Iterator[Gap]:
    compiled = timetable.instance.compiled
    for job, arrival in compiled.arrivals.items():
        yield Gap(job, 0, axis.column(arrival), "")
    for job, away in compiled.away.items():
        yield from _gaps(axis, job, away, tr("away"))
    for job in compiled.absent:
        yield Gap(job, axis.column(compiled.now), len(axis), tr("absent"))


def _gaps(axis: SlotAxis, row: int, slots: Iterable[int], word: str) -> Iterator[Gap]:
    for run in consecutive_runs(axis.unfolded_columns(slots)):
        yield Gap(row, int(run[0]), int(run[-1]) + 1, word)
