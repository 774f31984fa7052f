"""Lists as schools, clinics and forms make them: what each is read as, and what is said about it."""

import random
import re
import warnings

import pytest

from opij1di_solver import Clock, InputError
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.reading import Summary
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions

EVENING = Clock("16:00", 10, end="19:00")
TWO_EVENINGS = ["2027-01-19", "2027-01-21"]


@pytest.fixture
def sign_ups(read):
    """The jobs of a list whose lines are given one by one, and the warnings."""

    def sign_ups(*lines, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = read("\n".join(lines), **{"machines": None, "clock": EVENING} | options)
        return instance.jobs, [str(each.message).partition("list.csv: ")[2] for each in caught]

    return sign_ups


def visits(jobs):
    return {job.name: job.visits and "+".join(job.visits) for job in jobs}


def saying(notes, words):
    return [note for note in notes if words in note]


VISITS = {
    "a row for each request": (["Pupil,Teacher", "A,Art", "B,Art", "A,PE"], {"A": "Art+PE", "B": "Art"}),
    "a name written once": (
        ["Pupil,Class,Teacher", "A,7a,Art", ",,PE", "B,7b,Art"],
        {"A": "Art+PE", "B": "Art"},
    ),
    "a ditto": (["ФИО;Учитель", "А;Химия", "то же;Физика"], {"А": "Физика+Химия"}),
    "name parts": (
        ["Фамилия;Имя;Отчество;Учитель", "Первый;Иван;Ильич;Химия"],
        {"Первый Иван Ильич": "Химия"},
    ),
    "a bare name by a surname": (["Vorname;Name;Lehrkraft", "Sam;Eins;Kunst"], {"Sam Eins": "Kunst"}),
    "two words in each cell": (["Teacher name,Pupil name", "Ms Alpha,Pupil 1"], {"Pupil 1": "Ms Alpha"}),
    "initials": (["Name,Teachers", 'A,"Alpha, J; Beta, K"'], {"A": "Alpha, J+Beta, K"}),
    "initials between commas": (["Name,Teachers", 'A,"Alpha, J., Beta, K."'], {"A": "Alpha, J.+Beta, K."}),
    "a comma in brackets": (["Name,Teachers", 'A,"Alpha (Art, PE), Beta"'], {"A": "Alpha (Art, PE)+Beta"}),
    "short machines": (["Name,Stations", 'A,"CT, MR, X"', "B,X"], {"A": "CT+MR+X", "B": "X"}),
    "and": (
        ["Name;Lehrkräfte", "A;Kunst und Sport", "B;Kunst", "C;Sport"],
        {"A": "Kunst+Sport", "B": "Kunst", "C": "Sport"},
    ),
    "and in a name": (["Name,Teachers", "A,Art and Design", "B,Art"], {"A": "Art and Design", "B": "Art"}),
    "all": (["ФИО;Учителя", "А;Со всеми", "Б;Химия"], {"А": None, "Б": "Химия"}),
    "numbered columns": (
        ["Student,1st choice,2nd choice", "A,Art,PE", "B,PE,none"],
        {"A": "Art+PE", "B": "PE"},
    ),
    "wishes": (["Schüler/in;Erstwunsch;Zweitwunsch", "A;Kunst;Sport"], {"A": "Kunst+Sport"}),
    "numbered in the cell": (["Name,Teachers", "A,1. PE; 2. Art", "B,1. Art"], {"A": "Art+PE", "B": "Art"}),
    "a Google grid": (["Name,Teachers [Art],Teachers [PE],Paid?", "A,Yes,No,Yes"], {"A": "Art"}),
    "a Microsoft grid": (["Name,Teachers.Art,Teachers.PE", "A,No,Yes"], {"A": "PE"}),
    "a ranked grid": (["Name,Rank these [Art],Rank these [PE]", "A,2,1", "B,,1"], {"A": "Art+PE", "B": "PE"}),
    "the heading repeated": (["Name,Art,PE", "A,Art,", "B,,PE"], {"A": "Art", "B": "PE"}),
    "checks and crosses": (["Name,Art,PE", "A,✔️,✗", "B,✓,✓"], {"A": "Art", "B": "Art+PE"}),
    "circles and crosses": (["Name,Art,PE", "A,○,×", "B,×,○"], {"A": "Art", "B": "PE"}),
    "dots and circles": (["Name,Art,PE", "A,●,○", "B,○,●"], {"A": "Art", "B": "PE"}),
    "crosses alone": (["Name;Kunst;Sport", "A;×;", "B;;×"], {"A": "Kunst", "B": "Sport"}),
    "ja and nein": (["Name;Kunst;Sport", "A;ja;nein"], {"A": "Kunst"}),
    "machines with known words": (["Name,Blood count,Group talk", "A,x,x"], {"A": "Blood count+Group talk"}),
    "a post": (["Applicant,Job,Stations", "A,Cook,HR", "B,Cook,HR"], {"A": "HR", "B": "HR"}),
    "a request's number": (["No,Name,Teacher", "1,A,Art", "2,A,PE"], {"A": "Art+PE"}),
    "the teacher's address": (
        [
            "Name,Teacher,Email",
            "A,Art,a@example.org",
            "A,PE,p@example.org",
            "B,Art,a@example.org",
            "B,PE,p@example.org",
        ],
        {"A": "Art+PE", "B": "Art+PE"},
    ),
}


@pytest.mark.parametrize("kind", VISITS)
def test_visits(sign_ups, kind):
    lines, wanted = VISITS[kind]
    jobs, notes = sign_ups(*lines)
    assert visits(jobs) == wanted
    assert not saying(notes, "--column")


@pytest.mark.parametrize(
    ("heading", "one", "same", "other"),
    [
        ("Email", "a@example.org", "A@Example.org", "b@example.org"),
        ("Klasse", "7a", "7 A", "8b"),
        ("Дата рождения", "01.02.1980", "", "03.04.1990"),
        ("Phone", "+1 555 555 0100", "555-555-0100", "555-555-0101"),
        ("Student ID", "101", "101", "102"),
        ("Parent", "Parent A", "parent a", "Parent B"),
    ],
)
def test_namesakes_are_told_apart(sign_ups, heading, one, same, other):
    rows = [f"Sam,{one},Art", f"Sam,{same},PE"]
    assert visits(sign_ups(f"Name,{heading},Teacher", *rows)[0]) == {"Sam": "Art+PE"}
    jobs, notes = sign_ups(f"Name,{heading},Teacher", rows[0], f"Sam,{other},PE")
    assert visits(jobs) == {"Sam": "Art", "Sam (2)": "PE"}
    assert len(saying(notes, '"Sam"')) == 1


def test_a_row_that_could_be_either_namesake_is_neither(sign_ups):
    jobs, _ = sign_ups("Name,Class,Teacher", "Sam,7a,Art", "Sam,,Music", "Sam,8b,PE")
    assert visits(jobs) == {"Sam": "Art", "Sam (2)": "Music", "Sam (3)": "PE"}


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        (["Name,Village,Teacher", "Sam,North,Art", "Sam,South,PE"], 'though "Village" differs ("Sam")'),
        (["Name,Teachers", "Sam,Art", "Sam,PE"], 'nothing tells them apart ("Sam")'),
        (
            ["Name,Teacher", "Sam,Art", "Sam,PE", "Kim,keine"],
            'row 4: no visit is asked for, so left out ("Kim")',
        ),
        (
            ["Name,Teacher,Topic", "Sam,Art,", "Sam,PE,", "Sam,,Lunch"],
            'row 4: the request is blank, so left out ("Sam")',
        ),
        (["Имя;Art;PE", "1;2;3", "Sam;+;+"], "row 2: the numbers of the columns"),
        (["Nr;Name;Art;PE", "1;Sam;x;x", ";Summe:;1;1"], "row 3: the total"),
        (["Name,Teacher", "Sam,Art", "Name,Teacher", "Sam,PE"], "row 3: the header again"),
        (["Name,Teacher", "Year 7,", "Sam,Art", "Sam,PE"], "row 2: the heading of the rows below"),
    ],
)
def test_what_is_merged_or_left_out_is_named(sign_ups, lines, note):
    jobs, notes = sign_ups(*lines)
    assert visits(jobs) == {"Sam": "Art+PE"}
    assert len(saying(notes, note)) == 1


@pytest.mark.parametrize(
    ("heading", "earlier", "later"),
    [
        ("Timestamp", "1/9/2027 9:00:00", "1/13/2027 8:00:00"),
        ("Timestamp", "2027/01/04 11:00:00 AM GMT+1", "2027/01/04 1:00:00 PM GMT+1"),
        ("Отметка времени", "31.01.2027 9:00:00", "01.02.2027 8:00:00"),
        ("Fertigstellungszeit", "04.01.27 09:00", "04.01.27 10:00"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_a_later_answer_replaces_an_earlier_one(sign_ups, heading, earlier, later, step):
    rows = [f"{earlier},Sam,Art,soon", f"{later},Sam,PE,17:00"][::step]
    jobs, notes = sign_ups(f"{heading},Name,Teachers,Arrival", *rows)
    assert [(job.name, job.visits, job.arrival) for job in jobs] == [("Sam", ("PE",), "17:00")]
    assert saying(notes, 'replaced by a later answer ("Sam")')


@pytest.mark.parametrize("seed", range(20))
def test_each_person_gets_the_last_answer_in_any_order_of_rows(sign_ups, seed):
    draw = random.Random(seed)
    last = {}
    rows = []
    for minute in range(40):
        person = (f"Pupil {draw.choice('ABC')}", f"{draw.choice('abc')}@example.org")
        last[person] = tuple(sorted(draw.sample(["Art", "Maths", "Music", "PE"], draw.randint(1, 3))))
        rows.append(f"2027-01-04 08:{minute:02},{person[1]},{person[0]},{';'.join(last[person])}")
    draw.shuffle(rows)
    jobs, _ = sign_ups("Timestamp,Email,Name,Teachers", *rows)
    assert sorted(((job.name[: len("Pupil A")], *job.email), job.visits) for job in jobs) == sorted(
        last.items()
    )


def test_a_microsoft_form(sign_ups):
    jobs, notes = sign_ups(
        "ID,Start time,Completion time,Email,Name,Name of your child,Which teachers?,When are you available?",
        "1,1/4/27 8:00:11,1/4/27 8:01:11,anonymous,,A,Art;PE;,16:00-17:00;18:00-18:30;",
        "2,1/4/27 9:00:11,1/4/27 9:01:11,anonymous,,B,Art;,Any time;",
    )
    assert [(job.name, job.visits, job.arrival, job.away, job.deadline) for job in jobs] == [
        ("A", ("Art", "PE"), "16:00", ("17:00-18:00",), "18:30"),
        ("B", ("Art",), 1, (), None),
    ]
    assert not saying(notes, "--column")


def test_many_repeats_get_one_warning(sign_ups):
    _, notes = sign_ups("Name,Teacher", *(f"Pupil {row // 2},Art" for row in range(3_400)))
    (note,) = saying(notes, "repeats a request")
    assert "and 1,695 more" in note
    assert len(notes) == 2


@pytest.mark.parametrize(
    ("headings", "cells", "wanted"),
    [
        ("Available from;Available until", "after 4:30pm;by 6pm", ("16:30", "18:00", ())),
        ("Ab wann können Sie kommen?;Bis wann?", "ab 17 Uhr;18:30 Uhr", ("17:00", "18:30", ())),
        ("Во сколько сможете прийти?;Не позднее", "в 17 часов;до 18:00", ("17:00", "18:00", ())),
        ("von;bis;Abwesend", "16:30;18:00;17:00 bis 17:20", ("16:30", "18:00", ("17:00-17:20",))),
        ("Удобное время;Отсутствует", "с 16:30 до 18:00;нет", ("16:30", "18:00", ())),
        ("Availability;Not available", "before 6pm;5-5:30pm", (1, "18:00", ("17:00-17:30",))),
        ("Availability;Deadline", "5-6pm;17:30", ("17:00", "17:30", ())),
    ],
)
def test_times_as_people_answer(sign_ups, headings, cells, wanted):
    (job,), notes = sign_ups(f"Name;{headings}", f"A;{cells}", machines=2)
    assert ((job.arrival, job.deadline, job.away), notes) == (wanted, [])


@pytest.mark.parametrize(
    ("heading", "answer"),
    [
        ("An welchem Abend können Sie kommen?", "Donnerstag"),
        ("Termin", "Donnerstag, den 21. Januar 2027"),
        ("В какой день вам удобно?", "в четверг"),
        ("Дата", "21 января (четверг)"),
    ],
)
def test_days_in_other_languages(sign_ups, heading, answer):
    (job,), _ = sign_ups(f"Name;{heading}", f"A;{answer}", machines=2, days=TWO_EVENINGS)
    assert job.days == ("2027-01-21",)


@pytest.mark.parametrize(
    ("heading", "cells", "weights"),
    [
        ("Priority", ["Low", "", "High", "urgent"], [1, 2, 4, 8]),
        ("Срочность", ["срочно", "обычная"], [8, 2]),
        ("Priorität", ["1 - hoch", "3 - niedrig"], [4, 1]),
        ("Priority (1 = highest)", ["1", "5", "", "1"], [3, 2, 1, 3]),
        ("Приоритет (5 — высший)", ["1", "5"], [1, 5]),
        ("Priority", ["P2", "P1"], [1, 2]),
        ("Weight (kg)", ["70", "80"], [1, 1]),
    ],
)
def test_priorities(sign_ups, heading, cells, weights):
    rows = [f"Job {number};17:00;{cell}" for number, cell in enumerate(cells)]
    jobs, notes = sign_ups(f"Name;Due;{heading}", *rows, machines=2)
    assert jobs.weights.tolist() == weights
    assert not saying(notes, "--column")


@pytest.mark.parametrize(("clock", "ten"), [(EVENING, "10 min"), (None, 10)])
def test_numbers_under_a_machine_are_lengths_unless_all_are_ticks(sign_ups, clock, ten):
    jobs, _ = sign_ups("Name,Blood,ECG", "A,10,1", "B,x,0", "C,0,1", machines=["Blood", "ECG"], clock=clock)
    assert visits(jobs) == {"A": "Blood+ECG", "B": "Blood", "C": "ECG"}
    assert [dict(job.lengths) for job in jobs] == [{"Blood": ten}, {}, {}]


def test_lengths_with_a_unit_name_their_machines(sign_ups):
    (job,), _ = sign_ups("Пациент;ЭКГ (мин);УЗИ", "А;20;30 минут")
    assert dict(job.lengths) == {"ЭКГ": "20 min", "УЗИ": "30 min"}


def test_addresses_are_read_and_stay_in_the_notes(sign_ups):
    jobs, notes = sign_ups(
        "Name,E-Mail,Email 2,Teacher", "A,A <a@example.org>,b@example.org,Art", "B,b at example,,Art"
    )
    assert [job.email for job in jobs] == [("a@example.org", "b@example.org"), ()]
    assert jobs[0].info["E-Mail"] == "A <a@example.org>"
    assert saying(notes, 'row 3: the email address cannot be read, and is only a note ("B")')


@pytest.mark.parametrize("name", ["\u200d", "\u2060\u200c", "\u200e \u3164", "\xad"])
def test_a_name_that_shows_nothing_is_blank(sign_ups, name):
    jobs, notes = sign_ups("Name,Due", f"{name},17:00", "می\u200cنا,17:00", machines=2)
    assert jobs.names == ("J1", "می\u200cنا")
    assert saying(notes, "row 2: the name is blank")


@pytest.mark.parametrize("heading", ["Year group", "Blood group", "Altersgruppe", "Возрастная группа"])
def test_a_category_keeps_nobody_apart(sign_ups, heading):
    jobs, notes = sign_ups(f"Name,{heading}", "A,North", "B,North", machines=2)
    assert [job.group for job in jobs] == [None, None]
    assert not saying(notes, "--column")


@pytest.mark.parametrize(
    ("lines", "option"),
    [
        (["Name,Due,Priority", "A,17:00,1", "B,17:00,2"], "Priority=rank"),
        (["Name,Group", "A,Red", "B,Red", "C,Red"], "Group=info"),
        (["ФИО,Группа", "А,7а", "Б,7а"], "Группа=info"),
        (["Name,Ende", "A,17:00"], "Ende=info"),
        (["Name,Lunch", "A,17:00-17:30"], "Lunch=arrival"),
        (["Name,Parent,Teachers", "A,P,M1", "B,P,M1"], "Parent=group"),
        (["Timestamp,Name,Teacher", "2027-01-04 8:00,A,M1", "2027-01-04 9:00,A,M2"], "Timestamp=ignore"),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(sign_ups, lines, option):
    guessed, notes = sign_ups(*lines, machines=2)
    assert len(saying(notes, f'--column "{option}"')) == 1
    told, notes = sign_ups(*lines, machines=2, columns=dict([option.split("=")]))
    assert told != guessed
    assert not saying(notes, "--column")


def test_told_columns_find_their_header_and_add_up(sign_ups):
    columns = {"qui": "name", "Nom": "name", "Chez": "visits", "Puis": "visits", "E": "ignore"}
    (job,), _ = sign_ups("Qui;Nom;Chez;Puis;Due", "Sam;Un;Art;PE;soon", columns=columns)
    assert (job.name, job.visits, dict(job.info)) == ("Sam Un", ("Art", "PE"), {})


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"Nmae": "name"}, 'there is no column "Nmae"; did you mean "Name"?'),
        ({"Name": "dedline"}, 'did you mean "deadline"?'),
        ({"Name": "rank", "Due": "weight"}, "only one of the columns A and B"),
        (["Name=name"], "columns must map headings to roles"),
        ({"Name": None}, 'the role of column "Name"'),
    ],
)
def test_columns_that_cannot_be_told(read, columns, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read("Name,Due\nA,3", columns=columns)


def test_a_package_stands_for_its_visits():
    sheet = split("Name,Package\nA,Basic\nB,Full\nC,basic")
    layout = find_layout(sheet)
    assert layout.doubts[0].is_package

    def read(packages):
        return Source().job_list.read_sheet(
            sheet, layout.with_packages(1, packages), None, TimeOptions(EVENING)
        )

    jobs = read({"Basic": ["Blood"], "Full": ["Blood", "ECG"]}).instance.jobs
    assert visits(jobs) == {"A": "Blood", "B": "Blood+ECG", "C": "Blood"}
    with pytest.raises(InputError, match=r'row 3.*which visits "Full" stands for'):
        read({"Basic": ["Blood"]})


def test_the_summary_counts_what_became_of_the_rows():
    source = Source.of_text(
        "Timestamp,Name,Teachers\n2027-01-04 8:00,A,Art\n2027-01-04 9:00,A,Art;PE\n2027-01-04 9:00,B,None"
    )
    assert source.read(options=TimeOptions(EVENING)).summary == Summary(1, 2, 2, replaced=1, left_out=1)


def test_whoever_is_named_by_an_address_has_it(sign_ups):
    (job,), _ = sign_ups("Email,Teachers", "a@example.org,Art")
    assert (job.name, job.email) == ("a@example.org", ("a@example.org",))


def test_the_usual_letters_name_a_machine(sign_ups):
    jobs, _ = sign_ups("Name,Teacher", "A,\uff21\uff52\uff54", "B,Art")
    assert visits(jobs) == {"A": "Art", "B": "Art"}


def test_a_form_with_no_answers_says_so(sign_ups):
    with pytest.raises(InputError, match="a header, but no jobs"):
        sign_ups("Timestamp,Name,Teachers")
