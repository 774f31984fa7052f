"""A command that is refused leaves no file behind."""

from pathlib import Path

import pytest

from opij1di_gui.cli import main, qt_checks
from opij1di_solver import Clock, Instance, Job, save


@pytest.fixture
def refused(qapp, tmp_path, monkeypatch, capsys):
    """Returns the complaint."""
    monkeypatch.chdir(tmp_path)
    save("plan.json", Instance(1, [Job("A")], clock=Clock("16:00", 10, days=["2027-03-02"])))

    def run(options):
        before = set(tmp_path.iterdir())
        assert main(["solve", "plan.json", *options.split()]) == 2
        assert set(tmp_path.iterdir()) == before
        return capsys.readouterr().err

    return run


def test_letters_that_cannot_be_drawn(refused, monkeypatch):
    monkeypatch.setattr(qt_checks, "drawing_problem", lambda: "Qt lacks system libraries")
    assert "Qt lacks" in refused("-o out.csv --itineraries table.csv --letters out")


@pytest.mark.parametrize("options", ["-o out.csv -o taken.xlsx", "--itineraries out.csv -o taken.xlsx"])
def test_an_output_whose_name_a_folder_has(refused, options):
    Path("taken.xlsx").mkdir()
    assert "taken.xlsx: cannot be written" in refused(options)


@pytest.mark.parametrize("options", ["-o a.ics --calendars a.ics", "-o a.pdf --letters a.pdf"])
def test_a_file_and_a_folder_of_one_name(refused, options):
    assert "choose another name" in refused(options)
