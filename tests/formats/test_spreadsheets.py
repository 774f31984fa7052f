"""Job lists in xlsx, xls and ods. The xls and ods samples are one made-up list, saved by LibreOffice."""

import datetime
import io
import re
import zipfile

import openpyxl
import pytest

from opij1di_solver import Clock, InputError, InputWarning, limits, load
from support.instances import SAMPLES, pairs

CLOCK = Clock("09:00", 15)
HEADER = ["Name", "Deadline"]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_time_cells_on_a_later_sheet_past_a_hidden_one(kind):
    with pytest.warns(InputWarning, match='read from sheet "List"'):
        loaded = load(SAMPLES / f"sample-list.{kind}", machines=3, clock=CLOCK)
    assert pairs(loaded) == [("Sample  Zoë", "09:45"), ("007", "13:05"), ("Образец", "01:00+1")]
    assert (loaded.title, loaded.jobs.weights.tolist()) == ("Sample morning", [2, 1, 3])


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_error_and_date_cells_are_refused(kind):
    with pytest.raises(InputError, match=r'(?s)row 2.*#N/A.*row 3.*#DIV/0!.*row 4.*"2024-03-01" is a date'):
        load(SAMPLES / f"sample-list.{kind}", machines=3, clock=CLOCK, sheet="Faults")


def test_xlsx_time_cells_and_numbers_as_names(read, xlsx):
    rows = [
        HEADER,
        [(7, "000"), (datetime.time(9, 45), "hh:mm")],
        [12, (datetime.time(13, 5), "h:mm AM/PM")],
        ["1e3", (25 / 24, "[h]:mm")],
        ["NA", 10 / 24],
    ]
    loaded = read(xlsx(List=rows), "list.xlsx", clock=CLOCK)
    assert pairs(loaded) == [("007", "09:45"), ("12", "13:05"), ("1e3", "01:00+1"), ("NA", "10:00")]


def test_the_sheet_is_found_or_chosen(read, xlsx):
    book = xlsx(About=[["Read me"]], Early=[[], [None, *HEADER], [None, "A", 4]], Late=[HEADER, ["B", 5]])
    with pytest.warns(InputWarning, match='sheet "Early", and nothing from "About" and "Late"'):
        assert pairs(read(book, "list.xlsx")) == [("A", 4)]
    assert pairs(read(book, "list.xlsx", sheet="Late")) == [("B", 5)]
    with pytest.raises(InputError, match='the sheets are "About", "Early" and "Late"'):
        read(book, "list.xlsx", sheet="Noon")


def test_the_content_says_that_it_is_a_workbook(read, xlsx):
    assert pairs(read(xlsx(List=[HEADER, ["A", 4]]), "list.csv")) == [("A", 4)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#N/A", "the cell holds the error #N/A"),
        ("=2+2", "the cell holds a formula with no stored value"),
        (datetime.datetime(2024, 3, 1, 10), '"2024-03-01 10:00" is a date'),
        (True, '"TRUE" is not a whole number'),
        (4.5, '"4.5" is not a whole number'),
    ],
)
def test_a_bad_xlsx_cell_is_refused(read, cell, cause):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADER)
    book.active.append(["A", cell])
    book.save(content)
    with pytest.raises(InputError, match=re.escape(f'row 2, column B ("Deadline"): {cause}')):
        read(content.getvalue(), "list.xlsx")


def test_an_empty_or_cut_workbook_is_refused(read, xlsx):
    with pytest.raises(InputError, match="the workbook is empty"):
        read(xlsx(List=[]), "list.xlsx")
    with pytest.raises(InputError, match="damaged"):
        read(xlsx(List=[HEADER])[:2000], "list.xlsx")


def test_an_xls_whose_sectors_loop_is_refused(read):
    content = bytearray((SAMPLES / "sample-list.xls").read_bytes())
    short_sector_table = 512 + 512 * int.from_bytes(content[60:64], "little")
    content[short_sector_table + 4] = 0  # Sector 1 now leads back to sector 0.
    with pytest.raises(InputError, match="damaged"):
        read(bytes(content), "list.xls")


def test_a_workbook_that_unpacks_past_the_limit_is_refused(read, xlsx, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    content = io.BytesIO(xlsx(List=[HEADER, ["A", 4]]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(content.getvalue(), "list.xlsx")
