"""A calendar that takes in each file in turn holds exactly the plan."""

import pickle
import random
from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

from opij1di_gui.exporting import no_progress
from opij1di_gui.exporting.sending.calendars import Calendars
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_gui.planner.document import day_edits, edits, machine_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.document.time_edits import change_timing
from opij1di_gui.planner.planning.planning import plan
from opij1di_solver import Calendar, Clock, InputError, Instance, Job, Machine, load, save
from opij1di_solver.analysis import issuing
from opij1di_solver.analysis.changes import removed_jobs
from opij1di_solver.model.jobs import NAME
from opij1di_solver.model.timing import Timing
from support.sent import events

pytestmark = pytest.mark.usefixtures("solved_here")

CLOCK = Clock("16:00", 10, end="20:00", days=["2027-03-02"])
JOBS = [Job("Ann", group="Lee"), Job("Bo", group="Lee"), Job("Cy", email=["cy@example.org"]), Job("Di")]
EVENING = Instance(["Art", Machine("Maths", info={"Room": "B1"})], JOBS, clock=CLOCK, title="Evening")


@pytest.fixture(autouse=True)
def _stopped_clock(monkeypatch):
    """Sequences then rise by one at each issue, as they must where the computer's clock is wrong."""
    monkeypatch.setattr(issuing, "seconds_now", lambda: -1)


def planned(document):
    return plan(document, stop=bool, report=lambda _: None, seconds=0).document


def solved(instance):
    return planned(Document.of(instance))


def calendars(document):
    return Calendars(Itineraries(document.instance, document.instance.schedule))


def whole(document):
    return events(calendars(document).whole(no_progress))


def each(document):
    return {file.name: events(file.content) for file in calendars(document).files(no_progress)}


def without(document, row):
    return planned(edits.remove(document, np.array([row])))


def close_at_its_visit(document, job, machine):
    slot = int(document.instance.schedule.slots[job, machine])
    return planned(day_edits.close(document, machine, range(slot, slot + 1)))


def test_each_visit_is_one_event_for_its_party_and_for_its_machine():
    document = solved(EVENING)
    everything = whole(document)
    files = each(document)
    counts = {"jobs/Lee": 4, "jobs/Cy": 2, "jobs/Di": 2, "machines/Art": 4, "machines/Maths": 4}
    assert {name.removesuffix(".ics"): len(own) for name, own in files.items()} == counts
    assert len(everything) == 8
    assert all(event.start == everything[uid].start for own in files.values() for uid, event in own.items())
    assert {event.location for event in files["machines/Maths.ics"].values()} == {"Maths · Room: B1"}
    assert "Art, for Ann" in {event.summary for event in files["jobs/Lee.ics"].values()}


def test_issuing_changes_no_event_and_only_a_moved_visit_rises():
    before = whole(solved(EVENING))
    issued = day_edits.issue(solved(EVENING))
    assert whole(issued) == before
    assert day_edits.issue(issued).instance == issued.instance
    moved = close_at_its_visit(issued, 2, 0)
    after = whole(moved)
    assert after.keys() == before.keys()
    assert any(event.sequence for event in after.values())
    assert all(event.sequence == (event.start != before[uid].start) for uid, event in after.items())
    assert whole(day_edits.issue(moved)) == after


def test_whoever_is_removed_is_cancelled_and_their_name_is_not_kept_past_the_next_issue(tmp_path):
    issued = day_edits.issue(solved(EVENING))
    document = without(without(issued, 2), 0)
    files = each(document)
    assert files["jobs/Cy.ics"].keys() == each(issued)["jobs/Cy.ics"].keys()
    assert {(event.status, event.sequence) for event in files["jobs/Cy.ics"].values()} == {("CANCELLED", 1)}
    assert [event.status for event in files["jobs/Lee.ics"].values()].count("CANCELLED") == 2
    again = day_edits.issue(document)
    assert whole(again) == whole(document)
    assert each(again)["jobs/Lee.ics"] == files["jobs/Lee.ics"]
    save(tmp_path / "plan.json", again.instance)
    assert '"Cy"' not in (tmp_path / "plan.json").read_text(encoding="utf-8")


def test_one_who_is_typed_in_again_is_no_longer_removed():
    issued = day_edits.issue(solved(EVENING))
    gone = without(issued, 3)
    assert [job.name for job in removed_jobs(gone.instance)] == ["Di"]
    back = planned(edits.fill(gone, NAME, 3, ["Di"]))
    assert removed_jobs(back.instance) == []
    assert whole(back).keys() == whole(issued).keys()


def test_a_namesake_with_another_address_is_somebody_else():
    gone = without(day_edits.issue(solved(EVENING)), 2)
    namesake = Instance(1, [Job("Cy", email=["other@example.org"])]).jobs
    files = each(planned(edits.insert(gone, 0, namesake)))
    assert {event.status for event in files["jobs/Cy.ics"].values()} == {"CONFIRMED"}
    assert {event.status for event in files["jobs/Cy (2).ics"].values()} == {"CANCELLED"}


def test_a_later_namesake_is_not_sent_the_cancellations_of_one_who_left():
    long_gone = day_edits.issue(without(day_edits.issue(solved(EVENING)), 2))
    namesake = Instance(["Art"], [Job("Cy", visits=["Art"], email=["other@example.org"])]).jobs
    own = each(planned(edits.insert(long_gone, 0, namesake)))["jobs/Cy.ics"]
    assert [event.summary for event in own.values()] == ["Art"]
    assert own.keys().isdisjoint(whole(long_gone))


def test_once_forgotten_the_same_date_updates_and_another_makes_new_events():
    issued = day_edits.issue(solved(EVENING))
    forgotten = day_edits.issue(issued, False)
    assert {uid: event.sequence for uid, event in whole(forgotten).items()} == dict.fromkeys(whole(issued), 1)
    later = Timing(replace(CLOCK, days=["2027-06-01"]))
    assert whole(planned(change_timing(forgotten, later).document)).keys().isdisjoint(whole(issued))
    put_off = whole(planned(change_timing(issued, later).document))
    assert {uid: event.sequence for uid, event in put_off.items()} == dict.fromkeys(whole(issued), 1)


def test_what_was_told_before_there_was_a_date_is_cancelled_on_that_date():
    undated = day_edits.issue(solved(replace(EVENING, clock=replace(CLOCK, days=()))))
    dated = planned(change_timing(without(undated, 3), Timing(CLOCK)).document)
    assert {event.start.date() for event in each(dated)["jobs/Di.ics"].values()} == {date(2027, 3, 2)}


def test_whole_days_and_times_past_midnight():
    lab = Instance([Machine("Rig", length=2)], [Job("A", "2027-03-02")], calendar=Calendar("2027-03-01"))
    (event,) = whole(solved(lab)).values()
    assert (event.start, event.end) == (date(2027, 3, 1), date(2027, 3, 3))
    night = Instance(1, [Job("A")], clock=Clock("23:50", 20, days=["2027-03-02"]))
    (event,) = whole(solved(night)).values()
    assert (event.start, event.end) == (datetime(2027, 3, 2, 23, 50), datetime(2027, 3, 3, 0, 10))


def test_a_visit_with_no_place_has_no_event():
    clock = Clock("16:00", 10, end="16:10", days=["2027-03-02", "2027-03-03"])
    assert len(whole(solved(Instance(1, [Job(name) for name in "ABC"], clock=clock)))) == 2


def random_edit(document, chance, step):
    instance = document.instance
    job = chance.randrange(len(instance.jobs))
    names = list(instance.machine_names)
    unused = [name for name in ("Art", "Maths", "Music", "Latin") if name not in names] or [f"M{step}"]
    renamed = [chance.choice(unused), *names[1:]]
    machine = chance.choice(np.flatnonzero(instance.schedule.slots[job]).tolist())
    choices = [
        lambda: close_at_its_visit(document, job, machine),
        lambda: edits.fill(document, NAME, job, [f"Renamed {step}"]),
        lambda: edits.fill(document, NAME, len(instance.jobs), [chance.choice(JOBS).name]),
        lambda: edits.duplicate(document, np.array([job])),
        lambda: edits.remove(document, np.array([job])),
        lambda: day_edits.set_visits(document, {job: chance.sample(names, chance.randint(1, len(names)))}),
        lambda: machine_edits.name_machines(document, renamed),
        lambda: machine_edits.name_machines(document, [*names, chance.choice(unused)]),
        lambda: machine_edits.name_machines(document, names[:-1]),
        lambda: edits.set_title(document, f"Title {step}"),
    ]
    try:
        edited = planned(chance.choice(choices)())
    except InputError:
        return document
    return edited if edited.instance.jobs else document


@pytest.mark.parametrize("seed", range(12))
def test_a_calendar_that_takes_only_higher_sequences_ends_up_with_the_plan(seed, tmp_path):
    chance = random.Random(seed)
    document = day_edits.issue(solved(EVENING))
    held = whole(document)
    for step in range(0, 12, 2):
        document = random_edit(random_edit(document, chance, step), chance, step + 1)
        path = tmp_path / chance.choice(["plan.json", "plan.xlsx"])
        save(path, document.instance)
        assert load(path).issue == document.instance.issue
        assert pickle.loads(pickle.dumps(document.instance)) == document.instance  # As for the child process.
        document = solved(load(path))
        sent = whole(document)
        document = day_edits.issue(document)
        assert whole(document) == sent
        held |= {
            uid: new for uid, new in sent.items() if uid not in held or new.sequence > held[uid].sequence
        }
        instance = document.instance
        slots = instance.schedule.slots[instance.schedule.slots > 0].tolist()
        wanted = [datetime.fromisoformat(instance.scale.stored(slot)) for slot in slots]
        assert sorted(each.start for each in held.values() if each.status == "CONFIRMED") == sorted(wanted)


@pytest.mark.parametrize(
    ("issue", "message"),
    [
        ({"number": -1}, "issue: number must be from 0"),
        ({"removed": [{"id": "a"}]}, 'issue: removed 1: the field "name" is missing'),
        ({"removed": [{"id": "a", "name": "A", "email": ["x\ny"]}]}, "removed 1: .* is not an address"),
        ({"told": {"a": {"party": "a", "visits": []}}}, 'told: "a": visits: this must be an object'),
        ({"events": {"c": {"e": {"time": "soon", "end": "09:00"}}}}, 'events: "c": "e": time'),
        ({"sequences": {"a": 1}}, 'sequences: "a": this must be an object'),
        (
            {"cancelled": [{"job": "a", "visit": {"machine": "M", "room": "M", "slot": 1, "time": "soon"}}]},
            "cancelled 1: visit: time",
        ),
    ],
)
def test_a_damaged_record_is_refused_with_its_place(issue, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        Instance(1, issue=issue)
