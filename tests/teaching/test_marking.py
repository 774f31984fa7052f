import json
import shutil

import openpyxl
import pytest

from opij1di_gui.cli import main
from opij1di_gui.teaching.homework.choosing import choose
from opij1di_gui.teaching.homework.folder import assign, task_files, write_folder
from opij1di_gui.teaching.homework.marking import mark
from opij1di_gui.teaching.homework.marks_table import workbook
from opij1di_gui.teaching.homework.roster import read_roster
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


@pytest.mark.parametrize(("jobs", "machines", "spread"), [(5, 3, 2), (6, 3, 3), (12, 5, 6)])
def test_sixty_tasks_differ_and_are_alike(jobs, machines, spread):
    tasks = choose(60, jobs, machines, seed=3)
    assert len({tuple(sorted(each)) for each in tasks}) == 60
    assert sum(not counting_fits(each, machines) for each in tasks) == 20
    runs = [[step.kind for step in trace(instance(machines, each))] for each in tasks]
    moves = [run.count("place") + run.count("shift") for run in runs]
    assert all("shift" in run for run in runs)
    assert max(moves) - min(moves) <= spread
    assert min(moves) >= jobs
    assert tasks == choose(60, jobs, machines, seed=3) != choose(60, jobs, machines, seed=4)


def test_too_few_tasks_is_an_error_that_says_how_many_there_are():
    with pytest.raises(InputError, match="enough for only 28 students"):
        choose(29, 4, 2, seed=1)
    assert len(set(choose(28, 4, 2, seed=1))) == 28
    with pytest.raises(InputError, match="more jobs than machines"):
        choose(1, 3, 3, seed=1)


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
    assert read_roster(tmp_path / "roster.csv") == names


def test_mark_prints_json_and_writes_names_as_text(tmp_path, capsys):
    write_folder(tmp_path, task_files(assign(["=1+1", "../Bo"], 6, 3, seed=1)))
    status = main(
        ["mark", str(tmp_path), str(tmp_path / "key"), "--json", "-o", str(tmp_path / "marks.xlsx")]
    )
    rows = json.loads(capsys.readouterr().out)
    assert (status, rows[1]) == (
        0,
        {"task": "2-Bo", "file": "2-Bo.json", "score": 100, "out_of": 100, "remarks": []},
    )
    cell = openpyxl.load_workbook(tmp_path / "marks.xlsx").active["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert main(["mark", str(tmp_path / "key"), str(tmp_path)]) == 2
    assert main(["mark", str(tmp_path), str(tmp_path / "nowhere")]) == 2


def test_the_score_is_in_sight_beside_a_long_name(tmp_path):
    write_folder(tmp_path, task_files(assign(["Sample " * 12], 6, 3, seed=1)))
    (tmp_path / "marks.xlsx").write_bytes(workbook(mark(tmp_path, tmp_path / "key")))
    sheet = openpyxl.load_workbook(tmp_path / "marks.xlsx").active
    assert sheet["C2"].value == 100
    assert sheet.column_dimensions["A"].width < 32
    assert sheet.row_dimensions[2].height >= 3 * 15
