"""Every text is in every catalogue, with the same fields. `update_catalogues.py` brings them into step."""

import re
import subprocess
import sys

import pytest
from update_catalogues import TEMPLATE, gathered, read

from opij1di_solver import use_language
from opij1di_solver.text import phrases
from opij1di_solver.text.catalogues import CATALOGUES

FIELD = re.compile(r"(?<!\{)\{[^{}]*\}|%\(\w+\)\w|%[sr]|\[\*\]")
MNEMONIC = re.compile(r"&(?!\w+;)\w")

each_catalogue = pytest.mark.parametrize(
    "path", sorted(CATALOGUES.rglob("*.po")), ids=lambda path: path.parts[-3]
)


@pytest.fixture(scope="module")
def texts():
    return keys(gathered())


def keys(messages):
    return {(message.context, message.id) for message in messages if message.id}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def test_the_template_has_exactly_the_texts_that_users_read(texts):
    assert keys(read(TEMPLATE)) == texts
    assert (None, ("{n} job", "{n} jobs")) in texts
    assert ("example check-up", "Blood") in texts


@each_catalogue
def test_every_text_is_translated(path, texts):
    catalogue = read(path)
    done = [each for each in catalogue if all(forms(each.string)) and not each.fuzzy]
    assert texts - keys(done) == set()
    assert {len(each.string) for each in done if each.pluralizable} == {catalogue.num_plurals}


@each_catalogue
def test_a_translation_has_the_fields_and_the_mnemonic_of_its_text(path):
    def marks(text, is_counted):
        count = {"{n}"} if is_counted else set()  # It is always at hand, and a form may do without it.
        return set(FIELD.findall(text)) | count, len(MNEMONIC.findall(text))

    differing = [
        (each.id, form)
        for each in read(path)
        for form in forms(each.string)
        if each.id and form and marks(form, each.pluralizable) != marks(forms(each.id)[-1], each.pluralizable)
    ]
    assert differing == []


@pytest.mark.parametrize(
    ("count", "text"),
    [
        (1, "1 работа"),
        (2, "2 работы"),
        (5, "5 работ"),
        (11, "11 работ"),
        (21, "21 работа"),
        (112, "112 работ"),
    ],
)
def test_russian_has_three_plural_forms(count, text):
    use_language("ru")
    assert phrases.jobs(count) == text


def test_the_library_speaks_english_whatever_the_system_does(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "ru")
    program = "from opij1di_solver import *; print(check(Instance(2, [Job('A', 1)])).conflicts[0].message)"
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert "is impossible alone" in printed.stdout
