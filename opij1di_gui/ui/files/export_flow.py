"""Exports, printing, and issuing a plan, from the window.

Each imports its writer when it is first used, which keeps the launch quick.
"""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtGui import QGuiApplication, QPagedPaintDevice

from opij1di_gui import words
from opij1di_gui.chart.plan_scene import plan_scene
from opij1di_gui.document import day_edits
from opij1di_gui.export import CHANGED_PAGES
from opij1di_gui.planning import changes, verdict
from opij1di_gui.planning.outcome import Outcome
from opij1di_gui.session.session import Session
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Story
from opij1di_gui.ui.files.file_flow import FileFlow, rendering
from opij1di_gui.ui.files.handout_dialog import HandoutDialog, usual_paper
from opij1di_gui.ui.jobs.day_dialogs import ChangesDialog
from opij1di_gui.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.ui.kit import dialogs, widgets
from opij1di_gui.ui.kit.preferences import Preferences
from opij1di_gui.ui.kit.waiting import Watch, progress_here, wait_for
from opij1di_gui.workers import remote
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver import InputError
from opij1di_solver.text.language import tr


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
        self._session, self._panel, self._files = session, panel, files
        self._preferences, self._notice = preferences, notice

    def operations(self) -> None:
        if outcome := self._panel.settle():
            self._export(".csv", tr("CSV files"), rendering(".csv", outcome.instance))

    def workbook(self) -> None:
        from opij1di_solver.formats.native.workbook_writer import workbook

        if outcome := self._panel.settle():
            instance, ids = outcome.instance, outcome.document.ids
            self._export(
                ".xlsx",
                tr("Workbooks"),
                lambda watch: remote.call(
                    workbook, instance, ids, stop=watch.stop, here=not remote.is_large(instance)
                ),
            )

    def chart(self, suffix: str, by_job: bool) -> None:
        from opij1di_gui.export.plan import render_plan

        if outcome := self._panel.settle():
            result, ids = outcome.result, outcome.document.ids
            self._export(
                suffix, tr("Pictures"), lambda _: render_plan(suffix, result, colours=ids, by_job=by_job)
            )

    def copy_picture(self, by_job: bool) -> None:
        from opij1di_gui.export.plan import picture

        if outcome := self._panel.settle():
            with suppress(CancelledError):
                image = wait_for(
                    self._panel, lambda _: picture(plan_scene(outcome.result, outcome.document.ids, by_job))
                )
                QGuiApplication.clipboard().setImage(image)
                self._files.reported.emit(tr("The chart is on the clipboard."))

    def steps(self, suffix: str, shown: Story | None) -> None:
        """The story that is being shown, else the left shift on the document."""
        if (outcome := self._panel.settle()) is None:
            return
        paper = usual_paper(self._preferences)

        def content(watch: Watch) -> bytes:
            from opij1di_gui.export.steps import render_steps

            story = shown or ShiftStory(
                Run(outcome.instance, outcome.document.ids, watch.stop), outcome.result
            )
            return render_steps(suffix, story, paper, watch.progress)

        kind = tr("Animations") if suffix == ".gif" else tr("PDF files")
        self._export(suffix, kind, content, tr("{name} steps", name=self._files.home.name))

    def issue(self, issued: bool = True) -> None:
        """Forgetting works even where there is no plan."""
        if self._panel.settle() or not issued:
            text = tr("Mark as issued") if issued else tr("Forget what was issued")
            self._session.edit(text, day_edits.issue(self._session.document, issued))
            self._files.reported.emit(tr("Changes are counted from this plan.") if issued else "")

    def show_changes(self) -> None:
        if outcome := self._panel.settle():
            dialog = ChangesDialog(self._panel, changes.listing(outcome))
            if dialogs.run(dialog):
                (self.print if dialog.choice == "print" else self.handouts)(only_changed=True)

    def handouts(self, only_changed: bool = False) -> None:
        from opij1di_gui.export.plan import render_plan

        if (chosen := self._choose_pages(only_changed)) is None:
            return
        (outcome, kinds), paper, info = chosen, usual_paper(self._preferences), self._with_info

        def content(watch: Watch) -> bytes:
            return render_plan(
                ".pdf",
                outcome.result,
                kinds,
                paper,
                colours=outcome.document.ids,
                with_info=info,
                progress=watch.progress,
            )

        name = tr("{name} new slips", name=self._files.home.name) if only_changed else None
        if self._export(".pdf", tr("PDF files"), content, name):
            self._offer_to_issue(outcome)

    def print(self, preview: bool = False, only_changed: bool = False) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog

        from opij1di_gui.export.handouts import handout_pages
        from opij1di_gui.export.paper import area_of, page_layout, print_pages

        if (chosen := self._choose_pages(only_changed)) is None:
            return
        (outcome, kinds), info = chosen, self._with_info
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(page_layout(usual_paper(self._preferences)))
        printer.setDocName(outcome.instance.title or self._files.home.name)

        def draw(device: QPagedPaintDevice) -> None:
            """The pages are laid out in the background, but a printer is only ever painted on from here."""
            area, ids = area_of(device.pageLayout()), outcome.document.ids
            try:
                pages = wait_for(self._panel, lambda _: handout_pages(outcome.result, kinds, area, ids, info))
                with progress_here(self._panel) as progress:
                    print_pages(
                        device, pages[max(0, printer.fromPage() - 1) : printer.toPage() or None], progress
                    )
            except CancelledError:
                printer.abort()
            except InputError as error:
                dialogs.tell(self._panel, tr("The plan cannot be printed."), str(error))
            else:
                self._offer_to_issue(outcome)

        if preview:
            dialog = QPrintPreviewDialog(printer, self._panel.window())
            dialog.paintRequested.connect(draw)
            dialog.resize(self._panel.window().size() * 0.9)
            dialogs.run(dialog)
        elif dialogs.run(QPrintDialog(printer, self._panel.window())):
            draw(printer)

    @property
    def _with_info(self) -> bool:
        return self._preferences.flag("pages/info", True)

    def _offer_to_issue(self, outcome: Outcome) -> None:
        if outcome.instance.issued is None or outcome.changed.any():
            text = tr("Handing this plan out? Then later changes can disturb as few as possible.")
            self._notice.tell(text, tr("Mark as issued"), self.issue)

    def _choose_pages(self, only_changed: bool) -> tuple[Outcome, list[str]] | None:
        if (outcome := self._panel.settle()) is None:
            return None
        instance, question = outcome.instance, tr("Hand this plan out all the same?")
        if outcome.result.measures.late_jobs and not dialogs.ask(
            self._panel, verdict.headline(outcome.result), question, {"print": tr("Go on")}
        ):
            return None
        if only_changed:
            return outcome, [CHANGED_PAGES]
        has_info = bool(
            instance.jobs.info_keys or instance.info or any(each.info for each in instance.machines)
        )
        dialog = HandoutDialog(self._panel, self._preferences, has_info)
        return (outcome, dialog.pages) if dialogs.run(dialog) else None

    def _export(
        self, suffix: str, kind: str, content: Callable[[Watch], bytes], name: str | None = None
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
        return self._files.write(path, content)
