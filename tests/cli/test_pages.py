"""The options that say what a PDF holds."""

import io
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from opij1di_gui.cli import main
from opij1di_solver import Instance, Job, save
from opij1di_solver.model.records.handouts import Handouts, NoteChoice

NOTES = {"Class": "7a", "Phone": "0123", "Diet, if any": "vegan"}
PLAN = Instance(1, [Job("Ann", info=NOTES)])


@pytest.fixture
def printed(qapp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def pages(plan, *options):
        save("in.json", plan)
        assert main(["solve", "in.json", "-o", "out.pdf", *options]) == 0
        return PdfReader(io.BytesIO(Path("out.pdf").read_bytes())).pages

    return pages


def notes_in(pages):
    return [note for note in NOTES.values() if any(note in page.extract_text() for page in pages)]


@pytest.mark.parametrize(
    ("options", "notes"),
    [
        ([], ["7a", "0123", "vegan"]),
        (["--notes", "none"], []),
        (["--notes", "Diet, if any, Class"], ["7a", "vegan"]),
    ],
)
def test_notes_are_chosen_by_their_headings(printed, options, notes):
    assert notes_in(printed(PLAN, *options)) == notes


def test_the_files_choices_count_unless_an_option_is_given(printed):
    plan = replace(PLAN, handouts=Handouts(pages=("jobs",), paper="a3", notes=NoteChoice(slips=("Class",))))
    (page,) = printed(plan)
    assert (notes_in([page]), page.mediabox.width) == (["7a"], 842)
    (page,) = printed(plan, "--notes", "all", "--paper", "letter", "--pages", "machines")
    assert (notes_in([page]), page.mediabox.width) == (["7a", "0123", "vegan"], 612)


def test_an_unknown_note_is_refused(tmp_path, capsys):
    save(tmp_path / "in.json", PLAN)
    assert main(["solve", str(tmp_path / "in.json"), "-o", str(tmp_path / "a.pdf"), "--notes", "clas"]) == 2
    assert 'did you mean "Class"' in capsys.readouterr().err
    assert not (tmp_path / "a.pdf").exists()


def test_letters_that_no_font_has_get_a_warning(printed, capsys):
    printed(Instance(1, [Job("Kim \u0378")]))
    assert "warning: No installed font has all the letters of Kim" in capsys.readouterr().err
