"""Which rows of a list are one person: those that agree in the name and in all else that identifies them."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from opij1di_solver.formats.lists import roles, vocabulary
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.formats.lists.profile import Profile, profiles
from opij1di_solver.formats.lists.table.layout import ListLayout
from opij1di_solver.formats.lists.timestamps import sent_order, stamp_column
from opij1di_solver.formats.sheets.cells import shown
from opij1di_solver.formats.sheets.sheet import Row, Sheet

_OF_A_REQUEST = (
    vocabulary.MACHINE,
    vocabulary.MACHINES,
    vocabulary.TOPIC,
    vocabulary.TOPICS,
    vocabulary.ABOUT_VISITS,
    vocabulary.BOOKING,
)
_OF_A_PERSON = (vocabulary.PERSON, vocabulary.GUARDIAN, vocabulary.KIN)
_NAME_PARTS = (vocabulary.NAME, vocabulary.MIDDLE_NAME)
_DIGITS_OF_A_LOCAL_NUMBER = 7
_FEWEST_THAT_MAKE_A_RULE = 2
_MOST_NAMESAKES_COMPARED = 50

_Marks = tuple[str, ...]
"""What a row says in each identifying column. A blank is ""."""


def name_in(row: Row, columns: list[int]) -> str:
    return " ".join([shown(row.cells[at]) for at in columns if at in row.cells])


class People:
    """Nothing is worked out until it is asked for, since a plain list of jobs needs none of it."""

    def __init__(self, sheet: Sheet, layout: ListLayout, rows: list[Row]) -> None:
        self._layout = layout
        self._rows = rows
        self._columns = profiles(layout.headings(sheet), list(layout.meanings), rows)

    @cached_property
    def stamps(self) -> Profile | None:
        """The column that says when each answer was sent."""
        # In a list of tasks, two of one name that were logged at different times are still two.
        return stamp_column(self._having(roles.INFO), by_values=self._layout.has_visits)

    @property
    def telling_columns(self) -> list[int]:
        """The columns in which two rows of one answer never differ."""
        return [column.at for column in (*self.identifiers, self.stamps) if column]

    @cached_property
    def identifiers(self) -> list[Profile]:
        # No two people have one ID, whatever else differs.
        is_by_id = any(column.says(vocabulary.ID) for column in self._having(roles.NAME))
        candidates = [] if is_by_id else self._having(roles.INFO, roles.NEEDS)
        notes = list(filter(self._identifies, candidates))
        return [*self._having(roles.EMAIL, roles.GROUP), *notes]

    @cached_property
    def namesakes(self) -> list[list[Row]]:
        """The rows of each name that has several."""
        by_name = defaultdict(list)
        columns = self._layout.columns_of(roles.NAME)
        for row in self._rows:
            if name := name_in(row, columns):
                by_name[name_key(name)].append(row)
        return [rows for rows in by_name.values() if len(rows) > 1]

    @cached_property
    def persons(self) -> list[list[list[Row]]]:
        """For each of `namesakes`, the rows of each person who has that name."""
        return [self._told_apart(rows) for rows in self.namesakes]

    def telling_notes(self) -> list[Profile]:
        """Return the other notes that may say who somebody is, as against what a request is about."""
        notes = [column for column in self._having(roles.INFO) if column not in self.identifiers]
        return [column for column in notes if not self._is_of_the_request(column)]

    def _is_of_the_request(self, column: Profile) -> bool:
        if column is self.stamps or column.says(*_OF_A_REQUEST, vocabulary.PERHAPS_VISITS):
            return True
        could_be_a_subject = column.says(vocabulary.SCHOOL_YEAR) and not column.holds_classes
        if column.says(vocabulary.CLASS) and not could_be_a_subject:
            return False  # A class or a school says who somebody is, even where each has its own teacher.
        is_a_count = column.counts_the_rows and (
            not column.says(vocabulary.ID) or self._varies_as_a_rule(column)
        )
        return is_a_count or self._goes_with_the_machine(column)

    def earlier_answers(self, date_order: str | None) -> list[Row]:
        """Return the rows that a later answer replaces. Rows that were sent at one moment are one answer."""
        if self.stamps is None or not self.namesakes:
            return []
        stamps = [row.cells.get(self.stamps.at) for row in self._rows]
        sent = dict(zip((row.number for row in self._rows), sent_order(stamps, date_order), strict=True))
        earlier = []
        for persons in self.persons:
            for rows in persons:
                latest = max(sent[row.number] for row in rows)
                earlier += [row for row in rows if sent[row.number] < latest]
        return earlier

    def _having(self, *wanted: roles.Role) -> list[Profile]:
        return [column for column in self._columns if self._layout.meanings[column.at] in wanted]

    def _identifies(self, column: Profile) -> bool:
        if column is self.stamps or (column.says(*_OF_A_REQUEST) and not column.says(vocabulary.OWN_TEACHER)):
            return False
        is_personal = column.says(
            vocabulary.BIRTH, vocabulary.PHONE, vocabulary.EMAIL, vocabulary.OWN_TEACHER
        )
        if is_personal or (column.says(*_OF_A_PERSON) and column.says(vocabulary.NUMBER)):
            return not self._goes_with_the_machine(column)
        if column.says(vocabulary.NUMBER):
            return not self._numbers_the_rows(column) and not self._goes_with_the_machine(column)
        could_be_a_subject = column.says(vocabulary.SCHOOL_YEAR) and not column.has_digits
        if could_be_a_subject and self._goes_with_the_machine(column, rows_for_each=1):
            return False
        could = column.says(vocabulary.CLASS, vocabulary.GROUP, *_OF_A_PERSON, *_NAME_PARTS)
        return could and not self._goes_with_the_machine(column) and not self._varies_as_a_rule(column)

    def _numbers_the_rows(self, column: Profile) -> bool:
        if column.has_repeats:
            return self._varies_as_a_rule(column)
        counts_from_the_top = column.counts_the_rows and column.texts[0].rstrip(".") in ("0", "1", "2")
        return counts_from_the_top or self.stamps is not None or self._varies_as_a_rule(column)

    def _varies_as_a_rule(self, column: Profile) -> bool:
        """Does the column differ among most rows of one name? Namesakes are rare, so it tells none apart."""
        varying = [rows for rows in self.namesakes if _varies(column, rows)]
        is_mostly_so = 2 * len(varying) > len(self.namesakes) and 2 * sum(map(len, varying)) > len(self._rows)
        fewest = _FEWEST_THAT_MAKE_A_RULE + (1 if column.holds_classes else 0)
        return len(varying) >= fewest and is_mostly_so

    def _goes_with_the_machine(self, column: Profile, rows_for_each: float = 2) -> bool:
        """Does the column follow the machine, as a teacher's subject under "Class" or own "Phone" does?"""
        visits = self._having(roles.VISITS)
        return len(visits) == 1 and column.follows(visits[0], rows_for_each)

    def _told_apart(self, rows: list[Row]) -> list[list[Row]]:
        """Split rows by person. A blank agrees with anything, and a row that fits two people is neither."""
        if not differing(self.identifiers, rows):
            return [rows]
        by_marks: dict[_Marks, list[Row]] = defaultdict(list)
        for row in rows:
            by_marks[tuple(_mark(column, row) for column in self.identifiers)].append(row)
        if len(by_marks) > _MOST_NAMESAKES_COMPARED:
            return list(by_marks.values())
        persons: dict[_Marks, list[Row]] = {}
        for marks in sorted(by_marks, key=lambda each: each.count("")):
            fitting = [known for known in persons if _agree(known, marks)]
            own = by_marks[marks]
            if len(fitting) == 1:
                own = persons.pop(fitting[0]) + own
                marks = tuple(known or new for known, new in zip(fitting[0], marks, strict=True))
            persons[marks] = sorted(own, key=lambda row: row.number)
        return sorted(persons.values(), key=lambda own: own[0].number)


def differing(columns: list[Profile], rows: list[Row]) -> list[Profile]:
    """Return those of the columns in which these rows differ."""
    return [column for column in columns if _varies(column, rows)]


def _agree(one: _Marks, other: _Marks) -> bool:
    return all(mine == theirs for mine, theirs in zip(one, other, strict=True) if mine and theirs)


def _varies(column: Profile, rows: Iterable[Row]) -> bool:
    cells = {row.cells[column.at]: row for row in rows if column.at in row.cells}
    return len(cells) > 1 and len({_mark(column, row) for row in cells.values()} - {""}) > 1


def _mark(column: Profile, row: Row) -> str:
    """Return what two spellings share: "7 A" and "7a", or a phone number with and without its country."""
    text = shown(row.cells.get(column.at, ""))
    if text in vocabulary.NONE:
        return ""
    if column.says(vocabulary.PHONE) and (digits := re.sub(r"\D", "", text)):
        return digits[-_DIGITS_OF_A_LOCAL_NUMBER:]
    return name_key(text).replace(" ", "")
