"""No edit and no file loses a field. Each rule of the table is tried, so a new one is tried too."""

from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest

from opij1di_gui.planner.clipboard import exact_clipboard, text_clipboard
from opij1di_gui.planner.document import day_edits, list_update, machine_edits, time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.machine_draft import MachineDraft
from opij1di_solver import Calendar, Instance, load, save
from opij1di_solver.editing.updating import wording
from opij1di_solver.editing.updating.comparing import Comparison
from opij1di_solver.editing.updating.listing import Listing
from opij1di_solver.formats.codecs import PER_MACHINE_FIELDS
from opij1di_solver.formats.lists.columns.finding import find_layout
from opij1di_solver.formats.lists.delimited import split
from opij1di_solver.formats.native.json_writer import instance_json
from opij1di_solver.formats.native.version import version_for
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.model.jobs import ID, JOB_FIELDS, NAME
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules import kinds
from opij1di_solver.rules.wishes import WISHES
from support.rule_samples import EVENINGS, FIELDS, HOURS, MON, SLOTS, THU, TUE, bare_plan, meaning, plan_with

FILES = sorted((Path(__file__).parent / "samples").glob("version-*.json"))
TIMINGS = {
    "slots": Timing(),
    "clock": Timing(HOURS),
    "one date": Timing(replace(HOURS, days=[TUE])),
    "evenings": Timing(EVENINGS),
    "calendar": Timing(calendar=Calendar(MON)),
}
WITH_TIMES = ("jobs", "machines", "resources", "walk", "most_waiting", "schedule", "issued")


def each(chosen):
    return pytest.mark.parametrize("field", list(chosen), ids=lambda field: field.name)


each_field = each(FIELDS)
each_field_of_a_job = each(field for field in FIELDS if field in JOB_FIELDS and field is not ID)
each_spelling = pytest.mark.parametrize("in_times", [False, True], ids=["in slots", "in times"])
each_file = pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)


def renamed_by_name(plan, names):
    return machine_edits.name_machines(Document.of(plan), names).instance


def renamed_in_the_table(plan, names):
    draft = MachineDraft(Document.of(plan))
    for line, name in zip(draft.lines, names, strict=True):
        draft.enter(line, MachineColumn.NAME, name)
    draft.review()
    return draft.edited().document.instance


each_renaming = pytest.mark.parametrize("renamed", [renamed_by_name, renamed_in_the_table])


def differences(one, other):
    return {
        each.name
        for each in fields(Instance)
        if each.init and getattr(one, each.name) != getattr(other, each.name)
    }


@each_field
@each_spelling
def test_each_sample_asks_for_something(field, in_times):
    assert meaning(plan_with(field, in_times, clock=EVENINGS)) != meaning(bare_plan(clock=EVENINGS))


@each_field
@each_spelling
@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_a_file_holds_it(field, in_times, suffix, tmp_path):
    plan = plan_with(field, in_times, clock=EVENINGS)
    save(tmp_path / f"plan{suffix}", plan)
    assert load(tmp_path / f"plan{suffix}") == plan


@each(field for field in FIELDS if field.kind is not kinds.DATES)
def test_a_file_says_a_version_that_has_it(field):
    assert version_for(bare_plan()) == 1
    assert version_for(plan_with(field)) >= field.since


@each_field
@each_renaming
def test_it_follows_a_machine_that_is_renamed(field, renamed):
    plan = plan_with(field, clock=EVENINGS)
    after = renamed(plan, ["Drawing", "Sums", "Music"])
    assert meaning(after) == meaning(plan)
    assert instance_json(after) == instance_json(plan).replace("Art", "Drawing").replace("Maths", "Sums")


@each_field
def test_it_forgets_a_machine_that_is_taken_away(field):
    plan = plan_with(field, clock=EVENINGS)
    if field is WISHES:  # With nothing else to go to, the edit is refused.
        plan = replace(plan, jobs=plan.jobs.with_rules({0: {"visits": ["Maths"]}}))
    after = renamed_by_name(plan, ["Maths", "Music"])
    assert "Art" not in instance_json(after)


@each(field for field in PER_MACHINE_FIELDS if field is not WISHES)
def test_it_goes_with_its_visit(field):
    document = Document.of(plan_with(field))
    assert day_edits.set_visits(document, {0: ["Art", "Music"]}).instance.jobs.has(field)
    assert not day_edits.set_visits(document, {0: ["Maths", "Music"]}).instance.jobs.has(field)


@each_field
@each_spelling
@pytest.mark.parametrize("timing", ["clock", "evenings"])
def test_it_stays_at_its_time_in_finer_slots(field, in_times, timing):
    plan = plan_with(field, in_times, clock=EVENINGS if field.kind is kinds.DATES else TIMINGS[timing].clock)
    finer = time_edits.refine(Document.of(plan), 5).instance
    assert meaning(finer, [2 * slot - 1 for slot in SLOTS], per_slot=2) == meaning(plan)


@each_field
@each_spelling
def test_it_stays_on_its_date_when_an_earlier_one_is_added(field, in_times):
    plan = plan_with(field, in_times, clock=EVENINGS)
    change = time_edits.change_timing(Document.of(plan), Timing(replace(HOURS, days=[MON, TUE, THU])))
    assert meaning(change.document.instance, [slot + 9 for slot in SLOTS]) == meaning(plan)
    assert change.lost == []


@each(field for field in FIELDS if field.kind is not kinds.DATES)
@each_spelling
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("slots", "clock"),
        ("slots", "calendar"),
        ("clock", "slots"),
        ("clock", "one date"),
        ("clock", "calendar"),
        ("one date", "clock"),
        ("calendar", "slots"),
        ("calendar", "clock"),
    ],
)
def test_it_keeps_its_slots_in_another_kind_of_time(field, in_times, old, new):
    plan = plan_with(field, in_times, **TIMINGS[old]._asdict())
    change = time_edits.change_timing(Document.of(plan), TIMINGS[new])
    within_the_day = range(1, 10)
    assert meaning(change.document.instance, within_the_day) == meaning(plan, within_the_day)
    assert change.lost == []


def listing_of(plan):
    """As if a list with a column of visits had been read as this plan."""
    sheet = split("Name,Visits\nAda,Art\nBo,Art\n")
    return Listing(plan, sheet, find_layout(sheet), TimeOptions(plan.clock))


def updated(plan, listed):
    comparison = Comparison(plan, listing_of(listed))
    lines = [line for each in comparison.differences for line in wording.details(each, plan)]
    return list_update.updated(Document.of(plan), comparison, comparison.differences).instance, lines


@each_field_of_a_job
def test_an_update_takes_it_from_the_list_and_says_so(field):
    plan = listing_of(bare_plan(clock=EVENINGS)).remembered()
    listed = plan_with(field, in_times=True, clock=EVENINGS)
    after, lines = updated(plan, listed)
    assert after.jobs == listed.jobs
    assert lines


@each_field
def test_an_update_leaves_what_the_planner_gave(field):
    bare = bare_plan(clock=EVENINGS)
    plan = replace(plan_with(field, clock=EVENINGS), source=listing_of(bare).source())
    after, _ = updated(plan, replace(bare, jobs=[replace(job, info={"Form": "7"}) for job in bare.jobs]))
    assert [job.info for job in after.jobs] == [{"Form": "7"}] * 2
    assert meaning(after) == meaning(plan)


@each_field_of_a_job
@each_spelling
@pytest.mark.parametrize("through_a_spreadsheet", [False, True])
def test_the_clipboard_carries_it(field, in_times, through_a_spreadsheet):
    plan = plan_with(field, in_times, clock=EVENINGS)
    text = text_clipboard.copied(plan.jobs, plan.scale)
    exact = b"" if through_a_spreadsheet else exact_clipboard.copied(plan, np.arange(2))
    pasted = text_clipboard.pasted(Document.of(replace(plan, jobs=[])), text, 0, NAME, exact=exact)
    assert meaning(pasted.document.instance) == meaning(plan)


# The frozen samples have what is no rule too: notes, settings, words, plans, and the records of issuing.


@each_file
@each_renaming
def test_renaming_there_and_back_changes_nothing_in_a_file(path, renamed):
    plan = Document.of(load(path)).instance
    there = renamed(plan, [f"New {name}" for name in plan.machine_names])
    assert meaning(there) == meaning(plan)
    back = renamed(there, plan.machine_names)
    assert differences(back, plan) <= {"issue", "issued"}


@each_file
@pytest.mark.parametrize("timing", TIMINGS)
def test_another_kind_of_time_touches_nothing_else_in_a_file(path, timing):
    plan = replace(Document.of(load(path)).instance, now=1)
    after = time_edits.change_timing(Document.of(plan), TIMINGS[timing]).document.instance
    assert differences(after, plan) - {"issue"} <= {"clock", "calendar", *WITH_TIMES}
    assert [(job.info, job.id, job.email, job.group, job.visits) for job in after.jobs] == [
        (job.info, job.id, job.email, job.group, job.visits) for job in plan.jobs
    ]
    assert [(each.info, each.room_count, each.position) for each in after.machines] == [
        (each.info, each.room_count, each.position) for each in plan.machines
    ]


def can_be_finer(clock):
    return clock and time_edits.finer_slot(clock, [1], [])


@pytest.mark.parametrize(
    "path", [path for path in FILES if can_be_finer(load(path).clock)], ids=lambda path: path.stem
)
def test_finer_slots_move_no_visit_of_a_file(path):
    plan = Document.of(load(path)).instance
    slot_minutes = time_edits.finer_slot(plan.clock, [1], [])
    finer = time_edits.refine(Document.of(plan), slot_minutes).instance

    def times(instance, schedule):
        return schedule and [slot and instance.scale.stored(slot) for slot in schedule.slots.ravel().tolist()]

    assert differences(finer, plan) - {"issue"} <= {"clock", "now", *WITH_TIMES}
    assert times(finer, finer.schedule) == times(plan, plan.schedule)
    assert times(finer, finer.issued) == times(plan, plan.issued)
    assert finer.compiled.happened.keys() == plan.compiled.happened.keys()
