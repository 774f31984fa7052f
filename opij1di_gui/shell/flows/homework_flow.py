"""Saving an exercise, and setting and marking homework, from the window.

What it needs is imported when it is first used, which keeps the launch quick.
"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.app.kit.progress import foreground_progress, wait_for
from opij1di_gui.exporting.outputs import INSTANCE_FILE, Request
from opij1di_gui.exporting.ui.handout_choices import usual_paper
from opij1di_gui.planner.document import edits
from opij1di_gui.planner.session.session import Session
from opij1di_gui.planner.ui.jobs.jobs_panel import JobsPanel
from opij1di_gui.shell.flows.file_flow import FileFlow
from opij1di_solver import Instance
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.text.language import tr, worded
from opij1di_solver.text.wording import TEXTBOOK

if TYPE_CHECKING:
    from opij1di_gui.teaching.homework.marking import ClassMarks


class HomeworkFlow:
    def __init__(self, session: Session, panel: JobsPanel, files: FileFlow, preferences: Preferences) -> None:
        self._session = session
        self._parent = panel
        self._files = files
        self._preferences = preferences
        self._last_folder: Path | None = None

    @worded(TEXTBOOK)
    def save_exercise(self, exercise: Instance | None = None) -> None:
        """Save this exercise, or else the open plan as one."""
        from opij1di_gui.teaching.practice.topics import as_exercise

        if not self._parent.commit():
            return
        name = self._files.home.name
        if exercise is None:
            exercise = as_exercise(edits.as_exercise(self._session.document.instance))
        else:
            name = exercise.title or name
        suggestion = self._files.suggestion(INSTANCE_FILE.suffix, tr("{name} exercise", name=name))
        title = tr("Save as exercise")
        if path := dialogs.choose_to_save(self._parent, title, suggestion, INSTANCE_FILE.file_type()):
            self._files.write(path, INSTANCE_FILE, Request(exercise))

    @worded(TEXTBOOK)
    def set_homework(self) -> None:
        from opij1di_gui.exporting.ui.homework_dialogs import HomeworkDialog
        from opij1di_gui.exporting.worksheets import homework_files, missing_glyphs_of
        from opij1di_gui.teaching.homework.folder import what_was_written, write_folder

        dialog = HomeworkDialog(self._parent, self._preferences.working_folder)
        if not dialogs.run(dialog):
            return
        assignments = dialog.assignments
        seed = dialog.seed.value()

        # Asked again after a refusal, so that the names need not be typed again.
        while folder := self._choose_folder(tr("A folder for the homework")):
            with self._files.attempting(tr("The homework cannot be written.")):
                with foreground_progress(self._parent) as progress:
                    files = homework_files(
                        assignments, usual_paper(self._preferences), progress, dialog.quiz.isChecked()
                    )
                write_folder(folder, files)
                self._last_folder = folder
                news = [what_was_written(folder, len(assignments), seed), missing_glyphs_of(assignments)]
                dialogs.inform(self._parent, "\n\n".join(filter(None, news)))
                return

    @worded(TEXTBOOK)
    def mark(self, zipped: bool = False) -> None:
        from opij1di_gui.exporting.ui.homework_dialogs import MarksDialog
        from opij1di_gui.teaching.homework.folder import read_folder
        from opij1di_gui.teaching.homework.marking import mark

        homework = self._choose_folder(tr("The homework's folder, with “tasks” in it"))
        if homework is None:
            return
        with self._files.attempting(tr("The homework cannot be marked.")):
            read_folder(homework)  # A wrong folder is refused before the next one is asked for.
            self._last_folder = homework
            if answers := self._choose_answers(zipped):
                marks = wait_for(self._parent, lambda _: mark(homework, answers))
                dialogs.run(MarksDialog(self._parent, marks, partial(self._save, marks, homework)))

    def _save(self, marks: "ClassMarks", homework: Path, suffix: str) -> None:
        from opij1di_gui.teaching.homework.marks_table import WRITERS

        suggestion = homework / f"{tr('Marks')}{suffix}"
        kind = tr("CSV files") if suffix == ".csv" else tr("Workbook")
        if path := dialogs.choose_to_save(self._parent, tr("Save as"), suggestion, kind):
            with self._files.writing(path.name):
                write_atomically(path, WRITERS[suffix](marks))

    def _choose_answers(self, zipped: bool) -> Path | None:
        if not zipped:
            return self._choose_folder(tr("The folder of files that were handed in"))
        title = tr("The zip of files that were handed in")
        return dialogs.choose_to_open(
            self._parent, self._preferences.working_folder, title, {tr("Zip files"): "*.zip"}
        )

    def _choose_folder(self, title: str) -> Path | None:
        return dialogs.choose_folder(
            self._parent, title, self._last_folder or self._preferences.working_folder
        )
