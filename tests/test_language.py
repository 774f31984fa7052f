"""Texts can be extracted for translation, and the commands speak the system's language."""

import ast
import contextlib
import json
import locale
import os
import re
import struct
import sys
from datetime import date
from pathlib import Path

import pytest

import opij1di_gui
import opij1di_solver
from opij1di_gui.app.languages import speak, system_languages
from opij1di_gui.cli import main
from opij1di_solver import save
from opij1di_solver.text import catalogues, language
from opij1di_solver.text.dates import shown_date
from opij1di_solver.time.date_spellings import read_date
from support.instances import instance

VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
TEXTS_GIVEN_TO = {"tr": 1, "trn": 2, "tr_as": 2}
MO_MAGIC = 0x950412DE

# As in a compiled catalogue, plural forms are parted by a zero.
MADE_UP = {
    "": "Content-Type: text/plain; charset=UTF-8\nPlural-Forms: nplurals=3; plural=n==1 ? 0 : n==2 ? 1 : 2;",
    "Not every deadline can be met.": "Ñope.",
    "{jobs} on {machines}": "{machines} | {jobs}",
    "{n} job\0{n} jobs": "{n} zob\0{n} zoba\0{n} zobov",
    "{n} machine\0{n} machines": "{n} mash\0{n} masha\0{n} mashov",
    "{first} and {last}": "{first} und {last}",
    "when slot 1 begins": "ven slot 1 beginz",
    "cannot be written: there is no such folder": "no zuch folder",
}


def compiled(catalogue):
    """A .mo file: a header, the length and place of each original and each translation, and the texts."""
    originals = sorted(catalogue)
    texts = [text.encode() for text in (*originals, *map(catalogue.get, originals))]
    header_size = 7 * 4
    header = struct.pack(
        "<7I", MO_MAGIC, 0, len(originals), header_size, header_size + 8 * len(originals), 0, 0
    )
    place = header_size + 8 * len(texts)
    index = b""
    for text in texts:
        index += struct.pack("<2I", len(text), place)
        place += len(text) + 1
    return header + index + b"\0".join(texts) + b"\0"


@pytest.fixture
def environment(monkeypatch):
    """One that names no language."""
    for variable in VARIABLES:
        monkeypatch.delenv(variable, raising=False)
    return monkeypatch


@pytest.fixture
def run(environment, tmp_path, capsys):
    """Runs a command where the language "zz" has a catalogue."""
    folder = tmp_path / "locale" / "zz" / "LC_MESSAGES"
    folder.mkdir(parents=True)
    (folder / f"{catalogues.DOMAIN}.mo").write_bytes(compiled(MADE_UP))
    environment.setattr(catalogues, "CATALOGUES", tmp_path / "locale")
    environment.chdir(tmp_path)
    save("no.json", instance(2, [2, 2, 3]))

    def ran(line, **variables):
        for name, value in variables.items():
            environment.setenv(name, value)
        with contextlib.suppress(SystemExit):
            main(line.split())
        return "".join(capsys.readouterr())

    return ran


@pytest.mark.parametrize("variable", VARIABLES)
def test_a_command_speaks_the_systems_language_with_its_plurals(run, variable):
    out = run("check no.json", **{variable: "zz_ZZ.UTF-8"})
    assert out.startswith("Ñope. (2 masha | 3 zobov)\n")
    assert "A, B und C" in out


def test_the_help_and_the_errors_are_translated_too(run):
    assert "ven slot 1 beginz" in run("solve --help", LANG="zz")
    assert "no zuch folder" in run("solve no.json -o nowhere/out.csv", LANG="zz")


@pytest.mark.parametrize("line", ["check no.json --language zz", "--language=zz check no.json"])
def test_the_option_goes_before_the_system(run, line):
    assert run(line, LANGUAGE="en").startswith("Ñope.")
    assert run(line.replace("zz", "en"), LANGUAGE="zz").startswith("Not every")


def test_an_unknown_language_is_refused_with_those_that_there_are(run):
    assert re.search("invalid choice: 'yy'.*en.*zz", run("check no.json --language yy"))


@pytest.mark.parametrize(
    ("asked", "system", "thousands", "day"),
    [
        ("ru", "en_US", "12\u00a0345", "пт, 9 апр"),
        ("ru", "ru_RU.UTF-8", "12\u00a0345", "пт, 9 апр"),
        ("en", "ru_RU.UTF-8", "12,345", "Fri 9 Apr"),
        (None, "de_DE.UTF-8", "12.345", "Fr., 9. Apr"),
    ],
)
def test_dates_and_numbers_go_with_the_language(environment, asked, system, thousands, day):
    environment.setenv("LC_ALL", system)
    speak(asked)
    assert language.number(12_345) == thousands
    assert shown_date(date(2027, 4, 9)) == day


def test_a_launch_that_asks_three_times_reads_its_catalogue_once(environment):
    environment.setenv("LC_ALL", "ru_RU.UTF-8")
    read, opened = [], catalogues.opened
    environment.setattr(catalogues, "opened", lambda code, folder: read.append(code) or opened(code, folder))
    for asked in (None, "ru", "ru"):
        speak(asked)
    assert (read, language.spoken()) == (["ru"], "ru")


def test_a_catalogue_that_was_edited_since_the_build_counts_at_once(tmp_path):
    source = tmp_path / "zz" / "LC_MESSAGES" / f"{catalogues.DOMAIN}.po"
    source.parent.mkdir(parents=True)
    source.with_suffix(".mo").write_bytes(compiled({"Job": "built"}))
    source.write_text('msgid "Job"\nmsgstr "edited"\n')
    for age, expected in ((-10, "built"), (10, "edited")):
        moment = source.with_suffix(".mo").stat().st_mtime + age
        os.utime(source, (moment, moment))
        language.use(["zz"], tmp_path)
        assert language.tr("Job") == expected


def test_json_stays_english(run):
    printed = run("check no.json --json", LANGUAGE="zz")
    assert "A, B and C" in json.loads(printed)["conflicts"][0]["message"]


@pytest.mark.parametrize(
    ("variables", "verdict"),
    [
        ({"LANGUAGE": "yy:zz"}, "Ñope."),
        ({"LANGUAGE": "yy"}, "Not every"),
        ({"LANGUAGE": "en_GB:zz"}, "Not every"),
        ({"LC_ALL": "C", "LANG": "zz"}, "Not every"),
        ({"LANGUAGE": "", "LANG": "zz"}, "Ñope."),
    ],
)
def test_the_first_language_that_can_be_spoken_is(run, variables, verdict):
    assert run("check no.json", **variables).startswith(verdict)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows is asked for the language of its own menus")
def test_with_no_variable_the_locale_decides(environment):
    environment.setattr(locale, "getlocale", lambda: ("zz_ZZ", "UTF-8"))
    assert system_languages() == ["zz_ZZ"]


def translated_texts(path):
    """The arguments that a file gives to `tr` and `trn` as texts."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            yield from node.args[: TEXTS_GIVEN_TO.get(name, 0)]


@pytest.mark.parametrize("package", [opij1di_gui, opij1di_solver], ids=lambda package: package.__name__)
def test_tr_and_trn_are_given_literals_so_that_they_can_be_extracted(package):
    # Their texts are gathered from the files that they read, or from their own calls of `tr_later`,
    # or are those that `tr` was given before.
    read_their_texts = ("lesson.py", "examples.py", "rewording.py")
    paths = [
        path
        for path in Path(package.__file__).parent.rglob("*.py")
        if path.name not in read_their_texts and 'tr_later("' not in path.read_text(encoding="utf-8")
    ]
    texts = [(path.name, text) for path in paths for text in translated_texts(path)]
    assert [f"{name}:{text.lineno}" for name, text in texts if not isinstance(text, ast.Constant)] == []
    assert len(texts) > (300 if package is opij1di_gui else 50)


@pytest.mark.parametrize("spoken", ["en", "ru"])
@pytest.mark.parametrize("typed", ["9 апреля 2027", "9 апреля 2027 года", "пт, 9 апр. 2027 г.", "9 апр"])
def test_a_russian_date_is_read_in_either_language(spoken, typed):
    speak(spoken)
    assert read_date(typed, None, date(2027, 3, 1)) == [date(2027, 4, 9)]
