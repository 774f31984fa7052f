"""Find a sheet's header, and what each column means."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from opij1di_solver.formats.lists import rule_columns
from opij1di_solver.formats.sheets.cells import looks_like_value, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet, column_letter

Meaning: TypeAlias = Literal[
    "name", "deadline", "weight", "arrival", "away", "group", "visits", "tick", "info", "ignore"
]

_WORDS: dict[Meaning, tuple[str, ...]] = {
    "deadline": (
        "deadline", "deadlines", "dead line", "due", "duedate", "d i", "di", "d j", "leaves by", "leave by",
        "done by", "finish by", "ready by", "срок", "сроки", "дедлайн",
    ),
    "weight": ("weight", "weights", "priority", "w i", "вес", "приоритет"),
    "name": (
        "name", "names", "имя", "фио", "название", "job", "jobs", "task", "tasks", "работа", "работы",
        "задача", "задачи", "id",
    ),
}  # fmt: skip
"""A heading has the first meaning that one of its words gives it. The earlier word is the better one."""

_ALONE: dict[str, Meaning] = {"d": "deadline", "w": "weight"}
_PEOPLE = (
    "candidate", "patient", "student", "pupil", "participant", "person", "people", "family", "child", "team",
    "unit", "item", "пациент", "студент", "ученик", "участник",
)  # fmt: skip
_ROWS_LOOKED_AT = 50


@dataclass(frozen=True)
class Layout:
    """The jobs begin at `sheet.rows[first_row]`, which comes just after the header if there is one."""

    first_row: int
    has_header: bool
    meanings: dict[int, Meaning]

    def column_of(self, meaning: Meaning) -> int | None:
        return next((column for column, each in self.meanings.items() if each == meaning), None)

    def columns_of(self, meaning: Meaning) -> list[int]:
        return [column for column, each in self.meanings.items() if each == meaning]

    @property
    def has_visits(self) -> bool:
        return not {"visits", "tick"}.isdisjoint(self.meanings.values())

    def heading(self, sheet: Sheet, column: int, exact: bool = False) -> str:
        cell = sheet.rows[self.first_row - 1].cells.get(column) if self.has_header else None
        if cell is None:
            return f"Column {column_letter(column)}"
        return cell if exact and isinstance(cell, str) else shown(cell)


def recognise(cell: Cell) -> tuple[Meaning, int] | None:
    """A heading's meaning and its rank, where 0 is the best.

    Below 100, the heading is just the known word.
    """
    if not isinstance(cell, str) or len(cell) > 200:
        return None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z])(?=ID)", " ", cell.replace("ᵢ", " i"))
    words = " ".join(re.findall(r"[^\W_]+", spaced.casefold()))
    if words in _ALONE:
        return _ALONE[words], 99
    for meaning, known in _WORDS.items():
        for rank, word in enumerate(known):
            if word == words or (f" {word} " in f" {words} " and word != "di"):
                return meaning, rank + (0 if word == words else 100)
    return None


def is_known_word(cell: Cell) -> bool:
    """Is it a known heading with nothing added, as "Task" is and "Task A" is not?"""
    found = recognise(cell)
    return found is not None and found[1] < 100


def find_layout(sheet: Sheet, machines: Sequence[str] | None = None) -> Layout:
    """`machines`, if they are known, help to tell visits from notes."""
    rows = sheet.rows
    header = _header(rows[:_ROWS_LOOKED_AT])
    first = header + 1 if header is not None else _first_job(rows[:_ROWS_LOOKED_AT])
    return layout_from(sheet, first, header is not None, machines)


def layout_from(
    sheet: Sheet, first_row: int, has_header: bool, machines: Sequence[str] | None = None
) -> Layout:
    """Give each column its meaning, once it is known where the jobs begin."""
    body, headings = sheet.rows[first_row:], sheet.rows[first_row - 1].cells if has_header else {}
    columns = sorted(sheet.columns)
    sample: dict[int, list[Cell]] = {column: [] for column in columns}
    for row in body[:_ROWS_LOOKED_AT]:
        for column, cell in row.cells.items():
            sample[column].append(cell)
    numeric = [
        column
        for column in columns
        if 2 * sum(map(looks_like_value, sample[column])) >= max(1, len(sample[column]))
    ]
    meanings: dict[int, Meaning] = dict.fromkeys(columns, "info")
    meanings |= _rule_meanings(headings, body, machines)
    ranked = [
        (found[1], column, found[0])
        for column, cell in headings.items()
        if meanings[column] == "info" and (found := recognise(cell))
    ]
    for _, column, meaning in sorted(ranked, key=lambda each: _preference(each, sample[each[1]])):
        if meaning not in meanings.values():
            meanings[column] = meaning
    texts = [column for column in columns if sample[column] and column not in numeric]
    if not has_header and (deadline := _unheaded_deadline(numeric, texts, sample)) is not None:
        meanings[deadline] = "deadline"
    if "name" not in meanings.values():
        free = [column for column in [*texts, *numeric] if meanings[column] == "info"]
        free = free or [column for column in texts if meanings[column] in ("group", "visits")]
        if free:
            meanings[free[0]] = "name"
    return Layout(first_row, has_header, meanings)


def _rule_meanings(
    headings: dict[int, Cell], body: list[Row], machines: Sequence[str] | None
) -> dict[int, Meaning]:
    """A "Teacher" or a "Paid: yes" column is only a note where the machines are known to be others."""
    known, meanings, ticks = rule_columns.MachineNames(machines), dict[int, Any](), []
    for column, heading in headings.items():
        cells = [row.cells[column] for row in body[: 20 * _ROWS_LOOKED_AT] if column in row.cells]
        word, rule = recognise(heading), rule_columns.rule_meant_by(heading)
        if shown(heading) in known and rule_columns.is_tick_column(cells[:1]):
            ticks.append(column)
        elif (
            rule_columns.is_tick_column(cells)
            and not rule
            and not (word and all(map(looks_like_value, cells)))
        ):
            ticks += [column] * (machines is None)
        elif rule and cells and rule not in meanings.values() and not (word and word[0] == "deadline"):
            named = (
                machines is None
                or rule_columns.is_plural(shown(heading))
                or re.split("[,;]", shown(cells[0]))[0] in known
                or shown(cells[0]) in known
            )
            if rule != "visits" or named:
                meanings[column] = rule
    ticked = sum(any(column in row.cells for row in body[: 20 * _ROWS_LOOKED_AT]) for column in ticks)
    if "visits" not in meanings.values() and ticked >= (2 if machines is None else 1):
        meanings |= dict.fromkeys(ticks, "tick")
    return meanings


def _preference(heading: tuple[int, int, Meaning], cells: list[Cell]) -> tuple[bool, bool, int, int]:
    """Of "Due date" and "Due time" the time wins, and of "ID" and "Patient name" the name."""
    rank, column, meaning = heading
    dated = meaning == "deadline" and any(re.match(r"\d+[-/.]\d+[-/.]\d", shown(cell)) for cell in cells)
    only_id = meaning == "name" and rank % 100 == _WORDS["name"].index("id")
    return not cells or dated, only_id, rank, column


def _unheaded_deadline(numeric: list[int], texts: list[int], sample: dict[int, list[Cell]]) -> int | None:
    """A column of times, else the first column of numbers after the names."""
    times = [column for column in numeric if any(":" in shown(cell) for cell in sample[column])]
    after_names = [column for column in numeric if column > (texts or numeric)[0]]
    return next(iter(times or after_names or numeric[::-1]), None)


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _header(rows: list[Row]) -> int | None:
    """The row with most known words. With one known word or none, it must also look like a header."""
    if _heads_a_list_of_names(rows):
        return 0
    best: tuple[tuple[int, bool, bool], int] | None = None
    after_data = after_full_row = False
    for index, row in enumerate(rows):
        cells, below = list(row.cells.values()), rows[index + 1 :]
        full = len(cells) >= _usual_width(below)
        found = [each for each in map(recognise, cells) if each]
        count, exact = len({meaning for meaning, _ in found}), any(rank < 99 for _, rank in found)
        if any(map(looks_like_value, cells)) and not (count > 1 and exact):
            after_data |= full
            continue
        named_deadline = any(meaning == "deadline" for meaning, _ in found)
        titled = (bool(found) and not _one_of_a_series(row, below)) or any(map(_names_people, cells))
        titled |= len(cells) > 1 and any(rule_columns.is_rule_word(cell) for cell in cells)
        over_values = len(cells) > 1 and any(
            looks_like_value(cell) for each in below for cell in each.cells.values()
        )
        if after_data:
            plausible = count > 1 and exact and named_deadline
        else:
            first_of_its_kind = full and not after_full_row and (titled or over_values)
            plausible = (
                count > 1
                or (exact and (full or named_deadline))
                or first_of_its_kind
                or (named_deadline and len(cells) > 1)
            )
        if plausible and (best is None or (count, full, exact) > best[0]):
            best = (count, full, exact), index
        after_full_row |= full
    return None if best is None else best[1]


def _one_of_a_series(row: Row, below: list[Row]) -> bool:
    """Is its known word part of a job's name, as in "Job 1", or in "Task A" above "Task B"?"""
    following = below[0].cells if below else {}
    return any(
        found and (shown(cell)[-1].isdigit() or found == recognise(following.get(column, "")))
        for column, cell in row.cells.items()
        for found in [recognise(cell)]
    )


def _names_people(cell: Cell) -> bool:
    return shown(cell).casefold().removesuffix("s") in _PEOPLE


def _heads_a_list_of_names(rows: list[Row]) -> bool:
    """A lone column begins with a word for whom it lists, or with the only entry that has no digit."""
    if len(rows) < 2 or any(len(row.cells) > 1 for row in rows):
        return False
    first, *rest = (shown(*row.cells.values()) for row in rows)
    if any(map(looks_like_value, (first, *rest))) or (
        any(map(recognise, rest)) and not re.search(r"\d", rest[0])
    ):
        return False
    return _names_people(first) or (
        not re.search(r"\d", first) and all(re.search(r"\d", name) for name in rest)
    )


def _first_job(rows: list[Row]) -> int:
    """With no header, a title is a line or two of text with an empty row below."""
    for index, row in enumerate(rows[:-1][:3]):
        if len(row.cells) > 1 or any(map(looks_like_value, row.cells.values())):
            break
        if rows[index + 1].number > row.number + 1 and any(
            map(looks_like_value, rows[index + 1].cells.values())
        ):
            return index + 1
    return 0
