"""What each row needs, such as an interpreter or one of its department's places."""

from collections.abc import Callable, Collection, Sequence
from functools import cache

from opij1di_solver.formats.codecs import names_in
from opij1di_solver.formats.lists import roles
from opij1di_solver.formats.lists.machine_columns import TickReader, bare_answer, is_mark
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.people.job_rows import JobRows
from opij1di_solver.formats.lists.table.faults import Faults
from opij1di_solver.formats.sheets.cells import as_text, texts_in
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.machines import Machine
from opij1di_solver.rules.needs import JOB_NEEDS, Needs, Resource


def read_needs(table: JobRows, faults: Faults) -> list[Needs | None]:
    """Return each row's resources, from all the columns of needs."""
    needs: list[Needs | None] = [None] * len(table.rows)
    spellings = KnownMachines(None)
    for column in table.layout.columns_of(roles.NEEDS):
        for index, names in enumerate(_read_column(table, column, faults)):
            if names:
                needs[index] = tuple(dict.fromkeys((*(needs[index] or ()), *map(spellings.named, names))))
    return needs


def says_more_than_yes(table: JobRows, column: int) -> bool:
    """Has the column an answer such as "Yes - Polish", the rest of which only a note can keep?"""
    return any(bare_answer(text) != text for text in set(texts_in(table.rows, column)))


def needed_resources(jobs: JobList, machines: Sequence[Machine] = ()) -> list[Resource]:
    """Return a resource with one place for each name that is needed, unless a machine needs a machine."""
    own = {machine.name for machine in machines}
    names = [name for machine in machines for name in machine.needs if name not in own]
    names += [name for needs in jobs.given(JOB_NEEDS).values() for name in needs]
    return list(map(Resource, dict.fromkeys(names)))


def needs_reader(heading: str, texts: Collection[str], has_blanks: bool) -> Callable[[str], list[str]]:
    """Return what reads a cell of a column with these texts. A yes names the heading, and a no nothing."""
    marks = TickReader(texts, has_blanks)
    # Among the departments 1, 2 and 3, the 1 is no tick.
    has_codes = any(len(text) == 1 and not is_mark(text, "") for text in texts)

    @cache
    def read(text: str) -> list[str]:
        answer = bare_answer(text)
        is_a_code = has_codes and len(answer) == 1 and answer.isalnum()
        if is_mark(answer, "") and not is_a_code:
            return [" ".join(heading.split())] if marks.tick(answer, "") else []
        return names_in(text if '"' in text else text.replace(";", ","))

    return read


def _read_column(table: JobRows, column: int, faults: Faults) -> list[list[str] | None]:
    has_blanks = any(column not in row.cells for row in table.rows)
    read = needs_reader(
        table.layout.heading(table.sheet, column), set(texts_in(table.rows, column)), has_blanks
    )
    return faults.column(table.rows, column, lambda cell: read(as_text(cell)))
