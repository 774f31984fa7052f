"""Homework on paper: a worksheet for each student, and the same sheet filled in as the key."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from html import escape
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QTextDocument

from opij1di_gui.chart.ink import LEFT, RIGHT, Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting import A4, Progress, no_progress
from opij1di_gui.exporting.fonts import missing_glyphs_in
from opij1di_gui.exporting.paper import INCH, Page, area_of, page_layout, paint_text_page, pdf, points
from opij1di_gui.teaching.homework.folder import PRINTED_KEY, QUIZ, WORKSHEETS, Assignment, task_files
from opij1di_gui.teaching.homework.quiz import quiz
from opij1di_gui.teaching.homework.worked_solution import WorkedSolution, WorkedTable
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr

_HEAD = 0.42 * INCH
_GAP = round(0.15 * INCH)
_RULE = 2
_CELL_PADDING = round(0.015 * INCH)
_PADDING_TO_WRITE_IN = round(0.06 * INCH)
_TEXT_POINTS = 9.5
_SMALL_POINTS = 6.5
_MOST_COLUMNS_IN_USUAL_TYPE = 20
_ANSWER = "#1A3FA0"
_TINT = "#EEF1F5"
_BLANK = "&nbsp;"


def homework_files(
    assignments: Sequence[Assignment],
    paper: str = A4,
    progress: Progress = no_progress,
    with_quiz: bool = False,
) -> dict[Path, bytes]:
    """Return the files of the teacher's folder, by their paths there."""
    workings = [WorkedSolution(each) for each in assignments]
    layout = page_layout(paper)
    files = task_files(assignments)
    for name, title, is_key in ((WORKSHEETS, tr("Worksheets"), False), (PRINTED_KEY, tr("Key"), True)):
        pages = [page for working in workings for page in _pages(working, is_key, area_of(layout))]
        files[name] = pdf(layout, title, pages, progress)
    if with_quiz:
        files[QUIZ] = quiz(assignments)
    return files


def missing_glyphs_of(assignments: Sequence[Assignment]) -> str:
    """Return a warning of students' names that cannot be printed, or ""."""
    return missing_glyphs_in(each.student for each in assignments)


def _pages(working: WorkedSolution, is_key: bool, area: QSizeF) -> Iterator[Page]:
    body = QSizeF(area.width(), area.height() - _HEAD)
    document = QTextDocument()
    document.setDocumentMargin(_RULE)
    document.setDefaultFont(points(_TEXT_POINTS))
    document.setUseDesignMetrics(True)
    document.setHtml("".join(_sections(working, is_key)))
    document.setPageSize(body)
    count = document.pageCount()

    def page(number: int, ink: Ink) -> None:
        _paint_head(ink, area.width(), working.assignment, is_key, number + 1, count)
        paint_text_page(document, number, _HEAD, ink)

    return (partial(page, number) for number in range(count))


def _paint_head(ink: Ink, width: float, assignment: Assignment, is_key: bool, page: int, pages: int) -> None:
    """Paint the task's title and the student's name, or a line to write it on."""
    line = QRectF(0, 0, width, 0.75 * _HEAD)
    title = assignment.instance.title or ""
    if is_key:
        title = tr("{title}: key", title=title)
    if pages > 1:
        title = tr("{title}, page {n} of {total}", title=title, n=page, total=pages)
    ink.use_font(1.3, bold=True)
    ink.text(line, title, LIGHT.text, LEFT)
    room = width - ink.width(title) - 2 * _GAP
    ink.use_font(bold=bool(assignment.student))
    if assignment.student:
        ink.text(line, ink.elided(assignment.student, room), LIGHT.text, RIGHT)
    elif not is_key:
        ink.text(line, tr("Name: {line}", line="_" * 40), LIGHT.text, RIGHT)
    ink.line(0, line.bottom(), width, line.bottom(), ink.pen(LIGHT.text))


def _sections(working: WorkedSolution, is_key: bool) -> Iterator[str]:
    """Yield a sheet's HTML. A worksheet is alike for a yes and for a no, so that its shape tells nothing."""
    instance = working.assignment.instance
    table: Callable[[WorkedTable], str] = partial(_table, filled=is_key)
    yield _paragraph(
        tr(
            "m = {m}. Each job needs one slot on each machine, in any order, and must be done by the end of "
            "slot d. To answer on a computer, open {file} in Opij1di.",
            m=len(instance.machines),
            file=f"{working.assignment.name}.json",
        )
    )
    yield _table(working.deadlines, filled=True, colour=LIGHT.text)
    yield _paragraph(
        tr("1. Run the left shift, for as far as it goes. Write h(t) after each job's turn."), True
    )
    yield table(working.loads)
    if is_key:
        yield _answer(tr("Shifts: {shifts}. Shifting other jobs can be right too.", shifts=working.shifts))
    yield _paragraph(tr("2. Run the fast test, for as far as it goes."), True)
    yield table(working.checks)
    yield _paragraph(tr("3. Can every deadline be met?"), True)
    if is_key:
        yield _answer(tr("Yes") if working.fits else tr("No"))
    else:
        yield _paragraph(f"○ {tr('Yes')}\xa0\xa0\xa0\xa0○ {tr('No')}")
    if working.fits or not is_key:
        yield _paragraph(tr("4. If yes, give a schedule: the job on each machine in each slot."), True)
        yield table(working.schedule)
    if working.fits and is_key:
        yield _answer(tr("Any schedule is right that has each job on each machine once, by its deadline."))
    if not (working.fits and is_key):
        yield _paragraph(
            tr("5. If no, give a slot T, and the operations that each job must have done by then."), True
        )
        yield table(working.proof)
    if is_key and not working.fits:
        slots = phrases.listed([str(slot) for slot in working.proving], most=99)
        yield _answer(tr("The values of T that prove it: {slots}.", slots=slots))


def _paragraph(text: str, is_heading: bool = False, colour: str = LIGHT.text) -> str:
    style = (
        f"margin-top: {_GAP if is_heading else _GAP // 3}px; margin-bottom: {_GAP // 2}px; color: {colour}"
    )
    weight = "bold" if is_heading else "normal"
    return f'<p style="{style}; font-weight: {weight}">{escape(text)}</p>'


def _answer(text: str) -> str:
    return _paragraph(text, colour=_ANSWER)


def _table(table: WorkedTable, filled: bool, colour: str = _ANSWER) -> str:
    columns = len(table.headings)
    size = points(_TEXT_POINTS if columns <= _MOST_COLUMNS_IN_USUAL_TYPE else _SMALL_POINTS).pixelSize()

    def cells(texts: Iterable[str], style: str) -> str:
        style = f"font-size: {size}px; border: {_RULE}px solid {LIGHT.muted}; {style}"
        opening = f'<td align="center" valign="middle" width="{100 / columns:.3f}%" style="{style}">'
        return "".join(f"{opening}{escape(text) or _BLANK}</td>" for text in texts)

    heading = f"background-color: {_TINT}"
    roomy = f"padding-top: {_PADDING_TO_WRITE_IN}px; padding-bottom: {_PADDING_TO_WRITE_IN}px"
    rows = []
    for row in table.rows:
        if not filled:
            answers = cells([""] * (columns - table.given), roomy)
        elif any(row):
            answers = cells(row[table.given :], f"color: {colour}")
        else:
            continue
        rows.append(f"<tr>{cells(row[: table.given], heading)}{answers}</tr>")
    return (
        f'<table width="100%" cellpadding="{_CELL_PADDING}" style="border-collapse: collapse">'
        f"<thead><tr>{cells(table.headings, heading)}</tr></thead>{''.join(rows)}</table>"
    )
