"""Each public name says what it takes, and its examples run."""

import doctest
import inspect
import re

import pytest

import opij1di_solver

PUBLIC = {name: getattr(opij1di_solver, name) for name in opij1di_solver.__all__}
WITH_NO_EXAMPLE = ("InputWarning", "Measures", "Violation")
"""Programs never make these themselves, but only get them from the functions."""

each_public_name = pytest.mark.parametrize("name", PUBLIC)


@each_public_name
def test_its_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (examples,) = doctest.DocTestFinder(recurse=False).find(PUBLIC[name], name, extraglobs=PUBLIC)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert failed == 0
    assert attempted or name in WITH_NO_EXAMPLE


@pytest.mark.parametrize("name", [name for name in PUBLIC if not name.startswith("Input")])
def test_it_names_each_of_its_arguments(name):
    # A dataclass's own docstring need not repeat the fields that it inherits.
    texts = [inspect.getdoc(each) for each in getattr(PUBLIC[name], "__mro__", [PUBLIC[name]])]
    words = set(re.findall(r"\w+", " ".join(texts)))
    arguments = {each for each in inspect.signature(PUBLIC[name]).parameters if not each.startswith("_")}
    assert arguments - words == set()
