"""The steps that write one of a few kinds of file: calendars, a mail merge's table, and the workbook."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QRadioButton, QStackedWidget

from opij1di_gui.app.kit import widgets
from opij1di_gui.exporting.fonts import missing_glyphs
from opij1di_gui.exporting.outputs import CALENDARS, FolderOutput, MadeFrom, Output, Request, made_from
from opij1di_gui.exporting.pictures import picture
from opij1di_gui.exporting.previews import PreviewTable, is_worth_a_preview, preview_tables
from opij1di_gui.exporting.ui.handout.dates_line import DatesLine
from opij1di_gui.exporting.ui.handout.page_preview import PicturePreview
from opij1di_gui.exporting.ui.handout.step import Desk, HandoutStep
from opij1di_gui.exporting.ui.handout.table_preview import TablePreview
from opij1di_solver.text.language import tr


class _Preview(NamedTuple):
    """Tables, or else a picture."""

    tables: Sequence[PreviewTable] = ()
    image: QImage | None = None
    warning: str = ""


class FileStep(HandoutStep):
    """A step with a choice of outputs. A subclass calls `offer`."""

    def offer(
        self, outputs: Sequence[Output | FolderOutput], caption: str, *more_choices: widgets.Part
    ) -> None:
        """Lay the step out. `caption` says what each table of the preview is."""
        self._outputs = outputs
        self.kinds = {each.name: QRadioButton(each.title()) for each in outputs if each.title}
        next(iter(self.kinds.values())).setChecked(True)
        widgets.make_exclusive(self, self.kinds.values(), self.refresh)
        self.tables = TablePreview(caption)
        self.picture = PicturePreview()
        self._previews = QStackedWidget()
        self._previews.addWidget(self.tables)
        self._previews.addWidget(self.picture)
        self.save = self.add_button(tr("Save…"), lambda: self.desk.write(self.output, self.narrowed))
        self.arrange([*self.kinds.values(), *more_choices], self._previews)

    @property
    def output(self) -> Output | FolderOutput:
        chosen = next(name for name, button in self.kinds.items() if button.isChecked())
        return next(each for each in self._outputs if each.name == chosen)

    def previewing(self) -> Callable[[Request], _Preview | None]:
        return partial(_preview, self.output) if self.is_ready() else lambda _: None

    def show_preview(self, preview: _Preview | None) -> None:
        tables, image, warning = preview or _Preview()
        self.picture.show_picture(image)
        self.tables.show_tables(tables)
        self._previews.setCurrentWidget(self.tables if image is None else self.picture)
        self.warn(warning)


def _preview(output: Output | FolderOutput, request: Request) -> _Preview:
    if isinstance(output, Output) and output.made_from is MadeFrom.CHART:
        return _Preview(image=picture(*request.chart()), warning=missing_glyphs(request.instance))
    if not is_worth_a_preview(output, request.result()):
        return _Preview(warning=tr("This workbook is too large for a preview. It can still be saved."))
    return _Preview(preview_tables(output, request))


class CalendarStep(FileStep):
    def __init__(self, desk: Desk) -> None:
        about = tr("Files for Outlook, Google Calendar and others. A later file updates an earlier one.")
        super().__init__(desk, tr("Calendars"), about)
        self.dates = DatesLine(desk)
        self.offer([CALENDARS, *made_from(MadeFrom.DATES)], tr("File"), self.dates)

    def show_choices(self) -> None:
        self.dates.follow()

    def is_ready(self) -> bool:
        return self.desk.session.document.instance.scale.has_dates


class MergeStep(FileStep):
    def __init__(self, desk: Desk) -> None:
        about = tr("A table from which Word or Gmail writes to everyone at once, with no attachments.")
        super().__init__(desk, tr("Mail merge"), about)
        self.steps = widgets.label(wrap=True)
        steps = widgets.container(widgets.column(self.steps, margins=8), tone="muted")
        self.offer(made_from(MadeFrom.ITINERARIES), tr("Sheet"), steps)

    def show_choices(self) -> None:
        steps = [
            tr(
                "Word: Mailings ▸ Select Recipients ▸ Use an Existing List. Insert the fields name and"
                " itinerary. Then Finish & Merge ▸ Send Email Messages, to the field email."
            ),
            tr(
                "Gmail (Workspace): open the table in Google Sheets. In a new message, turn on Mail merge,"
                " choose Add from a spreadsheet, and type @name and @itinerary."
            ),
        ]
        if self.desk.session.document.instance.issued is not None:
            steps.append(tr("The table has everyone: leave out the rows whose status is “unchanged”."))
        self.steps.setText("\n\n".join(steps))


class WorkbookStep(FileStep):
    def __init__(self, desk: Desk) -> None:
        about = tr("The whole plan, for a colleague or another program. The workbook opens here again.")
        super().__init__(desk, tr("Workbook and chart"), about)
        self.offer(made_from(MadeFrom.INSTANCE, MadeFrom.SCHEDULE, MadeFrom.CHART), tr("Sheet"))
