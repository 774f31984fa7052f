"""Tests that need Qt are in tests/gui. They run with no screen, and are left out where Qt cannot start."""

import gc
import os
import sys

import pytest
from hypothesis import settings

from opij1di_gui.cli.qt_checks import drawing_problem
from opij1di_solver.engines.circuit import circuit_search
from opij1di_solver.engines.shared import cp_sat, day_search
from opij1di_solver.engines.shared.local import local_search
from opij1di_solver.text import language
from opij1di_solver.text.wording import TEXTBOOK

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_VARIABLES_OF_A_SMALL_MODEL = 2_000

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


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Off Linux the windows are real ones, and several processes would fight over the focus and clipboard."""
    return None if sys.platform == "linux" else 0


@pytest.fixture(autouse=True)
def _english_afterwards():
    yield
    language.use([])
    language.use_wording(TEXTBOOK)


@pytest.fixture(autouse=True)
def _brief_searches(request, monkeypatch):
    """Let a search give up polishing sooner. On a test's small day, most of its time would go to that.

    What it proves is the same. A test of how good its plans get is marked `patient`.
    """
    if not request.node.get_closest_marker("patient"):
        monkeypatch.setattr(local_search, "_PATIENCE", 0)
        monkeypatch.setattr(local_search, "_PATIENCE_FOR_EACH_PARTY", 8)
        monkeypatch.setattr(local_search, "_LEAST_MOVES_BETWEEN_REPORTS", 30)
        for module in (day_search, circuit_search):
            monkeypatch.setattr(module, "MOST_SECONDS_FOR_A_TIE_BREAK", 0.1)
        monkeypatch.setattr(cp_sat, "_tuned_solver", _one_worker_if_small)


def _one_worker_if_small(tuning, variables, tuned_solver=cp_sat._tuned_solver):
    """Each of CP-SAT's workers loads the model, which for a small one takes longer than the search."""
    is_small = variables < _VARIABLES_OF_A_SMALL_MODEL
    return tuned_solver(tuning._replace(workers=1, subsolvers=()) if is_small else tuning, variables)


def pytest_collection_finish():
    gc.freeze()  # The modules and the tests stay to the end, so no collection need look at them.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def pytest_terminal_summary(terminalreporter):
    if QT_PROBLEM:
        terminalreporter.write_line(f"The window's tests were NOT run. {QT_PROBLEM}", yellow=True)
