"""Tables: their columns' widths, and their rows cut into pieces that fit."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from opij1di_gui.export.layout.blocks import PAD, Block, Entry, Row, Ruler, capped, height_of

_TEXTS_MEASURED = 6
_ROOM_BESIDE_TEXT = 2.3 * PAD
"""A little more than the padding, so that rounding makes nothing wrap."""
_BANNER_TO_TEXT = 1.1


@dataclass(frozen=True)
class Table:
    """The `banner` stands out above the rows, and says what holds for all of them, such as their date.

    The `footer` comes under them. A row with a single entry is as wide as the table.
    """

    title: str
    subtitle: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    banner: str = ""
    footer: str = ""


def wanted_widths(table: Table, size: float, ruler: Ruler) -> list[float]:
    """What each column needs so that only headings wrap. The texts with most letters are measured."""
    rows = [row for row in table.rows if len(row) == len(table.headings)]
    widths = []
    for column, heading in enumerate(table.headings):
        texts = {(row[column].text, row[column].is_bold) for row in rows}
        longest = heapq.nlargest(_TEXTS_MEASURED, texts, key=lambda each: (len(each[0]), each))
        longest += [(word, True) for word in heading.split()]
        widest = max((ruler.width(capped(text), size, bold) for text, bold in longest), default=size)
        widths.append(widest + _ROOM_BESIDE_TEXT)
    return widths


def shared_out(wanted: Sequence[float], total: float) -> list[float]:
    """Spare room goes to the columns after the first. If there is too little, the widest give way."""
    first, *others = wanted
    if sum(wanted) <= total:
        return [first, *((total - first) * each / sum(others) for each in others)] if others else [total]
    widths = list(wanted)
    left = total
    narrowest_first = sorted(range(len(wanted)), key=wanted.__getitem__)
    for done, column in enumerate(narrowest_first):
        widths[column] = min(wanted[column], left / (len(wanted) - done))
        left -= widths[column]
    return widths


def table_head(table: Table, widths: Sequence[float], size: float, ruler: Ruler) -> list[Block]:
    """What is repeated above each piece of its rows."""
    banner = ruler.spaced(capped(table.banner), _BANNER_TO_TEXT * size, sum(widths), bold=True)
    return [*banner, *ruler.heading_row(table.headings, widths, size)]


def pieces(rows: Sequence[Row], room: float) -> list[list[Row]]:
    """As few as fit into so much height each, and evened out, so that the last is no stray row."""
    full = _filled(rows, room)
    if len(full) == 1:
        return full
    share = height_of(rows) / len(full) + max(row.height for row in rows)
    even = _filled(rows, min(room, share))
    return even if len(even) == len(full) else full


def _filled(rows: Sequence[Row], room: float) -> list[list[Row]]:
    found: list[list[Row]] = [[]]
    left = room
    for row in rows:
        if row.height > left and found[-1]:
            found.append([])
            left = room
        found[-1].append(row)
        left -= row.height
    return found
