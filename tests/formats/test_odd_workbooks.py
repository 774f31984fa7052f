"""Merged cells, and workbooks as other programs write them."""

import datetime
import io
import re
import zipfile

import pytest
import xlsxwriter

from opij1di_solver import Clock, InputError, InputWarning
from opij1di_solver.formats.sheets.workbooks import read_sheets
from support.instances import SAMPLES, pairs

HEADER = ["Name", "Deadline"]
PLAIN = [HEADER, ["A", 4], ["B", 5]]


def rewritten(content, *changes, rename=str):
    """Each change is a pattern and its replacement, in whichever part."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            for pattern, replacement in changes:
                text = re.sub(pattern, replacement, text)
            new.writestr(rename(name), text)
    assert result.getvalue() != content
    return result.getvalue()


@pytest.fixture
def merged(xlsx, read):
    def merged(rows, *ranges, **options):
        cells = "".join(f'<mergeCell ref="{each}"/>' for each in ranges)
        change = ("</sheetData>", f"</sheetData><mergeCells>{cells}</mergeCells>")
        return read(rewritten(xlsx(List=rows), change), "list.xlsx", **options)

    return merged


def ods(*rows):
    names = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        table = f'<table:table table:name="List">{body}</table:table>'
        archive.writestr("content.xml", f"<office:document-content {names}>{table}</office:document-content>")
    return content.getvalue()


def cell(text, attributes="", tag="table-cell"):
    return f"<table:{tag} {attributes}><text:p>{text}</text:p></table:{tag}>"


def test_a_cell_merged_down_holds_for_each_row_and_hides_what_was_there(merged):
    assert pairs(merged([HEADER, ["A", 4], ["B", 99], ["C"], ["D", 6]], "B2:B4")) == [
        ("A", 4),
        ("B", 4),
        ("C", 4),
        ("D", 6),
    ]


def test_a_merge_as_large_as_the_sheet_makes_no_rows(merged):
    assert pairs(merged(PLAIN, "B2:XFD1048576")) == [("A", 4), ("B", 4)]


def test_a_merged_title_and_a_wide_heading_are_said_once(merged):
    loaded = merged([["Open day", "old"], [], HEADER, ["A", 4]], "A1:C2", "B3:C3", "B4:C4")
    assert (loaded.title, pairs(loaded)) == ("Open day", [("A", 4)])


def test_a_job_that_is_two_rows_tall_is_one_job(merged):
    rows = [[*HEADER, "Phone"], ["A", 4, "home"], [None, None, "work"], ["B", 5]]
    with pytest.warns(InputWarning) as caught:
        assert pairs(merged(rows, "A2:A3", "B2:B3", "A4:A5", "B4:B5")) == [("A", 4), ("B", 5)]
    assert any("row 3" in str(each.message) for each in caught)


def test_a_header_of_two_rows_is_one(merged):
    rows = [[*HEADER, "Stations"], [None, None, "Blood", "ECG"], ["A", 4, "x"], ["B", 5, "x", "x"]]
    loaded = merged(rows, "A1:A2", "B1:B2", "C1:D1", machines=["Blood", "ECG"])
    assert pairs(loaded) == [("A", 4), ("B", 5)]
    assert list(loaded.jobs[0].visits) == ["Blood"]


@pytest.mark.filterwarnings("ignore::opij1di_solver.InputWarning")
def test_a_tall_remark_beside_the_header_swallows_no_job(merged):
    assert pairs(merged([[*HEADER, "Bring a pen"], *PLAIN[1:]], "C1:C3")) == [("A", 4), ("B", 5)]


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_merges_as_libreoffice_saves_them(read, kind):
    loaded = read((SAMPLES / f"merged-list.{kind}").read_bytes(), f"list.{kind}")
    assert (loaded.title, pairs(loaded)) == ("Open day", [("A", 4), ("B", 4), ("C", 6)])


STRICT = [
    ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
    ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
]


@pytest.mark.parametrize(
    ("changes", "rename"),
    [
        (STRICT, str),
        ([("<fill>.*?</fill>", "<fill/>"), ('<family val="2"/>', '<family val="99"/>')], str),
        ([(r' s="\d+"', ' s="77"')], str),
        ([(r' r="\w+"', "")], str),
        ([('Target="(worksheets|shared|styles)', r'Target="/xl/\1')], str),
        ([('Target="worksheets/', r'Target="..\\xl\\worksheets\\')], str),
        ([], str.upper),
        ([], lambda name: name.replace("/", "\\")),
    ],
)
def test_odd_workbooks_open(read, xlsx, changes, rename):
    content = rewritten(xlsx(List=PLAIN), *changes, rename=rename)
    assert pairs(read(content, "list.xlsx")) == [("A", 4), ("B", 5)]


def test_a_strict_time_is_spelt_out(read, xlsx):
    change = (r'(<c r="B2"[^>]*)><v>4', r'\1 t="d"><v>09:44:59.99999999999680')
    content = rewritten(xlsx(List=PLAIN[:2]), *STRICT, change)
    assert pairs(read(content, "list.xlsx", clock=Clock("09:00", 15))) == [("A", "09:45")]


def test_dates_and_times_that_count_from_1904():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, datetime.date(2027, 3, 1), book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write(0, 1, 25 / 24, book.add_format({"num_format": "hh:mm"}))
    cells = read_sheets(content.getvalue())[0].rows[0].cells
    assert cells == {0: datetime.date(2027, 3, 1), 1: datetime.datetime(1900, 1, 1, 1)}


def test_a_placeholder_is_refused_and_a_calculated_zero_is_not(read, xlsx):
    content = xlsx(List=[HEADER, ["A", "=2-2"], ["B", 0]])
    with pytest.raises(InputError, match=r"row 2, column B.*formula with no stored value"):
        read(content, "list.xlsx")
    calculated = rewritten(content, (' fullCalcOnLoad="1"', ""))
    assert pairs(read(calculated, "list.xlsx")) == [("A", 0), ("B", 0)]


def test_a_zero_among_other_results_was_calculated(read, xlsx):
    content = rewritten(xlsx(List=[HEADER, ["A", "=2-2"], ["B", "=2+2"]]), (r"(2\+2</f><v>)0", r"\g<1>4"))
    assert pairs(read(content, "list.xlsx")) == [("A", 0), ("B", 4)]


def test_ods_booleans_are_read_in_any_language():
    row = [
        cell(text, f'office:value-type="boolean" office:boolean-value="{value}"')
        for text, value in (("WAHR", "true"), ("FAUX", "false"))
    ]
    assert read_sheets(ods(row))[0].rows[0].cells == {0: True, 1: False}


@pytest.mark.parametrize("error", ["#N/A", "#WERT!", "#ДЕЛ/0!", "Err:502"])
def test_an_ods_error_stored_as_zero_is_refused(read, error):
    zero = 'office:value-type="float" office:value="0" table:formula="of:=X()"'
    content = ods(map(cell, HEADER), [cell("A"), cell("0", zero)], [cell("B"), cell(error, zero)])
    with pytest.raises(InputError, match=f"row 3.*the error {error}") as caught:
        read(content, "list.ods")
    assert "row 2" not in str(caught.value)
