import io
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from PIL import Image
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QGuiApplication, QImage, QPainter
from PySide6.QtPrintSupport import QPrintPreviewDialog

from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.export.handouts import handout_pages
from opij1di_gui.export.paper import INCH, area_of, page_layout, points
from opij1di_gui.export.plan import render_plan
from opij1di_gui.export.steps import render_steps
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_solver import Clock, InputError, Instance, Job, load, save, solve
from support.instances import instance


def page_count(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


class Reader(QPainter):
    """Notes each text, and the room that it really takes."""

    def drawText(self, rect, flags, text):
        self.texts.append(
            (
                text,
                QRectF(rect),
                QFontMetricsF(self.font()).boundingRect(rect, flags, text),
                self.font().pixelSize(),
            )
        )


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_handouts_hold_every_visit_unclipped_and_readable(paper):
    names = [f"Константинопольская-Долгорукая Александра {row}" for row in range(45)]
    jobs = [Job(name, info={"Class": "7b"}) for name in names]
    result = solve(
        Instance(
            [f"Station number {k}" for k in range(9)], jobs, clock=Clock("08:00", 10, breaks=["10:00-10:20"])
        )
    )
    area, image = area_of(page_layout(paper)), QImage(10, 10, QImage.Format.Format_RGB32)
    for kind, times in (("overview", 9), ("machines", 9), ("jobs", 1)):
        reader = Reader(image)
        reader.texts = []
        pages = handout_pages(result, [kind], area)
        for page in pages:
            page(Ink(reader, LIGHT, points(10)))
        reader.end()
        written = [text for text, *_ in reader.texts]
        assert {written.count(name) for name in names} == {times}
        assert written.count("Time") == (0 if kind == "jobs" else len(pages))
        for text, rect, taken, size in reader.texts:
            assert not text or rect.adjusted(-2, -2, 2, 2).contains(taken), text
            assert QRectF(-1, -1, area.width() + 2, area.height() + 2).contains(rect), text
            assert size >= 7.9 * INCH / 72


def test_a_pdf_has_the_pages_and_the_paper_asked_for():
    result = solve(instance(3, [3, 4, 5, 6, 10**9]))
    assert page_count(render_plan(".pdf", result)) == 1 + 3 + 1
    assert re.search(rb"/MediaBox \[0 0 612[.0]* 792", render_plan(".pdf", result, ["machines"], "letter"))
    assert page_count(render_plan(".pdf", solve(instance(3, [])), ["jobs"])) == 1


def test_a_pdf_carries_no_date_and_no_chance():
    first, second = (render_plan(".pdf", solve(instance(2, [2, 3]))) for _ in range(2))
    assert first == second
    assert b"Date" not in first


def test_an_svg_keeps_names_as_text():
    svg = ElementTree.fromstring(render_plan(".svg", solve(Instance(1, [Job("<b>&\x01", 1)], title="<i>"))))
    assert "<b>& " in [each.text for each in svg.iter("{http://www.w3.org/2000/svg}text")]


def test_the_steps_as_slides_and_as_a_gif():
    story = ShiftStory.of(instance(2, [2, 3, 3]))
    assert page_count(render_steps(".pdf", story)) == story.last + 1
    gif, rests = Image.open(io.BytesIO(render_steps(".gif", story))), 0
    for frame in range(gif.n_frames):
        gif.seek(frame)
        rests += gif.info["duration"] >= 1_000
    assert rests == story.last + 1 < gif.n_frames


@pytest.mark.parametrize("suffix", [".gif", ".pdf"])
def test_absurd_lengths_are_refused(suffix):
    with pytest.raises(InputError, match=r"600|2,000"):
        render_steps(suffix, ShiftStory.of(instance(5, [50] * 50)))


def test_pictures_come_from_the_command_line_with_no_screen(tmp_path):
    save(tmp_path / "in.json", instance(2, [2, 3]))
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
    assert page_count((tmp_path / "a.pdf").read_bytes()) == 1
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "again.pdf").read_bytes()
    assert [Image.open(tmp_path / name).format for name in ("a.png", "b.gif")] == ["PNG", "GIF"]


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("xlsx", b"PK"),
        ("csv", b"\xef\xbb\xbfjob"),
        ("png", b"\x89PNG"),
        ("svg", b"<?xml"),
        ("gif", b"GIF"),
        ("steps", b"%PDF"),
    ],
)
def test_the_file_menu_exports(app, person, tmp_path, name, start):
    app.open(instance(2, [2, 3]))
    person.paths.append(path := tmp_path / f"out.{name}")
    app.window.commands[f"export-{name}"].trigger()
    assert path.read_bytes().startswith(start)
    assert name != "xlsx" or load(path) == app.instance


def test_printing_a_late_plan_asks_first(app, person, tmp_path):
    def only_machines(dialog):
        for kind in ("overview", "jobs"):
            dialog.kinds[kind].setChecked(False)
        dialog.accept()

    def look_at_the_preview(dialog):
        assert isinstance(dialog, QPrintPreviewDialog)
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.paintRequested.emit(dialog.printer())

    app.open(instance(2, [1, 3]))
    person.answers += [None, "print", "print"]
    app.press("Ctrl+P")
    person.in_dialogs += [only_machines, lambda dialog: dialog.accept(), look_at_the_preview]
    person.paths.append(tmp_path / "exported.pdf")
    app.window.commands["export-pdf"].trigger()
    app.window.commands["print-preview"].trigger()
    assert "will be late" in person.asked[0]
    assert [page_count((tmp_path / name).read_bytes()) for name in ("exported.pdf", "printed.pdf")] == [2, 2]


def test_copy_as_picture(app):
    app.press("Ctrl+Shift+C")
    assert QGuiApplication.clipboard().image().width() > 1_000
    QGuiApplication.clipboard().clear()
