"""Lists whose headings say little or mislead, so that only their values show what they are."""

import io
import re
import shlex
import warnings
import zipfile

import pytest

from opij1di_solver import Clock, InputError, limits

EVENING = Clock("16:00", 30, end="18:00")
TUE, THU = "2027-03-02", "2027-03-04"
TWO_EVENINGS = {"days": [TUE, THU], "machines": 1}


@pytest.fixture
def listed(read):
    """The plan of a list that has " / " between its lines, and all the warnings as one text."""

    def listed(text, **options):
        content = text.replace(" / ", "\n") if isinstance(text, str) else text
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = read(content, **{"machines": None, "clock": EVENING} | options)
        return instance, "\n".join(str(each.message) for each in caught)

    return listed


def visits(plan):
    return " / ".join(f"{job.name}: {'+'.join(job.visits or ['all'])}" for job in plan.jobs)


def columns_in(text):
    """The options of a message, as a shell would hand them over."""
    words = shlex.split(" ".join(re.findall(r'--column "[^"]*"', text)))
    return dict(word.rsplit("=", 1) for word in words[1::2])


ACCOUNT = "Start time,Completion time,Name,{},Teachers"
SENT = "1/4/27 10:00:2{0},1/4/27 1{0}:01:24"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Name,Host1,Host2,Area1,Area2 / A,Dr P,Dr Q,Sea,Air / B,Dr Q,,Air,Sea", "A: Dr P+Dr Q / B: Dr Q"),
        ("Team,1,2 / 07,Kiln,Loom / 08,Loom,", "07: Kiln+Loom / 08: Loom"),
        ("Name,Priority 1,Priority 2 / A,Kiln,Loom", "A: Kiln+Loom"),
        (
            "Qui,Chez / A,Kiln / A,Loom / B,Kiln / C,Kiln / E,Kiln / F,Kiln",
            "A: Kiln+Loom / B: Kiln / C: Kiln / E: Kiln / F: Kiln",
        ),
        ('Tests,Due,Sample / "Oven, Press",5pm,S / Oven,5pm,T', "S: Oven+Press / T: Oven"),
        (
            "Hall name,Entry ID,Station / Oak,K7,Essay / Oak,M2,Essay / Elm,M2,Oral",
            "K7: Essay / M2: Essay+Oral",
        ),
        ("Room,Candidate no,Test / Oak,A1,Essay / Elm,A1,Oral / Oak,A2,Oral", "A1: Essay+Oral / A2: Oral"),
        ('Rigs,Due,Sample / "Oven, Press",5pm,S / Oven,5pm,T', "S: Oven+Press / T: Oven"),
        ("Qui,Prof1,Prof2 / A,Ash,Elm / B,Elm,", "A: Ash+Elm / B: Elm"),
        (",Kiln,Loom / A,1,0 / B,1,1", "A: Kiln / B: Kiln+Loom"),
        ("Days,Teachers / Tuesday,Art / Thursday,Art", "J1: Art / J2: Art"),
        ("Name,Teachers / A,甲，乙 / B,甲、丙", "A: 乙+甲 / B: 丙+甲"),
        (
            'Name,Choice 1,Choice 2 / A,"Lee, Ann","Fox, Bo" / B,"Ash, Lee","Roe, Cy" / C,"Kay, Di",',
            "A: Fox, Bo+Lee, Ann / B: Ash, Lee+Roe, Cy / C: Kay, Di",
        ),
        *(
            (
                f"{ACCOUNT.format(heading)} / {SENT.format(1)},P,A,Art / {SENT.format(2)},P,B,PE",
                "A: Art / B: PE",
            )
            for heading in ("Name2", "Pupil", "Child's name", "For whom?")
        ),
        *(
            (
                f"Le,Name,Teachers / 4.1.27 9:10:05 {am} GMT+1,A,Art / 4.1.27 1:28:19 {pm},A,PE",
                "A: PE",
            )
            for am, pm in (("vorm.", "nachm."), ("a. m.", "p. m."), ("de.", "du."))
        ),
        ("Name,Teachers,Never with / A,Art;PE,PE / B,PE,Art / C,,Art", "A: Art / B: PE / C: PE"),
    ],
)
def test_who_visits_what(listed, text, expected):
    assert visits(listed(text)[0]) == expected


@pytest.mark.parametrize(
    ("text", "machines", "expected"),
    [
        (
            "Name,Form,Remark / A,7B, / B,8A,late; sorry / C,7B, / ,, / ,,",
            2,
            "A: all / B: all / C: all",
        ),
        ("Name,Remark / , / , / , / A,late; sorry / B,early; sorry", 2, "A: all / B: all"),
        ("Nr,Name,Class / 0,2,1 / ,A,7a / ,B,7b", 2, "A: all / B: all"),
        ("Person,Turn 1,Turn 2 / 1,P,Q / 2,,P", ["P", "Q"], "1: P+Q / 2: P"),
        ("Pupil,Teacher / A,Ra / A,RA / B,ra", ["Ra", "RA"], "A: RA+Ra / B: Ra"),
        ("Student,Must not meet / A,P / B,", ["P", "Q"], "A: Q / B: all"),
    ],
)
def test_who_visits_which_of_the_given_machines(listed, text, machines, expected):
    assert visits(listed(text, machines=machines)[0]) == expected


@pytest.mark.parametrize(
    "below",
    [
        ",, / ,Programme, / ,Doors open,8:30 / ,Lunch,12:00",
        " / Time,Event / 8:30,Doors / 9:00,Start",
        " / Teacher,Room / Dr P,R1 / Dr Q,R2",
        " / Please be there ten minutes early",
        "Please be there ten minutes early / Thank you",
    ],
)
def test_rows_of_another_kind_below_the_table_are_named_and_left_out(listed, below):
    plan, said = listed(f"No,Team,School / 11,A,North / 12,B,East / {below}", machines=2)
    assert plan.jobs.names == ("A", "B")
    assert "unlike the table" in said


def test_latecomers_below_an_empty_row_are_jobs(listed):
    plan, _ = listed("Team,School,Town / A,North,X1 / B,East,X2 /  / C / D", machines=2)
    assert plan.jobs.names == ("A", "B", "C", "D")


def free_slots(plan):
    jobs = range(len(plan.jobs))
    last = plan.deadlines
    return [[at for at in range(1, last[job] + 1) if not plan.compiled.obstacle(job, 0, at)] for job in jobs]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Availability / A,Thu 5-6pm / B,Tue 4:30pm-5:00pm; Thu until 17:00",
        'Name,Which day? / A,17:00-18:00 Thursday / B,"2 March 16:30-17:00, 4 March 4-4:30pm, 4:30-5pm"',
        "Name,Free [4-4:30pm],Free [4:30-5pm],Free [5-6pm] / A,,,Thu / B,Thu,Tue-Fri,",
        "Name,Tuesday from,Tuesday until,Thursday from,Thursday until / A,,,5pm, / B,16:30,17:00,,17:00",
        "Name,Tuesday,Thursday / A,,17-18 / B,16:30-17:00,4-5",
        "Name,Tuesday,Thursday / A,no,after 5pm / B,16:30-17:00,16:00;16:30",
        "Name,Tue 16:30,Thu 16:00,Thu 16:30,Thu 17:00,Thu 17:30 / A,No,Maybe,,Yes (late),x / B,x,x,x,,",
        "Name,Busy on Tuesday,Busy on Thursday / A,all day,4-5pm / B,4-4:30pm;from 5pm,5-6pm",
    ],
)
def test_free_times_however_they_are_laid_out(listed, text):
    plan, said = listed(text, **TWO_EVENINGS)
    assert free_slots(plan) == [[7, 8], [2, 5, 6]]
    assert "--column" not in said


def test_free_times_on_one_day_end_in_a_deadline_and_add_up_over_rows(listed):
    text = "Name,Teacher,When / A,Art,16:00-16:30 / A,PE,17:00-17:30"
    (job,) = listed(text, columns={"When": "free"}, clock=Clock("16:00", 30))[0].jobs
    assert (job.away, job.deadline) == (("16:30-17:00",), "17:30")


def test_free_times_that_cannot_be_read_or_used(listed):
    with pytest.raises(InputError, match=r'row 3, column B .*"ask me" is no day or range'):
        listed("Name,Availability / A,Tue 5-6pm / B,ask me", **TWO_EVENINGS)
    plan, said = listed("Name,Availability / A,Fri 5-6pm", **TWO_EVENINGS)
    assert free_slots(plan) == [[]]
    assert 'free on none of the days of the plan ("A")' in said
    assert "counts only if the clock has days" in listed("Name,Availability / A,Tue 5-6pm", machines=1)[1]


def test_a_time_under_a_machines_name_is_a_pin(listed):
    plan, _ = listed(
        "Team,Design,Pitch / A,17:00,4:30 / B,x,17:00-17:30 / C,,5:30pm", machines=["Design", "Pitch"]
    )
    assert visits(plan) == "A: Design+Pitch / B: Design+Pitch / C: Pitch"
    assert [dict(job.pins) for job in plan.jobs] == [
        {"Design": "17:00", "Pitch": "16:30"},
        {"Pitch": "17:00"},
        {"Pitch": "17:30"},
    ]


@pytest.mark.parametrize(
    ("text", "required"),
    [
        ('Name,Interviewers / A,"Any 2 of Ash, Elm or Oak"', None),
        ('Name,Interviewers / A,"Talk; any two of: Ash, Elm, Oak"', ("Talk",)),
        ('Name,Interviewers / A,"2 of Ash, Elm and Oak"', None),
        ('Name,Interviewers / A,"Ash, Elm, Oak (any 2)"', None),
        ('Name,Any 2 of these / A,"Ash, Elm, Oak"', None),
    ],
)
def test_any_two_of(listed, text, required):
    (job,) = listed(text)[0].jobs
    assert (job.visits, dict(job.wishes), job.most_wishes) == (required, {"Ash": 1, "Elm": 1, "Oak": 1}, 2)


def test_two_teachers_in_one_entry_are_no_third(listed):
    plan, _ = listed("Name,Teacher / A,Ms Elm & Dr Oak / B,Ms Elm / C,")
    assert {each.name: each.needs for each in plan.machines} == {
        "Ms Elm": (),
        "Dr Oak": (),
        "Ms Elm & Dr Oak": ("Dr Oak", "Ms Elm"),
    }
    assert visits(plan) == "A: Ms Elm & Dr Oak / B: Ms Elm / C: Dr Oak+Ms Elm"


@pytest.mark.parametrize(
    ("text", "machines", "answer"),
    [
        ("Name,Form sent,Art,PE / A,x,x,x / B,x,,x", None, {"Form sent": "info"}),
        ("Name,Art,PE,Lunch / A,x,x,yes / B,x,,no", None, {"Lunch": "info"}),
        ("Name,Emailed?,Replied? / A,x,x / B,x,", None, {"Emailed?": "info", "Replied?": "info"}),
        ("Name,Teachers,Slot / A,Art,Tue 5-6pm", None, {"Slot": "free"}),
        ("Name,Teachers,Jour / A,Art,Tuesday", None, {"Jour": "days"}),
        ("Name,Teachers,Also / A,Art,PE / B,PE,Art", None, {"Also": "visits"}),
        ("Name,Kid,Teachers / P,A,Art / P,B,PE;Art / Q,C,PE", None, {"Kid": "name", "Name": "info"}),
        ("Name,W,Teachers / A,0,Art / B,1,Art", None, {"W": "rank"}),
        ("Name,Host / A,P / B,Q", ["P", "Q"], {"Host": "visits"}),
    ],
)
def test_a_doubt_is_settled_by_the_options_that_it_prints(listed, text, machines, answer):
    _, said = listed(text, machines=machines)
    assert columns_in(said).items() >= answer.items()
    _, said = listed(text, machines=2 if "?" in text else machines, columns=columns_in(said), days=[TUE])
    assert "--column" not in said


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Teachers / A,Fenn / B,Dr Fenn", '"Fenn" and "Dr Fenn" are read as two machines'),
        ("Name,Teachers / A,Ada Fenn / B,Dr. Fenn", "are read as two machines"),
        ("Name,Teachers / A,Ra / B,RA", '"RA" and "Ra" are read as one machine'),
        (
            "Name,Teachers,Notes / A,Art,Tue only / B,Art,ramp / C,PE,lift",
            'row 2: "Notes" gives a day',
        ),
        ("Name,Teachers / Art,Art / PE,Art;PE", "though it names machines"),
        ("Name,Teachers / A,Art" + "".join(f" / P{n},none" for n in range(5)), "Of 6 rows, 5 are left out"),
        ("Name,Art,PE / A,x, / A,,x / A,x,x / B,x,", "Names repeat"),
        ("Name,Day,Art,PE / A,Tue,x, / A,Thu,x, / B,Tue,,x", "Names repeat"),
    ],
)
def test_the_reading_is_checked_as_a_whole(listed, text, words):
    assert words in listed(text)[1]


@pytest.mark.parametrize("names", ["Mr Fenn;Mrs Fenn", "Room 12;Room 21", "Maths;Maths (higher)", "C;C++"])
def test_machines_that_merely_look_alike_are_not_asked_about(listed, names):
    assert "?" not in listed(f"Name,Teachers / A,{names}")[1]


@pytest.mark.parametrize(
    ("rows", "role"),
    [
        ("S,3,,1 / T,,2,1 / U,4,4,", "length"),
        ("S,2,1,3 / T,,1,2", "wishes"),
        ("S,16:00,16:30,17:00", "booked"),
    ],
)
def test_a_refusal_prints_the_options_that_cure_it(listed, rows, role):
    text = f"Sample,Oven,Press,Salt $ fog / {rows}"
    with pytest.raises(InputError, match="which machines") as refusal:
        listed(text)
    columns = columns_in(str(refusal.value))
    assert columns == {"Sample": "name", "Oven": role, "Press": role, "D": role}
    assert listed(text, columns=columns)[0].machine_names == ("Oven", "Press", "Salt $ fog")


def test_packages_come_from_their_own_sheet(listed, xlsx):
    staff = [["Name", "Package"], ["A", "Basic"], ["B", "Full"], ["C", "basic "]]
    packages = [["Package", "Stations"], ["Basic", "Blood"], ["Full", "Blood, ECG"]]
    plan, _ = listed(xlsx(Packages=packages, Staff=staff), name="list.xlsx")
    assert visits(plan) == "A: Blood / B: Blood+ECG / C: Blood"


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_a_forms_zip_is_opened_within_the_limit(listed, monkeypatch):
    form = {"Form.csv": "Name,Teachers\nA,Art;PE", "__MACOSX/._Form.csv": "\0"}
    assert visits(listed(zipped(form), name="Form.csv.zip")[0]) == "A: Art+PE"
    with pytest.raises(InputError, match="this zip has no table"):
        listed(zipped({"photo.png": ""}), name="Form.zip")
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        listed(zipped(form), name="Form.csv.zip")


@pytest.mark.parametrize(
    ("text", "machines", "expected"),
    [
        ("Avec qui,Qui / Ash; Elm,A / Elm,B / Oak; Ash,C", None, "A: Ash+Elm / B: Elm / C: Ash+Oak"),
        ("Ash,Elm,Who / ✓,✓,A / ,✓,B / ✓,,C", None, "A: Ash+Elm / B: Elm / C: Ash"),
        ("Nom,Matin,Soir / A,Ash,Elm / B,Elm,Ash / C,Ash,", None, "A: Ash+Elm / B: Ash+Elm / C: Ash"),
        (",I,II / A,Ash,Elm / B,Elm,", None, "A: Ash+Elm / B: Elm"),
        ("Prüfling;Nicht bei / A;Ash / B;Elm", ["Ash", "Elm"], "A: Elm / B: Ash"),
        ("Ann,Art / Bob,PE / Cat,Art / Dot,Law", 2, "Ann: all / Bob: all / Cat: all / Dot: all"),
        ("Name,Notes / A / B,ramp; aunt; dog / C / E", 2, "A: all / B: all / C: all / E: all"),
        ("No;Name;Shop;Years / 1;2;2a;5 / 1;A;North;4 / 2;B;East;9", 2, "A: all / B: all"),
        ("Name,Sixth choice,Seventh choice / A,Ash,Elm", None, "A: Ash+Elm"),
        ("Name,Teachers / A,\"['Ash', 'Elm']\" / B,Ash، Oak", None, "A: Ash+Elm / B: Ash+Oak"),
        (
            "Tid,Namn,Teachers / 2027/01/04 9:10:00 fm CET,A,Ash / 2027/01/04 1:10:00 em CET,A,Elm",
            None,
            "A: Elm",
        ),
        (
            'Name,Teachers,Submitted / A,Oak,"Jan 5, 2027 1:10 PM" / A,Ash,"Jan 4, 2027 9:10 AM"',
            None,
            "A: Oak",
        ),
        (f"{ACCOUNT.format('For whom?')} / {SENT.format(1)},Pa One,Kid One,Art", None, "Kid One: Art"),
    ],
)
def test_lists_in_other_words(listed, text, machines, expected):
    assert visits(listed(text, machines=machines)[0]) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Name,Day,From,To / A,Tue,16:00,17:00 / B,Tue,17:30,18:00 / A,Thu,17:00,18:00",
        f"end_time,date,start_time,person / 17:00,{TUE},16:00,A / 18:00,{TUE},17:30,B / 18:00,{THU},17:00,A",
        "Name;Tag;Zeit / A;Dienstag;16:00-17:00 / A;Donnerstag;17:00-18:00 / B;Dienstag;17:30-18:00",
        "Name,Availability / A,Tue 4-5pm / B,Tue 17:30-18:00 / A,Thu 5-6pm",
        "Name,Quand / A,Tue 4-5pm; Thu 5-6pm / B,Tue 17:30-18:00",
        "Name;Di von;Di bis;Do von;Do bis / A;16:00;17:00;17:00;18:00 / B;17:30;18:00;;",
        "Name,tue_start,tue_end,thu_start,thu_end / A,16:00,17:00,17:00,18:00 / B,17:30,18:00,,",
    ],
)
def test_one_persons_free_times_add_up(listed, text):
    plan, _ = listed(text, **TWO_EVENINGS)
    assert (plan.jobs.names, free_slots(plan)) == (("A", "B"), [[1, 2, 7, 8], [4]])


@pytest.mark.parametrize(
    "text",
    [
        "Task,Day,From,To / A,Tue,16:00,17:00 / A,Thu,17:00,18:00",
        "Name,Day,From,To,Status / A,Tue,16:00,17:00,free / A,Thu,17:00,18:00,busy",
        "Name,Day,Start,End / A,Tue,1600,1700 / A,Thu,1700,1800",
        "Name,Tuesday,Thursday / A,yes,no / A,no,yes",
        "Name,Evening / A,Tuesday / A,Thursday",
    ],
)
def test_rows_that_may_say_something_else_are_not_added_up(listed, text):
    plan, said = listed(text, **TWO_EVENINGS)
    assert plan.jobs.names == ("A", "A (2)")
    assert "Names repeat" in said


def test_rows_of_free_times_keep_their_hours_on_a_clock_with_no_days(listed):
    plan, said = listed("Name,Day,From,To / A,Tue,16:00,16:30 / A,Thu,17:00,17:30", machines=1)
    assert free_slots(plan) == [[1, 3]]
    assert '"Day" counts only if the clock has days' in said


def test_times_away_that_are_open_at_one_end(listed):
    plan, _ = listed("Name,Away / A,17:00- / B,-16:30", machines=1)
    assert free_slots(plan) == [[1, 2], [2, 3, 4]]


@pytest.mark.parametrize("times", ["16.30,17.30", "16:30-17:00,17:30-18:00"])
def test_booked_times_with_a_dot_or_an_end(listed, times):
    (job,) = listed(f"Name,Oral,Viva / A,{times}", machines=["Oral", "Viva"])[0].jobs
    assert dict(job.pins) == {"Oral": "16:30", "Viva": "17:30"}


def test_one_machine_or_another(listed):
    job = listed("Name,Teachers / A,Ash or Elm / B,Ash;Elm")[0].jobs[0]
    assert (dict(job.wishes), job.most_wishes) == ({"Ash": 1, "Elm": 1}, 1)


@pytest.mark.parametrize(
    ("text", "columns", "words"),
    [
        ("Name,Town,Teachers / A,Lugo,Art / B,Vigo,PE", {"Name": "ignore"}, '--column "Town=info"'),
        ("Town,Teachers / Lugo,Art;PE / Vigo,PE / Lugo,Art", {}, '--column "Town=info"'),
        ("Extra,Teachers / comes by bus,Art / needs a ramp,PE", {}, '--column "Extra=info"'),
        ("Town,Teachers / Lugo,Art / Vigo,PE", {}, '"Town" is taken as the heading of the names'),
        ("Fall,Test,Ort / 71,ECG,Nord / 71,Lab,Ost / 72,ECG,Nord / 73,ECG,West", {}, '--column "Fall=name"'),
        ("Name,Invite,Form,Art,PE / A,x,7B,x, / B,,8A,x,x", {}, '--column "Invite=info"'),
        ("Name,Mr Ash,Ms Elm,Reminder / A,x,,x / B,x,x,", {}, '--column "Reminder=info"'),
        (f"Name,{','.join(f'M{n}' for n in range(20))},Reminder / A{',x' * 21}", {}, "M19 and Reminder"),
        ("Name,Teacher,Aide / A,Art,oui / B,Art,non", {"Aide": "needs"}, "resources: oui and non"),
        ('Name,Teachers / A,"Fenn, A.; Ra" / B,RA', {}, "give it with --machine-table"),
    ],
)
def test_what_the_values_leave_open_is_said(listed, text, columns, words):
    assert words in listed(text, columns=columns)[1]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("A,Fenn / B,Dr Fenn", "A: Fenn / B: Dr Fenn"),
        ("A,Ra / B,RA", "A: Ra / B: RA"),
        ("A,Ash/Elm / B,Oak/Ash", "A: Ash+Elm / B: Ash+Oak"),
    ],
)
def test_a_doubt_about_machines_is_settled_by_the_option_that_it_prints(listed, rows, expected):
    _, said = listed(f"Name,Teachers / {rows}")
    machines = re.search(r'--machines "(.*?)"', said)[1].split(",")
    plan, said = listed(f"Name,Teachers / {rows}", machines=machines)
    assert visits(plan) == expected
    assert "?" not in said
