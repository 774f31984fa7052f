"""Warnings of characters that no installed font has, and that would be printed as boxes."""

import unicodedata
from collections.abc import Iterable, Iterator

from PySide6.QtGui import QTextLayout

from opij1di_gui.exporting.paper import points
from opij1di_solver import Instance
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_MISSING_GLYPH = 0
_MOST_NAMED = 3
_NEVER_DRAWN = ("Cc", "Cf", "Zl", "Zp", "Zs")
"""Unicode's categories of controls, marks of formatting and spaces."""


def missing_glyphs(instance: Instance, choices: Handouts | None = None) -> str:
    """Return a warning about a plan's texts, or "". With `choices`, the notes and the message count too."""
    notes: Iterable[str] = ()
    if choices:
        notes = (*choices.notes.lists, *choices.notes.slips) if choices.notes else instance.jobs.info_keys
    message = choices.message if choices else ""
    return missing_glyphs_in([*_texts(instance, notes), message])


def missing_glyphs_in(printed: Iterable[str]) -> str:
    """Return a warning that names the texts that no font can draw in full, or ""."""
    texts = [text for text in dict.fromkeys(printed) if not text.isascii()]
    missing = {letter for letter in set().union(*texts) if not _can_be_drawn(letter)}
    affected = [text for text in texts if not missing.isdisjoint(text)]
    if not affected:
        return ""
    names = phrases.listed([phrases.short(text) for text in affected], most=_MOST_NAMED)
    return tr(
        "No installed font has all the letters of {names}, so boxes are printed. "
        "Install a font for that script, such as Noto Sans.",
        names=names,
    )


def _texts(instance: Instance, notes: Iterable[str]) -> Iterator[str]:
    yield from instance.jobs.names
    yield from instance.compiled.groups
    for machine in instance.machines:
        yield from (machine.name, *machine.info.values())
        for room in machine.rooms:
            yield from (room.name, *room.info.values())
    yield from (instance.title or "", *instance.info.keys(), *instance.info.values())
    yield from (instance.words.jobs_heading, instance.words.machines_heading)
    for key in notes:
        yield key
        yield from (info.get(key, "") for info in instance.jobs.infos)


def _can_be_drawn(letter: str) -> bool:
    """Has any font this character? Laying it out is what makes Qt look through all the fonts."""
    if letter.isascii() or unicodedata.category(letter) in _NEVER_DRAWN:
        return True
    layout = QTextLayout(letter, points(10))
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return all(_MISSING_GLYPH not in run.glyphIndexes() for run in layout.glyphRuns())
