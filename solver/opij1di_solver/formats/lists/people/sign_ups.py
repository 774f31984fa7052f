"""A sign-up list may have a row for each request or free time, so the rows of one person are one job."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from opij1di_solver.formats.codecs import ONE_CELL_FIELDS
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.headings import is_plural
from opij1di_solver.formats.lists.people.draft import ListDraft
from opij1di_solver.formats.lists.people.namesakes import differing
from opij1di_solver.formats.lists.people.visit_columns import Requests, asks_for_nothing, united
from opij1di_solver.formats.lists.profile import Profile
from opij1di_solver.formats.lists.stretches import are_in_the_cells
from opij1di_solver.formats.sheets.sheet import Row
from opij1di_solver.model.jobs import NAME
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.rule import Field
from opij1di_solver.rules.visits import VISITS
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.values import made_unique

_BETWEEN_NOTES = "; "


def merge_rows(draft: ListDraft) -> None:
    """Leave one row for each job. In a list that has visits, a row that asks for nothing is no job."""
    layout = draft.layout
    # With a column for each machine or for each day, every row is a whole job.
    has_requests = bool(layout.columns_of(roles.VISITS, roles.WISHES))
    has_times = are_in_the_cells(layout.heading(draft.sheet, at) for at in layout.columns_of(roles.FREE))
    if not (layout.has_visits or has_times):
        return
    unasked = draft.where(VISITS, asks_for_nothing)
    remark = (
        tr("no visit is asked for, so left out") if has_requests else tr("nothing is ticked, so left out")
    )
    draft.table.note_left_out(unasked, remark, with_names=True)
    dropped = {row.number for row in unasked}
    if has_requests or not layout.has_visits:
        dropped |= _Merger(draft, dropped).merge()
    draft.keep([index for index, row in enumerate(draft.rows) if row.number not in dropped])


class _Merger:
    """Adds what each person's other rows say to the first. Each kind of remark is made once, at the end."""

    def __init__(self, draft: ListDraft, dropped: set[int]) -> None:
        self._draft = draft
        self._positions = {row.number: at for at, row in enumerate(draft.rows) if row.number not in dropped}
        self._remarks: dict[str, list[Row]] = defaultdict(list)
        self._telling_notes = draft.table.people.telling_notes()
        self._used_by_machine = [column for column in draft.by_machine.values() if any(column)]
        self._used_fields = [
            each for each in ONE_CELL_FIELDS if draft.values[each].count(None) < len(draft.rows)
        ]
        self._blank: list[Row] = []
        self._merged: list[list[int]] = []
        self._namesakes: list[list[int]] = []
        columns = draft.layout.columns_of(roles.VISITS, roles.WISHES)
        self._expects_lists = len(columns) > 1 or any(
            is_plural(draft.layout.heading(draft.sheet, at)) for at in columns
        )

    def merge(self) -> set[int]:
        """Merge the rows, and return the numbers of those that have gone into others."""
        draft = self._draft
        for persons in draft.table.people.persons:
            found = [own for rows in persons if (own := self._positions_of(rows))]
            self._merged += [own for own in found if len(own) > 1]
            if len(found) > 1:
                self._namesakes.append([own[0] for own in found])
        for own in self._merged:
            self._remark_on_doubts(own)
            self._merge(own)
        draft.table.note_left_out(self._blank, tr("the request is blank, so left out"), with_names=True)
        for remark, rows in self._remarks.items():
            draft.table.note(rows, remark, with_names=True)
        self._number_namesakes()
        return {draft.rows[at].number for own in self._merged for at in own[1:]}

    def _positions_of(self, rows: list[Row]) -> list[int]:
        return [self._positions[row.number] for row in rows if row.number in self._positions]

    def _remark(self, positions: list[int], remark: str) -> None:
        self._remarks[remark] += [self._draft.rows[at] for at in positions]

    def _merge(self, own: list[int]) -> None:
        draft = self._draft
        names = draft.values[NAME]
        if respelt := [at for at in own if names[at] != names[own[0]]]:
            self._remark(respelt, tr("taken as a name above, spelt differently"))
        self._merge_visits(own)
        for field in self._used_fields:
            if field is not NAME:
                self._merge_value(field, own)
        if given := [windows for at in own if (windows := draft.free[at]) is not None]:
            draft.free[own[0]] = tuple(window for windows in given for window in windows)
        for texts in draft.infos.values():
            distinct = dict.fromkeys(texts[at] for at in own if texts[at])
            texts[own[0]] = _BETWEEN_NOTES.join(distinct) or None

    def _merge_visits(self, own: list[int]) -> None:
        draft = self._draft
        visits = draft.values[VISITS]
        asking = [at for at in own if visits[at]]
        if not asking:
            return
        self._blank += [draft.rows[at] for at in own if not visits[at]]
        asked: Requests = {}
        repeats = []
        for at in asking:
            if any(machine in asked for machine in visits[at]):
                repeats.append(at)
            asked = united(asked, visits[at])
        if repeats:
            self._remark(repeats, tr("repeats a request, which counts once"))
        visits[own[0]] = asked
        for column in self._used_by_machine:
            entries = [column[at] or {} for at in reversed(own)]
            column[own[0]] = {name: value for each in entries for name, value in each.items()} or None

    def _merge_value(self, field: Field[Any], own: list[int]) -> None:
        """Merge a field. All rows that give a value must agree, but times away and needs add up."""
        draft = self._draft
        values: list[Any] = draft.values[field]
        given = [at for at in own if values[at] is not None]
        if not given:
            return
        values[own[0]] = values[given[0]]
        if field in (AWAY, JOB_NEEDS):
            values[own[0]] = tuple(dict.fromkeys(each for at in given for each in values[at]))
        elif field is not GROUP:  # Those of one person differ at most in their spelling.
            for at in given[1:]:
                if values[at] != values[given[0]]:
                    self._refuse(field, at, given[0])

    def _refuse(self, field: Field[Any], at: int, first: int) -> None:
        draft = self._draft
        problem = tr("this differs from row {row}, which is the same job", row=draft.rows[first].number)
        column = draft.column_of(field)
        if column is None:  # It is the end of a range of arrival, or the number in "any 3 of".
            column = draft.layout.columns_of(roles.ARRIVAL, roles.VISITS, roles.WISHES)[0]
        draft.faults.add(draft.rows[at].number, column, InputError(problem))

    def _remark_on_doubts(self, own: list[int]) -> None:
        """Remark on whole answers, or rows that differ, which may be two people's, unlike single requests."""
        draft = self._draft
        asking = [visits for at in own if (visits := draft.values[VISITS][at])]
        are_whole_answers = self._expects_lists or any(len(visits) > 1 for visits in asking)
        if odd := differing(self._telling_notes, [draft.rows[at] for at in own]):
            self._remark(
                own, tr("taken as one person, though {heading} differs", heading=self._headings(odd[:1]))
            )
        elif len({draft.free[at] for at in own}) > 1 and not asking:
            self._remark(own, tr("taken as one person, who is free at each of these times"))
        elif not asking or (len(asking) > 1 and are_whole_answers):
            self._remark(own, tr("taken as one person, since nothing tells them apart"))

    def _headings(self, columns: Iterable[Profile]) -> str:
        draft = self._draft
        return listed(
            [quoted(draft.layout.heading(draft.sheet, at)) for at in sorted({each.at for each in columns})]
        )

    def _number_namesakes(self) -> None:
        draft = self._draft
        groups = [[draft.rows[at] for at in firsts] for firsts in self._namesakes]
        if not groups:
            return
        identifiers = draft.table.people.identifiers
        headings = self._headings(column for rows in groups for column in differing(identifiers, rows))
        remark = tr(
            "different people of one name, going by {headings}, so they are numbered", headings=headings
        )
        draft.table.note([row for rows in groups for row in rows], remark, with_names=True)
        names = draft.values[NAME]
        later = [at for firsts in self._namesakes for at in firsts[1:]]
        taken = {name for name in names if name}
        for at, name in zip(later, made_unique([names[at] or "" for at in later], taken), strict=True):
            names[at] = name
