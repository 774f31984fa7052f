"""Lists from school and clinic offices, in which a word or a row could be taken for something else."""

import warnings

import pytest

from opij1di_solver import Clock

EVENING = Clock("16:00", 10, end="19:00")


@pytest.fixture
def office(read):
    """The jobs of a list that has " / " between its lines, and all the warnings as one text."""

    def office(text, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = read(text.replace(" / ", "\n"), **{"machines": None, "clock": EVENING} | options)
        return instance.jobs, "\n".join(str(each.message) for each in caught)

    return office


def visits(jobs):
    return " / ".join(f"{job.name}: {'+'.join(sorted(job.visits))}" for job in jobs)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('Name,Teacher / A,"Maths, Art" / B,"PE, Music"', "A: Art+Maths / B: Music+PE"),
        ('Name,Teacher / A,"Ms P, Mr Q" / B,"Dr R, Ms S"', "A: Mr Q+Ms P / B: Dr R+Ms S"),
        ('Name,Teacher / A,"Alpha, J" / B,"Beta, K"', "A: Alpha, J / B: Beta, K"),
        ('Name,Stations / A,"Blood, X" / B,"Blood, ECG"', "A: Blood+X / B: Blood+ECG"),
        ('Name,Visits / A,"Saw, Mill; Drill" / B,Mill', "A: Drill+Mill+Saw / B: Mill"),
        ("Name,Subject,Teacher / A,Art,Alpha / B,Art,Beta", "A: Alpha / B: Beta"),
        ("Pupil,Teacher first name,Teacher last name / A,Jo,Alpha / A,Al,Alpha", "A: Al Alpha+Jo Alpha"),
        ("Your name,Child's name,Whom do you want to see? / P,A,Art / P,B,PE", "A: Art / B: PE"),
        ("Pupil,Teachers / Al,Art / Di,PE / Ed,Art", "Al: Art / Di: PE / Ed: Art"),
        ("Booking ID,Pupil,Teacher / B1,A,Art / B2,A,PE / B3,B,Art", "A: Art+PE / B: Art"),
        ('Job title,Employee,Stations / Cook,A,"Ears, Eyes" / Cook,B,Eyes', "A: Ears+Eyes / B: Eyes"),
        ('Patient,Referring doctor,Tests / A,Alpha,"ECG, Blood" / B,Beta,ECG', "A: Blood+ECG / B: ECG"),
        ("Name,Teachers,Teachers you do not need / A,Art,PE / B,PE,Art", "A: Art / B: PE"),
        ("Name,Teachers / A,Art / B,Not attending", "A: Art"),
        ("Name;Gespräch [Kunst];Gespräch [Sport] / A;Ja, bitte;Nein, danke", "A: Kunst"),
        ("Name,ECG,Fasting glucose / A,x, / B,,x", "A: ECG / B: Fasting glucose"),
        ("Name,Art,PE,IT / A,x,, / B,x,x, / C,,x,x / Booked,2,2,1", "A: Art / B: Art+PE / C: IT+PE"),
    ],
)
def test_who_visits_what(office, text, expected):
    assert visits(office(text)[0]) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Blood,ECG,Paid / A,x,,x / B,x,x,", '--column "Paid=tick"'),
        ("Name,Subject,Teacher / A,Art,Alpha / B,Art,Beta", '--column "Subject=visits"'),
        ("Name,Day you cannot come,Teachers / A,2027-01-19,Art", '--column "Day you cannot come=away"'),
        ("Name,Status,Teachers / A,Booked,Art / B,Cancelled,Art", 'says that it is off ("B")'),
        ("Name,Will you attend?,Teachers / A,Yes,Art / B,No,", 'says that it is off ("B")'),
        ('Name,Teachers / A,"Alpha, A.; Beta, B."', "“Alpha, A.” and “Beta, B.”"),
    ],
)
def test_what_is_said(office, text, words):
    assert words in office(text)[1]


def test_a_form_that_is_sent_for_each_request_adds_up(office):
    text = "Timestamp,Name,Teacher / 2027-01-04 8:00,A,Art / 2027-01-04 8:01,A,PE / 2027-01-04 8:02,A,IT"
    jobs, said = office(text)
    assert visits(jobs) == "A: Art+IT+PE"
    assert '--column "Timestamp=info"' in said
    assert visits(office(text, columns={"Timestamp": "info"})[0]) == "A: IT"


def test_a_plain_group_is_a_group_whatever_its_values(office):
    jobs, said = office("Name,Group / A,1a / B,1a", machines=2)
    assert [job.group for job in jobs] == ["1a", "1a"]
    assert '--column "Group=info"' in said


def test_a_task_may_be_called_count(office):
    jobs, _ = office("Task,Deadline / Sort,3 / Pack,4 / Count,2", machines=2, clock=None)
    assert [job.name for job in jobs] == ["Sort", "Pack", "Count"]


def test_ranges_of_slots_under_not_available_are_times_away(office):
    jobs, _ = office("Team,Not available / A,3-4", machines=2)
    assert jobs[0].away == (3, 4)
