"""Times and dates in other people's lists."""

import datetime
import warnings
import zipfile
from datetime import date

import pytest

from opij1di_solver import Clock, InputError, Job
from opij1di_solver.formats.lists.columns.dated_layout import with_arrival_dates
from opij1di_solver.formats.lists.columns.survey import Survey
from opij1di_solver.formats.source import Source
from opij1di_solver.text import language
from opij1di_solver.text.dates import shown_date
from opij1di_solver.time.date_spellings import read_date
from opij1di_solver.time.splitting import read_time

AFTERNOON = Clock("12:00", 30, end="19:00")
NIGHT = Clock("23:00", 30, end="06:00+1")
TUESDAY = "2027-01-19"
THURSDAY = "2027-01-21"
EVENINGS = {"clock": Clock("16:00", 10, end="19:00"), "days": [TUESDAY, THURSDAY]}
LAB = {"first_day": "2027-03-01"}
NEAR = date(2027, 3, 1)


@pytest.fixture
def read_noting(read):
    """The jobs, and the warnings."""

    def read_noting(*args, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            jobs = read(*args, **options).jobs
        return jobs, [str(each.message).split(": ", 1)[1] for each in caught]

    return read_noting


@pytest.mark.parametrize(
    ("clock", "typed", "stored", "is_remarked"),
    [
        (AFTERNOON, "1:30", "13:30", True),
        (AFTERNOON, "6.30", "18:30", True),
        (AFTERNOON, "1:30 am", "01:30", False),
        (AFTERNOON, "10:00", "10:00", False),
        (AFTERNOON, "8:00", "08:00", False),
        (AFTERNOON, "1:00-1:30", "13:00-13:30", True),
        (AFTERNOON, "12:30-1:15", "12:30-13:15", True),
        (AFTERNOON, "6:30-8:00", "18:30-20:00", True),
        (AFTERNOON, "6:00-13:00", "06:00-13:00", False),
        (Clock("12:00", 30), "1:30", "01:30", False),
        (NIGHT, "00:30", "00:30+1", True),
        (NIGHT, "11:30", "23:30", True),
        (NIGHT, "23:30-00:30", "23:30-00:30+1", True),
        (Clock("23:00", 30, end="06:00+1", days=[TUESDAY]), "19 Jan 00:30", "2027-01-20 00:30", True),
        (Clock("23:00", 30, end="06:00+1", days=[TUESDAY]), "20 Jan 00:30", "2027-01-20 00:30", False),
        (None, "9 Apr 2027 to 12 Apr 2027", "2027-04-09/2027-04-12", False),
        (AFTERNOON, "soon", "soon", False),
    ],
)
def test_a_time_long_before_the_start_is_read_within_the_day(clock, typed, stored, is_remarked):
    assert read_time(typed, clock) == (stored, f"{typed} was read as {stored}" if is_remarked else "")


@pytest.mark.parametrize(
    ("text", "order", "days"),
    [
        ("9.4.2027", None, ["2027-04-09"]),
        ("04/05/2027", None, ["2027-05-04", "2027-04-05"]),
        ("04/05/27", "mdy", ["2027-04-05"]),
        ("4/13/2027", "dmy", ["2027-04-13"]),
        ("Fri 9 Apr", None, ["2027-04-09"]),
        ("April 9th, 2027", None, ["2027-04-09"]),
        ("9-Apr-27", None, ["2027-04-09"]),
        *((text, None, []) for text in ("Thu 9 Apr", "30/02/2027", "9.30", "9-10", "Apr 2027", "Jan 19, 21")),
    ],
)
def test_the_spellings_of_a_date(text, order, days):
    assert list(map(str, read_date(text, order, NEAR))) == days


def test_in_december_a_date_in_january_is_the_next_years():
    assert read_date("9 Jan", None, date(2026, 12, 14)) == [date(2027, 1, 9)]


@pytest.mark.parametrize("locale", ["en_US", "de_DE", "es_ES", "ru_RU", "fi_FI", "ja_JP"])
def test_a_date_is_read_as_it_is_shown(monkeypatch, locale):
    monkeypatch.setattr(language, "_choice", language.LanguageChoice(locale=locale))
    for day in (date(2027, 3, 9), date(2027, 12, 1)):
        assert read_date(shown_date(day), None, NEAR) == read_date(shown_date(day, True), None, NEAR) == [day]


def test_a_lists_guesses_get_one_warning_with_a_few_examples(read_noting):
    rows = "".join(f"J{minute},1:{minute},6:00,2:00-2:30\n" for minute in range(30, 60))
    jobs, notes = read_noting(f"name,arrival,deadline,away\n{rows}", clock=AFTERNOON)
    assert (jobs[0].arrival, jobs[0].deadline, jobs[0].away) == ("13:30", "18:00", ("14:00-14:30",))
    [note] = notes
    assert "6:00 as 18:00, 1:30 as 13:30" in note
    assert "1:59" not in note


def test_after_midnight_is_the_next_day(read_noting):
    jobs, notes = read_noting("name,arrival\nA,00:30", clock=NIGHT)
    assert jobs[0].arrival == "00:30+1"
    assert notes == ["times long before the start were read as times within the day: 00:30 as 00:30+1"]


def test_a_number_cell_such_as_6_30_is_a_time(read_noting, xlsx):
    jobs, _ = read_noting(xlsx(List=[["name", "due"], ["A", (6.3, "0.00")]]), "list.xlsx", clock=AFTERNOON)
    assert jobs[0].deadline == "18:30"


def test_bare_numbers_are_slots_and_get_a_warning(read_noting):
    jobs, notes = read_noting("name,away\nA,9-10", clock=AFTERNOON)
    assert (jobs[0].away, notes) == ((9, 10), ["row 2: the times away are numbers, and were read as slots"])


def test_one_date_on_every_time_is_dropped(read_noting, read):
    jobs, [note] = read_noting("name,due\nA,04/05/2027 13:00\nB,04/05/2027 14:00", clock=AFTERNOON)
    assert [job.deadline for job in jobs] == ["13:00", "14:00"]
    assert "the date 04/05/2027, which was dropped" in note
    with pytest.raises(InputError, match="--days"):
        read("name,due\nA,2027-05-04 13:00\nB,2027-05-05 14:00", clock=AFTERNOON)


def test_due_dates_with_no_calendar_ask_for_the_first_day_in_a_few_lines(read):
    with pytest.raises(InputError, match="--first-day") as caught:
        read("name,due\n" + "".join(f"S{n},2027-04-09\n" for n in range(50)))
    assert len(str(caught.value).splitlines()) == 7


@pytest.mark.parametrize(
    "text",
    ["9.4.2027", "9 Apr", '"Apr 9, 2027"', "2027-04-09T00:00:00", "2027-04-09 14:00", "46486", "20270409"],
)
def test_a_due_date(read_noting, text):
    assert read_noting(f"name,due\nA,{text}", **LAB)[0][0].deadline == "2027-04-09"


def test_date_cells_of_xlsx_and_ods(read, xlsx, tmp_path):
    content = xlsx(List=[["name", "due"], ["A", (datetime.datetime(2027, 5, 4), "mm/dd/yy")]])
    assert read(content, "list.xlsx", **LAB).jobs[0].deadline == "2027-05-04"
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    cell = '<table:table-cell office:value-type="date" office:date-value="2027-05-04"/>'
    table = f'<table:table table:name="List"><table:table-row>{cell}</table:table-row></table:table>'
    with zipfile.ZipFile(path := tmp_path / "made.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{table}</office:document-content>"
        )
    assert read(path.read_bytes(), "list.ods", **LAB).jobs[0].deadline == "2027-05-04"


@pytest.mark.parametrize(
    ("other", "order", "deadline"),
    [
        ("13/05/2027,", None, "2027-05-04"),
        ("05/13/2027,", None, "2027-04-05"),
        ("05/06/2027,12/25/2026", None, "2027-04-05"),
        ("05/06/2027,", "dmy", "2027-05-04"),
        ("05/13/2027,", "dmy", "2027-04-05"),
    ],
)
def test_other_dates_settle_the_order_before_the_option_does(read_noting, other, order, deadline):
    jobs, _ = read_noting(f"name,due,note\nA,04/05/2027,\nB,{other}", date_order=order, **LAB)
    assert jobs[0].deadline == deadline


@pytest.mark.parametrize("others", ["", "B,05/05/2027,", "B,05/06/2027,3/14", "B,13/05/2027,\nC,05/13/2027,"])
def test_an_unsure_date_is_never_guessed(read, others):
    with pytest.raises(
        InputError, match=r'(?s)row 2.*"04/05/2027" could be 4 May 2027 or 5 Apr.*--date-order'
    ):
        read(f"name,due,room\nA,04/05/2027,\n{others}", **LAB)


def test_received_is_the_arrival_only_with_a_calendar(read, read_noting):
    job = read('name,received,due,away\nA,2.3.2027,9.4.2027,"8 Mar - 10 Mar, Mar 15, 2027"', **LAB).jobs[0]
    assert (job.arrival, job.away) == ("2027-03-02", ("2027-03-08/2027-03-10", "2027-03-15"))
    assert read_noting("name,received,due\nA,2.3.2027,4")[0][0].info == {"received": "2.3.2027"}


def test_received_may_be_a_date_cell_that_has_lost_its_format(read_noting):
    today = date.today()
    jobs, notes = read_noting(f"name,received,due\nA,{(today - date(1899, 12, 30)).days},", first_day=today)
    assert jobs[0].arrival == str(today)
    assert notes[0].startswith("numbers were read as dates")


def test_a_moment_that_has_lost_its_format(read_noting):
    jobs, _ = read_noting("name,evening,due\nA,46406,46406.7708333333", **EVENINGS)
    assert (jobs[0].days, jobs[0].deadline) == ((TUESDAY,), f"{TUESDAY} 18:30")


@pytest.mark.parametrize("zone", ["+02", "+0200", "+1000"])
def test_a_time_zone_is_not_taken_for_so_many_days_later(read, zone):
    with pytest.raises(InputError, match=r"row 2.* is not a time of day"):
        read(f"name,due\nA,{TUESDAY} 17:30{zone}", **EVENINGS)
    with pytest.raises(InputError, match="with no time zone"):
        Job("A", f"{TUESDAY} 17:30{zone}")


def test_a_due_date_and_a_due_time_are_one_moment(read):
    job = read("name,due date,due time\nA,19 Jan,17:30", **EVENINGS).jobs[0]
    assert (job.deadline, job.info) == (f"{TUESDAY} 17:30", {})
    assert read("name,due date,due time\nA,9 Apr,17:30", **LAB).jobs[0].deadline == "2027-04-09"


@pytest.mark.parametrize("heading", ["Days", "Date", "Evening", "Which evening can you attend?"])
@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Thursday 21 January", (THURSDAY,)),
        ("Tue, Jan 19, 2027, Thu, Jan 21, 2027", (TUESDAY, THURSDAY)),
        ("Tuesday or Thursday", (TUESDAY, THURSDAY)),
        ("Thu only", (THURSDAY,)),
        ("20 Jan - 25 Jan", (THURSDAY,)),
        ("Either", None),
    ],
)
def test_a_column_of_the_dates_on_which_one_can_come(read, heading, text, days):
    jobs = read(f'name,{heading}\nA,"{text}"\nB,19.1.2027', **EVENINGS).jobs
    assert [job.days for job in jobs] == [days, (TUESDAY,)]


@pytest.mark.parametrize(
    ("heading", "text", "options"),
    [
        ("Evening", "19 Jan", {"clock": AFTERNOON}),
        ("Date of birth", "19 Jan 2015", EVENINGS),
        ("Date", "4 Jan 2027", EVENINGS),
        ("Days", "3", EVENINGS),
    ],
)
def test_other_columns_of_dates_stay_notes(read_noting, heading, text, options):
    [job], _ = read_noting(f"name,{heading}\nA,{text}", **options)
    assert (job.days, job.info) == (None, {heading: text})


@pytest.mark.parametrize(
    ("text", "cause"), [("Friday", "is none of the days of the plan"), ("Wed 19 Jan", "is not a date")]
)
def test_a_day_that_cannot_be_meant_is_refused(read, text, cause):
    with pytest.raises(InputError, match=f'row 3, column B .*"{text}" {cause}'):
        read(f"name,evening\nA,19 Jan\nB,{text}", **EVENINGS)


@pytest.mark.parametrize(
    ("rows", "first_day"),
    [
        ("A,20 Feb 2027,9 Apr 2027", NEAR),
        ("A,,9 Apr 2027", NEAR),
        ("A,22 Mar 2027,9 Apr 2027", date(2027, 3, 22)),
        ("A,2 Mar 2026,9 Apr 2026", date(2026, 3, 2)),
        ("A,,15 Apr 2026", date(2026, 4, 1)),
        ("A,,4", None),
    ],
)
def test_the_first_day_that_is_offered(rows, first_day):
    source = Source.of_text(f"name,received,due\n{rows}")
    sheet = source.job_list.best_sheet()
    assert (
        Survey(sheet, with_arrival_dates(sheet, source.job_list.layout(sheet)), NEAR).first_day == first_day
    )
