"""A save that fails, in whatever way, leaves the old file whole."""

import errno
import os
import signal
import subprocess
import sys

import pytest

from opij1di_solver import load, save
from support.instances import instance

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits, signals and permissions")

OLD, NEW = instance(2, [3, 4]), instance(3, [5])
CHILD = """
import os, resource, signal, sys
from opij1di_solver import Instance, Job, save
from opij1di_solver.formats import render

name = sys.argv[1]
plan = Instance(3, [Job(f"Job {{number}}", number) for number in range(500)])
render(os.path.splitext(name)[1], plan)  # Imports the writer while the process still can.
{fault}
try:
    save(name, plan)
except OSError as error:
    print(error.errno, error.filename)
"""
FULL_DISK = "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))"
NOT_ROOT = """
if os.geteuid() == 0:  # Permissions do not bind root.
    os.setuid(65534)
os.path.realpath = os.fspath  # The folders above may be closed to this user.
assert os.access(name, os.R_OK)
"""
WAIT_MID_WRITE = f"""
def wait(*_):
    print("writing", flush=True)
    sys.stdin.read()
signal.signal(signal.SIGXFSZ, wait)
{FULL_DISK}
"""
WAIT_BEFORE_RENAME = """
def wait(event, _):
    if event == "os.rename":
        print("writing", flush=True)
        sys.stdin.read()
sys.addaudithook(wait)
"""


@pytest.fixture(params=["plan.json", "plan.xlsx"])
def path(request, tmp_path):
    save(tmp_path / request.param, OLD)
    return tmp_path / request.param


def saving(path, fault):
    command = [sys.executable, "-c", CHILD.format(fault=fault), path.name]
    return subprocess.Popen(
        command, cwd=path.parent, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def check_refused(path, fault, code):
    before = path.read_bytes()
    assert saving(path, fault).communicate()[0] == f"{code} {path.name}\n"
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_full_disk(path):
    check_refused(path, FULL_DISK, errno.EFBIG)


@pytest.mark.parametrize(("folder", "file"), [(0o555, 0o666), (0o777, 0o444)], ids=["folder", "file"])
def test_a_place_that_cannot_be_written(path, folder, file):
    path.chmod(file)
    path.parent.chmod(folder)
    try:
        check_refused(path, NOT_ROOT, errno.EACCES)
    finally:
        path.parent.chmod(0o700)


@pytest.mark.parametrize("fault", [WAIT_MID_WRITE, WAIT_BEFORE_RENAME], ids=["part written", "all written"])
def test_a_kill_during_a_save(path, fault):
    before = path.read_bytes()
    with saving(path, fault) as child:
        assert child.stdout.readline() == "writing\n"
        child.kill()
        assert child.wait() == -signal.SIGKILL
    (draft,) = set(path.parent.iterdir()) - {path}
    assert draft.stat().st_size >= 1000
    assert path.read_bytes() == before
    save(path, NEW)
    assert load(path) == NEW
    assert list(path.parent.iterdir()) == [path]


def test_a_save_clears_old_drafts_of_other_files_and_nothing_else(path):
    names = [".a.json.0a0a0a0a.opij1di.tmp", ".b.json.0b0b0b0b.opij1di.tmp", f".{path.name}.0c0c0c0c.tmp"]
    old, being_written, not_ours = drafts = [path.with_name(name) for name in names]
    for draft in drafts:
        draft.touch()
    for draft in (old, not_ours):
        os.utime(draft, (0, 0))
    save(path, NEW)
    assert set(path.parent.iterdir()) == {path, being_written, not_ours}


def test_two_saves_of_one_file_at_once_both_succeed(path):
    with saving(path, WAIT_BEFORE_RENAME) as child:
        assert child.stdout.readline() == "writing\n"
        save(path, NEW)
        assert child.communicate()[0] == "writing\n"  # Its draft was cleared away, so it writes again.
    assert len(load(path).jobs) == 500
    assert list(path.parent.iterdir()) == [path]


def test_a_link_is_followed_and_permissions_are_kept(path):
    link = path.with_stem("link")
    link.symlink_to(path)
    path.chmod(0o640)
    save(link, NEW)
    assert (link.is_symlink(), path.stat().st_mode & 0o777, load(path)) == (True, 0o640, NEW)


def test_a_missing_folder_is_reported_under_the_file_s_name(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"gone/plan\.json"):
        save(tmp_path / "gone" / "plan.json", NEW)
