"""Each absurd input is refused by name, in a process that has little memory and little time."""

import json
import os
import subprocess
import sys
import zipfile

import pytest

from opij1di_gui.cli import main
from opij1di_gui.cli.commands import COMMANDS
from opij1di_gui.cli.qt_checks import drawing_problem

resource = pytest.importorskip("resource")


def unpacks_to_gigabytes(path):
    """The size is what the archive's directory claims, which is what a reader must go by."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", "<" + " " * 10**6)
        archive.filelist[0].file_size = 3 * 10**9


def sparse_file(path):
    with path.open("wb") as file:
        file.truncate(2**31)


def instance_file(machines, jobs):
    return lambda path: path.write_text(json.dumps({"machines": machines, "jobs": list(jobs())}))


def long_absences(away):
    rows = [f"P{row},49999,{away.format(hour=9 + row % 9, minute=row % 59)}\n" for row in range(6_000)]
    return lambda path: path.write_text("Name,Deadline,Away\n" + "".join(rows))


CASES = {
    "unpacks to more than": ("solve in.xlsx", unpacks_to_gigabytes),
    "larger than the limit": ("check in.json", sparse_file),
    "nested too deeply": ("check in.json", lambda path: path.write_text('{"jobs": ' + "[" * 10**6)),
    "from 1 to 1,000,": ("check in.json", instance_file(10**12, list)),
    "10,000,000": ("solve in.json", instance_file(1_000, lambda: [{}] * 20_000)),
    "200,000 operations": ("solve in.json", instance_file(100, lambda: [{"arrival": 2}] * 3_000)),
    "50,000 slots": (
        "solve in.json",
        instance_file(1, lambda: ({"arrival": 10**5 * row + 1} for row in range(5_000))),
    ),
    "row 104: the times away and closed go past": ("solve in.csv --machines 2", long_absences("10-49000")),
    "limit of 5,000,000 slots in all": (
        "solve in.csv --machines 2 --start 9:00 --slot-minutes 1",
        long_absences("{hour}:{minute:02}-10:00+30"),
    ),
    "2,000 pages": ("solve in.json -o out.pdf", instance_file(10, lambda: [{}] * 30_000)),
    "at most 600": ("trace in.json -o out.gif", instance_file(10, lambda: [{"deadline": 100}] * 100)),
    "up to 200 jobs": ("trace in.json -o out.pdf", instance_file(10, lambda: [{"deadline": 9_000}] * 9_000)),
    "from 0 to 2,000,000": ("generate --machines 2 --jobs 99999999999", None),
}


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


@pytest.mark.parametrize("limit", CASES)
def test_a_limit_is_named_before_memory_is_spent(tmp_path, limit):
    line, make = CASES[limit]
    if " -o " in line and drawing_problem():
        pytest.skip(drawing_problem())
    if make:
        make(tmp_path / line.split()[1])
    command, environment = (
        [sys.executable, "-m", "opij1di_gui", *line.split()],
        os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, preexec_fn=cap, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout, list(tmp_path.glob("out.*"))) == (2, "", []), done.stderr
    assert limit in done.stderr


@pytest.mark.parametrize(("error", "words"), [(MemoryError(), "memory"), (KeyError("x"), "a fault of")])
def test_an_unexpected_error_is_no_verdict(monkeypatch, capsys, error, words):
    def fail(_arguments):
        raise error

    monkeypatch.setitem(COMMANDS, "check", fail)
    assert main(["check", "in.json"]) == 4
    assert words in capsys.readouterr().err
