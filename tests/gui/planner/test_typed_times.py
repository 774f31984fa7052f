"""Times and dates as they are typed, and as they are shown for typing over."""

from dataclasses import replace
from datetime import date

import pytest

from opij1di_gui.planner.drafts.day_hours import with_hours
from opij1di_solver import Clock, InputError, Instance
from opij1di_solver.formats.typed import typed_dates
from opij1di_solver.formats.typed.typed_times import TimingNeededError, TypedTimes
from opij1di_solver.text import language
from opij1di_solver.time.calendar import Calendar
from opij1di_solver.time.values import Time
from opij1di_solver.time.wording import text_of_moment, text_of_periods

HOURS = Clock("17:00", 10, end="19:00")
PLANS = {
    "slots": Instance(1),
    "clock": Instance(1, clock=HOURS),
    "night": Instance(1, clock=Clock("23:00", 10, end="02:00+1")),
    "evenings": Instance(1, clock=replace(HOURS, days=["2027-03-02", "2027-03-04"])),
    "calendar": Instance(1, calendar=Calendar("2027-03-01")),
}


@pytest.fixture
def use_locale():
    before = language.chosen()
    yield lambda locale: language.use([], locale=locale)
    language.use(*before)


@pytest.mark.parametrize(
    ("plan", "text", "stored", "remark"),
    [
        ("slots", "9.00", 9, ""),
        ("clock", "6.30", "18:30", "read as 18:30"),
        ("clock", "16:00", "16:00", ""),
        ("clock", "11", 11, "a slot, which ends at 18:50"),
        ("clock", "18", "18:00", ""),
        ("clock", "6", "18:00", "read as 18:00"),
        ("clock", "before 6", "18:00", "read as 18:00"),
        ("clock", "noon", "12:00", ""),
        ("clock", "2 Mar 2027 18:00", "18:00", "was dropped"),
        ("night", "00:30", "00:30+1", "read as 00:30+1"),
        ("evenings", "thu 18:00", "2027-03-04 18:00", ""),
        ("evenings", "4/3 6:00", "2027-03-04 18:00", "read as Thu 4 Mar 18:00"),
        ("evenings", "3 Mar", "2027-03-03", "not one of the plan's dates"),
        ("calendar", "15 Jan", "2028-01-15", ""),
        ("calendar", "15 Jan 2027", "2027-01-15", "before the first working day"),
        ("calendar", "9 Apr 12:00", "2027-04-09", "was dropped"),
        ("calendar", "6", 6, "Mon 8 Mar"),
    ],
)
def test_a_deadline_is_read_and_the_reading_told(plan, text, stored, remark):
    reader = TypedTimes(PLANS[plan])
    assert reader.deadline(text) == stored
    assert len(reader.remarks) == bool(remark)
    assert remark in "".join(reader.remarks)


@pytest.mark.parametrize(
    ("plan", "text", "stored"),
    [
        ("clock", "5:30-6:00, 2-3", ("17:30-18:00", 2, 3)),
        ("evenings", "Tue 17:00-17:30, 4 Mar", ("2027-03-02 17:00-17:30", "2027-03-04")),
        ("calendar", "26-29 Mar, Mon, 3 May", ("2027-03-26/2027-03-29", "2027-05-03")),
        ("calendar", "24 Dec - 2 Jan", ("2027-12-24/2028-01-02",)),
    ],
)
def test_periods_are_read(plan, text, stored):
    assert TypedTimes(PLANS[plan]).periods(text) == stored


@pytest.mark.parametrize(
    ("plan", "text"), [("calendar", "10:30"), ("calendar", "31 Feb"), ("clock", "9:00-10:00")]
)
def test_what_is_no_moment_is_refused(plan, text):
    with pytest.raises(InputError, match=text):
        TypedTimes(PLANS[plan]).deadline(text)


def test_a_second_date_cannot_be_dropped():
    reader = TypedTimes(PLANS["clock"])
    reader.deadline("2027-03-02 18:00")
    with pytest.raises(TimingNeededError):
        reader.deadline("2027-03-04 18:00")


@pytest.mark.parametrize(
    "locale", ["en_GB", "en_US", "de_DE", "fr_FR", "es_ES", "ru_RU", "hu_HU", "ja_JP", "ko_KR"]
)
def test_what_is_shown_can_be_typed_back(use_locale, locale):
    use_locale(locale)
    plan = PLANS["evenings"]
    periods = ("2027-03-02 17:00-17:30", "2027-03-04", "2027-12-24/2028-01-02", "18:00-18:10")
    assert TypedTimes(plan).periods(text_of_periods(periods, plan.scale)) == periods
    assert (
        TypedTimes(plan).deadline(text_of_moment(Time.stored("2027-03-04 18:00"), plan.scale))
        == "2027-03-04 18:00"
    )


@pytest.mark.parametrize(("locale", "day"), [("en_GB", date(2027, 5, 4)), ("en_US", date(2027, 4, 5))])
def test_the_locale_orders_day_and_month(use_locale, locale, day):
    use_locale(locale)
    assert typed_dates.typed_date("04/05/2027", date(2027, 1, 1)) == day


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        (("12", "5", "1:30-2:00"), ("12:00", "17:00", ("13:30-14:00",))),
        (("23:00", "2:00", "00:30-00:45"), ("23:00", "02:00+1", ("00:30+1-00:45+1",))),
    ],
)
def test_an_end_and_a_break_before_the_start_are_read_as_later(typed, stored):
    remarks = []
    clock = with_hours(HOURS, dict(zip(("start", "end", "breaks"), typed, strict=True)), remarks)
    assert ((clock.start, clock.end, clock.breaks), len(remarks)) == (stored, 2)


def test_a_weekday_that_comes_twice_is_not_guessed_at():
    plan = Instance(1, clock=replace(HOURS, days=["2027-03-02", "2027-03-09"]))
    with pytest.raises(InputError, match="Tue 2 Mar and Tue 9 Mar"):
        TypedTimes(plan).deadline("Tue 18:00")


@pytest.mark.parametrize(
    ("plan", "text", "in_full"),
    [
        ("clock", "from 18:00", "18:00-24:00"),
        ("clock", "с 17:20 до 17:40", "17:20-17:40"),
        ("evenings", "2 Mar from 17:20 to 17:40", "2 Mar 17:20-17:40"),
        ("clock", "after 6pm", "18:00-24:00"),
        ("clock", "until 17:30; from 6.30", "17:00-17:30; 18:30-24:00"),
        ("clock", "до 17:30", "17:00-17:30"),
        ("night", "from 23:30", "23:30-23:00+1"),
        ("evenings", "Tue from 17:30", "2 Mar 17:30-24:00"),
        ("evenings", "Thu 4 Mar until 18:00", "4 Mar 17:00-18:00"),
    ],
)
def test_a_period_may_be_given_in_words(plan, text, in_full):
    reader = TypedTimes(PLANS[plan])
    assert reader.periods(text) == reader.periods(in_full)


@pytest.mark.parametrize("text", ["at 18:00", "lunch from 18:00", "from 17:30 until 18:00 until 18:30"])
def test_a_period_that_is_not_clear_is_refused(text):
    with pytest.raises(InputError):
        TypedTimes(PLANS["clock"]).periods(text)
