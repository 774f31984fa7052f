import csv
import io
import os
import subprocess
import sys
import unicodedata
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from PIL import Image, ImageColor, ImageSequence
from pypdf import PdfReader
from PySide6.QtGui import QGuiApplication, QImage

from opij1di_gui.exporting.outputs import OUTPUTS, Request
from opij1di_gui.exporting.page_kinds import CHANGED, JOBS, MACHINES
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_solver import InputError, Instance, Job, Machine, Schedule, load, save, solve
from opij1di_solver.analysis.palette import JOB_COLOURS
from support.instances import instance

PAIR = Instance(["Blood", "ECG"], [Job("Ann", 2), Job("Bob", 4)])
SHORTEST_REST_MS = 800


def made(name, subject, **options):
    (output,) = (each for each in OUTPUTS if each.name == name)
    return output.write(Request(subject, **options))


def squeezed(text):
    """A PDF has places for its letters, not spaces, and has "fl" as one letter."""
    return "".join(unicodedata.normalize("NFKC", text).split())


def page_texts(pdf):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(pdf)).pages]


def svg_texts(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def jobs_seen(image):
    """The first few jobs whose colours fill a part of this picture, from left to right.

    A GIF's palette has only nearly the right colours.
    """
    pixels = np.asarray(image.convert("RGB"), int)
    middles = {}
    for job, colour in enumerate(JOB_COLOURS[:4]):
        _, columns = np.nonzero(np.abs(pixels - ImageColor.getrgb(colour)).max(axis=2) <= 6)
        if len(columns) > 1_000:
            middles[job] = columns.mean()
    return sorted(middles, key=middles.get)


def jobs_seen_at_rest(gif):
    frames = ImageSequence.Iterator(Image.open(io.BytesIO(gif)))
    return [jobs_seen(frame) for frame in frames if frame.info["duration"] >= SHORTEST_REST_MS]


def test_a_pdf_has_the_pages_and_the_paper_asked_for():
    overview, blood, ecg, slips = page_texts(made("pdf", PAIR))
    assert "Everydeadlinecanbemet." in overview
    assert "SlotBloodECG" in overview
    assert blood.startswith("BloodSlotJob1Ann23Bob")
    assert ecg.startswith("ECGSlotJob12Ann34Bob")
    assert slips == "AnnSlotVisit1Blood2ECGBobSlotVisit3Blood4ECGPage4of4"

    pages = PdfReader(io.BytesIO(made("pdf", PAIR, pages=[MACHINES], paper="letter"))).pages
    assert [(page.mediabox.width, page.mediabox.height) for page in pages] == [(612, 792)] * 2
    (only,) = page_texts(made("pdf", instance(3, []), pages=[JOBS]))
    assert "nobodytoprintaslipfor" in only


def test_new_slips_are_only_for_those_whose_plan_has_changed():
    issued = Schedule.from_dict({"Ann": {"Blood": 1, "ECG": 2}, "Bob": {"Blood": 8, "ECG": 9}})
    (slips,) = page_texts(made("pdf", replace(PAIR, issued=issued), pages=[CHANGED]))
    assert slips.startswith("BobThisreplacesanyearlierslip.")
    assert "Ann" not in slips


def test_a_pdf_carries_no_date_and_no_chance():
    first, second = (made("pdf", PAIR) for _ in range(2))
    assert first == second
    assert b"Date" not in first


def test_an_svg_keeps_names_as_text():
    assert "<b>& " in svg_texts(made("svg", Instance(1, [Job("<b>&\x01", 1)], title="<i>")))


def test_control_characters_spoil_no_output():
    bad = "a\x00\x02\x0b\x1b\x7f\ufffe\uffffz"
    notes = {bad: bad}
    machine = Machine(bad, info=notes, rooms=[{"name": bad}, {"name": "B"}])
    subject = Instance([machine, bad + "2"], [Job(bad, 9, info=notes)], title=bad, info=notes)
    subject = replace(subject, schedule=solve(subject).schedule)
    for by_job in (False, True):
        assert any(squeezed(text or "") == "az2" for text in svg_texts(made("svg", subject, by_job=by_job)))
    with zipfile.ZipFile(io.BytesIO(made("xlsx", subject))) as book:
        for name in book.namelist():
            ElementTree.fromstring(book.read(name))
    texts = page_texts(made("pdf", subject))
    assert all(text.startswith("az") and text.isprintable() for text in texts)


def test_the_steps_as_slides_and_as_a_gif():
    three = instance(2, [2, 3, 3])
    story = ShiftStory.of(three)
    slides = page_texts(made("steps", three))
    assert len(slides) == story.last + 1
    for step, text in enumerate(slides):
        assert f"Step{step}of{story.last}" in text
        assert squeezed(story.frame(step).caption) in text

    gif = made("gif", three)
    placed = [set(story.frame(step).scene.jobs.tolist()) for step in range(story.last + 1)]
    assert list(map(set, jobs_seen_at_rest(gif))) == placed
    assert Image.open(io.BytesIO(gif)).n_frames > len(placed)
    durations = (frame.info["duration"] for frame in ImageSequence.Iterator(Image.open(io.BytesIO(gif))))
    *rests, _ = (each for each in durations if each >= SHORTEST_REST_MS)
    letters = [len(story.frame(step).caption) for step in range(story.last)]
    assert np.corrcoef(rests, letters)[0, 1] > 0.99


@pytest.mark.parametrize("name", ["gif", "steps"])
def test_absurd_lengths_are_refused(name):
    with pytest.raises(InputError, match=r"600|2,000"):
        made(name, instance(5, [50] * 50))


def test_pictures_come_from_the_command_line_with_no_screen(tmp_path):
    save(tmp_path / "in.json", PAIR)
    bare = {
        key: value
        for key, value in os.environ.items()
        if key not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    for command in (
        "solve in.json -o a.pdf -o a.png -o a.svg --pages jobs",
        "solve in.json -o again.pdf --pages jobs",
        "trace in.json -o b.gif -o b.pdf",
    ):
        done = subprocess.run(
            [sys.executable, "-m", "opij1di_gui", *command.split()],
            cwd=tmp_path,
            env=bare,
            capture_output=True,
            text=True,
        )
        assert (done.returncode, done.stderr) == (0, "")
    files = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert page_texts(files["a.pdf"]) == ["AnnSlotVisit1Blood2ECGBobSlotVisit3Blood4ECGPage1of1"]
    assert files["a.pdf"] == files["again.pdf"]
    assert jobs_seen(Image.open(tmp_path / "a.png", formats=["PNG"])) == [0, 1]
    assert {"Ann", "Bob", "Blood", "ECG"} <= set(svg_texts(files["a.svg"]))
    assert jobs_seen_at_rest(files["b.gif"])[:3] == [[], [0], [0, 1]]
    assert "Annisduebytheendofslot2" in page_texts(files["b.pdf"])[1]


@pytest.fixture
def exported(app, person, tmp_path):
    """Gives the file that the window writes for an output."""

    def export(name):
        app.open(PAIR)
        if name in ("gif", "steps"):
            app.window.show_tab("algorithm")
            app.story()
        path = tmp_path / f"out.{name}"
        person.paths.append(path)
        app.export(name)
        return path

    return export


def test_the_window_exports_a_workbook(app, exported):
    path = exported("xlsx")
    rows = [[cell for cell in row if cell] for sheet in openpyxl.load_workbook(path) for row in sheet.values]
    for row in ([1, "Ann"], [2, "Ann"], [3, "Bob"], [4, "Bob"]):
        assert row in rows
    assert load(path) == app.instance


def test_the_window_exports_the_operations(exported):
    text = exported("csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeffjob")
    assert [(row["job"], row["machine"], row["slot"]) for row in csv.DictReader(text[1:].splitlines())] == [
        ("Ann", "Blood", "1"),
        ("Ann", "ECG", "2"),
        ("Bob", "Blood", "3"),
        ("Bob", "ECG", "4"),
    ]


def test_the_window_exports_the_chart(exported):
    assert jobs_seen(Image.open(exported("png"), formats=["PNG"])) == [0, 1]
    texts = svg_texts(exported("svg").read_bytes())
    # A job is named on each of its blocks, and on its deadline's flag.
    assert [texts.count(name) for name in ("Ann", "Bob", "Blood", "ECG")] == [3, 3, 1, 1]


def test_the_window_exports_the_steps(exported):
    assert jobs_seen_at_rest(exported("gif").read_bytes())[:3] == [[], [0], [0, 1]]
    assert "Bobisduebytheendofslot4" in page_texts(exported("steps").read_bytes())[2]


def test_copy_as_picture(app):
    app.open(PAIR)
    app.press("Ctrl+Shift+C")
    image = QGuiApplication.clipboard().image().convertToFormat(QImage.Format.Format_RGBA8888)
    assert image.width() > 1_000
    assert jobs_seen(Image.frombytes("RGBA", image.size().toTuple(), bytes(image.constBits()))) == [0, 1]
    QGuiApplication.clipboard().clear()
