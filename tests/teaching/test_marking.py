import csv
import json
import shutil
import zipfile

import openpyxl
import pytest

from opij1di_gui.cli import main
from opij1di_gui.teaching.homework import handed_in
from opij1di_gui.teaching.homework.choosing import choose
from opij1di_gui.teaching.homework.folder import assign, task_files, write_folder
from opij1di_gui.teaching.homework.marking import mark
from opij1di_gui.teaching.homework.marks_table import workbook
from opij1di_gui.teaching.homework.roster import Student, as_text, from_text, read_roster
from opij1di_gui.teaching.practice.left_shift import count_questions
from opij1di_solver import InputError, load, save, trace
from opij1di_solver.text import language
from support.instances import instance
from support.oracles import counting_fits


@pytest.fixture
def homework(tmp_path):
    write_folder(tmp_path / "homework", task_files(assign(12, 6, 3, seed=1)))
    return tmp_path / "homework"


@pytest.fixture
def answers(homework):
    return shutil.copytree(homework / "key", homework.parent / "answers")


def edit(path, change):
    content = json.loads(path.read_text())
    change(content)
    path.write_text(json.dumps(content))


@pytest.mark.parametrize(
    ("jobs", "machines", "failing", "spread"), [(5, 3, 6, 6), (6, 3, 13, 8), (12, 5, 20, 10)]
)
def test_sixty_tasks_differ_in_their_runs_and_are_of_like_length(jobs, machines, failing, spread):
    tasks = choose(60, jobs, machines, seed=1)
    runs = [list(trace(instance(machines, sorted(each)))) for each in tasks]
    assert len(set(map(str, runs))) == 60
    assert all(any(step.kind == "shift" for step in run) for run in runs)
    assert sum(not counting_fits(each, machines) for each in tasks) == failing
    questions = [count_questions(sorted(each), machines) for each in tasks]
    assert max(questions) - min(questions) <= spread


def test_a_seed_gives_its_own_tasks():
    assert choose(9, 5, 3, seed=3) == choose(9, 5, 3, seed=3) != choose(9, 5, 3, seed=4)


@pytest.mark.parametrize(("jobs", "machines"), [(6, 3), (7, 5)])
def test_the_questions_are_counted_as_they_are_asked(jobs, machines):
    for each in assign(12, jobs, machines, seed=2):
        assert count_questions(sorted(each.instance.deadlines.tolist()), machines) == len(each.worked().steps)


def test_too_few_tasks_is_an_error_that_says_how_many_there_are():
    with pytest.raises(InputError, match=r"enough for only \d+ students") as refusal:
        choose(500, 4, 2, seed=1)
    (most,) = (int(word) for word in str(refusal.value).split() if word.isdigit())
    assert len(set(choose(most, 4, 2, seed=1))) == most
    with pytest.raises(InputError, match="enough for only"):
        choose(most + 1, 4, 2, seed=1)
    with pytest.raises(InputError, match="more jobs than machines"):
        choose(1, 3, 3, seed=1)


def test_answers_that_were_given_to_release_2_keep_their_mark(tmp_path):
    given = (
        "next-job:J4 staircase:3 next-job:J6 staircase:2 next-job:J1 staircase:7 next-job:J3 staircase:4 "
        "next-job:J5 staircase:2 staircase:5 overflow:6 shift:J3 overflow:4 shift:J5 overflow:6 shift:J3 "
        "overflow:2 shift:J5 overflow:4 shift:J2 overflow:4 shift:J2 verdict:yes twice:J6 missing-place:1 "
        "swap:2 twice:J1 missing-place:2 swap:6 missing-place:1 swap:5 twice:J3 missing-place:2 swap:7 "
        "twice:J5 missing-place:1 swap:4 chain:7 twice:0 window-load:6 not-full:2 room-before:3 fits:no "
    )
    pairs = (each.split(":") for each in given.split())
    answers = [[kind, int(answer) if answer.isdigit() else answer] for kind, answer in pairs]
    jobs = [{"name": f"J{at}", "deadline": due} for at, due in enumerate([6, 6, 7, 3, 6, 3], 1)]
    for folder, exercise in (("tasks", {"task": "a"}), ("answers", {"task": "a", "answers": answers})):
        (tmp_path / folder).mkdir()
        content = {"version": 2, "machines": 3, "jobs": jobs, "exercise": exercise}
        (tmp_path / folder / "a.json").write_text(json.dumps(content))
    assert mark(tmp_path, tmp_path / "answers").rows[0].score == 71


def test_the_key_scores_in_full_and_an_untouched_task_nothing(homework):
    assert {(row.score, row.out_of, *row.remarks) for row in mark(homework, homework / "key").rows} == {
        (100, 100)
    }
    assert {(row.score, *row.remarks) for row in mark(homework, homework / "tasks").rows} == {
        (0, "No question was answered.")
    }


def test_the_teachers_own_files_are_not_taken_for_answers(homework):
    assert {row.file for row in mark(homework, homework.parent).rows} == {None}


def test_answers_given_in_one_language_are_marked_in_another(tmp_path):
    language.use(["ru"])
    write_folder(tmp_path, task_files(assign(3, 6, 3, seed=1)))
    language.use([])
    assert [row.score for row in mark(tmp_path, tmp_path / "key").rows] == [100] * 3


def test_each_bad_file_is_told_on_its_row(homework, answers):
    def path(number):
        return answers / f"task-{number:02}.json"

    def get_one_wrong(content):
        content["exercise"]["answers"][1][1] += 1

    path(1).unlink()
    path(2).write_text(path(2).read_text()[:100])
    shutil.copy(homework / "tasks/task-03.json", answers / "task-03 (1).json")
    edit(path(4), lambda content: content["jobs"][0].update(deadline=20))
    edit(path(5), get_one_wrong)
    edit(path(6), lambda content: content["exercise"].update(answers=content["exercise"]["answers"][:4]))
    shutil.copy(path(8), path(7))
    (answers / "Sample").mkdir()
    path(9).rename(answers / "Sample/mine.json")
    edit(path(10), lambda content: content["exercise"].update(score=100))
    edit(path(11), lambda content: content["exercise"]["answers"].insert(2, ["verdict", "yes"]))
    path(12).rename(answers / "task-12.pdf")
    (answers / "notes.json").write_bytes(b"\xff\x00")
    (answers / ".DS_Store").write_bytes(b"\x00")
    (answers / "~$marks.xlsx").write_bytes(b"\x00")

    marks = mark(homework, answers)
    expected = [
        (0, 0, "Nothing was handed in"),
        (0, 0, "cannot be marked"),
        (100, 100, "more than once. task-03.json was marked"),
        (100, 100, "not the one that was set"),
        (90, 99, "First mistake, in question 2"),
        (1, 20, "questions were not answered"),
        (0, 0, "holds the task task-08"),
        (100, 100, ""),
        (100, 100, ""),
        (0, 0, 'unknown field "score"'),
        (1, 10, "do not fit the task from number 3"),
        (0, 0, "not the task's .json file"),
    ]
    for row, (least, most, remark) in zip(marks.rows, expected, strict=True):
        assert least <= row.score <= most, row
        assert remark in " ".join(row.remarks), row
        assert bool(remark) == bool(row.remarks), row
    assert marks.rows[8].file == "Sample/mine.json"
    assert [remark.split()[0] for remark in marks.unmatched] == ["notes.json"]
    assert marks.summary() == "Handed in: 11 of 12. Files of no task, listed last: 1."


def test_right_answers_to_an_easier_task_do_not_pass(homework, answers):
    shutil.copy(answers / "task-02.json", answers / "task-01.json")
    edit(answers / "task-01.json", lambda content: content["exercise"].update(task="task-01"))
    row = mark(homework, answers).rows[0]
    assert row.score < 50
    assert "not the one that was set" in row.remarks[0]


@pytest.mark.parametrize(
    "answer", [5, ["staircase"], ["staircase", True], ["staircase", 1.5], [1, 1], ["a", 10**30], ["a", None]]
)
def test_a_malformed_answer_is_refused_with_its_place(answers, answer):
    edit(answers / "task-01.json", lambda content: content["exercise"]["answers"].insert(1, answer))
    with pytest.raises(InputError, match=r"exercise.*answer 2"):
        load(answers / "task-01.json")


def test_answers_survive_a_workbook(answers, tmp_path):
    key = load(answers / "task-01.json")
    save(tmp_path / "key.xlsx", key)
    assert load(tmp_path / "key.xlsx").exercise == key.exercise


def test_another_homework_is_not_written_over(homework):
    before = (homework / "tasks/task-01.json").read_bytes()
    write_folder(homework, task_files(assign(12, 6, 3, seed=1)))
    with pytest.raises(InputError, match="another homework"):
        write_folder(homework, task_files(assign(12, 6, 3, seed=2)))
    assert (homework / "tasks/task-01.json").read_bytes() == before


@pytest.mark.parametrize(
    ("text", "encoding", "names"),
    [
        ("Ann Sample\n\nBo Sample\n", "utf-8", ["Ann Sample", "Bo Sample"]),
        ("Sample, Ann\nSample, Bo\n", "utf-8-sig", ["Sample, Ann", "Sample, Bo"]),
        ("No,Surname,First name,Group\n1,Sample,Ann,M32\n", "utf-8", ["Sample Ann"]),
        ("1;Ann Sample;ann@example.org\n", "utf-8", ["Ann Sample"]),
        ("Class 7b\nName,Group\nAnn Sample,M32\n", "utf-8", ["Ann Sample"]),
        (
            "ФИО;Группа\nОбразцова Анна;М32\nПримеров Борис;М32\n",
            "cp1251",
            ["Образцова Анна", "Примеров Борис"],
        ),
        ("1001\n1002\n", "utf-8", ["1001", "1002"]),
    ],
)
def test_rosters(tmp_path, text, encoding, names):
    (tmp_path / "roster.csv").write_text(text, encoding=encoding)
    assert [each.name for each in read_roster(tmp_path / "roster.csv")] == names


def test_mark_prints_json_and_writes_names_as_text(tmp_path, capsys):
    write_folder(tmp_path, task_files(assign([Student("=1+1"), Student("../Bo")], 6, 3, seed=1)))
    status = main(
        ["mark", str(tmp_path), str(tmp_path / "key"), "--json", "-o", str(tmp_path / "marks.xlsx")]
    )
    rows = json.loads(capsys.readouterr().out)
    assert (status, rows[1]) == (
        0,
        {
            "task": "2-Bo",
            "file": "2-Bo.json",
            "score": 100,
            "out_of": 100,
            "remarks": [],
            "id": None,
            "email": None,
        },
    )
    cell = openpyxl.load_workbook(tmp_path / "marks.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert main(["mark", str(tmp_path / "key"), str(tmp_path)]) == 2
    assert main(["mark", str(tmp_path), str(tmp_path / "nowhere")]) == 2


def test_the_score_is_in_sight_beside_a_long_name(tmp_path):
    write_folder(tmp_path, task_files(assign([Student("Sample " * 12)], 6, 3, seed=1)))
    (tmp_path / "marks.xlsx").write_bytes(workbook(mark(tmp_path, tmp_path / "key")))
    sheet = openpyxl.load_workbook(tmp_path / "marks.xlsx").active
    assert sheet["C2"].value == 100
    assert sheet.column_dimensions["A"].width < 32
    assert sheet.row_dimensions[2].height >= 3 * 15


@pytest.mark.parametrize(
    ("text", "student"),
    [
        (
            "First name,Last name,ID number,Email address\nAnn,Sample,007,a@example.org",
            ("007", "a@example.org"),
        ),
        ("ID,Student,SIS User ID\n1,Ann Sample,s12", ("s12", "")),
        ("Identifier,Full name,ID number\nParticipant 4,Ann Sample,", ("Participant 4", "")),
        ("1;Ann Sample;100234;a@example.org", ("100234", "a@example.org")),
        ("Ann Sample;3231\nBo Sample;3231", ("", "")),
    ],
)
def test_a_roster_gives_ids_and_addresses_which_survive_the_dialog(tmp_path, text, student):
    (tmp_path / "roster.csv").write_text(text)
    students = read_roster(tmp_path / "roster.csv")
    assert students[0] == ("Ann Sample", *student)
    assert from_text(as_text(students)) == students


CLASS = [
    Student("Ann Sample", "007", "a@example.org"),
    Student("Образцов Борис Ильич", "=1"),
    Student("Cy Sample"),
]
ANN = "Ann Sample_11_assignsubmission_file_"
BORIS = "Борис Образцов_12_assignsubmission_file"


@pytest.fixture
def zipped(tmp_path):
    """Packs files, each given as bytes or as the number of a task that is answered in full."""
    write_folder(tmp_path, task_files(assign(CLASS, 5, 3, seed=1)))
    keys = sorted((tmp_path / "key").iterdir())

    def packed(files):
        with zipfile.ZipFile(tmp_path / "moodle.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(
                    name, keys[content - 1].read_bytes() if isinstance(content, int) else content
                )
        return tmp_path / "moodle.zip"

    return packed


def test_moodles_zip_is_marked_for_a_gradebook(zipped, tmp_path, capsys):
    answers = zipped(
        {f"{ANN}/mine.json": 1, f"{BORIS}_answer.json": 2, "../stray.txt": b"", "__MACOSX/x": b""}
    )
    assert main(["mark", str(tmp_path), str(answers), "--json", "-o", str(tmp_path / "marks.csv")]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert [(row["score"], row["id"], row["email"], row["remarks"]) for row in rows] == [
        (100, "007", "a@example.org", []),
        (100, "=1", None, []),
        (0, None, None, ["Nothing was handed in."]),
    ]
    lines = csv.DictReader((tmp_path / "marks.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [(line["ID"], line["Score"]) for line in lines] == [("007", "100"), ("'=1", "100"), ("", "0")]
    assert all(b"example.org" not in path.read_bytes() for path in (tmp_path / "tasks").iterdir())


@pytest.mark.parametrize(
    "name", [f"{ANN}/3-Cy-Sample.json", f"{ANN}x.json", "week 5/sample ann/x.json", "007/x.json"]
)
def test_a_task_in_another_students_folder_earns_nothing_and_is_told_on_both_rows(zipped, tmp_path, name):
    ann, _, cy = mark(tmp_path, zipped({name: 3})).rows
    assert (ann.score, cy.score) == (0, 0)
    assert "3-Cy-Sample, which is somebody else's" in ann.remarks[0]
    assert f"{name}, in another student's folder" in cy.remarks[1]


def test_a_sender_who_is_not_on_the_roster_is_named(zipped, tmp_path):
    row = mark(tmp_path, zipped({"Di Other_9_assignsubmission_file_/x.json": 1})).rows[0]
    assert row.remarks == ["It came from Di Other, who is not on the roster."]


def test_a_zip_is_read_within_limits(zipped, tmp_path, monkeypatch):
    large = b" " * (handed_in.LARGEST_ANSWER_MB * 2**20 + 1)
    answers = zipped({f"{ANN}/a.json": large, f"{BORIS}/b.json": 2})
    ann, boris, _ = mark(tmp_path, answers).rows
    assert ("larger than 2 MB" in ann.remarks[0], boris.score) == (True, 100)
    for limit, refusal in (("MOST_UNPACKED_MB", "at most 0 MB"), ("MOST_ZIPPED_FILES", "at most 0 files")):
        monkeypatch.setattr(handed_in, limit, 0)
        with pytest.raises(InputError, match=rf"moodle\.zip.*{refusal}"):
            mark(tmp_path, answers)
    answers.write_bytes(answers.read_bytes()[:200])
    with pytest.raises(InputError, match="nor a whole zip"):
        mark(tmp_path, answers)


def test_a_folder_that_only_has_a_students_id_among_its_words_is_nobodys(zipped, tmp_path):
    row = mark(tmp_path, zipped({"group 007/x.json": 3})).rows[2]
    assert (row.score, row.remarks) == (100, [])
