"""What would become of a list, in plain words, and the warnings."""

from PySide6.QtGui import QTextListFormat
from PySide6.QtWidgets import QTextEdit, QWidget

from opij1di_gui.app.kit import widgets
from opij1di_solver.analysis import sentences
from opij1di_solver.formats.reading import Reading
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr, trn

_LINES_OF_REMARKS = 6


def summary_of(reading: Reading) -> str:
    """Return a text such as "120 families, 25 teachers, 540 visits; 2 answers replaced; 1 row left out"."""
    counts = reading.summary
    if counts is None:
        return sentences.size(reading.instance)
    sizes = [phrases.jobs(counts.jobs), phrases.machines(counts.machines)]
    if counts.visits or not counts.wishes:
        sizes.append(trn("{n} visit", "{n} visits", counts.visits))
    if counts.wishes:
        sizes.append(trn("{n} wish", "{n} wishes", counts.wishes))
    parts = [", ".join(sizes)]
    if counts.replaced:
        parts.append(trn("{n} answer replaced", "{n} answers replaced", counts.replaced))
    if counts.left_out:
        parts.append(trn("{n} row left out", "{n} rows left out", counts.left_out))
    return "; ".join(parts)


class SummaryPanel(QWidget):
    """Its height is fixed, so that the preview does not jump while one types."""

    def __init__(self) -> None:
        super().__init__()
        self.headline = widgets.label(bold=True, wrap=True)
        self.remarks = QTextEdit(readOnly=True, tabChangesFocus=True)
        self.remarks.document().setIndentWidth(self.fontMetrics().height())
        self.remarks.setAccessibleName(tr("Remarks"))
        self.remarks.setFixedHeight(_LINES_OF_REMARKS * self.fontMetrics().height())
        self.setLayout(widgets.column(self.headline, self.remarks))

    def show_reading(self, rows: int) -> None:
        self._say(trn("Reading {n} row…", "Reading {n} rows…", rows), "muted")

    def ask_about_dates(self, question: str) -> None:
        self._say(question, "danger")
        self._list_remarks([tr("No date in the list shows whether the day or the month comes first.")])

    def wait_for_answers(self, questions: int) -> None:
        self._say(
            trn("Answer the {n} question above first.", "Answer the {n} questions above first.", questions),
            "",
        )
        self.remarks.clear()

    def refuse(self, problems: list[str]) -> None:
        self._say(tr("This cannot be imported yet."), "danger")
        self._list_remarks(problems)

    def sum_up(self, reading: Reading, open_questions: int, notes: list[str]) -> None:
        summary = summary_of(reading)
        if open_questions:
            summary = trn(
                "{summary}. Answer the {n} question above first.",
                "{summary}. Answer the {n} questions above first.",
                open_questions,
                summary=summary,
            )
        self._say(summary, "" if open_questions else "good")
        self._list_remarks(notes)

    def _say(self, headline: str, role: str) -> None:
        self.headline.setText(headline)
        widgets.restyle(self.headline, "role", role)

    def _list_remarks(self, remarks: list[str]) -> None:
        """Show the remarks as a list, each once."""
        distinct = dict.fromkeys(map(phrases.sentence, remarks))
        self.remarks.clear()
        cursor = self.remarks.textCursor()
        if not distinct:
            cursor.insertText(tr("Everything is taken as it is written."))
            return
        cursor.createList(QTextListFormat.Style.ListDisc)
        # A remark of several lines stays one item.
        cursor.insertText("\n".join(remark.replace("\n", "\N{LINE SEPARATOR}") for remark in distinct))
        self.remarks.moveCursor(cursor.MoveOperation.Start)
