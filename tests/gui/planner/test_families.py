"""Brothers and sisters: how a list shows them, what their slip is called, and when it is out of date."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QDialogButtonBox

from opij1di_gui.exporting.content.overview import no_place_tables
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.slips import new_slips, slips
from opij1di_gui.exporting.sending.itineraries import Itineraries
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.planning.fixes import find_fixes
from opij1di_solver import Clock, Instance, Job, load, save, solve
from opij1di_solver.analysis.changes import News
from opij1di_solver.analysis.issuing import newly_issued
from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.text.phrases import listed

CLOCK = Clock("16:00", 10, end="18:00", days=["2027-03-02"])
FORM = """Pupil,Parent,Email,Teachers
Ann Lee,Pat Lee,lee@example.org,Art
Bo Lee,Pat Lee,lee@example.org,Maths
Cy Lee,{parent},other@example.org,Music
Di Roy,Sam Roy,roy@example.org,Art
"""


def ok(dialog):
    return dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)


@pytest.mark.parametrize(
    ("parent", "answers", "groups"),
    [
        ("Kim Lee", [("Parent", "other")], 3),
        ("Kim Lee", [("Parent", "keep")], 1),
        ("Pat Lee", [("Parent", "keep"), ("Email", "other")], 3),
        ("Pat Lee", [("Parent", "other")], 2),
    ],
)
def test_addresses_are_asked_about_where_they_show_other_families_than_names(
    app, person, tmp_path, parent, answers, groups
):
    path = tmp_path / "form.csv"
    path.write_text(FORM.format(parent=parent))
    read = []

    def answer(dialog):
        for heading, button in answers:
            app.qtbot.waitUntil(lambda heading=heading: heading in dialog.questions.question.text())
            assert dialog.questions.other.text().startswith("Yes")
            app.qtbot.keyClick(getattr(dialog.questions, button), " ")
        app.qtbot.waitUntil(ok(dialog).isEnabled)
        assert dialog.questions.column is None
        app.qtbot.keyClick(ok(dialog), " ")
        read.extend(dialog.imported.instance.jobs)

    person.in_dialogs.append(answer)
    app.window.files.open_path(path)
    assert len({job.group for job in read}) == groups
    assert all(job.email for job in read)


def evening(groups, addresses="abcd"):
    jobs = [
        Job(name, group=group, email=[f"{address}@example.org"] if address.strip() else [])
        for name, group, address in zip(["Ann", "Bo", "Cy", "Di"], groups, addresses, strict=True)
    ]
    return Instance(["Art"], jobs, clock=CLOCK)


@pytest.mark.parametrize(
    ("shared", "alone", "letters"),
    [
        ("lee@example.org", "roy@example.org", ["Ann and Bo", "Cy", "Di"]),
        ("07700 900001", "07700 900002", ["Ann and Bo", "Cy", "Di"]),
        ("The Lees", "The Roys", ["The Lees", "The Roys", "Di"]),
    ],
)
def test_nobody_is_called_by_an_address_or_a_number(shared, alone, letters):
    result = solve(evening([shared, shared, alone, None]))
    assert [slip.title for slip in slips(PrintedPlan(result))] == [letters[0], "Cy", "Di"]
    assert [party.name for party in Itineraries(result.instance, result.schedule).parties] == letters


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
@pytest.mark.parametrize(
    ("before", "after", "to_tell"),
    [
        (evening([None] * 4), evening(["x", "x", None, None]), [0, 1]),
        (evening(["x", "x", None, None]), evening([None] * 4), [0, 1]),
        (evening(["x", "x", "y", None]), evening(["x", "y", "y", None]), [0, 1, 2]),
        (evening(["x", "x", "y", None]), evening(["z", "z", None, "x"]), [0, 1, 2, 3]),
        (evening([None] * 4, "abc "), evening([None] * 4, "Ax d"), [1]),
    ],
    ids=["joined", "parted", "moved", "renamed", "readdressed"],
)
def test_another_group_or_a_corrected_address_is_news(tmp_path, suffix, before, after, to_tell):
    schedule = solve(before).schedule
    path = tmp_path / f"plan{suffix}"
    save(path, newly_issued(replace(before, schedule=schedule)))
    issued = load(path)
    jobs = [replace(job, id=own) for job, own in zip(after.jobs, issued.jobs.ids, strict=True)]
    changed = replace(issued, jobs=jobs)
    assert np.flatnonzero(News(Timetable(changed, schedule)).jobs).tolist() == to_tell

    written_to = Itineraries(changed, schedule).to_write_to(only_changed=True)
    assert sorted(job for party in written_to for job in party.jobs) == to_tell
    assert len(list(new_slips(PrintedPlan(solve(changed, prefer="fewest-changes"))))) == len(written_to)
    assert not News(Timetable(newly_issued(changed), schedule)).jobs.any()


def test_a_file_with_no_record_of_its_groups_has_no_news():
    instance = evening(["x", "x", None, None])
    schedule = solve(instance).schedule
    assert not News(Timetable(replace(instance, issued=schedule), schedule)).jobs.any()


def test_a_latecomer_is_told_once_that_there_is_no_place():
    clock = replace(CLOCK, end="16:10", days=["2027-03-02", "2027-03-04"])
    full = Instance(["Art"], [Job("Ann"), Job("Bo")], clock=clock)
    issued = newly_issued(replace(full, schedule=solve(full).schedule))
    later = replace(issued, jobs=[*issued.jobs, Job("Cy")], schedule=None)
    result = solve(later, prefer="fewest-changes")
    (party,) = Itineraries(later, result.schedule).to_write_to(only_changed=True)
    assert (party.name, party.visits, len(party.unplaced)) == ("Cy", [], 1)
    assert [slip.rows[0][0].text for slip in new_slips(PrintedPlan(result))] == ["No place"]
    again = newly_issued(replace(later, schedule=result.schedule))
    assert Itineraries(again, result.schedule).to_write_to(only_changed=True) == []


def issued_and_one_removed(app, instance):
    app.open(instance)
    app.window.commands["issue"].trigger()
    session = app.window.session
    session.edit("Remove", edits.remove(session.document, np.array([0])))
    app.settle()


def test_a_fix_counts_the_removed_and_the_notice_of_them_comes_back(app):
    jobs = [Job("Ann", 3), Job("Bo", 1), Job("Cy", 1)]
    issued_and_one_removed(app, Instance(["Art"], jobs))
    fixes = find_fixes(app.window.session.outcome, lambda: False, lambda _: None).values()
    counts = [(fix.cost, int(fix.outcome.changed.sum())) for fix in fixes if fix.outcome]
    assert counts
    assert all(cost.endswith(f"{moved + 1} to tell again") for cost, moved in counts)

    app.click(app.window.plan_page.verdict.fixes)
    assert not app.window.notice.count.isVisible()
    app.click(app.window.plan_page.verdict.fixes)
    assert app.window.notice.count.text() == "1 notice"


def test_the_changes_lead_to_letters_and_those_to_an_offer_that_stays(app, person, tmp_path):
    issued_and_one_removed(app, evening([None] * 4))

    app.window.commands["changes"].trigger()
    assert app.side_lines()[0] == "Ann was removed"
    app.click(app.window.side.changes.letters)
    person.paths.append(tmp_path)
    app.click(app.previewed().save)
    assert [path.name for path in tmp_path.rglob("*.eml")] == ["Ann.eml"]
    app.press("Ctrl+1")
    app.session.planned.emit()  # As when a search ends.
    assert app.window.notice.offer.text() == "Mark as issued"


def test_names_with_commas_stay_apart():
    teachers = ["Smith, J", "Jones, K", "Roy, S"]
    assert listed(teachers) == "Smith, J; Jones, K and Roy, S"
    clock = replace(CLOCK, end="16:30", days=["2027-03-02", "2027-03-04"])
    result = solve(Instance(teachers, [Job("Ann", arrival="16:20")], clock=clock))
    (page,) = no_place_tables(PrintedPlan(result))
    assert sorted(page.rows[0][1].text.split("; ")) == sorted(teachers)


def test_teachers_are_sorted_by_name_and_an_issued_plan_stays(app):
    app.open(Instance(["Roy", "art 10", "Art 2"], [Job("Ann"), Job("Bo")], clock=CLOCK))
    app.window.commands["issue"].trigger()
    app.settle()
    before = app.window.session.outcome.result.schedule
    app.machines().sort()
    app.settle()
    after = app.window.session.outcome.result.schedule
    assert after.machines == ("Art 2", "art 10", "Roy")
    assert after.arranged(before.jobs, before.machines).slots.tolist() == before.slots.tolist()
