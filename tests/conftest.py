"""Tests that need Qt are in tests/gui. They run with no screen, and are left out where Qt cannot start."""

import gc
import os
import sys

import pytest
from hypothesis import settings

from opij1di_gui.cli.qt_checks import drawing_problem
from opij1di_solver.text import language

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")

os.environ["LANGUAGE"] = "en"  # The commands speak the system's language, and the tests read English.
os.environ["LC_TIME"] = "C"  # Likewise for dates. LC_ALL would come before it.
if every_category := os.environ.pop("LC_ALL", None):
    os.environ["LC_CTYPE"] = every_category

# The tests start dozens of child processes. With no cached bytecode, each would compile the project.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Its idle threads spin, on cores that other tests are using.

if sys.platform == "linux":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

QT_PROBLEM = drawing_problem()
if QT_PROBLEM is None:
    pytest_plugins = ["pytestqt.plugin"]
elif os.environ.get("CI"):
    raise pytest.UsageError(QT_PROBLEM)
else:
    collect_ignore = ["gui"]


@pytest.fixture(autouse=True)
def _english_afterwards():
    yield
    language.use([])


def pytest_collection_finish():
    gc.freeze()  # The modules and the tests stay to the end, so no collection need look at them.


def pytest_terminal_summary(terminalreporter):
    if QT_PROBLEM:
        terminalreporter.write_line(f"The window's tests were NOT run. {QT_PROBLEM}", yellow=True)
