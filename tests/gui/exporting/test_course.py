"""Runs and the lesson as web pages, for LaTeX and for print."""

import html
import io
import re
import shutil
import subprocess
from functools import cache

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QImage

from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.cli import main
from opij1di_gui.exporting.course import printed_lesson
from opij1di_gui.exporting.course.latex import latex
from opij1di_gui.exporting.course.recorder import Recorder
from opij1di_gui.exporting.course.web import lesson_page, run_page
from opij1di_gui.teaching.algorithms import ALGORITHMS
from opij1di_gui.teaching.lesson import chapters
from opij1di_gui.teaching.story import paint_chart
from opij1di_solver import InputError, Instance, Job
from opij1di_solver.text import language
from support.browser import CHROMIUM, Browser
from support.instances import instance

SHIFT = ALGORITHMS["shift"]
ODD = r"</script><img src=x> \input{x} $&#_%^~"
whole_lesson = cache(lesson_page)


def oddly_named(other="[B]"):
    return SHIFT.story(Instance(1, [Job(ODD, 2), Job(other, 2)], title=ODD))


def test_the_recorder_misses_nothing_that_the_painter_draws():
    surface = QImage(900, 600, QImage.Format.Format_ARGB32)
    surface.fill(0)
    recorder = Recorder(surface)
    with recorder:
        for story in (chapter.story() for chapter in chapters()):
            for frame in map(story.frame, {story.last // 2, story.last}):
                ink = Ink(recorder, LIGHT, QFont())
                paint_chart(ink, QRectF(surface.rect()), frame.scene, frame.figure)
                if frame.side:
                    frame.side.paint(ink, QRectF(surface.rect()))
    assert len(recorder.shapes) > 1_000
    assert not any(bytes(surface.constBits()))


def test_the_lesson_is_one_small_page_with_every_step():
    page = whole_lesson().decode()
    assert len(whole_lesson()) < 2_000_000
    assert page.count("<figure") == sum(chapter.story().last + 1 for chapter in chapters())
    assert all(target.startswith("#") for target in re.findall(r'(?:href|src)="([^"]*)"', page))
    assert r'aria-label="\sum_{t=1}^{T} h(t) &gt; mT"' in page


def test_names_stay_text_in_a_page():
    page = run_page(oddly_named()).decode()
    assert (page.count("</script>"), page.count("<img")) == (1, 0)
    assert f"<h1>{html.escape(ODD)}</h1>" in page


@pytest.mark.parametrize("write", [run_page, latex])
def test_too_long_a_run_is_refused(write):
    with pytest.raises(InputError, match="Take fewer jobs"):
        write(SHIFT.story(instance(5, [50] * 50)))


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_lesson_can_be_taken_on_a_phone(tmp_path, request):
    (path := tmp_path / "lesson.html").write_bytes(whole_lesson())
    browser = Browser(tmp_path / "profile")
    request.addfinalizer(browser.close)
    browser.open(path, 360, 700)
    story = chapters()[2].story()

    def shows(step):
        text = browser.value("document.querySelector('#chapter-3 .steps').innerText")
        return story.frame(step).caption in text and text.count(" · step ") == 1

    assert browser.value("document.documentElement.scrollWidth") == 360
    browser.click("#chapter-3 .on")
    assert shows(1)
    for key, step in (("ArrowRight", 2), ("End", story.last), ("ArrowLeft", story.last - 1)):
        browser.press(key)
        assert shows(step)
    browser.click("#chapter-3 input", across=0.01)
    assert shows(0)
    browser.click("#chapter-3 a[href='#overflow']")
    assert shows(story.job_steps[3])
    assert (
        browser.value("document.querySelector('#chapter-3 .shown .lit').getBoundingClientRect().width") > 20
    )

    browser.call("Emulation.setEmulatedMedia", media="print")
    assert browser.value("[...document.querySelectorAll('figure')].every((each) => each.offsetHeight)")
    assert browser.heard("Runtime.exceptionThrown") == []
    assert {each["request"]["url"] for each in browser.heard("Network.requestWillBeSent")} == {path.as_uri()}

    # A chart that is wider than the phone follows the work.
    browser.call("Emulation.setEmulatedMedia", media="screen")
    path.write_bytes(run_page(SHIFT.story(instance(2, [2, 6, 10, 14, 18, 22]))))
    browser.open(path, 360, 700)
    for _ in range(6):
        browser.press("ArrowRight")
    assert browser.value("document.querySelector('.shown .chart').scrollLeft") > 100


def test_the_printed_lesson_has_the_text_and_every_step(tmp_path, monkeypatch):
    two = [chapters()[4], chapters()[14]]
    monkeypatch.setattr(printed_lesson, "chapters", lambda: two)
    assert main(["lesson", "-o", str(tmp_path / "lesson.pdf")]) == 0
    text = "".join("".join(page.extract_text().split()) for page in PdfReader(tmp_path / "lesson.pdf").pages)
    assert text.count("Tryit.") == 2
    assert text.count("·step") == sum(chapter.story().last + 1 for chapter in two)
    assert main(["lesson", "-o", str(tmp_path / "lesson.tex")]) == 2


@pytest.mark.parametrize(("program", "code", "name"), [("pdflatex", "en", "[B]"), ("xelatex", "ru", "Ёж")])
def test_latex_compiles_and_names_stay_text(tmp_path, program, code, name):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")
    language.use([code])
    source = latex(oddly_named(name))
    assert rb"& 1 & \textbf{1} \\" in source
    (tmp_path / "run.tex").write_bytes(source)
    command = [program, "-halt-on-error", "-no-shell-escape", "run.tex"]
    done = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == 0, done.stdout[-1_000:]
    assert b"Missing character" not in (tmp_path / "run.log").read_bytes()
    text = PdfReader(io.BytesIO((tmp_path / "run.pdf").read_bytes())).pages[0].extract_text()
    assert name in text
    assert r"\input{x}" in text


def test_the_window_exports_the_steps_in_sight(app, person, tmp_path):
    app.press("Ctrl+4")
    for name in ("html", "tex"):
        person.paths.append(path := tmp_path / f"steps.{name}")
        app.export(name)
        assert "Time runs to the right" in path.read_text(encoding="utf-8")
