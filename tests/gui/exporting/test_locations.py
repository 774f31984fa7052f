"""A teacher who sits in another classroom than the slips said."""

from dataclasses import replace

import pytest

from opij1di_gui.exporting.content.overview import change_list
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_solver import Clock, Instance, Job, Machine, load, save, solve
from opij1di_solver.analysis import issuing
from opij1di_solver.analysis.issuing import Revisions, newly_issued
from opij1di_solver.analysis.timetable import Timetable

CLOCK = Clock("16:00", 10, end="18:00", days=["2027-03-02"])
JOBS = [Job("Ann", visits=["Maths"]), Job("Bo", visits=["Art"])]


def with_notes(notes, tmp_path, **fields):
    """Issued with Maths in room B1, saved, and then edited."""
    before = Instance([Machine("Maths", info={"Room": "B1"}), "Art"], JOBS, clock=CLOCK, **fields)
    save(tmp_path / "plan.json", newly_issued(replace(before, schedule=solve(before).schedule)))
    return replace(load(tmp_path / "plan.json"), machines=[Machine("Maths", info=notes), "Art"])


def written_to(instance):
    return [party.name for party in Itineraries(instance, instance.schedule).to_write_to(only_changed=True)]


def sequences(instance):
    revisions = Revisions(Timetable(instance, instance.schedule))
    return tuple(map(revisions.sequence, revisions.job_ids, ["Maths", "Art"]))


def test_those_who_go_there_are_told_in_letters_pages_and_calendars(tmp_path, monkeypatch):
    monkeypatch.setattr(issuing, "seconds_now", lambda: -1)
    moved = with_notes({"Room": "C9"}, tmp_path)
    letters = Itineraries(moved, moved.schedule)
    (ann,) = letters.to_write_to(only_changed=True)
    assert (
        letters.facts(ann)["changes"]
        == "Maths has another name, place or end: Tue 2 Mar 16:00–16:10 (Room: C9)"
    )
    (table,) = change_list(PrintedPlan(solve(moved)))
    assert [entry.text for entry in table.rows[0]] == ["Ann", "Maths", "16:00", "16:00–16:10 (Room: C9)"]
    assert sequences(moved) == (1, 0)

    issued_again = newly_issued(moved)
    assert (written_to(issued_again), sequences(issued_again)) == ([], (1, 0))
    moved_back = replace(issued_again, machines=[Machine("Maths", info={"Room": "B1"}), "Art"])
    assert (written_to(moved_back), sequences(moved_back)) == (["Ann"], (2, 0))


@pytest.mark.parametrize("notes", [{"Room": "B1"}, {"Room": "B1", "Key": "hook 4"}])
def test_what_slips_do_not_show_is_no_news(tmp_path, notes):
    assert written_to(with_notes(notes, tmp_path, handouts={"hidden": {"slips": ["Key"]}})) == []


def test_an_empty_note_is_left_out_of_letters_as_it_is_of_slips(tmp_path):
    emptied = with_notes({"Room": ""}, tmp_path)
    assert Itineraries(emptied, emptied.schedule).locations == ["", ""]
