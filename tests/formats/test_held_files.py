"""Windows refuses to replace a file that another program holds open, as Excel holds its workbooks."""

import sys
import threading

import pytest

from opij1di_solver import load, save
from support.instances import instance

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks open files")

OLD = instance(2, [3, 4])
NEW = instance(3, [5])


@pytest.fixture
def path(tmp_path):
    save(path := tmp_path / "план на завтра.xlsx", OLD)
    return path


def test_a_held_file_can_be_read_and_a_save_says_why_it_fails(path):
    with path.open("r+b"):
        assert load(path) == OLD
        with pytest.raises(PermissionError, match="open in another program"):
            save(path, NEW)
    assert load(path) == OLD
    assert list(path.parent.iterdir()) == [path]


def test_a_save_outwaits_a_short_hold(path):
    save(path := path.with_suffix(".json"), OLD)
    threading.Timer(0.1, path.open("rb").close).start()
    save(path, NEW)
    assert load(path) == NEW


def test_a_read_only_file_is_not_said_to_be_open(path):
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="denied"):
        save(path, NEW)
