"""Exports and printing from the window."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEventLoop, QLocale, Qt, QThread
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QProgressDialog, QWidget

from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.export import CHANGED_PAGES, PAGE_KINDS, PAPERS
from opij1di_gui.export.handouts import handout_pages
from opij1di_gui.export.paper import Progress, area_of, page_layout, print_pages
from opij1di_gui.export.plan import picture, render_plan
from opij1di_gui.i18n import tr
from opij1di_gui.state import changes, day_edits, verdict, words
from opij1di_gui.state.planning import Outcome
from opij1di_gui.state.session import Session
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Story
from opij1di_gui.ui import dialogs, widgets
from opij1di_gui.ui.day_dialogs import ChangesDialog
from opij1di_gui.ui.file_flow import FileFlow
from opij1di_gui.ui.jobs_panel import JobsPanel
from opij1di_gui.ui.preferences import Preferences
from opij1di_solver import InputError
from opij1di_solver.formats import render
from opij1di_solver.formats.workbook_writer import workbook


class _CancelledError(Exception):
    pass


class HandoutDialog(QDialog):
    """Which pages, on which paper."""

    def __init__(self, parent: QWidget, preferences: Preferences, has_info: bool) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(tr("Handouts"))
        texts = (tr("The &overview"), tr("A page for each &machine"), tr("A slip for each &job"))
        self.kinds = {
            kind: widgets.check_box(text, preferences.flag(f"pages/{kind}", True))
            for kind, text in zip(PAGE_KINDS, texts, strict=True)
        }
        self.info = widgets.check_box(
            tr("With the &notes (other columns)"), preferences.flag("pages/info", True)
        )
        self.paper = QComboBox()
        for paper, text in zip(PAPERS, (tr("A4"), tr("Letter")), strict=True):
            self.paper.addItem(text, paper)
        self.paper.setCurrentIndex(self.paper.findData(usual_paper(preferences)))
        caption, buttons = widgets.label(tr("&Paper")), dialogs.ok_and_cancel(self, tr("Continue"))
        caption.setBuddy(self.paper)
        self.setLayout(
            widgets.column(
                *self.kinds.values(),
                self.info,
                widgets.row(caption, self.paper, widgets.STRETCH),
                buttons,
                margins=14,
                spacing=9,
            )
        )
        self.info.setVisible(has_info)
        for box in self.kinds.values():
            box.toggled.connect(
                lambda: buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.pages))
            )

    @property
    def pages(self) -> list[str]:
        return [kind for kind, box in self.kinds.items() if box.isChecked()]


def usual_paper(preferences: Preferences) -> str:
    american = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return preferences.text("pages/paper", PAPERS[american])


class ExportFlow:
    """Always of the document's own, current plan: never of a preview, or of one that is out of date."""

    def __init__(
        self,
        session: Session,
        panel: JobsPanel,
        files: FileFlow,
        preferences: Preferences,
        notice: widgets.Notice,
    ) -> None:
        self._notice = notice
        self._session, self._panel, self._files, self._preferences = session, panel, files, preferences

    def table(self, suffix: str) -> None:
        if outcome := self._outcome():
            instance = outcome.instance
            if suffix == ".xlsx":
                self._export(suffix, tr("Workbooks"), lambda _: workbook(instance, outcome.document.ids))
            else:
                self._export(suffix, tr("CSV files"), lambda _: render(suffix, instance))

    def chart(self, suffix: str, by_job: bool) -> None:
        if outcome := self._outcome():
            self._export(
                suffix,
                tr("Pictures"),
                lambda _: render_plan(suffix, outcome.result, colours=outcome.document.ids, by_job=by_job),
            )

    def copy_picture(self, by_job: bool) -> None:
        if outcome := self._outcome():
            QGuiApplication.clipboard().setImage(
                picture(plan_scene(outcome.result, outcome.document.ids, by_job))
            )
            self._files.reported.emit(tr("The chart is on the clipboard."))

    def steps(self, suffix: str, shown: Story | None) -> None:
        """The story that is being shown, else the left shift on the document."""
        from opij1di_gui.export.steps import render_steps

        if outcome := self._outcome():

            def content(progress: Progress) -> bytes:
                story = shown or ShiftStory(Run(outcome.instance, outcome.document.ids), outcome.result)
                return render_steps(suffix, story, usual_paper(self._preferences), progress)

            self._export(
                suffix,
                tr("Animations") if suffix == ".gif" else tr("PDF files"),
                content,
                tr("{name} steps", name=self._files.home.name),
            )

    def issue(self, issued: bool = True) -> None:
        if outcome := self._outcome():
            self._session.edit(
                tr("Mark as issued") if issued else tr("Forget what was issued"),
                day_edits.issue(outcome.document, issued),
            )
            self._files.reported.emit(tr("Changes are counted from this plan.") if issued else "")

    def show_changes(self) -> None:
        if (outcome := self._outcome()) and dialogs.run(
            dialog := ChangesDialog(self._panel, changes.listing(outcome))
        ):
            if dialog.choice == "print":
                self.print(preview=False, only_changed=True)
            else:
                self.handouts(only_changed=True)

    def handouts(self, only_changed: bool = False) -> None:
        if (chosen := self._choose_pages(only_changed)) is None:
            return
        outcome, pages, paper, info = chosen

        def content(progress: Progress) -> bytes:
            return render_plan(
                ".pdf",
                outcome.result,
                pages,
                paper,
                colours=outcome.document.ids,
                with_info=info,
                progress=progress,
            )

        if self._export(
            ".pdf",
            tr("PDF files"),
            content,
            tr("{name} new slips", name=self._files.home.name) if only_changed else None,
        ):
            self._offer_to_issue(outcome)

    def print(self, preview: bool, only_changed: bool = False) -> None:
        if (chosen := self._choose_pages(only_changed)) is None:
            return
        outcome, kinds, paper, info = chosen
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(page_layout(paper))
        printer.setDocName(outcome.instance.title or self._files.home.name)

        def draw(device: QPrinter) -> None:
            try:
                with self._progress() as progress:
                    pages = handout_pages(
                        outcome.result, kinds, area_of(device.pageLayout()), outcome.document.ids, info
                    )
                    print_pages(
                        device, pages[max(0, device.fromPage() - 1) : device.toPage() or None], progress
                    )
                self._offer_to_issue(outcome)
            except _CancelledError:
                device.abort()
            except InputError as error:
                dialogs.tell(self._panel, tr("The plan cannot be printed."), str(error))

        if preview:
            dialog = QPrintPreviewDialog(printer, self._panel)
            dialog.paintRequested.connect(draw)
            dialog.resize(self._panel.window().size() * 0.9)
            dialogs.run(dialog)
        elif dialogs.run(QPrintDialog(printer, self._panel)):
            draw(printer)

    def _offer_to_issue(self, outcome: Outcome) -> None:
        if outcome.instance.issued is None or outcome.changed.any():
            text = tr("Handing this plan out? Then later changes can disturb as few as possible.")
            self._notice.tell(text, tr("Mark as issued"), self.issue)

    def _choose_pages(self, only_changed: bool) -> tuple[Outcome, list[str], str, bool] | None:
        if (outcome := self._outcome()) is None:
            return None
        if outcome.result.measures.late_jobs and not dialogs.ask(
            self._panel,
            verdict.headline(outcome.result),
            tr("Hand this plan out all the same?"),
            {"print": tr("Go on")},
        ):
            return None
        if only_changed:
            return (
                outcome,
                [CHANGED_PAGES],
                usual_paper(self._preferences),
                self._preferences.flag("pages/info", True),
            )
        instance = outcome.instance
        dialog = HandoutDialog(
            self._panel,
            self._preferences,
            bool(instance.jobs.info_keys or instance.info or any(each.info for each in instance.machines)),
        )
        if not dialogs.run(dialog):
            return None
        for key, box in {**dialog.kinds, "info": dialog.info}.items():
            self._preferences.set(f"pages/{key}", box.isChecked())
        self._preferences.set("pages/paper", dialog.paper.currentData())
        return outcome, dialog.pages, dialog.paper.currentData(), dialog.info.isChecked()

    def _outcome(self) -> Outcome | None:
        """Waits for the plan if there is none yet, and for a search to end.

        Cancelling that keeps its best so far.
        """
        session = self._session
        if not self._panel.commit():
            return None
        try:
            with self._progress() as progress:
                while session.error is None and (session.outcome is None or session.outcome.searching):
                    progress(0, 0)
                    QThread.msleep(15)
        except _CancelledError:
            session.stop_search()
            return None
        return session.outcome

    def _export(
        self, suffix: str, kind: str, content: Callable[[Progress], bytes], name: str | None = None
    ) -> bool:
        path = dialogs.choose_to_save(self._panel, tr("Export"), self._files.suggestion(suffix, name), kind)
        if path is None:
            return False
        imported = self._files.home.imported
        if imported and imported.exists() and path.exists() and path.samefile(imported):
            question = tr(
                "{name} is the list that this plan came from. Its own layout and other sheets would be lost.",
                name=words.short(path.name),
            )
            if not dialogs.ask(self._panel, question, "", {"replace": tr("Replace it")}):
                return False

        def made() -> bytes:
            with self._progress() as progress:
                return content(progress)

        try:
            return self._files.write(path, made)
        except _CancelledError:
            self._files.reported.emit(tr("Nothing was exported."))
            return False

    @contextmanager
    def _progress(self) -> Iterator[Progress]:
        """A dialog that appears only if the work takes a while."""
        dialog = QProgressDialog(
            tr("Working…"), tr("Cancel"), 0, 0, self._panel, minimumDuration=400, autoReset=False
        )
        dialog.setWindowModality(Qt.WindowModality.WindowModal)

        def progress(done: int, total: int) -> None:
            dialog.setMaximum(total)
            dialog.setValue(done)
            flags = QEventLoop.ProcessEventsFlag
            QCoreApplication.processEvents(
                flags.AllEvents if dialog.isVisible() else flags.ExcludeUserInputEvents
            )
            if dialog.wasCanceled():
                raise _CancelledError

        try:
            yield progress
        finally:
            dialog.reset()
            dialog.hide()
            dialog.deleteLater()
