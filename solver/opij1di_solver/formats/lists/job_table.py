"""The one reader of tables: from a sheet and its layout to jobs."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from opij1di_solver.formats.lists import rule_columns
from opij1di_solver.formats.lists.columns import Layout, is_known_word, recognise
from opij1di_solver.formats.lists.faults import Faults
from opij1di_solver.formats.outputs.csv_writer import OPERATION_COLUMNS
from opij1di_solver.formats.reading import job_names
from opij1di_solver.formats.sheets.cells import as_deadline, as_exact_text, as_text, as_weight, shown
from opij1di_solver.formats.sheets.sheet import Cell, Row, Sheet, column_letter
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.time.clock import Clock
from opij1di_solver.model.time.parsing import parse_time
from opij1di_solver.model.values import made_unique
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import counted, listed, quoted

_TOTALS = ("total", "sum", "итого", "всего")
_RULES = ("arrival", "away", "group", "visits")


class Table(NamedTuple):
    """`rows` has each job's row. `machines` are those that the visits name, if there are visits."""

    jobs: JobList
    rows: list[Row]
    title: str | None
    machines: list[str]


def read_jobs(
    sheet: Sheet,
    layout: Layout,
    clock: Clock | None,
    notes: list[str],
    *,
    machines: Sequence[str] | None = None,
    saved_plan: bool = False,
    names_suffice: bool = False,
) -> Table:
    """The deadline column may be missing if `names_suffice`, if the day ends, or if there are visits.

    Visits must be among `machines`, if those are given. In a `saved_plan`, one that Opij1di wrote, text is
    taken exactly as it stands. Info, blank deadlines and slot numbers are how such a plan is written
    down, so they get no note.
    """
    _check_headings(sheet, layout, names_suffice or layout.has_visits or bool(clock and clock.end))
    reader = _Reader(sheet, layout, clock, saved_plan, machines)
    reader.merge_requests()
    reader.faults.raise_any()
    reader.remark()
    notes += reader.notes
    fields = reader.fields
    infos = [
        dict(zip(reader.infos, texts, strict=True)) for texts in zip(*reader.infos.values(), strict=True)
    ]
    fields["visits"] = [keys and [reader.machines.name(key) for key in keys] for keys in fields["visits"]]
    ruled = [rule for rule in _RULES if any(fields[rule])]
    rules = [dict(zip(ruled, own, strict=True)) for own in zip(*map(fields.get, ruled), strict=True)]
    jobs = JobList.from_values(
        job_names(fields["name"], notes), fields["deadline"], fields["weight"], infos or None, rules or None
    )
    return Table(jobs, reader.rows, reader.title, reader.machines.names if layout.has_visits else [])


class _Reader:
    """`fields` and `infos` are columns, with a value for each of `rows`."""

    def __init__(
        self,
        sheet: Sheet,
        layout: Layout,
        clock: Clock | None,
        saved_plan: bool,
        machines: Sequence[str] | None,
    ) -> None:
        self._sheet, self._layout, self._clock, self._saved_plan = sheet, layout, clock, saved_plan
        self.faults, self.machines = Faults(sheet, layout), rule_columns.MachineNames(machines)
        self.notes: list[str] = []
        self.title: str | None = None
        self.rows = self._job_rows()
        text = as_exact_text if saved_plan else as_text
        readers: dict[Any, Callable[[Cell], Any]] = {
            "name": text,
            "deadline": self._deadline,
            "weight": as_weight,
            "arrival": lambda cell: rule_columns.as_moment(cell, clock is not None, saved_plan),
            "away": lambda cell: rule_columns.as_periods(cell, saved_plan),
            "group": text,
        }
        self.fields: dict[str, list[Any]] = {
            meaning: self.faults.column(self.rows, layout.column_of(meaning), read)
            for meaning, read in readers.items()
        }
        self.fields["visits"] = self._visits()
        used = {column for row in self.rows for column in row.cells}
        info_at = [column for column in layout.columns_of("info") if column in used]
        keys = made_unique(layout.heading(sheet, column, exact=saved_plan) for column in info_at)
        self.infos = {
            key: self.faults.column(self.rows, column, text)
            for key, column in zip(keys, info_at, strict=True)
        }

    def merge_requests(self) -> None:
        """In a sign-up list, the rows that have one name are one job. A row with no tick is no job."""
        if not self._layout.has_visits:
            return
        self._note(self._where("visits", lambda keys: keys == []), "nothing is ticked, so left out")
        first_of: dict[object, int] = {}
        for index, (name, visits) in enumerate(zip(self.fields["name"], self.fields["visits"], strict=True)):
            if visits != []:
                signs_up = name and visits and self._layout.column_of("visits") is not None
                if (
                    first := first_of.setdefault(rule_columns.name_key(name) if signs_up else index, index)
                ) != index:
                    self._merge(first, index)
        kept = list(first_of.values())
        self.rows = [self.rows[index] for index in kept]
        for column in (*self.fields.values(), *self.infos.values()):
            column[:] = [column[index] for index in kept]

    def remark(self) -> None:
        """Note whatever was not taken exactly as written."""
        layout, clock, ordinary = self._layout, self._clock, not self._saved_plan
        name_at, dated = layout.column_of("name"), layout.column_of("deadline") is not None
        if name_at is not None:
            heading = layout.heading(self._sheet, name_at)
            if not dated and not layout.has_header:
                self._note(self.rows[:1], "taken as a job, not as a header")
            elif not dated and not layout.has_visits and not is_known_word(heading):
                self._note(
                    [self._sheet.rows[layout.first_row - 1]],
                    f"{quoted(heading)} is taken as a header, not as a job",
                )
            self._note(
                self._where("name", lambda name: name is None),
                "the name is blank, so the job is named by its position",
            )
        if ordinary:
            self._note(
                self._where("name", lambda name: name and _says_total(name)),
                "taken as a job, but looks like a total",
            )
            if dated:
                outcome = "the end of the day counts" if clock and clock.end else "the job has none"
                self._note(
                    self._where("deadline", lambda due: due is None), f"the deadline is blank, so {outcome}"
                )
            if layout.has_visits:
                self._note(
                    self._where("visits", lambda keys: keys is None),
                    "the visits are blank, so the job visits every machine",
                )
            for field in ("deadline", "arrival") if clock else ():
                self._note(
                    self._where(field, lambda given: isinstance(given, int)),
                    f"the {field} is a number, and was read as a slot",
                )
            if (group_at := layout.column_of("group")) is not None:
                self.notes.append(
                    f"jobs with the same {quoted(layout.heading(self._sheet, group_at))} never share a slot"
                )
        if clock:
            early = self._where(
                "deadline", lambda due: isinstance(due, str) and (parse_time(due) or 0) < clock.begins(1)
            )
            self._note(early, "the deadline is before the start; a time on the next day is written 01:00+1")
        # A saved plan always has a weight column. If it is gone, it may be among the info under another name.
        if self.infos and (ordinary or layout.column_of("weight") is None):
            keys = listed([quoted(key) for key in self.infos], most=30)
            self.notes.append(
                f"kept as info, with no effect on the plan: {counted(len(self.infos), 'column')}, {keys}"
            )

    def _job_rows(self) -> list[Row]:
        layout = self._layout
        name_at, deadline_at = layout.column_of("name"), layout.column_of("deadline")
        above, body = (
            self._sheet.rows[: layout.first_row - layout.has_header],
            self._sheet.rows[layout.first_row :],
        )
        if above and len(above[0].cells) == 1:
            self.title, above = shown(*above[0].cells.values()), above[1:]
        self._note(above, "above the table, and left out")
        self._note(
            [row for row in body if name_at not in row.cells and deadline_at not in row.cells],
            "no name and no deadline, so left out",
        )
        rows = [row for row in body if name_at in row.cells or deadline_at in row.cells]
        if not self._saved_plan and _ends_in_total(rows, name_at):
            self._note([rows.pop()], "the total of the rows above, so left out")
        return rows

    def _deadline(self, cell: Cell) -> int | str:
        due = as_deadline(cell, self._clock is not None)
        return cell if self._saved_plan and isinstance(cell, str) and parse_time(cell) is not None else due

    def _visits(self) -> list[Any]:
        """Each row's machines. With one request to a row, a comma is part of a name: "Smith, Ann"."""
        layout, names = self._layout, [name for name in self.fields["name"] if name]
        if (column := layout.column_of("visits")) is not None:
            several = rule_columns.is_plural(layout.heading(self._sheet, column)) or len(set(names)) == len(
                names
            )
            return self.faults.column(
                self.rows,
                column,
                lambda cell: list(dict.fromkeys(self.machines.keys_in(cell, several))) or None,
            )
        ticked = {
            self.machines.key(layout.heading(self._sheet, column)): self.faults.column(
                self.rows, column, rule_columns.as_tick
            )
            for column in layout.columns_of("tick")
        }
        return [
            [key for key, ticks in ticked.items() if ticks[index]] if ticked else None
            for index in range(len(self.rows))
        ]

    def _merge(self, first: int, other: int) -> None:
        visits, row = self.fields["visits"], self.rows[other]
        if self.fields["name"][other] != self.fields["name"][first]:
            self._note([row], f"taken as {quoted(self.fields['name'][first])}, spelt differently")
        if set(visits[first]) & set(visits[other]):
            self._note([row], "repeats a request, which counts once")
        visits[first] = list(dict.fromkeys(visits[first] + visits[other]))
        for meaning in ("deadline", "weight", "arrival", "away", "group"):
            column = self.fields[meaning]
            if column[first] is None:
                column[first] = column[other]
            elif column[other] not in (None, column[first]):
                self.faults.add(
                    row.number,
                    self._layout.column_of(meaning) or 0,
                    InputError(f"this differs from row {self.rows[first].number}, which is the same job"),
                )
        for texts in self.infos.values():
            texts[first] = (
                "; ".join(dict.fromkeys(filter(None, [*(texts[first] or "").split("; "), texts[other]])))
                or None
            )

    def _where(self, field: str, holds: Callable[[Any], object]) -> list[Row]:
        return [row for row, value in zip(self.rows, self.fields[field], strict=True) if holds(value)]

    def _note(self, rows: list[Row], remark: str) -> None:
        if rows:
            self.notes.append(
                f"{'rows' if len(rows) > 1 else 'row'} {listed([str(row.number) for row in rows])}: {remark}"
            )


def _says_total(name: Cell) -> bool:
    return shown(name).casefold().rstrip(":") in _TOTALS


def _ends_in_total(rows: list[Row], name_at: int | None) -> bool:
    """Is the last row called a total, and is one of its numbers the sum of its column?"""
    if len(rows) < 3 or name_at is None or not _says_total(rows[-1].cells.get(name_at, "")):
        return False
    for column in rows[-1].cells:
        with contextlib.suppress(InputError):
            *parts, last = (as_weight(row.cells[column]) for row in rows if column in row.cells)
            if sum(parts) == last:
                return True
    return False


def _check_headings(sheet: Sheet, layout: Layout, names_suffice: bool) -> None:
    headings = [layout.heading(sheet, column) for column in layout.meanings]
    if tuple(headings[: len(OPERATION_COLUMNS)]) == OPERATION_COLUMNS and "late" in headings:
        raise InputError(
            "this is an exported schedule, with a row for each operation; open the plan's .json or .xlsx file"
        )
    deadline_at = layout.column_of("deadline")
    if deadline_at is None and not names_suffice:
        raise InputError(
            f"no column holds deadlines (found: {listed([quoted(each) for each in headings], most=12)}); "
            'head one of them "deadline", or give the day an end'
        )
    if deadline_at is not None and recognise(heading := layout.heading(sheet, deadline_at)):
        twins = [
            column_letter(column)
            for column, meaning in layout.meanings.items()
            if meaning != "ignore" and layout.heading(sheet, column).casefold() == heading.casefold()
        ]
        if len(twins) > 1:
            raise InputError(f"columns {listed(twins)} are each headed {quoted(heading)}; rename all but one")
