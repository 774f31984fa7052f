"""The homework as cloze questions in Moodle's XML format, which Moodle marks itself.

Which job is shifted, and which machine it gets, is a matter of choice. So only loads and counts are asked
for, and the questions are alike for a yes and for a no.
"""

from collections.abc import Iterable, Sequence
from html import escape
from xml.etree.ElementTree import Element, SubElement, indent, tostring
from zlib import crc32

from opij1di_gui.teaching.homework.folder import Assignment
from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import Shift, left_shift
from opij1di_solver.textbook.window import window_checks

_WEIGHT_OF_A_COUNT = 2
"""As against one load."""


def quiz(assignments: Sequence[Assignment]) -> bytes:
    """Return a question for each task, in a category of their own, from which a quiz can draw one."""
    root = Element("quiz")
    deadlines = [each.instance.deadlines.tolist() for each in assignments]
    # Another homework must not fall into the same category.
    category = f"$course$/Opij1di/{tr('Left shift')} {crc32(repr(deadlines).encode()):08x}"
    _add_text(SubElement(root, "question", type="category"), "category", category)
    for each in assignments:
        question = SubElement(root, "question", type="cloze")
        _add_text(question, "name", each.instance.title or each.name)
        _add_text(question, "questiontext", _question(DrillState(each.instance)), format="html")
        _add_text(question, "generalfeedback", "", format="html")
    indent(root)
    return bytes(tostring(root, "UTF-8", xml_declaration=True))


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(SubElement(parent, tag, attributes), "text").text = text


def _question(state: DrillState) -> str:
    checks = list(window_checks(state.rising, state.m))
    accepted = sum(check.fits for check in checks)
    board = Board(state.m)
    shifts = sum(isinstance(move, Shift) for move in left_shift(board, state.rising[:accepted]))
    slots = range(1, state.rising[-1] + 1)
    jobs = state.instance.jobs
    last = checks[-1]
    task = tr(
        "m = {m}. Each job needs one slot on each machine, in any order, and must be done by the end of "
        "slot d. Run the left shift, by rising deadline, until a job does not fit or all are placed.",
        m=state.m,
    )
    fast_test = tr(
        "The fast test, for the last job that it looks at: the one that does not fit, "
        "or else the last of all."
    )
    proof = tr(
        "The least T such that more than m·T operations are due by the end of slot T, or 0 if there is none:"
    )
    parts = [
        _paragraph(task),
        _table([tr("Job"), *jobs.names], "d", map(str, state.instance.deadlines.tolist())),
        _paragraph(tr("Can every deadline be met?"), _yes_or_no(accepted == len(jobs))),
        _paragraph(tr("How many jobs get through?"), _number(accepted)),
        _paragraph(tr("How many shifts are made in the turns of those jobs?"), _number(shifts)),
        _paragraph(tr("Give h(t) after the last job that gets through.")),
        _table(["t", *map(str, slots)], "h(t)", (_number(board.load(slot), weight=1) for slot in slots)),
        _paragraph(fast_test),
        _paragraph(tr("W, the load in its window:"), _number(last.work)),
        _paragraph(tr("x, the slots of its window that are not full:"), _number(last.not_full)),
        _paragraph(tr("The free places before its window:"), _number(last.room_before)),
        _paragraph(proof, _number(min(state.proving_slots(), default=0))),
    ]
    return "\n".join(parts)


def _paragraph(text: str, gap: str = "") -> str:
    return f"<p>{escape(text)} {gap}</p>"


def _table(headings: list[str], name: str, cells: Iterable[str]) -> str:
    head = "".join(f"<th>{escape(each)}</th>" for each in headings)
    row = "".join(f"<td>{each}</td>" for each in cells)
    table = f'<table border="1" cellpadding="4"><tr>{head}</tr><tr><th>{name}</th>{row}</tr></table>'
    return f'<div style="overflow-x: auto">{table}</div>'


def _number(right: int, weight: int = _WEIGHT_OF_A_COUNT) -> str:
    """Return a gap for a number, with a tolerance of 0."""
    return f"{{{weight}:NUMERICAL:={right}:0}}"


def _yes_or_no(is_yes: bool) -> str:
    choices = f"={tr('Yes')}~{tr('No')}" if is_yes else f"{tr('Yes')}~={tr('No')}"
    return f"{{{_WEIGHT_OF_A_COUNT}:MULTICHOICE:{choices}}}"
