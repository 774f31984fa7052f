"""Job lists as text: the ordinary kinds, the warnings and the refusals."""

import re

import pytest

from opij1di_solver import Clock, InputError, InputWarning, limits, load
from support.instances import pairs

CLEAN = "name,deadline\nZoë,4\nBob,5\n"
JOBS = [("Zoë", 4), ("Bob", 5)]
CLOCK, DAY = Clock("09:00", 15), Clock("09:00", 15, end="12:00")

ORDINARY = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "all quoted": '"name","deadline"\n"Zoë","4"\n"Bob","5"\n',
    "empty rows and columns": "\n,,,\n,name,,deadline\n\n,Zoë,,4\n,,,\n,Bob,,5,\n",
    "stray spaces": " name , deadline\xa0\n\xa0Zoë ,\u202f4\nBob\u200b, 5 \n",
    "order and case": "DEADLINE,Name\n4,Zoë\n5,Bob\n",
    "decimal comma": "name;deadline\nZoë;4,0\nBob;5,00\n",
    "decimal point": "name,deadline\nZoë,4.0\nBob,5.00\n",
    "no header": "Zoë,4\nBob,5\n",
    "no header, decimal comma": "Zoë;4,0\nBob;5,0\n",
    "no header, deadline first": "4,Zoë\n5,Bob\n",
    "markdown": "| name | deadline |\n|:---|---:|\n| Zoë | 4 |\n| Bob | 5 |\n",
    "fenced": f"```csv\n{CLEAN}```\n",
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_an_ordinary_file_reads_as_a_clean_one(read, kind):
    loaded = read(ORDINARY[kind])
    assert pairs(loaded) == JOBS
    assert loaded == read(CLEAN)


@pytest.mark.parametrize(("name", "encoding"), [("Zoë Müller", "windows-1252"), ("Иван", "windows-1251")])
def test_a_windows_encoding_is_detected_and_named(read, name, encoding):
    with pytest.warns(InputWarning, match=f"read as {encoding}"):
        assert pairs(read(f"name,deadline\n{name},4\n".encode(encoding))) == [(name, 4)]


def test_an_encoding_can_be_given(read):
    assert pairs(read("Иван,4\n".encode("koi8-r"), encoding="koi8-r")) == [("Иван", 4)]


@pytest.mark.parametrize("title", ["Monday", "Monday,,", "Jobs due on Monday"])
def test_a_line_above_the_header_is_the_title(read, title):
    loaded = read(f"{title}\n\n{CLEAN}")
    assert (loaded.title, pairs(loaded)) == (title.rstrip(","), JOBS)


@pytest.mark.parametrize(
    "header",
    [
        "job,due,weight",
        "Task,d_i,Priority",
        "ID,Leaves by,w_i",
        "Job name,Deadline (slot),Task weight",
        "работа,срок,вес",
        "Задача,Дедлайн,Приоритет",
        "ИМЯ,Срок выполнения,Вес задачи",
        "Who,due_by,weight",
    ],
)
def test_headings_are_recognised(read, header):
    (job,) = read(f"{header}\nAnn,4,2\n").jobs
    assert (job.name, job.deadline, job.weight, dict(job.info)) == ("Ann", 4, 2, {})


def test_names_stay_text_and_quotes_keep_what_they_hold(read):
    loaded = read('name,deadline\n007,3\nNA,3\n1e3,3\n"a, b; c",3\n"two\r\nlines",3\n"say ""hi""",3\n')
    assert loaded.jobs.names == ("007", "NA", "1e3", "a, b; c", "two\nlines", 'say "hi"')


@pytest.mark.parametrize(
    ("typed", "time", "slot"),
    [
        ("9:45", "09:45", 3),
        ("09:45:00", "09:45", 3),
        ("1:05 PM", "13:05", 16),
        ("10:00 a.m.", "10:00", 4),
        ("12:00 pm", "12:00", 12),
        ("11h30", "11:30", 10),
        ("01:00+1", "01:00+1", 64),
    ],
)
def test_times(read, typed, time, slot):
    loaded = read(f"name,deadline\nAnn,{typed}\n", clock=CLOCK)
    assert (pairs(loaded), loaded.deadlines.tolist()) == ([("Ann", time)], [slot])


@pytest.mark.parametrize("typed", ["1 200", "1\xa0200", "1'200", "1,200.00", "1.2E+3"])
def test_grouped_digits(read, typed):
    assert pairs(read(f"name;deadline\nAnn;{typed}\n")) == [("Ann", 1200)]


def test_with_an_end_of_day_names_suffice(read):
    loaded = read("Name\nSmith, Ann\nLee, Bo\n", clock=DAY)
    assert (loaded.jobs.names, loaded.deadlines.tolist()) == (("Smith, Ann", "Lee, Bo"), [12, 12])


@pytest.mark.parametrize("text", ["3 2\n4 5 6\n", "3 2\r\n4\r\n5\r\n6", "\n 3  2\n4 5\n6\n\n"])
def test_contest_text(read, text):
    loaded = read(text, "plan.txt")
    assert (len(loaded.machines), pairs(loaded)) == (2, [("J1", 4), ("J2", 5), ("J3", 6)])


def test_other_columns_are_kept_as_info(read):
    with pytest.warns(InputWarning, match='kept as info.*2 columns, "No" and "Room"'):
        (job,) = read("No,Pupil,Room,Deadline\n1,Ann,007,4\n").jobs
    assert (job.name, job.deadline, dict(job.info)) == ("Ann", 4, {"No": "1", "Room": "007"})


@pytest.mark.parametrize(
    ("text", "names", "infos"),
    [
        ("Pupil,Class\nAnn,4B\nBob,5A\n", ("Ann", "Bob"), [["4B"], ["5A"]]),
        ("Ann,Room 1\nBob,Room 2\n", ("Ann", "Bob"), [["Room 1"], ["Room 2"]]),
    ],
)
def test_two_columns_of_text_are_names_and_info(read, text, names, infos):
    with pytest.warns(InputWarning):
        jobs = read(text, clock=DAY).jobs
    assert (jobs.names, [list(info.values()) for info in jobs.infos]) == (names, infos)


@pytest.mark.parametrize(
    ("text", "clock", "note", "jobs"),
    [
        ("name,due\nA,\nB,4", None, "row 2: the deadline is blank, so the job has", [("A", None), ("B", 4)]),
        ("name,due\nA,", DAY, "row 2: the deadline is blank, so the end of the day", [("A", None)]),
        ("name,due\nA,3\nA,4", None, '"A" to "A (2)"', [("A", 3), ("A (2)", 4)]),
        ("name,due\n,3\nJ1,4", None, "row 2: the name is blank", [("J1 (2)", 3), ("J1", 4)]),
        ("name,due,weight\nA,3,1\n,,2", None, "row 3: no name and no deadline", [("A", 3)]),
        ("Monday\nRoom 4\nname,due\nA,3", None, "row 2: above the table", [("A", 3)]),
        ("name,due\nA,3\nB,4\nTotal,7", None, "row 4: the total of the rows above", [("A", 3), ("B", 4)]),
        ("name,due\nA,3\nB,4\nSum,8", None, "looks like a total", [("A", 3), ("B", 4), ("Sum", 8)]),
        ("name,due\n", None, "a header, but no jobs", []),
        ("name,due\nA,4", CLOCK, "row 2: the deadline is a number", [("A", 4)]),
        ("name,due\nA,1:05", CLOCK, "two hours before the start: 01:05 (A)", [("A", "01:05")]),
        ("name,due\nA,8:05", CLOCK, "row 2: the deadline is before the start", [("A", "08:05")]),
        ("Ann\nBob", DAY, "row 1: taken as a job", [("Ann", None), ("Bob", None)]),
        ("Task A\nTask B", DAY, "row 1: taken as a job", [("Task A", None), ("Task B", None)]),
        ("Patients\nAnn", DAY, '"Patients" is taken as a header', [("Ann", None)]),
        ("Paint job\nSanding", DAY, '"Paint job" is taken as a header', [("Sanding", None)]),
        ("1 2\n4", None, "the file gives its own machines", [("J1", 4)]),
    ],
)
def test_each_liberty_gets_one_warning(read, text, clock, note, jobs):
    with pytest.warns(InputWarning, match=re.escape(note)) as caught:
        assert pairs(read(text, clock=clock)) == jobs
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("soon", "is not a whole number"),
        ("4,5", "is not a whole number"),
        ("NaN", "is not a whole number"),
        ("-1", "is not from 0"),
        ("1e30", "is not from 0"),
        ("1,200", "could be 1200 or a decimal"),
        ("1.200", "could be 1200 or a decimal"),
        ("#N/A", "holds the error"),
        ("#ЗНАЧ!", "holds the error"),
        ("2024-03-01", "is a date"),
        ("01.03.2024 10:00", "is a date"),
        ("3/1/2024", "is a date"),
        ("1-Mar", "is a date"),
        ("10:00", "there is no clock"),
    ],
)
def test_a_bad_deadline_is_refused_with_its_place_and_value(read, value, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(f"name;deadline\nAnn;4\n\nBob;{value}\n")
    assert 'list.csv: row 4, column B ("deadline"): ' in str(caught.value)
    assert value in str(caught.value)


def test_all_bad_cells_are_listed_at_once(read):
    with pytest.raises(InputError, match="4 cells cannot be read") as caught:
        read("name,deadline,weight\nA,x,0\nB,4,1\n#REF!,4,1\nD,4.5,1\n")
    places = re.findall(r"row (\d), column (\w)", str(caught.value))
    assert places == [("2", "B"), ("2", "C"), ("4", "A"), ("5", "B")]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "the file is empty"),
        (",,\n,,\n", {}, "empty but for separators"),
        ("name,room\nAnn,B12\n", {}, 'no column holds deadlines (found: "name" and "room")'),
        ("name,due,Due\nAnn,4,5\n", {}, "columns B and C are each headed"),
        ('name,due\n"Ann,4\nBob,5\n', {}, "row 2: a quotation mark is not closed"),
        ("name,due\nAnn,1,200\nBob,5\n", {}, 'row 2, column B: "1,200" could be one number or two'),
        ("name,deadline\nAnn\0,4\n", {}, "line 2 holds a NUL"),
        ("3 2\n4 5\n", {}, "announces 3 jobs, but the deadlines number 2"),
        ("1 1001\n4\n", {}, "machines must be from 1 to 1,000"),
        (CLEAN, {"machines": 10**9}, "machines must be from 1 to 1,000"),
        (CLEAN, {"machines": None}, "does not say which machines"),
        (CLEAN, {"encoding": "ascii"}, "line 2 is not ascii text"),
        (CLEAN, {"encoding": "runes"}, 'no text encoding called "runes"'),
        (CLEAN, {"sheet": "List"}, "it is not a workbook"),
        (CLEAN, {"name": "list.xlsx"}, "this is not a workbook"),
    ],
)
def test_refusals(read, content, options, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read(content, **options)


def test_a_file_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        read(CLEAN)


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="the file cannot be read"):
        load(tmp_path / "none.csv")
