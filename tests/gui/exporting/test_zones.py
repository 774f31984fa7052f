"""The clock's zone: in files, on the command line and in calendars."""

import json
from dataclasses import replace
from datetime import UTC

import pytest

from opij1di_gui.cli import main
from opij1di_gui.exporting import no_progress
from opij1di_gui.exporting.sending import zoned_times
from opij1di_gui.exporting.sending.calendars import Calendars
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_solver import Clock, InputError, Instance, Job, load, save, solve
from support.sent import events


def night(start, day, zone="Europe/Berlin"):
    return Instance(1, [Job("Ann")], clock=Clock(start, 20, end="23:00", days=[day], zone=zone))


def in_utc(instance):
    content = Calendars(Itineraries(instance, solve(instance).schedule)).whole(no_progress)
    assert b"\r\nORGANIZER" in content
    (event,) = events(content, with_zones=True).values()
    return "–".join(f"{each.astimezone(UTC):%H:%M}" for each in (event.start, event.end))


@pytest.mark.parametrize(
    ("start", "day", "expected"),
    [
        ("09:00", "2027-03-27", "08:00–08:20"),
        ("09:00", "2027-03-28", "07:00–07:20"),
        ("01:50", "2027-03-28", "00:50–01:10"),
        ("02:50", "2027-03-28", "01:50–02:10"),
        ("02:10", "2027-10-31", "00:10–00:30"),
        ("03:00", "2027-10-31", "02:00–02:20"),
    ],
)
def test_times_are_right_around_the_nights_on_which_the_clocks_change(start, day, expected):
    instance = night(start, day)
    assert in_utc(instance) == expected
    assert bool(zoned_times.ZonedTimes(instance).warning()) == (start < "03:00")


def test_the_zones_definition_changes_the_clocks_when_the_law_does():
    definition = zoned_times.ZonedTimes(night("09:00", "2027-03-02", "Europe/London")).definition()
    assert b"DTSTART:20270328T010000\r\nTZOFFSETFROM:+0000\r\nTZOFFSETTO:+0100" in definition
    assert b"DTSTART:20271031T020000\r\nTZOFFSETFROM:+0100\r\nTZOFFSETTO:+0000" in definition


def test_with_no_zone_the_computers_is_used_and_named(monkeypatch):
    monkeypatch.setattr(zoned_times, "computer_zone", lambda: "Asia/Kolkata")
    instance = night("09:00", "2027-03-02", None)
    assert in_utc(instance) == "03:30–03:50"
    assert "Asia/Kolkata" in zoned_times.ZonedTimes(instance).remark()


def test_the_option_gives_a_files_clock_a_zone_which_is_saved_as_version_3(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("plan.json", replace(night("09:00", "2027-03-02", None), circuit=True))
    assert main(["solve", "plan.json", "--zone", "Asia/Tokyo", "-o", "out.json", "-o", "out.xlsx"]) == 0
    assert json.loads((tmp_path / "out.json").read_bytes())["version"] == 3
    assert load("out.json").clock.zone == load("out.xlsx").clock.zone == "Asia/Tokyo"
    save("plain.json", Instance(1, [Job("Ann")]))
    assert main(["solve", "plain.json", "--zone", "Asia/Tokyo"]) == 2


@pytest.mark.parametrize(
    ("zone", "hint"), [("new york", "America/New_York"), ("asia/tokyo", "Asia/Tokyo"), ("", "Europe/London")]
)
def test_what_is_no_zone_is_refused_with_one_that_is(zone, hint):
    with pytest.raises(InputError, match=f"no time zone.*{hint}"):
        Clock("09:00", 10, zone=zone)
