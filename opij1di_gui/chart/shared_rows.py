"""What sharing adds to a plan's scene: blocks on the rows of what a visit needs, and crowds."""

from dataclasses import replace

import numpy as np

from opij1di_gui.chart.scene import Crowd, Mark, Scene, loads_of
from opij1di_solver.analysis.holdings import Hold, Holdings
from opij1di_solver.values import Ints

_MARKS_OF_A_CROWD = Mark.OVERDUE | Mark.CHANGED


def with_shared_rows(scene: Scene, holdings: Holdings) -> Scene:
    """Return a scene whose blocks are a timetable's visits, with what those hold besides their rooms."""
    if not holdings.shared:
        return scene
    scene = _with_load_of_rooms(scene, holdings)
    if scene.stage.by_job:
        return scene
    timetable = holdings.timetable
    block_of = np.zeros(timetable.planned.shape, np.int64)
    block_of[timetable.planned] = np.arange(len(timetable.job))

    def blocks_of(hold: Hold) -> list[int]:
        return [int(block_of[visit.job, visit.machine]) for visit in hold.visits]

    crowds = []
    for host in holdings.shared:
        for spell in holdings.spells(host) if holdings.places(host) > 1 else ():
            marks = np.bitwise_or.reduce(scene.marks[[at for hold in spell.holds for at in blocks_of(hold)]])
            start, stop = scene.stage.columns_of(spell.first, spell.last)
            crowds.append(Crowd(host, start, stop, len(spell.holds), int(marks) & _MARKS_OF_A_CROWD))
    elsewhere = [
        (host, hold)
        for host, holds in holdings.shared.items()
        for hold in holds
        if hold.visits[0].room != host
    ]
    sources = np.array([blocks_of(hold)[0] for _, hold in elsewhere], np.int64)
    scene = _with_echoes(scene, elsewhere, sources)
    scene.marks[np.isin(scene.rows, [crowd.row for crowd in crowds])] |= Mark.CROWDED
    return replace(scene, crowds=tuple(crowds))


def _with_echoes(scene: Scene, holds: list[tuple[int, Hold]], sources: Ints) -> Scene:
    """Add a block for each of these hosts and holds. `sources` has the block of each hold's first visit."""
    own = np.arange(len(scene.jobs))
    is_stay = np.array([hold.is_stay for _, hold in holds], bool)
    spans = [scene.stage.columns_of(hold.first, hold.last) for _, hold in holds]
    widths = np.array([stop - start for start, stop in spans], np.int64)
    every = np.concatenate([own, sources])
    return replace(
        scene,
        jobs=scene.jobs[every],
        labels=scene.labels[every],
        columns=scene.columns[every],
        rows=np.concatenate([scene.rows, [host for host, _ in holds]]),
        marks=np.concatenate([scene.marks, np.where(is_stay, Mark.STAY, scene.marks[sources])]),
        widths=np.concatenate([scene.widths_of(own), widths]),
        sources=every,
    )


def _with_load_of_rooms(scene: Scene, holdings: Holdings) -> Scene:
    """Count a room as busy once, however many sit in it, and also while a meeting elsewhere needs it."""
    timetable = holdings.timetable
    rooms = [host for host in holdings.shared if host not in holdings.resources]
    spells = [spell for room in rooms for spell in holdings.spells(room)]
    alone = ~np.isin(timetable.room, rooms)
    firsts = np.array([*timetable.first[alone], *(spell.first for spell in spells)], np.int64)
    lasts = np.array([*timetable.last[alone], *(spell.last for spell in spells)], np.int64)
    widths = lasts - firsts + 1 if scene.stage.has_lengths else None
    load_columns, loads = loads_of(scene.stage, scene.stage.axis.columns(firsts), widths)
    return replace(scene, loads=loads, load_columns=load_columns)
