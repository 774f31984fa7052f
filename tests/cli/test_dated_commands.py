import json
import re
from pathlib import Path

import pytest

from opij1di_gui.app.languages import speak
from opij1di_gui.cli import main
from opij1di_solver import Clock, Instance, Job, load, save
from opij1di_solver.text import language

LAB = "lab.csv --machines 1 --first-day 2027-03-22 --holiday 26.3.2027"
EVENINGS = "families.csv --machines Maths --start 17:00 --end 17:10 --slot-minutes 10"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("lab.csv").write_text("Sample,Received,Due\nS1,26/03/2027,28/03/2027\n")
    Path("families.csv").write_text("Name,Evening,Weight\nAsh,2 Mar,2\nBirch,2 Mar,1\nCedar,5 Mar,1\n")

    def ran(line):
        return main(line.split()), *capsys.readouterr()

    yield ran
    language.use([])


def test_a_calendars_plan_speaks_in_dates(run):
    status, out, _ = run(f"solve {LAB}")
    assert status == 1
    assert "  S1, by 1 working day, on Mon 29 Mar\n" in out
    assert "\ndate  Mon 22 Mar  Tue 23 Mar  Wed 24 Mar  Thu 25 Mar  Mon 29 Mar\n" in out


def test_each_day_has_a_heading_and_those_with_no_place_are_listed(run):
    _, out, _ = run(f"solve {EVENINGS} --days 2027-03-05,2027-03-02 --days 2027-03-04")
    assert (
        "In this plan, there is no place for 1 of 3 jobs:\n  Birch\n\n"
        "Tue, 2 Mar 2027\n\ntime   17:00\nMaths  Ash\n\n"
        "Thu, 4 Mar 2027\n  Nobody comes.\n\n"
        "Fri, 5 Mar 2027\n\ntime   17:00\nMaths  Cedar\n\n"
        "Those who have a place are done by Fri 5 Mar 17:10.\n"
    ) in out


def test_a_circuits_waves_are_listed(run):
    jobs = [Job("Ann", pins={"Lungs": 1}), Job("Bo", 2)]
    save("exam.json", Instance(["Heart", "Lungs"], jobs, clock=Clock("09:00", 10), circuit=True))
    _, out, _ = run("solve exam.json")
    assert "Wave 1, from 09:00 to 09:20, begins at these stations:\n  Heart  Bo\n  Lungs  Ann\n" in out


def test_a_break_is_read_within_the_day(run):
    Path("names.csv").write_text("Name\nAsh\n")
    _, _, err = run(
        "solve names.csv --machines 1 --start 12:00 --end 18:00 --slot-minutes 30 --break 1:00-1:30 -o a.json"
    )
    assert err == "opij1di: warning: --break: 1:00-1:30 was read as 13:00-13:30\n"
    assert load("a.json").clock.breaks == ("13:00-13:30",)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("check lab.csv --machines 1", "--first-day"),
        ("check lab.csv --machines 1 --holiday 2027-03-26", "holidays need a calendar"),
        ("trace lab.csv --machines 1 --days 2027-03-26", "days need a clock"),
        ("verify lab.csv --machines 1 --first-day 04/03/2027", "--first-day: .* give --date-order"),
        ("solve lab.csv --machines 1 --first-day soon", 'the first day must be a date .* "soon"'),
        (f"solve {EVENINGS} --first-day 2027-03-02", "a calendar takes the place of a clock"),
    ],
)
def test_options_that_do_not_suit_are_refused(run, line, message):
    status, _, err = run(line)
    assert status == 2
    assert re.search(message, err)


@pytest.mark.parametrize(
    ("variables", "locale"),
    [
        ({"LANG": "de_DE.UTF-8"}, "de_DE"),
        ({"LANG": "de_DE.UTF-8", "LC_TIME": "fr_FR@euro"}, "fr_FR"),
        ({"LC_ALL": "en_US", "LC_TIME": "fr_FR"}, "en_US"),
        ({"LC_ALL": "C.UTF-8", "LANG": "de_DE"}, "en_GB"),
        ({"LC_TIME": "POSIX"}, "en_GB"),
    ],
)
def test_the_locale_for_dates_is_the_systems(monkeypatch, variables, locale):
    for name in ("LC_ALL", "LC_TIME", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))
    speak()
    assert language.chosen().locale == locale


def test_only_what_people_read_follows_the_locale(run, monkeypatch):
    _, usual, _ = run(f"solve {LAB} --json -o usual.json -o usual.csv")
    monkeypatch.setenv("LC_TIME", "de_DE.UTF-8")
    assert json.loads(run(f"solve {LAB} --json")[1]) == json.loads(usual)
    assert "Mo., 29. März" in run(f"solve {LAB} -o german.json -o german.csv")[1]
    for kind in (".json", ".csv"):
        assert Path(f"german{kind}").read_bytes() == Path(f"usual{kind}").read_bytes()
