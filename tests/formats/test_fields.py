from dataclasses import fields

import pytest

from opij1di_solver import Job, Machine
from opij1di_solver.formats.codecs import (
    LISTED_FIELDS,
    ONE_CELL_FIELDS,
    Context,
    codec_of,
    has_a_column,
    written_column,
)
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.model.jobs import JOB_FIELDS, JOB_RULES, JobList
from opij1di_solver.model.machines import MACHINE_RULES

RULED = Job(
    "A",
    9,
    weight=2,
    arrival=3,
    visits=["M1"],
    away=[4, 5],
    group="G",
    days=["2027-03-02", "2027-03-04"],
    absent=True,
    most_wishes=2,
    needs=["Nurse"],
)
JOBS = JobList.of([RULED, Job("B")])


def test_the_tables_have_every_field_of_the_model():
    assert {each.name for each in JOB_FIELDS} == {each.name for each in fields(Job)} - {"info"}
    assert {each.name for each in MACHINE_RULES} == {each.name for each in fields(Machine)} - {"name", "info"}


@pytest.mark.parametrize("field", ONE_CELL_FIELDS, ids=lambda field: field.name)
def test_a_written_cell_reads_back(field):
    cell = written_column(field, JOBS)[0]
    assert field.checked(codec_of(field.kind).read(cell, Context(has_clock=False))) == field.of(RULED)


def test_a_rule_that_a_job_lacks_is_a_blank():
    assert {written_column(field, JOBS)[1] for field in LISTED_FIELDS if field in JOB_RULES} == {None}
    assert [field.name for field in LISTED_FIELDS if has_a_column(field, JOBS[1:])] == [
        "name",
        "deadline",
        "weight",
    ]


def test_the_list_reader_knows_each_heading_that_it_guesses():
    guessed = [field for field in LISTED_FIELDS if field.name not in ("absent", "most_wishes", "needs")]
    header = "\t".join(field.heading for field in guessed)
    row = "\t".join(str(written_column(field, JOBS)[0]) for field in guessed)
    layout = find_layout(split(f"{header}\n{row}\n"))
    assert list(layout.meanings.values()) == [field.name for field in guessed]
