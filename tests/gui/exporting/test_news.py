"""Whatever would print differently on somebody's slip or calendar is news to them, saved or not."""

import os
import random
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from opij1di_gui.exporting import no_progress
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.slips import Slip
from opij1di_gui.exporting.sending.calendars import Calendars
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_gui.planner.document import day_edits, edits, machine_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.planning import change_phrases
from opij1di_gui.planner.planning.planning import plan
from opij1di_solver import Clock, InputError, Instance, Job, Machine, Resource, Room, load, save
from opij1di_solver.analysis import issuing
from opij1di_solver.analysis.changes import News
from opij1di_solver.model.jobs import NAME
from opij1di_solver.model.records.handouts import Handouts, NoteChoice
from support.sent import events
from support.shared_evening import as_result

pytestmark = pytest.mark.usefixtures("solved_here")

DATED = Clock("16:00", 10, end="20:00", days=["2027-03-02"], zone="UTC")
CLOCKS = [DATED, DATED, replace(DATED, days=()), None]
SEEDS = int(os.environ.get("OPIJ1DI_SEEDS", 4))
SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture(autouse=True)
def _racing_clock(monkeypatch):
    """Each look at the clock is a second later, so that no export waits."""
    monkeypatch.setattr(issuing, "seconds_now", count(1000).__next__)


def evening(clock):
    machines = [
        Machine("Art", rooms=[Room("North"), Room("South")], area="Main"),
        Machine("Maths", info={"Room": "B1"}, area="Annexe", needs=["Laptops"]),
        Machine("Music", area="Main"),
    ]
    jobs = [
        Job("Ann", group="Lee", visits=["Art", "Maths"], needs=["Interpreter"], info={"Class": "7A"}),
        Job("Bo", group="Lee", visits=["Music"]),
        Job("Cy", visits=["Art"], wishes=["Maths", "Music"], email=["cy@example.org"]),
        Job("Di", group="Kim", visits=["Maths"]),
        Job("Ed", 1, visits=["Art"], wishes=["Music"]),
    ]
    resources = [Resource("Interpreter", capacity=3), Resource("Laptops", capacity=2)]
    handouts = Handouts(notes=NoteChoice(slips=("Class",)))
    return Instance(machines, jobs, clock=clock, resources=resources, handouts=handouts)


def planned(document):
    return plan(document, stop=bool, report=lambda _: None, seconds=0)


def issued(instance):
    return day_edits.issue(planned(Document.of(instance)).document)


def with_rules(document, job, **rules):
    return document.changed(jobs=document.instance.jobs.with_rules({job: rules}))


def with_machine(document, machine, **fields):
    return day_edits.set_machines(document, {machine: replace(document.instance.machines[machine], **fields)})


def all_edits(document, chance):
    instance = document.instance
    job = chance.randrange(len(instance.jobs))
    machine = chance.randrange(3)
    text = f"Text {chance.randrange(3)}"
    names = list(instance.machine_names)
    noted = [
        replace(each, info={"Class": text}) if row == job else each for row, each in enumerate(instance.jobs)
    ]
    return [
        lambda: edits.fill(document, NAME, job, [text]),
        lambda: edits.remove(document, np.array([job])) if len(instance.jobs) > 2 else document,
        lambda: edits.duplicate(document, np.array([job])),
        lambda: edits.set_title(document, text),
        lambda: edits.set_deadlines(document, {job: chance.randint(1, 4)}),
        lambda: edits.set_handouts(document, replace(instance.handouts, message=text)),
        lambda: edits.set_handouts(document, replace(instance.handouts, minutes_early=5)),
        lambda: document.changed(jobs=noted),
        lambda: document.changed(info={"Where": text}),
        lambda: document.changed(walk={"between_areas": chance.randint(0, 1)}),
        lambda: document.changed(clock=instance.clock and replace(instance.clock, zone="Asia/Tokyo")),
        lambda: with_rules(document, job, group=chance.choice(["Lee", "Kim", "Ray", None])),
        lambda: with_rules(document, job, group=chance.choice(["Lee", "Kim", "Ray", None])),
        lambda: with_rules(document, job, needs=chance.choice([["Interpreter"], None])),
        lambda: with_rules(document, job, wishes=chance.choice([[names[2]], None])),
        lambda: with_rules(document, job, absent=job not in instance.compiled.absent),
        lambda: with_rules(document, job, lengths={names[machine]: 2}),
        lambda: with_machine(
            document, 0, rooms=[Room(name) for name in chance.sample(["North", "South", text], 2)]
        ),
        lambda: with_machine(document, machine, info=chance.choice([{}, {"Room": text}])),
        lambda: with_machine(document, machine, area=text),
        lambda: with_machine(document, machine, length=chance.randint(1, 2)),
        lambda: with_machine(document, 2, needs=chance.choice([[], ["Laptops"], [names[1]]])),
        lambda: machine_edits.name_machines(document, [*names[:2], text]),
        lambda: day_edits.close(document, machine, range(1, chance.randint(2, 3))),
    ]


def tried(edit, document):
    try:
        return planned(edit()).document
    except InputError:
        return document


def any_edit(document, chance):
    return tried(chance.choice(all_edits(document, chance)), document)


def handed_out(instance):
    """By the id of each job that comes: whether its party is written to, and all that it would be given."""
    itineraries = Itineraries(instance, instance.schedule)
    printed = PrintedPlan(as_result(instance))
    written_to = itineraries.to_write_to(only_changed=True)
    found = {}
    for party in itineraries.to_write_to(only_changed=False):
        if not party.asks_for_a_visit:
            continue
        slip = Slip(printed, party.key).table()
        rows = [[entry._replace(about=None) for entry in row] for row in slip.rows]  # That is not printed.
        given = [replace(slip, rows=rows), itineraries.facts(party) | {"changes": ""}]
        if instance.scale.has_dates:
            given.append(confirmed(events(Calendars(itineraries).for_letter(party))))
        for job in set(party.jobs) - instance.compiled.absent:
            found[itineraries.revisions.job_ids[job]] = party in written_to, given
    return found


def confirmed(by_uid):
    return {uid: each._replace(sequence=0) for uid, each in by_uid.items() if each.status == "CONFIRMED"}


def reopened(instance, path):
    save(path, instance)
    return load(path)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_whoever_would_be_given_something_else_is_written_to(seed, tmp_path):
    chance = random.Random(seed)
    document = issued(evening(CLOCKS[seed % len(CLOCKS)]))
    before = handed_out(document.instance)
    assert not any(is_written_to for is_written_to, _ in before.values())
    # Between them, four seeds try every edit.
    for edit in all_edits(document, chance)[(seed + seed // 4) % 4 :: 4]:
        edited = tried(edit, document)
        after = handed_out(edited.instance)
        for job, (is_written_to, given) in after.items():
            assert is_written_to or (False, given) == before.get(job)
        assert handed_out(reopened(edited.instance, tmp_path / "plan.json")) == after
    assert handed_out(reopened(edited.instance, tmp_path / "plan.xlsx")) == after
    assert not any(
        is_written_to for is_written_to, _ in handed_out(day_edits.issue(edited).instance).values()
    )


def all_calendars(instance):
    itineraries = Itineraries(instance, instance.schedule)
    calendars = Calendars(itineraries)
    files = {file.name: events(file.content) for file in calendars.files(no_progress)}
    letters = {party.name: calendars.for_letter(party) for party in itineraries.parties}
    return files | {f"letters/{name}": events(content) for name, content in letters.items() if content}


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_each_calendar_that_takes_only_higher_sequences_ends_up_with_its_own_events(seed):
    chance = random.Random(seed)
    document = issued(evening(DATED))
    held = all_calendars(document.instance)
    for _ in range(5):
        document = any_edit(document, chance)
        files = all_calendars(document.instance)
        # A name that is new may be that of an earlier calendar, which its reader then starts afresh.
        held = {name: held.get(name, {}) for name in files}
        for name, sent in files.items():
            own = held[name] if not held[name].keys().isdisjoint(sent) else {}
            own |= {
                uid: new for uid, new in sent.items() if uid not in own or new.sequence > own[uid].sequence
            }
            assert confirmed(own) == confirmed(sent), name
            held[name] = own
        document = day_edits.issue(document)


def told(document):
    timetable = planned(document).result.timetable
    phrases = change_phrases.phrases_by_job(timetable, News(timetable))
    return {timetable.instance.jobs.names[job]: items for job, items in phrases.items()}


def test_a_rooms_new_name_and_a_longer_visit_are_told_to_their_visitors_alone():
    machines = [Machine("Doctor", rooms=[Room("A"), Room("B")])]
    document = issued(Instance(machines, [Job("Ann", 1), Job("Bo", 1)], clock=Clock("09:00", 10)))
    in_b = document.instance.jobs.names[document.instance.schedule.copies[:, 0].argmax()]
    renamed = with_machine(document, 0, rooms=[Room("A"), Room("C")])
    assert told(renamed) == {in_b: ["Doctor has another name, place or end: 09:00–09:10 in Doctor (C)"]}
    (longer,) = told(with_rules(document, 0, lengths={"Doctor": 2})).items()
    assert (longer[0], "09:00–09:20" in longer[1][0]) == ("Ann", True)


def test_two_changed_exports_with_no_issue_between_them_have_rising_sequences():
    documents = [issued(evening(DATED))]
    documents += [planned(with_machine(documents[0], 1, info={"Room": room})).document for room in "XY"]
    first, second, third = (all_calendars(each.instance) for each in documents)
    for name in ("letters/Kim", "jobs/Kim.ics", "machines/Maths.ics", "resources/Laptops.ics"):
        assert all(
            first[name][uid].sequence < second[name][uid].sequence < third[name][uid].sequence
            for uid in first[name]
        )
    assert first["letters/Ed"] == third["letters/Ed"]


def statuses(calendar):
    return sorted(each.status for each in calendar.values())


def test_whoever_changes_group_is_cancelled_in_the_old_groups_calendar():
    document = issued(evening(DATED))
    before = all_calendars(document.instance)
    moved = planned(with_rules(document, 1, group="Kim")).document
    for instance in (moved.instance, day_edits.issue(moved).instance):
        after = all_calendars(instance)
        assert statuses(after["jobs/Lee.ics"]) == ["CANCELLED", "CONFIRMED", "CONFIRMED"]
        assert after["jobs/Lee.ics"].keys() == before["jobs/Lee.ics"].keys()
        assert after["letters/Lee"].keys() == before["letters/Lee"].keys()


def test_a_resource_has_one_event_for_a_stay_and_only_its_own_cancellations():
    document = issued(replace(evening(DATED), handouts=Handouts(routes=True)))
    name = "resources/Interpreter.ics"
    (stay,) = all_calendars(document.instance)[name].values()
    (letter,) = all_calendars(document.instance)["letters/Lee"].values()
    assert (stay.start, stay.end) == (letter.start, letter.end)
    assert "Bo: Music" in stay.description
    unneeded = with_rules(document, 0, needs=None)
    assert told(unneeded) == {"Ann": ["the resources that are booked have changed"]}
    assert statuses(all_calendars(planned(unneeded).instance)[name]) == ["CANCELLED"]
    assert statuses(all_calendars(planned(edits.remove(document, np.array([3]))).instance)[name]) == [
        "CONFIRMED"
    ]


def test_one_who_is_absent_is_not_to_be_told_again():
    outcome = planned(with_rules(issued(evening(DATED)), 3, absent=True))
    assert (change_phrases.changed_job_count(outcome), change_phrases.listing(outcome)) == (0, [])
    assert statuses(all_calendars(outcome.instance)["jobs/Kim.ics"]) == ["CANCELLED"]


@pytest.mark.parametrize("name", ["plan.json", "plan.xlsx"])
def test_cancellations_outlive_saving_though_nobody_with_issued_times_is_left(name, tmp_path):
    document = issued(Instance(1, [Job("Ann"), Job("Bo")], clock=DATED))
    document = edits.remove(edits.fill(document, NAME, 2, ["Cy"]), np.array([0, 1]))
    files = all_calendars(reopened(planned(document).instance, tmp_path / name))
    assert statuses(files["jobs/Ann.ics"]) == statuses(files["letters/Bo"]) == ["CANCELLED"]


def test_a_plan_that_version_2_issued_keeps_its_events():
    document = planned(Document.of(load(SAMPLES / "version-2-handed-out.json"))).document
    for each in (document, day_edits.issue(document)):
        files = all_calendars(each.instance)
        letters = {name: own for name, own in files.items() if name.startswith("letters/")}
        assert letters
        assert all(own == files[f"jobs/{name.removeprefix('letters/')}.ics"] for name, own in letters.items())


@pytest.mark.parametrize(("sample", "first"), [("handed-out", "Pupil 1"), ("evenings", "Ash")])
def test_a_plan_that_version_2_issued_tells_of_a_rooms_new_name(sample, first):
    document = planned(Document.of(load(SAMPLES / f"version-2-{sample}.json"))).document
    renamed = machine_edits.name_machines(document, ["Algebra", "Art"])
    assert first not in told(document)
    assert "Algebra has another name" in told(renamed)[first][0]
