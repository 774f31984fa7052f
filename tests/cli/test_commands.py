import csv
import json
import os
import signal
import subprocess
import sys

import pytest

from opij1di_gui.cli import main
from opij1di_solver import Schedule, check, generate, load, save, solve, trace
from opij1di_solver.formats import SAVED_KINDS
from support.instances import instance

COMMAND = [sys.executable, "-m", "opij1di_gui"]
linux_only = pytest.mark.skipif(
    sys.platform != "linux", reason="other systems always have a screen, and other signals"
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save("yes.json", instance(2, [2, 3, 3]))
    save("no.json", instance(2, [2, 2, 3]))
    (tmp_path / "list.csv").write_text("name,deadline,room\nZoë,09:30,7\n", encoding="utf-8")

    def ran(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return ran


def test_solve_prints_the_verdict_and_a_grid(run):
    assert run("solve no.json") == (
        1,
        "Not every deadline can be met. (3 jobs on 2 machines)\n"
        "  By the end of slot 2, A, B and C need 5 machine slots, and there are only 4.\n"
        "In this plan, 1 of 3 jobs will be late (marked *):\n"
        "  C, by 1 slot\n\n"
        "slot  1  2  3   4\n"
        "M1    A  B  C*  .\n"
        "M2    B  A  .   C*\n\n"
        "All are done by the end of slot 4.\n"
        "They wait 0 slots in all, and the longest stay is 2 slots.\n",
        "",
    )


@pytest.mark.parametrize(("name", "status"), [("yes.json", 0), ("no.json", 1)])
def test_json_output_is_the_librarys(run, name, status):
    for command, expected in (
        ("solve", [solve(load(name))]),
        ("check", [check(load(name))]),
        ("trace", trace(load(name))),
    ):
        found, out, err = run(f"{command} {name} --json")
        assert (found, err) == (status, "")
        assert list(map(json.loads, out.splitlines())) == [each.to_dict() for each in expected]


def test_the_trace_for_people_has_h_after_each_job(run):
    assert (
        "place C in slots 2-3\n  shift B from slot 2 to slot 1\n  h = 2 2 2 in slots 1-3\n"
        in run("trace yes.json")[1]
    )


def test_a_job_list_with_a_clock_and_warnings_on_standard_error(run):
    status, out, err = run("solve list.csv --json --machines Blood,ECG --start 09:00 --slot-minutes 15")
    assert (status, json.loads(out)["jobs"][0]["times"]) == (0, ["09:00", "09:15"])
    assert "warning" in err
    assert "room" in err


def test_outputs_carry_the_schedule_and_the_settings(run, tmp_path):
    assert run("solve no.json -o no.json -o ops.csv --minimize max-tardiness --prefer earliest")[0] == 1
    saved = load("no.json")
    assert (saved.settings.minimize, saved.settings.prefer, saved.schedule) == (
        "max-tardiness",
        "earliest",
        solve(saved).schedule,
    )
    with (tmp_path / "ops.csv").open(encoding="utf-8-sig") as file:
        listed = [(row["job"], row["machine"], int(row["slot"])) for row in csv.DictReader(file)]
    plan = saved.schedule.to_dict()
    assert sorted(listed) == sorted((job, *visit) for job in plan for visit in plan[job].items())


def test_all_that_the_solver_saves_can_be_asked_for_and_is_in_the_help(run, tmp_path):
    for suffix in SAVED_KINDS:
        assert suffix in run("solve --help")[1]
        assert run(f"solve yes.json -o out{suffix}")[0] == 0
        assert (tmp_path / f"out{suffix}").exists()


def test_with_a_clock_delays_are_in_minutes_as_in_the_window(run):
    out = run("solve list.csv --machines 3 --start 09:00 --slot-minutes 15")[1]
    assert "  Zoë, by 15 min, at 09:45\n" in out


def test_homework_is_marked_by_the_teachers_deadlines(run):
    plan = {"A": {"M1": 1, "M2": 2}, "B": {"M1": 2, "M2": 3}, "C": {"M1": 3, "M2": 4}}
    save("answer.json", instance(2, [9, 9, 9]), Schedule.from_dict(plan))
    assert run("verify answer.json")[0] == 0
    status, out, _ = run("verify answer.json --against yes.json --json")
    assert (status, [(each["kind"], each["jobs"]) for each in json.loads(out)["violations"]]) == (
        1,
        [("late", ["C"])],
    )
    run("solve yes.json -o yes.json")
    assert run("verify no.json --against yes.json")[:2] == (
        1,
        "no.json has no saved schedule, so none of the jobs is planned.\n",
    )


def test_generate_prints_an_instance_file(run, tmp_path):
    (tmp_path / "made.json").write_text(run("generate --jobs 9 --machines 3 --seed 5 --infeasible")[1])
    assert load("made.json") == generate(9, 3, seed=5, infeasible=True)


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("solve missing.json", "missing.json: the file cannot be read"),
        ("slove yes.json", 'did you mean "solve"'),
        ("solve list.csv --machines 2", "--start"),
        ("solve list.csv --start 09:00", "--slot-minutes"),
        ("solve list.csv --start 09:00 --slot-minutes 15", "--machines"),
        ("solve list.csv --machines 2 -o list.csv", "this is the input"),
        ("solve yes.json -o out.doc", "out.doc"),
        ("solve yes.json -o nowhere/out.json", "cannot be written"),
        ("solve yes.json --pages slips", "slips"),
        ("generate --jobs -1 --machines 2", "number of jobs"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(run, line, says):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert says in err


def test_plain_commands_load_neither_qt_nor_scipy_nor_a_search(run):
    code = "import sys, opij1di_gui.cli as c; c.main(['solve', 'no.json']); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "numpy" in loaded
    assert not {"PySide6", "scipy", "ortools", "openpyxl"} & set(loaded)


@linux_only
def test_with_no_screen_it_says_so_and_prints_the_opening_example(tmp_path):
    bare = {
        key: value
        for key, value in os.environ.items()
        if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    done = subprocess.run(COMMAND, env=bare, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (0, 1)
    assert "no screen" in done.stderr
    assert done.stdout.startswith("Every deadline can be met. (7 jobs on 4 machines)")


@linux_only
@pytest.mark.parametrize("interrupt", [False, True])
def test_a_closed_pipe_and_ctrl_c_end_a_command_quietly(run, interrupt):
    save("long.json", instance(10, [2_000] * 2_000))
    options = {
        "stdout": subprocess.PIPE,
        "stderr": subprocess.PIPE,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    with subprocess.Popen([*COMMAND, "trace", "long.json"], **options) as child:
        child.stdout.readline()
        if interrupt:
            child.send_signal(signal.SIGINT)
            child.stdout.read()
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 130 if interrupt else 141)
