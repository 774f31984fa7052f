"""What is saved opens again as it was, also from an earlier release or after editing."""

import csv
import io
import os
import subprocess
import sys
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from opij1di_solver import (
    Clock,
    InputError,
    InputWarning,
    Instance,
    Job,
    Machine,
    Schedule,
    Settings,
    load,
    save,
    solve,
)
from opij1di_solver.formats import render
from support.instances import SAMPLES, instance, pairs, random_case

PLAN = {
    "Sample Zoë": {"Blood": 1, "ЭКГ": 2},
    "007": {"Blood": 2, "ЭКГ": 3},
    "=1+1": {"Blood": 3},
}
FULL = Instance(
    [Machine("Blood", info={"Room": "B12", "Floor": "2"}), "ЭКГ"],
    [
        Job("Sample Zoë", "9:30", weight=3, info={"Class": "4B"}),
        Job("007", 6),
        Job("=1+1", info={"Note": "two\nlines"}),
    ],
    title="Sample morning",
    settings=Settings(minimize="total-tardiness", prefer="earliest"),
    clock=Clock("08:30", 10, end="01:00+1", changeover_minutes=2, breaks=["10:00-10:15", "12:00-13:00"]),
    info={"Source": "Sample data"},
    schedule=Schedule.from_dict(PLAN),
)
AWKWARD = [
    "=1+1", "+1", "-1", "@a", "\t=1", "007", "1e3", "NA", "#N/A", "TRUE", "9:45", "<r>x</r>", "a & <b>", "'a",
    '"', "a\nb", "a\r\nb", " a ", "a\xa0b", "a\x01", "_x000D_", "ax005F_b", "\uffff", "Иван 🙂", "Total",
    "Job", "Deadline", "Weight", "Slot on A", "Info: a", "Opij1di workbook version", "{=A1}", "mailto:a",
]  # fmt: skip
EVERYWHERE = Instance(
    [Machine(text, info={text: text}) for text in AWKWARD],
    [Job(text, 70, info={text: text}) for text in AWKWARD],
    title="=1+1",
    info={text: text for text in AWKWARD},
)
kinds = pytest.mark.parametrize("kind", [".json", ".xlsx"])


def solved(plan):
    return replace(plan, schedule=solve(plan).schedule)


@kinds
@pytest.mark.parametrize(
    "plan",
    [FULL, replace(FULL, schedule=None), Instance(1), solved(EVERYWHERE)],
    ids=["full", "unsolved", "empty", "awkward text"],
)
def test_round_trip(tmp_path, kind, plan):
    save(tmp_path / f"plan{kind}", plan)
    assert load(tmp_path / f"plan{kind}") == plan


@kinds
@pytest.mark.parametrize("seed", range(8))
def test_round_trip_of_random_plans(read, kind, seed):
    plan = solved(instance(*random_case(seed, 12, 4)))
    assert read(render(kind, plan), f"plan{kind}") == plan


@kinds
def test_round_trip_of_the_largest_numbers(read, kind):
    plan = instance(1, [10**9], [10**9], schedule=Schedule.from_dict({"A": {"M1": 2 * 10**9}}))
    assert read(render(kind, plan), f"plan{kind}") == plan


@kinds
def test_format_version_1_opens_whole(kind):
    """These two files are frozen: never write them again."""
    assert load(SAMPLES / f"version-1{kind}") == FULL


@pytest.fixture
def book():
    return openpyxl.load_workbook(io.BytesIO(render(".xlsx", FULL)))


@pytest.fixture
def reopen(read, book):
    def reopen():
        content = io.BytesIO()
        book.save(content)
        return read(content.getvalue(), "plan.xlsx")

    return reopen


def test_an_added_row_is_a_job_with_no_slots(book, reopen):
    book["Jobs"].append(["New", "11:00"])
    edited = reopen()
    assert list(edited.jobs) == [*FULL.jobs, Job("New", "11:00")]
    assert edited.schedule.to_dict() == {**PLAN, "New": {}}


def test_a_removed_row_takes_its_slots_along(book, reopen):
    book["Jobs"].delete_rows(3)
    edited = reopen()
    assert pairs(edited) == [("Sample Zoë", "9:30"), ("=1+1", None)]
    assert edited.schedule.to_dict() == {name: PLAN[name] for name in edited.jobs.names}


def test_a_renamed_job_keeps_its_slots(book, reopen):
    book["Jobs"]["A3"] = "Bond"
    edited = reopen()
    assert (edited.jobs[1], edited.schedule.to_dict()["Bond"]) == (Job("Bond", 6), PLAN["007"])


def test_sorted_rows_keep_their_slots(book, reopen):
    book["Jobs"].move_range("A2:Z2", rows=3)
    book["Jobs"].delete_rows(2)
    edited = reopen()
    assert list(edited.jobs) == [FULL.jobs[row] for row in (1, 2, 0)]
    assert edited.schedule.to_dict() == PLAN


def test_a_renamed_weight_column_is_reported(book, reopen):
    book["Jobs"]["C1"] = "Cost"
    with pytest.warns(InputWarning, match='kept as info.*"Cost"'):
        assert reopen().jobs[0].info["Cost"] == "3"


def test_a_copied_row_is_renamed_with_a_warning(book, reopen):
    book["Jobs"].append(["kept as info", 5])
    book["Jobs"].append(["kept as info", 6])
    with pytest.warns(InputWarning, match="repeats were renamed"):
        assert pairs(reopen())[3:] == [("kept as info", 5), ("kept as info (2)", 6)]


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "cause"),
    [
        ("Jobs", "B3", "soon", 'sheet "Jobs": row 3, column B.*"soon"'),
        ("Jobs", "F2", "x", 'row 2, column F.*"x" is not a slot number'),
        ("Jobs", "D1", "Weight", '2 columns are headed "Weight"'),
        ("Settings", "B1", 4, "version 4, which is newer"),
        ("Settings", "A2", "Titel", 'row 2: unknown setting "Titel"'),
        ("Settings", "A3", "Title", 'row 3: the setting "Title" is repeated'),
        ("Settings", "B5", None, "a clock needs both"),
    ],
)
def test_a_bad_edit_is_refused(book, reopen, sheet, cell, value, cause):
    book[sheet][cell] = value
    with pytest.raises(InputError, match=cause):
        reopen()


def test_a_workbook_without_its_jobs_is_refused(book, reopen):
    del book["Jobs"]
    with pytest.raises(InputError, match='"Jobs" is missing'):
        reopen()


def test_a_workbook_holds_no_formula_or_link():
    with zipfile.ZipFile(io.BytesIO(render(".xlsx", solved(EVERYWHERE)))) as archive:
        sheets = [archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/")]
    assert len(sheets) == 5
    assert not any(tag in sheet for sheet in sheets for tag in (b"<f>", b"<f ", b"<hyperlink"))


def test_csv_has_a_bom_and_a_row_for_each_operation():
    assert render(".csv", FULL).decode().split("\r\n") == [
        "\ufeffjob,machine,slot,start,end,deadline,late,Class,Note",
        "Sample Zoë,Blood,1,08:30,08:40,09:28,no,4B,",
        "Sample Zoë,ЭКГ,2,08:42,08:52,09:28,no,4B,",
        "007,Blood,2,08:42,08:52,09:40,no,,",
        "007,ЭКГ,3,08:54,09:04,09:40,no,,",
        '\'=1+1,Blood,3,08:54,09:04,00:58+1,no,,"two\nlines"',
        "",
    ]


def test_csv_holds_no_formula():
    text = render(".csv", solved(EVERYWHERE)).decode("utf-8-sig")
    cells = {cell for row in csv.reader(io.StringIO(text, newline="")) for cell in row}
    assert {"'=1+1", "'+1", "'-1", "'@a", "'\t=1", "a\r\nb"} <= cells
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


def test_csv_never_begins_with_id():
    plan = solved(Instance(["ID"], [Job("ID", 0, info={"ID": "1"})]))
    assert (
        render(".csv", plan).decode("utf-8-sig") == "job,machine,slot,deadline,late,ID\r\nID,ID,1,0,yes,1\r\n"
    )


def test_an_exported_csv_is_not_taken_for_a_job_list(read):
    with pytest.raises(InputError, match="this is an exported schedule"):
        read(render(".csv", FULL))


@pytest.mark.parametrize(
    ("name", "plan", "cause"),
    [
        ("plan.csv", Instance(1), "holds a schedule, and there is none"),
        ("plan.doc", FULL, "the name must end in"),
        ("plan.xlsx", Instance(1, [Job("a" * 40_000)]), "longer than the 32,767 characters"),
    ],
)
def test_what_cannot_be_saved_leaves_no_file(tmp_path, name, plan, cause):
    with pytest.raises(InputError, match=cause):
        save(tmp_path / name, plan)
    assert not list(tmp_path.iterdir())


def test_each_run_writes_the_same_bytes(tmp_path):
    script = "import sys, opij1di_solver as o\nfor path in sys.argv[2:]: o.save(path, o.load(sys.argv[1]))"
    paths = [tmp_path / f"plan{kind}" for kind in (".json", ".xlsx", ".csv")]
    subprocess.run(
        [sys.executable, "-c", script, SAMPLES / "version-1.json", *paths],
        env=os.environ | {"PYTHONHASHSEED": "1", "TZ": "XXX-9"},
        check=True,
    )
    for path in paths:
        assert path.read_bytes() == render(path.suffix, FULL)
