"""File ▸ Update from list, and rows that are pasted from that list, used with keys and clicks."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialogButtonBox

from opij1di_gui.importing.ui.import_dialog import ImportDialog
from opij1di_gui.planner.document import day_edits, edits, machine_edits
from opij1di_gui.planner.document.document import Standing
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, NAME
from opij1di_solver import Clock, Machine, Resource, save
from opij1di_solver.editing.updating.comparing import DifferenceKind
from opij1di_solver.model import jobs as fields
from opij1di_solver.model.timing import Timing
from support.driver import give_machines_if_asked

HEADER = "Pupil,Deadline,Teachers,Kin\n"
ANN = 'Ann Fox,6,"Maths, Art",Fox\n'
BEN = "Ben Lee,5,Maths,Lee\n"
CLEO = 'Cleo Ash,7,"Art, Music",Ash\n'
DAN = "Dan Roe,8,Drama,Roe\n"


def ok(app, dialog):
    app.click(dialog.buttons.button(QDialogButtonBox.StandardButton.Ok))


def give_role(dialog, column, role):
    dialog.preview.roles.chosen.emit(column, role)


def shown(dialog):
    return {(each.kind, item.text(0)): item.text(1) for each, item in dialog.items.items()}


def edit(app, change):
    app.session.edit("Edit", change(app.session.document))
    app.settle()


class Planner:
    def __init__(self, app, person, path):
        self.app = app
        self.person = person
        self.path = path

    def imports(self, text, answer=lambda dialog: None):
        def answer_and_import(dialog):
            give_machines_if_asked(dialog)
            answer(dialog)
            while dialog.questions.isVisible():
                self.app.click(dialog.questions.keep)
            ok(self.app, dialog)
            assert dialog.imported, dialog.summary.remarks.toPlainText()

        self.path.write_text(text, encoding="utf-8")
        self.person.paths.append(self.path)
        self.person.in_dialogs.append(answer_and_import)
        self.app.press("Ctrl+O")
        self.app.settle()

    def updates(self, text, answer=lambda dialog: None):
        """Returns what the dialog first showed."""
        seen = {}

        def look_and_update(dialog):
            assert not isinstance(dialog, ImportDialog), dialog.summary.remarks.toPlainText()
            seen.update(shown(dialog))
            answer(dialog)
            ok(self.app, dialog)
            assert dialog.result(), dialog.problem.text()

        self.path.write_text(text, encoding="utf-8")
        self.person.in_dialogs.append(look_and_update)
        self.press("Ctrl+U")
        assert not self.person.told
        self.app.settle()
        return seen

    def press(self, keys):
        """With no window manager, a progress dialog does not hand the keyboard back."""
        self.app.window.activateWindow()
        self.app.qtbot.waitUntil(self.app.window.isActiveWindow)
        self.app.press(keys)

    def pastes(self, text):
        QGuiApplication.clipboard().setText(text)
        self.app.click_cell(len(self.app.instance.jobs) - 1, NAME)
        self.app.press("Ctrl+V")
        assert not self.person.told
        return self.app.instance.jobs[-1]


@pytest.fixture
def planner(app, person, tmp_path):
    return Planner(app, person, tmp_path / "list.csv")


@pytest.fixture
def school(planner):
    """With a reading that no guess would come to: "Kin" is the group."""
    planner.imports(HEADER + ANN + BEN + CLEO, lambda dialog: give_role(dialog, 3, "group"))
    return planner


def test_new_changed_and_gone_are_shown_and_applied_as_one_step(app, school):
    before = app.instance
    seen = school.updates(HEADER + DAN + CLEO + 'Ann Fox,9,"Maths, Music",Fox\n')
    assert seen == {
        (DifferenceKind.NEW, "Dan Roe"): "Deadline: 8 · Group: Roe\nDrama",
        (DifferenceKind.CHANGED, "Ann Fox"): "Deadline: 6 → 9\nNow visits Music\nNo longer visits Art",
        (DifferenceKind.GONE, "Ben Lee"): "Deadline: 5 · Group: Lee\nMaths",
    }
    assert app.jobs == [("Ann Fox", 9), ("Cleo Ash", 7), ("Dan Roe", 8)]
    assert app.instance.machine_names == ("Maths", "Art", "Music", "Drama")
    app.press("Ctrl+Z")
    assert app.instance == before


@pytest.mark.parametrize("is_issued", [False, True])
def test_nobody_else_moves(app, school, is_issued):
    if is_issued:
        edit(app, day_edits.issue)
    before = app.plan
    school.updates(HEADER + "Eve Elm,9,Maths,Elm\n" + ANN + CLEO)
    assert all(app.plan[name] == before[name] for name in ("Ann Fox", "Cleo Ash"))
    if is_issued:
        assert [job.name for job in app.instance.issue.removed] == ["Ben Lee"]


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_the_reading_outlives_saving_and_columns_may_move(app, person, school, tmp_path, suffix):
    edit(app, day_edits.issue)
    saved = app.instance
    save(tmp_path / f"plan{suffix}", saved)
    person.paths.append(tmp_path / f"plan{suffix}")
    person.answers.append("discard")
    app.press("Ctrl+O")
    assert app.instance.source == saved.source
    seen = school.updates(
        'Kin,Pupil,Teachers,Deadline\nFox,Ann Fox,"Art, Maths",6\nLee,Ben Lee,Maths,5\n'
        'Ash,Cleo Ash,"Art, Music",7\nRoe,Dan Roe,Art,8\n'
    )
    assert list(seen) == [(DifferenceKind.NEW, "Dan Roe")]
    assert app.instance.jobs[-1].group == "Roe"


def test_an_id_follows_a_name_that_was_changed_in_the_file(app, person, school, tmp_path):
    edit(app, day_edits.issue)
    save(plan := tmp_path / "plan.json", app.instance)
    plan.write_text(plan.read_text().replace("Ben Lee", "Mr Lee's son", 1))
    person.paths.append(plan)
    person.answers.append("discard")
    app.press("Ctrl+O")
    seen = school.updates(HEADER + ANN + BEN.replace("5", "8") + CLEO)
    assert seen == {(DifferenceKind.CHANGED, "Mr Lee's son"): "Deadline: 5 → 8"}


def test_the_planners_own_edits_stay(app, school):
    edit(app, lambda document: edits.fill(document, fields.NAME, 0, ["Annie"]))
    edit(app, lambda document: edits.fill(document, fields.DEADLINE, 0, ["9"]))
    edit(app, lambda document: machine_edits.name_machines(document, ["Mr Sum", "Art", "Music"]))
    edit(app, edits.add_jobs)
    app.click_cell(1, NAME)
    app.press("Del")
    seen = school.updates(HEADER + "Ann Fox,6,Maths,Fox\n" + BEN + CLEO)
    assert set(seen) == {
        (DifferenceKind.CHANGED, "Annie"),
        (DifferenceKind.LEFT_OUT, "Ben Lee"),
        (DifferenceKind.BY_HAND, "J4"),
    }
    assert app.jobs == [("Annie", 9), ("Cleo Ash", 7), ("J4", None)]
    assert app.instance.jobs[0].visits == ("Mr Sum",)


def test_a_change_that_is_turned_down_is_offered_again(app, school):
    later = HEADER + ANN + BEN.replace("5", "8") + CLEO

    def untick(dialog):
        app.press("Space")
        assert dialog.headline.text() == "Nothing is ticked, so the plan stays as it is."

    school.updates(later, untick)
    assert app.jobs[1] == ("Ben Lee", 5)
    assert list(school.updates(later)) == [(DifferenceKind.CHANGED, "Ben Lee")]
    assert school.updates(later) == {}


def test_two_who_may_be_one_can_be_parted(app, school):
    edit(app, day_edits.issue)
    bens_id = app.instance.jobs[1].id

    def part(dialog):
        app.click(dialog.part)
        assert set(shown(dialog)) == {(DifferenceKind.NEW, "Benn Lee"), (DifferenceKind.GONE, "Ben Lee")}

    later = HEADER + ANN + BEN.replace("Ben", "Benn") + CLEO
    assert school.updates(later, part) == {(DifferenceKind.UNSURE, "Ben Lee"): "Name: Ben Lee → Benn Lee"}
    assert bens_id not in app.instance.jobs.ids
    app.press("Ctrl+Z")
    school.updates(later)
    assert (app.instance.jobs[1].name, app.instance.jobs[1].id) == ("Benn Lee", bens_id)


def test_a_correction_is_remembered_for_that_person_only(app, person, planner, tmp_path):
    def correct(dialog):
        app.click(dialog.faults.next)
        app.type("9\n")

    text = "Name,Deadline\nAnn,4\nBen,soon\n"
    planner.imports(text, correct)
    assert list(planner.updates("Name,Deadline\nCleo,5\nBen,soon\nAnn,4\n")) == [(DifferenceKind.NEW, "Cleo")]

    def correct_only_the_new(dialog):
        assert [place.row for place in dialog.preview.cells.faults] == [5]
        app.click(dialog.faults.next)
        app.type("7\n")
        ok(app, dialog)

    text += "Cleo,5\nDan,soon\n"
    person.in_dialogs.append(correct_only_the_new)
    planner.updates(text)
    assert app.jobs == [("Ann", 4), ("Ben", 9), ("Cleo", 5), ("Dan", 7)]
    assert planner.updates(text) == {}


def test_a_reworded_heading_is_asked_about(app, person, school):
    def name_the_group(dialog):
        assert dialog.windowTitle() == "Check how list.csv is read"
        give_role(dialog, 3, "group")
        ok(app, dialog)

    person.in_dialogs.append(name_the_group)
    assert school.updates(HEADER.replace("Kin", "Clan") + ANN + BEN + CLEO) == {}


def test_a_list_that_makes_no_table_is_mended_and_then_read_as_before(app, person, school):
    def mend(dialog):
        app.click(dialog.faults.next)
        app.type("Dan Roe,8,Art,Roe\n")
        app.qtbot.waitUntil(lambda: dialog.instance is not None)
        ok(app, dialog)

    person.in_dialogs.append(mend)
    assert list(school.updates(HEADER + ANN + BEN + CLEO + '"Dan Roe,8\n')) == [
        (DifferenceKind.NEW, "Dan Roe")
    ]
    assert app.instance.jobs[-1].group == "Roe"


def test_a_plan_that_was_typed_can_be_updated_and_loses_nobody(app, person, planner):
    names = app.instance.jobs.names
    person.paths.append(planner.path)
    person.in_dialogs.append(lambda dialog: ok(app, dialog))
    seen = planner.updates(f"Name,Deadline\n{names[0]},30\nZoe,31\n")
    assert {name for kind, name in seen if kind is DifferenceKind.BY_HAND} == set(names[1:])
    assert app.instance.jobs.names == (*names, "Zoe")
    assert app.column(DEADLINE)[0] == "30"


def test_rows_that_are_numbered_anew_change_only_notes(app, planner):
    planner.imports("No,Name,Deadline\n1,Ann,4\n2,Ben,5\n")
    seen = planner.updates("No,Name,Deadline\n1,Ben,5\n2,Cleo,6\n")
    assert set(seen) == {
        (DifferenceKind.NEW, "Cleo"),
        (DifferenceKind.GONE, "Ann"),
        (DifferenceKind.NOTED, "Ben"),
    }


def test_the_end_of_a_range_of_arrival_is_updated_too(app, planner):
    planner.imports("Name,Teachers,Arrival\nAnn,Art,16:00-17:00\n")
    planner.updates("Name,Teachers,Arrival\nAnn,Art,16:00-18:00\n")
    assert app.jobs == [("Ann", "18:00")]


def test_a_column_that_was_blank_counts_once_it_is_filled(app, planner):
    text = "Name,Deadline,Away\nAnn,9,\n"
    planner.imports(text)
    assert planner.updates(text) == {}
    assert planner.pastes("Cleo\t9\t3\n").away == (3,)
    assert planner.updates(text + "Ben,9,2\n")[DifferenceKind.NEW, "Ben"] == "Deadline: 9 · Away: 2"


def test_only_a_new_package_is_asked_about(app, person, planner):
    def give_the_last_a_new_machine(packages):
        app.retype(packages.names, "ECG" if app.instance.source else "Blood")
        app.click(packages.add)
        ticks = packages.grid.model()
        packages.grid.setCurrentIndex(ticks.index(ticks.rowCount() - 1, ticks.columnCount() - 1))
        app.press("Space")
        ok(app, packages)

    def answer(dialog):
        person.in_dialogs.insert(0, give_the_last_a_new_machine)
        app.click(dialog.faults.answer if dialog.faults.isVisible() else dialog.questions.other)
        if app.instance.source:
            ok(app, dialog)

    text = "Patient,Package\nAnn,Basic\nBen,Basic\n"
    planner.imports(text, answer)
    assert list(planner.updates(text + "Cleo,Basic\n")) == [(DifferenceKind.NEW, "Cleo")]
    person.in_dialogs.append(answer)
    assert planner.updates(text + "Cleo,Basic\nDan,Heart\n") == {(DifferenceKind.NEW, "Dan"): "ECG"}


def test_a_change_that_cannot_hold_is_named_and_can_be_left_out(app, planner):
    planner.imports("Name,Deadline,Away\nAnn,9,\nBen,9,\n")
    pinned = app.instance.jobs.with_rules({0: {"pins": {"M1": 2}}})
    edit(app, lambda document: document.changed(jobs=pinned))

    def untick_it(dialog):
        ok(app, dialog)
        assert "Ann" in dialog.problem.text()
        dialog.tree.setFocus()
        app.press("Space")

    planner.updates("Name,Deadline,Away\nAnn,9,2\nBen,8,\n", untick_it)
    assert [(job.away, job.deadline) for job in app.instance.jobs] == [((), 9), ((), 8)]


def test_a_heading_ticks_all_its_rows(app, school):
    def untick_the_gone(dialog):
        dialog.tree.topLevelItem(0).setCheckState(0, Qt.CheckState.Unchecked)

    school.updates(HEADER + ANN, untick_the_gone)
    assert len(app.jobs) == 3


@pytest.mark.parametrize("heading", ["", HEADER.replace(",", "\t")])
def test_pasted_rows_follow_the_lists_reading(app, school, heading):
    job = school.pastes(heading + "Dan Roe\t8\tart, Drama\tRoe\n")
    assert (job.name, job.deadline, job.visits, job.group) == ("Dan Roe", 8, ("Art", "Drama"), "Roe")
    assert school.updates(HEADER + ANN + BEN + CLEO + 'Dan Roe,8,"Art, Drama",Roe\n') == {}


@pytest.mark.parametrize(("priorities", "role"), [("1,2,3", "rank"), ("high,low,", "weight")])
def test_a_pasted_priority_weighs_as_in_the_list(app, planner, priorities, role):
    texts = priorities.split(",")
    rows = "".join(f"P{row},9,{text}\n" for row, text in enumerate(texts))
    planner.imports("Name,Deadline,Priority\n" + rows, lambda dialog: give_role(dialog, 2, role))
    weights = app.instance.jobs.weights.tolist()
    assert len(set(weights)) == 3
    assert [planner.pastes(f"Q{text}\t9\t{text}\n").weight for text in texts] == weights


def test_a_form_is_updated_by_address_with_later_answers_replacing(app, planner):
    text = (
        "Timestamp,Email Address,Pupil,Teachers\n"
        '2027-02-01 09:00:00,a@example.org,Sam Lee,"Smith, J; Jones, K"\n'
        '2027-02-01 09:05:00,b@example.org,Sam Lee,"Jones, K"\n'
    )
    planner.imports(text)
    assert app.instance.jobs.names == ("Sam Lee", "Sam Lee (2)")
    seen = planner.updates(text + '2027-02-02 10:00:00,a@example.org,Sam Lee,"Smith, J"\n')
    assert list(seen) == [(DifferenceKind.CHANGED, "Sam Lee")]
    assert [(job.email, job.visits) for job in app.instance.jobs] == [
        (("a@example.org",), ("Smith, J",)),
        (("b@example.org",), ("Jones, K",)),
    ]
    job = planner.pastes("2027-02-03 10:00:00\tc@example.org\tCleo\tSmith, J\n")
    assert (job.name, job.email, job.visits) == ("Cleo", ("c@example.org",), ("Smith, J",))


CHOICES = "Pupil,Deadline,1st choice,2nd choice,Interpreter\n"


def with_wishes_and_needs(dialog):
    for column, role in ((2, "wishes"), (3, "wishes"), (4, "needs")):
        give_role(dialog, column, role)


def test_wishes_and_needs_follow_the_list(app, planner):
    planner.imports(CHOICES + "Ann,6,Maths,Art,no\nBen,6,Art,,no\n", with_wishes_and_needs)
    seen = planner.updates(CHOICES + "Ann,6,Art,PE,yes\nBen,6,Art,,no\nCy,6,Drama,,Polish\n")
    assert [(job.visits, list(job.wishes), job.needs) for job in app.instance.jobs] == [
        (None, ["Art", "PE"], ("Interpreter",)),
        (None, ["Art"], ()),
        (None, ["Drama"], ("Polish",)),
    ]
    assert {each.name for each in app.instance.resources} == {"Interpreter", "Polish"}
    assert "Wish for Maths: 1 → none" in seen[DifferenceKind.CHANGED, "Ann"]
    assert "Wishes: Drama" in seen[DifferenceKind.NEW, "Cy"]
    assert planner.pastes("Di\t6\tArt\t\tUrdu\n").needs == ("Urdu",)


def test_a_newcomer_needs_the_resource_as_the_planner_has_changed_it(app, planner):
    planner.imports(CHOICES + "Ann,6,Maths,Art,yes\n", with_wishes_and_needs)
    renamed = [Resource("Ms Nowak", capacity=2)]
    jobs = app.instance.jobs.with_rules({0: {"needs": ["Ms Nowak"]}})
    edit(app, lambda document: document.changed(resources=renamed, jobs=jobs))
    planner.updates(CHOICES + "Ann,6,Maths,Art,yes\nBen,6,Art,,yes\n")
    assert [job.needs for job in app.instance.jobs] == [("Ms Nowak",)] * 2
    assert list(app.instance.resources) == renamed


def test_a_list_of_newcomers_alone_removes_nobody_and_forgets_no_edit(app, school):
    edit(app, lambda document: edits.set_deadlines(document, {0: 9}))

    def look(dialog):
        assert dialog.tree.topLevelItem(0).text(0).startswith("Not in this list")
        assert dialog.headline.text().startswith("1 new.")

    school.updates(HEADER + DAN, look)
    assert school.updates(HEADER + ANN + BEN + CLEO + DAN) == {}
    assert app.jobs == [("Ann Fox", 9), ("Ben Lee", 5), ("Cleo Ash", 7), ("Dan Roe", 8)]


def test_the_next_event_keeps_the_rules_and_the_reading_and_no_person(app, person, school, tmp_path):
    clock = Clock("16:00", 5, end="18:00", days=["2027-03-09"])
    maths = Machine("Maths", closed=["17:00-17:10", "2027-03-09 16:00-16:10"])
    edit(app, lambda document: day_edits.set_machines(document.changed(clock=clock), {0: maths}))
    edit(app, lambda document: day_edits.issue(day_edits.set_visits(document, {0: ["Art"]})))
    edit(app, lambda document: edits.remove(document, [1]))

    def give_the_date(dialog):
        dialog.editor.show_timing(Timing(replace(clock, days=["2027-06-08"])))
        ok(app, dialog)

    (tmp_path / "june.csv").write_text(HEADER + ANN + DAN, encoding="utf-8")
    person.in_dialogs += [give_the_date, lambda dialog: ok(app, dialog)]
    person.answers.append("discard")
    person.paths.append(tmp_path / "june.csv")
    app.window.commands["new-from"].trigger()
    app.settle()
    june = app.instance
    assert app.session.document.standing is Standing.SOLVED, "it is laid out, and not only fitted in"
    assert [(job.name, job.group) for job in june.jobs] == [("Ann Fox", "Fox"), ("Dan Roe", "Roe")]
    assert set(june.jobs[0].visits) == {"Maths", "Art"}
    assert june.machines[0].closed == ("17:00-17:10",)
    assert str(june.scale.date_of(1)) == "2027-06-08"
    save(tmp_path / "june.json", june)
    assert not re.search("Ben|Cleo|issue", (tmp_path / "june.json").read_text(encoding="utf-8"))


def test_a_joint_meeting_that_first_comes_in_an_update_is_asked_about_and_needs_both(app, person, planner):
    rows = "Pupil,Teachers\nAnn,Ms Elm; Mr Ash\nBen,Ms Elm\n"
    planner.imports(rows)

    def choose_one_meeting(dialog):
        answers = (dialog.questions.keep, dialog.questions.other)
        app.click(next(each for each in answers if each.text() == "One joint meeting"))
        ok(app, dialog)

    person.in_dialogs.append(choose_one_meeting)
    planner.updates(rows + "Cleo,Ms Elm & Dr Oak\n")
    assert app.instance.machines[-2:] == (
        Machine("Ms Elm & Dr Oak", needs=["Ms Elm", "Dr Oak"]),
        Machine("Dr Oak"),
    )
    assert app.instance.jobs[-1].visits == ("Ms Elm & Dr Oak",)
