"""A text means the same when it is typed into a cell and when it stands in a list."""

from dataclasses import replace

import pytest

from opij1di_gui.planner.entry.typed import typed_job
from opij1di_solver import Clock, InputError, Instance, Job
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.formats.typed.typed_durations import typed_length
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.jobs import DEADLINE
from opij1di_solver.rules.arrival import ARRIVAL
from opij1di_solver.rules.away import AWAY
from opij1di_solver.rules.days import DAYS
from opij1di_solver.time.calendar import Calendar

TUE = "2027-03-02"
THU = "2027-03-04"
NEXT_TUE = "2027-03-09"
HOURS = Clock("17:00", 10, end="19:00")
TIMINGS = {
    "slots": {},
    "clock": {"clock": HOURS},
    "night": {"clock": Clock("23:00", 10, end="02:00+1")},
    "evenings": {"clock": replace(HOURS, days=[TUE, THU])},
    "weeks": {"clock": replace(HOURS, days=[TUE, THU, NEXT_TUE])},
    "calendar": {"calendar": Calendar("2027-03-01")},
}


def listed(timing, heading, role, text):
    source = Source.of_text(f'name\tvisits\t{heading}\nA\tECG\t"{text}"')
    options = TimeOptions(**TIMINGS[timing])
    return source.read(machines=["ECG"], options=options, columns={heading: role}).instance.jobs[0]


def in_a_list(timing, field, text):
    return listed(timing, field.name, field.name, text)


def typed(timing, field, text):
    return typed_job(Job("A"), field, text, TypedTimes(Instance(1, **TIMINGS[timing])))


@pytest.fixture(params=[typed, in_a_list])
def read(request):
    return request.param


@pytest.mark.parametrize(
    ("timing", "field", "text", "value"),
    [
        ("slots", DEADLINE, "9.00", 9),
        ("slots", DEADLINE, "1 200", 1200),
        ("slots", DEADLINE, "none", None),
        ("slots", AWAY, "3, 7-9", (3, 7, 8, 9)),
        ("clock", DEADLINE, "11", 11),
        ("clock", DEADLINE, "6.30", "18:30"),
        ("clock", DEADLINE, "by 6 o'clock", "18:00"),
        ("clock", DEADLINE, "bis 18 Uhr", "18:00"),
        ("clock", DEADLINE, "any time", None),
        ("clock", DEADLINE, "2 Mar 2027 18:00", "18:00"),
        ("clock", ARRIVAL, "after 5pm", "17:00"),
        ("clock", ARRIVAL, "с 17:30", "17:30"),
        ("clock", AWAY, "5-5:30pm", ("17:00-17:30",)),
        ("clock", AWAY, "5:00-5:30pm", ("17:00-17:30",)),
        ("clock", AWAY, "from 17:20 to 17:40", ("17:20-17:40",)),
        ("clock", AWAY, "from 17:30", ("17:30-00:00+1",)),
        ("clock", AWAY, "until 17:30; from 6.30", ("17:00-17:30", "18:30-00:00+1")),
        ("clock", AWAY, "n/a", ()),
        ("night", DEADLINE, "00:30", "00:30+1"),
        ("night", AWAY, "from 23:30", ("23:30-23:00+1",)),
        ("evenings", DEADLINE, "Thu 18:00", f"{THU} 18:00"),
        ("evenings", DEADLINE, "Di, 2. März 18 Uhr", f"{TUE} 18:00"),
        ("evenings", ARRIVAL, "Tue", TUE),
        ("evenings", AWAY, "Tue", (TUE,)),
        ("evenings", AWAY, "2-4 Mar", (f"{TUE}/{THU}",)),
        ("evenings", AWAY, "Tue from 17:30", (f"{TUE} 17:30-00:00+1",)),
        ("evenings", AWAY, "Tue, Mar 2 until 18:00", (f"{TUE} 17:00-18:00",)),
        ("evenings", DAYS, "either", None),
        ("evenings", DAYS, "Tuesday or Thursday", (TUE, THU)),
        ("evenings", DAYS, "в четверг", (THU,)),
        ("evenings", DAYS, "3-5 Mar", (THU,)),
        ("weeks", DAYS, "Tue", (TUE, NEXT_TUE)),
        ("calendar", DEADLINE, "9. April 2027", "2027-04-09"),
        ("calendar", DEADLINE, "9 Apr 12:00", "2027-04-09"),
        ("calendar", DEADLINE, "46486", "2027-04-09"),
        ("calendar", AWAY, "26-29 Mar, Mon, 3 May", ("2027-03-26/2027-03-29", "2027-05-03")),
        ("calendar", AWAY, "24 Dec - 2 Jan", ("2027-12-24/2028-01-02",)),
        ("calendar", AWAY, "2, 14 Mar", (2, "2027-03-14")),
    ],
)
def test_a_text_is_read_alike(read, timing, field, text, value):
    assert getattr(read(timing, field, text), field.name) == value


@pytest.mark.parametrize(
    ("text", "stay"),
    [
        ("until 18:00", (1, "18:00", ())),
        ("5-6pm", ("17:00", "18:00", ())),
        ("18:00-18:30; 17:00-17:30", ("17:00", "18:30", ("17:30-18:00",))),
    ],
)
def test_an_arrival_may_say_when_one_leaves(read, text, stay):
    job = read("clock", ARRIVAL, text)
    assert (job.arrival, job.deadline, job.away) == stay


@pytest.mark.parametrize(
    ("timing", "field", "text"),
    [
        ("slots", DEADLINE, "17:30"),
        ("slots", AWAY, "from 17:30"),
        ("clock", DEADLINE, "after 5pm"),
        ("clock", DEADLINE, "2 Mar"),
        ("clock", AWAY, "at 18:00"),
        ("clock", AWAY, "lunch from 18:00"),
        ("evenings", AWAY, "Fri"),
        ("evenings", DAYS, "Wed 2 Mar"),
        ("weeks", DEADLINE, "Tue 18:00"),
        ("calendar", DEADLINE, "20271399"),
        ("calendar", AWAY, "10:00-10:30"),
    ],
)
def test_a_text_is_refused_alike(read, timing, field, text):
    with pytest.raises(InputError, match=text.replace("20271399", "2027-13-99")):
        read(timing, field, text)


@pytest.mark.parametrize(
    ("timing", "text", "length"),
    [
        ("slots", "3 slots", 3),
        ("clock", "20", "20 min"),
        ("clock", "0:20", "20 min"),
        ("clock", "20 Minuten", "20 min"),
        ("clock", "1 200", "1200 min"),
        ("clock", "3 slots", 3),
        ("calendar", "3 working days", 3),
    ],
)
def test_a_length_is_read_alike(timing, text, length):
    assert typed_length(text, Instance(1, **TIMINGS[timing]).scale) == length
    assert listed(timing, "ECG", "length", text).lengths == {"ECG": length}


def test_a_time_of_day_under_a_machine_is_no_length():
    with pytest.raises(InputError, match="is not a number of slots"):
        listed("clock", "ECG", "length", "9:30")


def test_a_typed_day_that_the_plan_lacks_is_kept_with_a_remark():
    reader = TypedTimes(Instance(1, **TIMINGS["evenings"]))
    assert reader.days("Tue; Fri; 3 Mar") == (TUE, "2027-03-03")
    assert reader.remarks == [f"{day} is not one of the plan's dates." for day in ("Fri", "Wed 3 Mar")]
