"""A workbook's size follows the number of visits."""

import re
import zipfile
from dataclasses import replace

import pytest

from opij1di_solver import InputError, Instance, Job, Schedule, load, save
from opij1di_solver.formats.native import workbook_writer


def one_visit_each(jobs, machines):
    plan = {f"J{row}": {f"M{row % machines + 1}": row + 1} for row in range(jobs)}
    instance = Instance(machines, [Job(name, visits=list(own)) for name, own in plan.items()])
    return replace(instance, schedule=Schedule.from_dict(plan))


def test_empty_cells_of_a_wide_plan_are_not_written(tmp_path):
    instance = one_visit_each(300, 150)
    save(tmp_path / "plan.xlsx", instance)
    with zipfile.ZipFile(tmp_path / "plan.xlsx") as book:
        cells = sum(len(re.findall(b"<c ", book.read(name))) for name in book.namelist())
    assert cells < 20 * 300  # A full table would have 150 to a row.
    assert load(tmp_path / "plan.xlsx") == instance


def test_too_many_visits_are_refused_before_any_cell_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook_writer, "MOST_CELLS_FOR_VISITS", 100)
    monkeypatch.setattr(workbook_writer, "_job_columns", lambda _: pytest.fail("They were made."))
    with pytest.raises(InputError, match="visits may fill 100 cells"):
        save(tmp_path / "plan.xlsx", one_visit_each(30, 5))
