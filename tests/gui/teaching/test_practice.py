"""Practice and homework, with real clicks and keys."""

import json
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint

from opij1di_gui.app.kit import dialogs
from opij1di_gui.cli import main
from opij1di_gui.teaching.homework.folder import assign, task_files, write_folder
from opij1di_gui.teaching.homework.marking import mark
from opij1di_gui.teaching.homework.roster import Student
from opij1di_gui.teaching.practice.questions import About
from opij1di_gui.teaching.practice.topics import TOPICS
from opij1di_gui.teaching.ui.task_panels import is_infeasible
from opij1di_solver import Clock, Instance, Job, load
from support.instances import instance


@pytest.fixture
def view(app):
    app.press("Ctrl+3")
    app.window.practice.motion = False
    return app.window.practice


@pytest.fixture
def homework(tmp_path):
    write_folder(
        tmp_path / "homework",
        task_files(assign([Student(f"{name} Sample") for name in ("Ann", "Bo", "Cy")], 6, 3, seed=1)),
    )
    return tmp_path / "homework"


def key_in(app, view, answer):
    """By its digit, and with Enter only where that is needed."""
    question = view.drill.question
    if isinstance(answer, str):
        among = view.drill.task.instance.jobs.names if question.about is About.JOB else list(question.choices)
        answer = among.index(answer) + 1
    app.type(str(answer))
    if question.typed or view.bar.confirms or view.drill.question is question:
        app.press("Return")
    assert view.drill.question is not question


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.mark.parametrize("topic", range(len(TOPICS)))
@pytest.mark.parametrize("jobs", [5, 11])
def test_every_topic_is_answered_by_digits(app, view, topic, jobs):
    view.settings.topics.setCurrentIndex(topic)
    view.settings.jobs.setValue(jobs)
    while question := view.drill.question:
        key_in(app, view, question.right[-1])
    asked = len(view.drill.attempt.steps)
    assert view.score.text() == f"Score: {asked} of {asked}"


def test_by_mouse_to_a_chart_whose_rows_become_machines_only_at_the_end(app, view):
    app.open(instance(2, [2, 3, 3]))
    app.press("Ctrl+3")
    app.click(view.settings.own)
    assert not app.window.verdict.isVisible()
    assert app.window.measures.text() == ""
    choices = view.bar.choices
    app.click(choices.viewport(), choices.visualItemRect(choices.item(0)).center())
    app.click_chart(1, 1, view.chart)
    assert "after its deadline" in view.feedback.text()
    app.click(view.hint)
    app.click_chart(0, 1, view.chart)
    app.type("b")
    for _ in range(3):
        app.click_chart(1, 1, view.chart)
    app.click_chart(1, 0, view.chart)  # C, although the algorithm itself would take B.
    assert view.prompt.text().startswith("The run ends here")
    assert view.score.text() == "Score: 6 of 7"
    while view.drill.question:
        assert not view.chart.scene.assigned
        app.click(view.reveal)
    app.qtbot.waitUntil(lambda: len(view.chart.scene.jobs) == 6)
    scene = view.chart.scene
    assert scene.assigned
    assert len(set(zip(scene.jobs, scene.rows, strict=True))) == 6
    assert view.drill.points == 6


@pytest.mark.parametrize(
    "plan",
    [
        Instance(2),
        instance(2, [1, None, 10**9]),
        instance(2, [2, 2, 2, None]),
        instance(2, [None, 900, 900, 900]),
        Instance(2, [Job("1", visits=["M1"]), Job("2", lengths={"M2": 4})]),
        Instance(2, [Job("A", "09:40"), Job("B", "09:20")], clock=Clock("09:00", 10)),
    ],
)
def test_an_odd_plan_is_practised_to_the_end_or_refused(app, view, plan):
    app.open(plan)
    app.press("Ctrl+3")
    for topic in range(len(TOPICS)):
        view.settings.topics.setCurrentIndex(topic)
        before = view.drill
        app.click(view.settings.own)
        if view.drill is before:
            assert "at least one job" in view.feedback.text()
            continue
        while question := view.drill.question:
            key_in(app, view, question.right[-1])
        assert view.prompt.text().startswith("Finished")


def test_a_surprise_is_as_often_yes_as_no():
    assert 30 < sum(is_infeasible("surprise", each) for each in range(100)) < 70


@pytest.mark.parametrize("topic", range(len(TOPICS)))
def test_what_is_shown_is_what_is_saved_and_opens_as_an_exercise(app, view, person, tmp_path, topic):
    view.settings.topics.setCurrentIndex(topic)
    shown = view.drill.task
    person.paths.append(path := tmp_path / "task.json")
    app.window.commands["save-exercise"].trigger()
    assert load(path).jobs == shown.instance.jobs != app.instance.jobs
    app.window.files.open_path(path)
    assert (view.drill.task.topic, view.bar.confirms) == (shown.topic, True)


def test_slides_from_practice_hold_only_the_steps_so_far(app, view, person, tmp_path):
    app.click(view.reveal)
    person.paths.append(path := tmp_path / "steps.pdf")
    app.export("steps")
    assert app.window.story.instance == view.drill.task.instance
    assert [page.count("Right answer") for page in pages_of(path)] == [1, 0]


def test_the_open_plan_is_saved_as_an_exercise_without_its_schedule(app, person, tmp_path):
    person.paths.append(path := tmp_path / "task.json")
    app.window.commands["save-exercise"].trigger()
    saved = load(path)
    assert (saved.schedule, saved.jobs, saved.exercise.answers) == (None, app.instance.jobs, ())


def test_a_task_shows_no_solution_until_another_file_is_opened(app, homework):
    window = app.window
    window.files.open_path(homework / "tasks/1-Ann-Sample.json")
    view = window.practice
    for keys in ("Ctrl+1", "Ctrl+2", "F5", "Ctrl+2", "F5", "Ctrl+1"):
        app.press(keys)
        assert (window.tab, app.session.outcome, window.measures.text()) == ("practice", None, "")
        assert not any(part.isVisible() for part in (window.plan_page, view.hint, view.reveal, view.settings))
        assert not any(map(window.tabs.isTabEnabled, (0, 1)))
    assert not any(window.commands[name].isEnabled() for name in ("print", "copy-picture", "save-exercise"))
    assert (view.exercise.student.text(), len(view.chart.scene.jobs)) == ("Ann Sample", 0)
    window.commands["example-overload"].trigger()
    assert (window.tab, window.tabs.isTabEnabled(1)) == ("plan", True)
    assert app.headline.startswith("1 of 7")
    assert not view.bar.confirms


def test_a_task_is_answered_saved_resumed_and_marked(launch, homework, tmp_path):
    answers = shutil.copytree(homework / "tasks", tmp_path / "answers")
    path = answers / "2-Bo-Sample.json"
    app = launch()
    app.window.files.open_path(path)
    view = app.window.practice
    app.type("1")
    assert not view.drill.attempt.steps  # A choice is given only by Enter.
    question = view.drill.question
    key_in(app, view, next(each for each in question.choices if each not in question.right))
    for _ in range(6):
        key_in(app, view, view.drill.question.right[-1])
    app.press("Ctrl+Z")
    assert app.window.isWindowModified()
    app.click(view.exercise.save)
    assert load(path).schedule is None
    prompt = view.prompt.text()

    app = launch()
    app.window.files.open_path(path)
    view = app.window.practice
    assert (view.prompt.text(), view.score.text()) == (prompt, "Answered: 7")
    while question := view.drill.question:
        key_in(app, view, question.right[-1])
    app.press("Ctrl+S")
    row = mark(homework, answers).rows[1]
    assert 90 < row.score < 100
    assert f"{row.score} out of 100" in view.prompt.text()
    assert row.remarks[0].startswith("First mistake, in question 1")


def test_an_exercise_on_an_unknown_topic_says_so(app, homework):
    path = homework / "tasks/1-Ann-Sample.json"
    path.write_text(path.read_text().replace("left-shift", "right-shift"))
    app.window.files.open_path(path)
    app.type("1\n")
    assert "right-shift" in app.window.practice.feedback.text()
    assert not app.window.isWindowModified()


def test_homework_is_set_and_marked_in_the_window(app, person, monkeypatch, tmp_path):
    folder = tmp_path / "homework"
    folders = [folder, folder, folder / "key"]
    monkeypatch.setattr(dialogs, "choose_folder", lambda *_: folders.pop(0))

    def fill_in(dialog):
        dialog.names.setPlainText("Ann Sample\n\n<b>Bo</b> Sample\n")
        app.retype(dialog.jobs, "3")
        dialog.accept()
        assert "more jobs than machines" in dialog.problem.text()
        app.retype(dialog.jobs, "6")
        dialog.accept()

    def save_the_marks(dialog):
        assert [dialog.table.item(1, column).text() for column in (1, 2)] == ["<b>Bo</b> Sample", "100"]
        app.click(dialog.save)

    person.in_dialogs += [fill_in, lambda box: box.accept(), save_the_marks]
    person.paths.append(tmp_path / "marks.xlsx")
    app.window.commands["homework"].trigger()
    app.window.commands["mark"].trigger()
    assert (tmp_path / "marks.xlsx").exists()
    assert "<b>Bo</b> Sample" in pages_of(folder / "worksheets.pdf")[1]


def test_a_folder_that_is_no_homework_is_refused_before_the_answers_are_asked_for(app, person, tmp_path):
    person.paths += [tmp_path, tmp_path / "answers"]
    app.window.commands["mark"].trigger()
    cause = "this is no homework: it has no folder “tasks” with tasks in it"
    assert person.told.pop() == f"The homework cannot be marked. {tmp_path}: {cause}"
    assert person.paths.pop() == tmp_path / "answers"


def test_each_page_says_whose_it_is_and_only_the_key_has_answers(tmp_path, capsys):
    (tmp_path / "roster.txt").write_text("Ann Sample\nBo Sample\n")
    line = ["homework", "--jobs", "16", "--machines", "4", "--roster", str(tmp_path / "roster.txt")]
    assert main([*line, "--students", "3", "-o", str(tmp_path / "no")]) == 2
    assert not (tmp_path / "no").exists()
    assert main([*line, "--json", "--seed", "5", "-o", str(tmp_path)]) == 0
    assert json.loads(capsys.readouterr().out) == {"seed": 5, "tasks": ["1-Ann-Sample", "2-Bo-Sample"]}
    sheets = pages_of(tmp_path / "worksheets.pdf")
    assert len(sheets) > 2
    key = pages_of(tmp_path / "key.pdf")
    assert all("Ann Sample" in page or "Bo Sample" in page for page in sheets + key)
    assert not any("→" in page or "≥" in page for page in sheets)
    assert "→" in key[0]


def test_a_name_that_no_font_can_print_is_told(app, person, tmp_path, capsys):
    name = "Kim \u0378"  # Unicode has given it no meaning.
    warning = f"No installed font has all the letters of {name}"
    (tmp_path / "roster.txt").write_text(f"Zoë Sample\n{name}\n", encoding="utf-8")
    line = ["homework", "--jobs", "5", "--machines", "3", "--roster", str(tmp_path / "roster.txt")]
    assert main([*line, "-o", str(tmp_path / "one")]) == 0
    assert warning in capsys.readouterr().err

    def fill_in(dialog):
        dialog.names.setPlainText(name)
        dialog.accept()

    told = []
    person.in_dialogs += [fill_in, lambda box: told.append(box.text())]
    person.paths.append(tmp_path / "other")
    app.window.commands["homework"].trigger()
    assert warning in told[0]


def test_a_rosters_ids_reach_the_gradebook_through_the_window(app, person, tmp_path):
    (roster := tmp_path / "class.csv").write_text("Name,ID number,Email\nAnn Sample,007,a@example.org\n")
    folder = tmp_path / "week"

    def set_it(dialog):
        app.click(dialog.roster)
        app.click(dialog.quiz, QPoint(8, dialog.quiz.height() // 2))
        dialog.accept()

    person.paths += [roster, folder]
    person.in_dialogs += [set_it, lambda news: news.accept()]
    app.window.commands["homework"].trigger()
    assert (folder / "quiz.xml").exists()

    answers = Path(shutil.make_archive(tmp_path / "answers", "zip", folder / "key"))
    person.paths += [folder, answers, tmp_path / "marks.csv"]
    person.in_dialogs.append(lambda dialog: app.click(dialog.save_csv))
    app.window.commands["mark-zip"].trigger()
    assert "Ann Sample,100,100,007,a@example.org," in (tmp_path / "marks.csv").read_text(encoding="utf-8")
