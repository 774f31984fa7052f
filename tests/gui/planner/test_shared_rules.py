"""Wishes, needs, resources, seats, pauses, opening hours and walks, as they are typed and edited."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from opij1di_gui.planner.clipboard import exact_clipboard, text_clipboard
from opij1di_gui.planner.document import day_edits, edits, list_update, machine_edits, time_edits
from opij1di_gui.planner.document.document import Document
from opij1di_gui.planner.drafts.machine_draft import MachineDraft
from opij1di_gui.planner.entry import typed
from opij1di_gui.planner.ui.jobs import job_columns
from opij1di_solver import Calendar, Clock, InputError, Instance, Job, Machine, Resource, verify
from opij1di_solver.formats.typed import typed_names, typed_pauses
from opij1di_solver.formats.typed.machine_fields import MachineColumn
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.jobs import NAME
from opij1di_solver.model.timing import Timing
from opij1di_solver.rules.needs import JOB_NEEDS
from opij1di_solver.rules.wishes import WISHES
from support.driver import headings

TUE, THU = "2027-03-02", "2027-03-04"
HOURS = Clock("16:00", 5, end="19:00")
EVENINGS = replace(HOURS, days=[TUE, THU])
SUBJECTS = ("Art", "Maths", "PE")
PAUSE = {"length": "10 min", "from": "17:00", "until": "18:00"}


def evening(*jobs, machines=SUBJECTS, clock=HOURS, **rules):
    return Document.of(Instance(machines, jobs or [Job("Ada")], clock=clock, **rules))


def typed_into(document, field, *texts):
    reader = TypedTimes(document.instance)
    return edits.fill(document, field, 0, texts, reader).instance, reader.remarks


def drafted(document, *entries):
    """Each entry is a row, a column and a text."""
    draft = MachineDraft(document)
    for row, column, text in entries:
        draft.enter(draft.lines[row], column, text)
        draft.review()
    return draft


# Wishes


@pytest.mark.parametrize(
    ("text", "ranks", "shown"),
    [
        ("maths; art", {"Maths": 1, "Art": 2}, "Maths, Art"),
        ("PE=Art, Maths,", {"Art": 1, "PE": 1, "Maths": 2}, "Art = PE, Maths"),
        ("Art, 4: PE, Maths", {"Art": 1, "PE": 4, "Maths": 5}, "Art, 4: PE, Maths"),
        ("2. Art, 1) PE", {"PE": 1, "Art": 2}, "PE, Art"),
        ("Smith, J, Alder", {"Smith, J": 1, "Mr Alder (PE)": 2}, '"Smith, J", Mr Alder (PE)'),
    ],
)
def test_wishes_are_typed_best_first(text, ranks, shown):
    plan, _ = typed_into(evening(machines=[*SUBJECTS, "Smith, J", "Mr Alder (PE)"]), WISHES, text)
    assert (plan.jobs[0].wishes, typed.text_of(plan, WISHES, 0)) == (ranks, shown)


def test_any_wishes_are_read_back_as_they_are_shown():
    names = ["Art", "Maths", "Art, Maths", "art", "2: Art", "1. Hall", "a = b", 'The "Lab"', "7", "x; y"]
    chance = np.random.default_rng(0)
    for _ in range(200):
        wishes = WISHES.checked({name: int(chance.integers(1, 7)) for name in names if chance.random() < 0.5})
        assert typed_names.typed_wishes(typed_names.text_of_wishes(wishes), names, pytest.fail) == wishes


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Arts", 'did you mean "Art"'),
        ("Art, art", "named twice"),
        ("21: Art", "from 1 to 20"),
        ("0: Art", "from 1 to 20"),
        ("3:", "no machine"),
        ("Room", "fits Room 1 and Room 2"),
    ],
)
def test_bad_wishes_are_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        typed_into(evening(machines=["Art", "Room 1", "Room 2"]), WISHES, text)


def test_a_name_moves_between_visits_and_wishes_with_its_pin_and_length():
    ada = Job("Ada", visits=["Art", "PE"], pins={"Art": "17:00"}, lengths={"Art": 2}, absent=True)
    plan, remarks = typed_into(evening(ada), WISHES, "Maths, Art")
    assert plan.jobs[0] == replace(ada, visits=["PE"], wishes=["Maths", "Art"])
    assert remarks == ["Moved from the visits to the wishes: Art."]
    back = day_edits.set_visits(Document.of(plan), {0: ["Art", "PE"]})
    assert back.instance.jobs[0] == replace(ada, wishes=["Maths"])


def test_who_visited_all_keeps_only_what_is_meant_to_stay_and_is_told():
    machines = [*SUBJECTS, Machine("Talk", seats=9), Machine("Desk", position="first")]
    document = evening(Job("Ada", pins={"PE": "17:00"}), Job("Bo"), machines=machines)
    plan, remarks = typed_into(document, WISHES, "Art", "")
    assert [(job.visits, job.wishes) for job in plan.jobs] == [
        (("Desk", "PE", "Talk"), {"Art": 1}),
        (None, {}),
    ]
    assert "no longer visits every machine" in remarks[0]


@pytest.mark.parametrize(
    "edit",
    [
        lambda document: typed_into(document, WISHES, ""),
        lambda document: machine_edits.name_machines(document, ["Maths", "PE"]),
    ],
)
def test_the_last_wish_cannot_go(edit):
    with pytest.raises(InputError, match="Ada would be left with no machine"):
        edit(evening(Job("Ada", wishes=["Art"])))


@pytest.mark.parametrize(
    "edit",
    [
        lambda document: machine_edits.set_machine_count(document, 4),
        lambda document: machine_edits.name_machines(document, ["Art", "Maths"]),
        lambda document: list_update.with_machines(document, {"Music": ()}),
        lambda document: day_edits.set_visits(document, {0: [], 1: []}),
    ],
)
def test_other_edits_leave_wishes_and_add_no_visit(edit):
    jobs = [Job("Ada", wishes=["Art"]), Job("Bo", visits=["PE"], wishes=["Maths"])]
    plan = edit(evening(*jobs)).instance
    assert [job.wishes for job in plan.jobs] == [job.wishes for job in jobs]
    assert not plan.compiled.visits[0].any()
    assert plan.compiled.visits[1].sum() <= 1


def test_a_removed_machine_is_reported_to_those_who_wished_for_it_or_needed_it():
    machines = ["Art", "PE", Machine("Both", needs=["Art", "PE"])]
    draft = MachineDraft(evening(Job("Ada", wishes=["Art", "PE"]), machines=machines))
    del draft.lines[0]
    draft.review()
    plan, notes = draft.edited().document.instance, draft.edited().notes
    assert (plan.jobs[0].wishes, plan.machines[1].needs) == ({"PE": 2}, ("PE",))
    assert notes == [
        "A wish for a machine that is taken away is dropped for Ada.",
        "Art is removed, and so no longer needed by Both.",
    ]


@pytest.mark.parametrize("is_exact", [True, False])
def test_a_mixed_list_is_pasted_into_another_plan(is_exact):
    jobs = [
        Job("Ada", wishes={"Art": 1, "PE": 3}, most_wishes=0, lengths={"PE": "10 min"}),
        Job("Bo", visits=["PE"], wishes=["Maths"], needs=["Form 7, A"]),
        Job("Cy", absent=True),
    ]
    plan = evening(*jobs, resources=[Resource("Form 7, A", capacity=3)]).instance
    exact = exact_clipboard.copied(plan, np.arange(3)) if is_exact else b""
    text = text_clipboard.copied(plan.jobs, plan.scale)
    document, notes = text_clipboard.pasted(evening(Job("Di")), text, 0, NAME, exact=exact)
    pasted = document.instance
    assert not any("every machine" in note for note in notes)
    assert list(pasted.jobs)[1:] == jobs
    assert pasted.resources == (Resource("Form 7, A", capacity=3 if is_exact else 1),)


def test_any_two_of_these_is_typed_once_and_pasted_for_all(app):
    app.open(evening(Job("Ada"), Job("Bo"), Job("Cy")).instance)
    assert not {"Wishes", "Most wishes", "Needs"} & set(headings(app.table))
    app.window.commands["day"].trigger()
    wishes, most = map(job_columns.COLUMNS.index, (job_columns.WISHES, job_columns.MOST_WISHES))
    app.table.edit_cell(0, wishes)
    app.type("art=maths=pe\n")
    app.table.selectAll()
    app.paste("Art = Maths = PE")
    app.table.setCurrentIndex(app.table.jobs.index(0, most))
    app.table.selectAll()
    app.paste("2")
    assert [len(visits) for visits in app.plan.values()] == [2, 2, 2]
    assert app.column(job_columns.COLUMNS.index(job_columns.VISITS))[:3] == ["only wishes"] * 3
    app.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert list(app.instance.jobs) == [Job("Ada"), Job("Bo"), Job("Cy")]


def test_a_wish_is_ticked_as_a_visit(app, within):
    app.open(evening(Job("Ada", wishes=["Art", "PE"], pins={"PE": "17:00"})).instance)
    app.click_cell(0, 0)

    @within("visits")
    def _(dialog):
        assert dialog.machines.item(0).text() == "Art (a wish)"
        dialog.machines.item(0).setCheckState(Qt.CheckState.Checked)

    assert app.instance.jobs[0] == Job("Ada", visits=["Art"], wishes={"PE": 2}, pins={"PE": "17:00"})


# Needs and resources


def test_a_new_need_becomes_a_resource_and_a_machine_is_refused():
    document = evening(Job("Ada"), Job("Bo"), resources=["Lift"])
    plan, remarks = typed_into(document, JOB_NEEDS, "lift, Interpreter", "interpreter")
    assert [job.needs for job in plan.jobs] == [("Interpreter", "Lift"), ("Interpreter",)]
    assert plan.resources == (Resource("Lift"), Resource("Interpreter"))
    assert "added, with one place: Interpreter" in remarks[0]
    with pytest.raises(InputError, match="Art is a machine"):
        typed_into(document, JOB_NEEDS, "art")


def test_a_mistyped_need_leaves_no_resource_behind():
    document = evening(resources=[Resource("Lift", capacity=2), Resource("Unused")])
    for text in ("Lift, Intrepeter", "Interpreter"):
        document = edits.fill(document, JOB_NEEDS, 0, [text])
    for text in ("Nures", "Nurse"):
        document = drafted(document, (0, MachineColumn.NEEDS, text)).edited().document
    document = edits.fill(document, JOB_NEEDS, 0, [""])
    assert [each.name for each in document.instance.resources] == ["Lift", "Unused", "Nurse"]


def test_needs_follow_a_machine_that_is_named_or_renamed_later():
    entries = [(2, MachineColumn.NEEDS, "art, Sums, Hall"), (1, MachineColumn.NAME, "Sums")]
    draft = drafted(
        evening(), *entries, (0, MachineColumn.NAME, "Drawing"), (1, MachineColumn.NAME, "Algebra")
    )
    plan = draft.edited().document.instance
    assert (plan.machines[2].needs, plan.resources) == (("Algebra", "Drawing", "Hall"), (Resource("Hall"),))


def test_resources_are_made_from_a_note_and_then_renamed_and_removed(app):
    jobs = [
        Job(name, info={"Unit": unit})
        for name, unit in zip("ABCDE", ["Shop", "shop", "Yard", "No", "No"], strict=True)
    ]
    before = evening(*jobs, machines=[Machine("ECG", needs=["Nurse"])], resources=["Nurse"]).instance
    app.open(before)

    app.window.commands["resources"].trigger()
    page = app.window.panel.tabs.shared
    app.click(page.from_a_note)
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()
    table = page.resources
    app.type_at(table, 0, "Name", "ECG")
    assert "is called ECG" in table.reason.text()
    app.type("Sister\n")
    app.type_at(table, 0, "Opening hours", "17-18")
    app.type_at(table, 1, "Places", "0")
    assert "from 1 to" in table.reason.text()
    app.type("3\n")
    app.go_to(table, 2, "Name")
    app.press("Del")
    assert app.window.notice.text.text() == "Yard is removed, and so no longer needed by C."

    sister = Resource("Sister", closed=["16:00-17:00", "18:00-00:00+1"])
    assert app.instance.resources == (sister, Resource("Shop", capacity=3))
    assert app.instance.machines[0].needs == ("Sister",)
    assert [job.needs for job in app.instance.jobs] == [("Shop",), ("Shop",), (), (), ()]
    assert verify(app.instance) == []
    app.press(*["Ctrl+Z"] * 5)
    assert (app.instance.resources, app.instance.jobs) == (before.resources, before.jobs)


# The Machines table


@pytest.mark.parametrize(
    ("timing", "text", "pauses"),
    [
        (Timing(HOURS), "10 min between 17:00 and 18:00", [PAUSE]),
        (Timing(HOURS), "10 с 17:00 до 18:00", [PAUSE]),
        (Timing(HOURS), "10 between 17 and 18", [PAUSE]),
        (Timing(HOURS), "10 min, 5pm-6pm", [PAUSE]),
        (
            Timing(HOURS),
            "10 min 17:00-18:00, 5 min 18:00-19:00",
            [PAUSE, {"length": "5 min", "from": "18:00", "until": "19:00"}],
        ),
        (
            Timing(EVENINGS),
            "1 h 4 Mar 17:00-18:30",
            [{"length": "1 h", "from": f"{THU} 17:00", "until": f"{THU} 18:30"}],
        ),
        (Timing(), "2 slots between 3 and 7", [{"length": 2, "from": 3, "until": 7}]),
        (Timing(calendar=Calendar(TUE)), "1 day 2-4 Mar", [{"length": 1, "from": TUE, "until": THU}]),
    ],
)
def test_pauses_are_read_and_read_back(timing, text, pauses):
    reader = TypedTimes(Instance(1, **timing._asdict()))
    assert typed_pauses.typed_pauses(text, reader) == pauses
    shown = typed_pauses.text_of_pauses(Machine("A", pauses=pauses).pauses, timing.scale)
    assert typed_pauses.typed_pauses(shown, reader) == pauses


@pytest.mark.parametrize(
    ("clock", "text", "slots"),
    [
        (HOURS, "16:30-16:40, 17:00-17:05", {7, 8, 13}),
        (HOURS, "until 16:10", {1, 2}),
        (EVENINGS, "16:00-16:10", {1, 2, 37, 38}),
        (EVENINGS, "Thu 16:00-16:10", {37, 38}),
        (EVENINGS, "Tue", set(range(1, 37))),
        (Clock("23:00", 60, end="03:00+1"), "00:00+1-02:00+1", {2, 3}),
    ],
)
def test_opening_hours_close_all_other_slots(clock, text, slots):
    draft = drafted(
        evening(clock=clock), (0, MachineColumn.CLOSED, "16:00-17:00"), (0, MachineColumn.OPEN, text)
    )
    plan = draft.edited().document.instance
    assert set(range(1, plan.scale.last_slot + 1)) - plan.compiled.closed[0] == slots
    shown = draft.text(draft.lines[0], MachineColumn.OPEN)
    again = drafted(evening(clock=clock), (0, MachineColumn.OPEN, shown))
    assert again.edited().document.instance.machines == plan.machines


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        (MachineColumn.SEATS, "many", "not a whole number"),
        (MachineColumn.SEATS, "20", "one unnamed room"),
        (MachineColumn.NEEDS, "Art", "cannot need itself"),
        (MachineColumn.NAME, "Nurse", "A shared resource is called Nurse"),
        (MachineColumn.PAUSES, "17:00-18:00", "not a pause"),
        (MachineColumn.PAUSES, "10 min soon", "not a pause"),
        (MachineColumn.PAUSES, "2 h 17:00-18:00", "does not fit"),
        (MachineColumn.OPEN, "19:30-20:00", "never be open"),
        (MachineColumn.OPEN, "mornings", "cannot be read"),
    ],
)
def test_a_bad_cell_keeps_its_text_and_says_why(column, text, reason):
    draft = drafted(evening(machines=[Machine("Art", copies=2)], resources=["Nurse"]), (0, column, text))
    assert reason in draft.lines[0].faults[column]
    assert draft.text(draft.lines[0], column) == text


def test_a_talk_a_joint_meeting_and_a_walk_are_typed_in(app, within):
    app.open(evening(Job("Ada"), Job("Bo"), machines=["Art", "PE", "Both", "Talk"]).instance)

    table = app.machines()
    app.paste("Teacher,Building\nArt,Main\nPE,Annexe\nBoth,Main\nTalk,Main\n")
    assert headings(table)[1:] == ["Area", "Building"]
    app.type_at(table, 0, "Pauses", "10 min 17:00-18:00")
    app.type_at(table, 2, "Needs", "art, pe")
    app.type_at(table, 3, "Seats", "50")
    app.type_at(table, 3, "Opening hours", "16:00-16:05")

    @within("walks")
    def _(dialog):
        app.type("5\n10\n")
        assert "cannot be shorter" in dialog.problem.text()
        app.press("Ctrl+Z")
        app.type_at(dialog.times, 2, "Length", "45")

    art, pe, both, talk = app.instance.machines
    assert (art.pauses, pe.area, both.needs, talk.seats) == ((PAUSE,), "Annexe", ("Art", "PE"), 50)
    assert (app.instance.walk, app.instance.most_waiting) == ({"between_areas": "5 min"}, "45 min")
    assert [visits["Talk"] for visits in app.plan.values()] == [1, 1]
    assert (verify(app.instance), app.session.undo.count()) == ([], 6)


def test_a_circuit_offers_none_of_it(app):
    app.open(evening(circuit=True).instance)
    app.window.commands["day"].trigger()
    assert not {"Wishes", "Needs"} & set(headings(app.table))
    assert not any(app.window.commands[name].isEnabled() for name in ("resources", "walks"))

    table = app.machines()
    table.toggle_all_columns()
    assert not {"Seats", "Pauses", "Needs", "Area"} & set(headings(table))
    app.press("Ctrl+A")
    app.paste("Station\tArea\nArt\tMain\n")
    assert app.instance.machines == (Machine("Art", info={"Area": "Main"}),)


# Retiming


def test_a_pause_of_each_day_stays_on_each_in_slots():
    document = evening(machines=[Machine("Art", pauses=[PAUSE])], clock=EVENINGS)
    change = time_edits.change_timing(document, Timing())
    assert change.document.instance.compiled.pauses == document.instance.compiled.pauses


@pytest.mark.parametrize(
    "timing",
    [Timing(replace(HOURS, days=["2027-03-05"])), Timing(HOURS), Timing(calendar=Calendar(TUE))],
    ids=["its date goes", "all dates go", "working days"],
)
def test_a_pause_that_cannot_stay_is_listed_as_lost(timing):
    pause = {**PAUSE, "from": f"{THU} 17:00", "until": f"{THU} 18:00"}
    change = time_edits.change_timing(
        evening(machines=[Machine("Art", pauses=[pause])], clock=EVENINGS), timing
    )
    assert change.document.instance.machines[0].pauses == ()
    assert "Art (Thu" in change.lost[0]


def test_a_lost_closure_names_its_resource():
    document = evening(clock=EVENINGS, resources=[Resource("Nurse", closed=[THU])])
    assert "Nurse (Thu" in time_edits.change_timing(document, Timing(HOURS)).lost[0]
