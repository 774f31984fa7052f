"""All that the application writes. `-o`, its help and the window go by this table.

A writer imports what it needs when it is called, which keeps Qt out of plain commands and the launch quick.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from opij1di_gui.exporting import A4, Progress, no_progress
from opij1di_gui.exporting.page_kinds import USUAL_PAGES, PageKind
from opij1di_gui.exporting.sending import File
from opij1di_solver import Instance, Result, solve
from opij1di_solver.formats import render
from opij1di_solver.model.instance import wording_of
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.text.language import tr, worded
from opij1di_solver.text.wording import TEXTBOOK
from opij1di_solver.tracing import LEFT_SHIFT
from opij1di_solver.values import Ints

if TYPE_CHECKING:
    from PySide6.QtCore import QSizeF

    from opij1di_gui.chart.scene import Scene
    from opij1di_gui.exporting.handouts import HandoutPages
    from opij1di_gui.exporting.sending.itineraries import Itineraries
    from opij1di_gui.teaching.story import Figure, Frame, Story


class MadeFrom(Enum):
    """What an output shows. That decides which commands offer it, and what the window asks first."""

    INSTANCE = auto()
    """With its schedule, if it has one."""
    SCHEDULE = auto()
    PAGES = auto()
    CHART = auto()
    STEPS = auto()
    LESSON = auto()
    """Nothing of the request's instance."""
    ITINERARIES = auto()
    DATES = auto()
    """The visits, which must lie on dates."""

    @property
    def is_drawn(self) -> bool:
        """Does such an output need Qt?"""
        return self in (MadeFrom.PAGES, MadeFrom.CHART, MadeFrom.STEPS, MadeFrom.LESSON)


@dataclass(frozen=True, eq=False)
class Request:
    """What a writer is given. `plan` and `story` are made from the instance if they are left out.

    `colours` numbers each job's colour. `call` runs work that needs no Qt, perhaps in a child process.
    `choices` has the notes and the message for pages, in place of those that the instance has.
    `jobs` limits the slips to those of these jobs.
    """

    instance: Instance
    plan: Result | None = None
    story: "Story | None" = None
    frame: "Frame | None" = None
    algorithm: str = LEFT_SHIFT
    colours: Ints | None = None
    by_job: bool = False
    pages: Sequence[PageKind] = USUAL_PAGES
    paper: str = A4
    choices: Handouts | None = None
    only_changed: bool = False
    jobs: Sequence[int] | None = None
    progress: Progress = no_progress
    stop: Callable[[], bool] = lambda: False
    call: Callable[..., bytes] = operator.call

    def result(self) -> Result:
        return self.plan or solve(self.instance)

    def chart(self) -> "tuple[Scene, Figure | None]":
        """Return the scene of the `frame`, or else of the plan, and any figure that takes its place."""
        from opij1di_gui.chart.plan_scene import plan_scene

        if self.frame:
            return self.frame.scene, self.frame.figure
        return plan_scene(self.result(), self.colours, self.by_job), None

    def handout_pages(self, area: "QSizeF") -> "HandoutPages":
        from opij1di_gui.exporting.handouts import handout_pages

        result = self.result()
        return handout_pages(result, self.pages, area, self.colours, self.choices, self.progress, self.jobs)

    def itineraries(self) -> "Itineraries":
        from opij1di_gui.exporting.sending.itineraries import Itineraries

        return Itineraries(self.instance, self.result().schedule)


class Output(NamedTuple):
    """One kind of file. `title` is what the window calls it, if the window offers it."""

    name: str
    suffix: str
    made_from: MadeFrom
    writer: Callable[[Request], bytes]
    title: Callable[[], str] | None = None

    def write(self, request: Request) -> bytes:
        """Return the file, in the plan's own words unless it is for teaching."""
        is_teaching = self.made_from in (MadeFrom.STEPS, MadeFrom.LESSON)
        if self.made_from is MadeFrom.CHART:
            is_teaching = request.frame is not None
        with worded(TEXTBOOK if is_teaching else wording_of(request.instance)):
            return self.writer(request)

    def file_type(self) -> str:
        """Return what the file dialog calls files with this suffix."""
        return {
            ".json": tr("Opij1di plans"),
            ".pdf": tr("PDF files"),
            ".xlsx": tr("Workbooks"),
            ".csv": tr("CSV files"),
            ".ics": tr("Calendars"),
            ".png": tr("Pictures"),
            ".svg": tr("Pictures"),
            ".gif": tr("Animations"),
            ".html": tr("Web pages"),
            ".tex": tr("LaTeX files"),
        }[self.suffix]


class FolderOutput(NamedTuple):
    """Many files at once, for a plan with dates. `folder_name` is given the plan's name."""

    name: str
    files: Callable[[Request], Iterable[File]]
    folder_name: Callable[[str], str]
    title: Callable[[], str] | None = None


def _saved(suffix: str, request: Request) -> bytes:
    """Write any of the solver's `SAVED_KINDS`."""
    return request.call(render, suffix, request.instance)


def _workbook(request: Request) -> bytes:
    """Write the workbook as the solver saves it, but in the colours that the jobs have in the window."""
    from opij1di_solver.formats.native.workbook_writer import workbook

    return request.call(workbook, request.instance, request.colours)


def _handouts(request: Request) -> bytes:
    from opij1di_gui.exporting.paper import area_of, page_layout, pdf

    layout = page_layout(request.paper)
    pages, _ = request.handout_pages(area_of(layout))
    return pdf(layout, request.instance.title or tr("Plan"), pages, request.progress)


def _itineraries_workbook(request: Request) -> bytes:
    from opij1di_gui.exporting.sending.merge_table import as_workbook

    return as_workbook(request.itineraries(), request.progress)


def _itineraries_csv(request: Request) -> bytes:
    from opij1di_gui.exporting.sending.merge_table import as_csv

    return as_csv(request.itineraries(), request.progress)


def _calendar(request: Request) -> bytes:
    from opij1di_gui.exporting.sending.calendars import Calendars

    return Calendars(request.itineraries()).whole(request.progress)


def _png(request: Request) -> bytes:
    from opij1di_gui.exporting.pictures import png

    return png(*request.chart())


def _svg(request: Request) -> bytes:
    from opij1di_gui.exporting.pictures import svg

    return svg(*request.chart())


def _gif(request: Request) -> bytes:
    from opij1di_gui.exporting.animation import gif

    return gif(_story(request), request.progress)


def _slides(request: Request) -> bytes:
    from opij1di_gui.exporting.slides import slides

    return slides(_story(request), request.paper, request.progress)


def _run_page(request: Request) -> bytes:
    from opij1di_gui.exporting.course.web import run_page

    return run_page(_story(request), request.progress)


def _latex(request: Request) -> bytes:
    from opij1di_gui.exporting.course.latex import latex

    return latex(_story(request), request.progress)


def _lesson_page(request: Request) -> bytes:
    from opij1di_gui.exporting.course.web import lesson_page

    return lesson_page(request.progress)


def _lesson_pdf(request: Request) -> bytes:
    from opij1di_gui.exporting.course.printed_lesson import lesson_pdf

    return lesson_pdf(request.paper, request.progress)


def _story(request: Request) -> "Story":
    from opij1di_gui.teaching.algorithms import BY_TRACE

    algorithm = BY_TRACE[request.algorithm]
    return request.story or algorithm.story(request.instance, request.plan, request.colours, request.stop)


def _calendars(request: Request) -> Iterable[File]:
    from opij1di_gui.exporting.sending.calendars import Calendars

    return Calendars(request.itineraries()).files(request.progress)


def _letters(request: Request) -> Iterable[File]:
    from opij1di_gui.exporting.handouts import OwnSlips
    from opij1di_gui.exporting.sending.letters import letter_files

    slips = OwnSlips(request.result(), request.choices, request.paper)
    return letter_files(request.itineraries(), request.only_changed, slips.pdf, request.progress)


INSTANCE_FILE = Output("json", ".json", MadeFrom.INSTANCE, partial(_saved, ".json"))
HANDOUTS = Output("pdf", ".pdf", MadeFrom.PAGES, _handouts)

OUTPUTS = (
    INSTANCE_FILE,
    HANDOUTS,
    Output("xlsx", ".xlsx", MadeFrom.INSTANCE, _workbook, lambda: tr("Workbook (xlsx)")),
    Output("csv", ".csv", MadeFrom.SCHEDULE, partial(_saved, ".csv"), lambda: tr("List of visits (CSV)")),
    Output(
        "itineraries-xlsx", ".xlsx", MadeFrom.ITINERARIES, _itineraries_workbook,
        lambda: tr("Workbook (xlsx)"),
    ),
    Output("itineraries-csv", ".csv", MadeFrom.ITINERARIES, _itineraries_csv, lambda: tr("Text (CSV)")),
    Output("ics", ".ics", MadeFrom.DATES, _calendar, lambda: tr("One calendar of the whole plan")),
    Output("png", ".png", MadeFrom.CHART, _png, lambda: tr("Chart (PNG)")),
    Output("svg", ".svg", MadeFrom.CHART, _svg, lambda: tr("Chart (SVG)")),
    Output("gif", ".gif", MadeFrom.STEPS, _gif, lambda: tr("Animation (GIF)")),
    Output("steps", ".pdf", MadeFrom.STEPS, _slides, lambda: tr("Steps as slides (PDF)")),
    Output("html", ".html", MadeFrom.STEPS, _run_page, lambda: tr("Steps as a web page")),
    Output("tex", ".tex", MadeFrom.STEPS, _latex, lambda: tr("Steps for LaTeX")),
    Output("lesson-html", ".html", MadeFrom.LESSON, _lesson_page, lambda: tr("The lesson as a web page")),
    Output("lesson-pdf", ".pdf", MadeFrom.LESSON, _lesson_pdf, lambda: tr("The lesson for print (PDF)")),
)  # fmt: skip

LETTERS = FolderOutput("letters", _letters, lambda name: tr("{name} letters", name=name))
CALENDARS = FolderOutput(
    "calendars", _calendars,
    lambda name: tr("{name} calendars", name=name), lambda: tr("A calendar for each person and room"),
)  # fmt: skip


def made_from(*sources: MadeFrom) -> list[Output]:
    return [output for output in OUTPUTS if output.made_from in sources]


def output_named(name: str) -> Output | FolderOutput:
    outputs: tuple[Output | FolderOutput, ...] = (*OUTPUTS, LETTERS, CALENDARS)
    return next(each for each in outputs if each.name == name)
