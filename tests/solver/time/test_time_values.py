"""A typed time is the text that was given, and knows what that means."""

import copy
import json
import pickle
from datetime import date

import pytest

from opij1di_solver import Job, Machine
from opij1di_solver.time.values import Period, Time, parse_minutes

TUESDAY = date(2027, 3, 2)
HOUR = 3600


@pytest.mark.parametrize(
    ("text", "day", "seconds"),
    [
        ("9:30", None, 9.5 * HOUR),
        ("1:00 PM", None, 13 * HOUR),
        ("01:00+1", None, 25 * HOUR),
        ("2027-03-02", TUESDAY, None),
        ("2027-03-02T17:30", TUESDAY, 17.5 * HOUR),
    ],
)
def test_a_time_keeps_its_spelling(text, day, seconds):
    time = Time.parse(text, "the time")
    assert (time, time.day, time.seconds) == (text, day, seconds)


@pytest.mark.parametrize(
    ("text", "hours", "is_dated", "is_whole_days"),
    [
        ("10:00 - 10:30", 0.5, False, False),
        ("2027-03-02", 24, True, True),
        ("2027-03-02 23:00-01:00+1", 2, True, False),
        ("2027-03-02/2027-03-04", 72, True, True),
        ("2027-03-02 12:00/2027-03-03", 36, True, False),
    ],
)
def test_a_period_knows_how_long_it_is(text, hours, is_dated, is_whole_days):
    period = Period.parse(text, "the period")
    assert period.times.ends - period.times.begins == hours * HOUR
    assert (period, period.is_dated, period.is_whole_days) == (text, is_dated, is_whole_days)


@pytest.mark.parametrize("again", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_copy_means_the_same(again):
    assert again(Time.of(TUESDAY, HOUR)).day == TUESDAY
    assert again(Period.within(None, HOUR, 2 * HOUR)).times == (HOUR, 2 * HOUR)
    assert again(parse_minutes("1 h 5 min")).minutes == 65


def test_the_public_classes_show_text():
    job = Job("A", "9:30", away=["9:00-9:10"])
    shown = job.deadline, job.away, Machine("M", length="1 h").length
    assert repr(shown) == "('9:30', ('9:00-9:10',), '1 h')"
    assert json.dumps(shown) == '["9:30", ["9:00-9:10"], "1 h"]'
