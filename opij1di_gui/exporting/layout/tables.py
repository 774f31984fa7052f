"""Tables: their columns' widths, and their rows cut into pieces that fit."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from opij1di_gui.exporting.layout.blocks import PAD, Block, TableEntry, TextRuler, capped, height_of

ROOM_BESIDE_TEXT = 2.3 * PAD
"""A little more than the padding, so that rounding makes nothing wrap."""
_BANNER_TO_TEXT = 1.1
_MOST_SQUEEZED = 1.15
_WORD = re.compile(r"[^\s-]+-?")


@dataclass(frozen=True)
class PageTable:
    """A titled table. The `banner` stands out above the rows, with what holds for all, such as their date.

    The `footer` comes under the rows. A row with a single entry is as wide as the table.
    """

    title: str
    subtitle: str
    headings: Sequence[str]
    rows: Sequence[Sequence[TableEntry]]
    banner: str = ""
    footer: str = ""


class ColumnWidths(NamedTuple):
    """Each column's width: `wanted` so that only headings wrap, and the `least` that breaks no word."""

    wanted: list[float]
    least: list[float]

    @classmethod
    def of(cls, table: PageTable, size: float, ruler: TextRuler) -> "ColumnWidths":
        def widest(texts: Iterable[tuple[str, bool]]) -> float:
            return max((ruler.width(text, size, bold) for text, bold in texts), default=0) + ROOM_BESIDE_TEXT

        rows = [row for row in table.rows if len(row) == len(table.headings)]
        found = cls([], [])
        for column, heading in enumerate(table.headings):
            texts = {(capped(row[column].text), row[column].is_bold) for row in rows}
            texts.update((word, True) for word in heading.split())
            found.wanted.append(widest(texts))
            found.least.append(widest((word, bold) for text, bold in texts for word in _WORD.findall(text)))
        return found

    def suit(self, total: float) -> bool:
        """Would at most a few of the longest texts wrap, and only between words?"""
        return sum(self.wanted) <= _MOST_SQUEEZED * total and sum(self.least) <= total

    def shared_out(self, total: float) -> list[float]:
        """Share out `total`. Spare room goes to all columns but the first; if short, the widest yield."""
        first, *others = self.wanted
        if sum(self.wanted) <= total:
            return [first, *((total - first) * each / sum(others) for each in others)] if others else [total]
        if sum(self.least) > total:
            return _levelled(self.least, total)
        wishes = [wanted - least for wanted, least in zip(self.wanted, self.least, strict=True)]
        extras = _levelled(wishes, total - sum(self.least))
        return [least + extra for least, extra in zip(self.least, extras, strict=True)]


def _levelled(wishes: Sequence[float], total: float) -> list[float]:
    """Share `total` out: the smallest wishes are met, and the others get equal shares of the rest."""
    shares = list(wishes)
    left = total
    for done, column in enumerate(sorted(range(len(wishes)), key=wishes.__getitem__)):
        shares[column] = min(wishes[column], left / (len(wishes) - done))
        left -= shares[column]
    return shares


def table_head(table: PageTable, widths: Sequence[float], size: float, ruler: TextRuler) -> list[Block]:
    """Return the banner and the headings, which are repeated above each piece of a table's rows."""
    banner = ruler.spaced(capped(table.banner), _BANNER_TO_TEXT * size, sum(widths), bold=True)
    return [*banner, *ruler.heading_row(table.headings, widths, size)]


def pieces(rows: Sequence[Block], room: float) -> list[list[Block]]:
    """Cut rows into the fewest pieces no taller than `room`, evened out so that the last is no stray row."""
    full = _filled(rows, room)
    if len(full) == 1:
        return full
    share = height_of(rows) / len(full) + max(row.height for row in rows)
    even = _filled(rows, min(room, share))
    return even if len(even) == len(full) else full


def _filled(rows: Sequence[Block], room: float) -> list[list[Block]]:
    found: list[list[Block]] = [[]]
    left = room
    for row in rows:
        if row.height > left and found[-1]:
            found.append([])
            left = room
        found[-1].append(row)
        left -= row.height
    return found
