"""For smoke.py: `--self-check FILE FOLDER` opens FILE in the window, and reports in FOLDER.

It starts the application as a user does. A test from outside could not see into the window on every system.
"""

import importlib
import json
import pkgutil
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QTimer
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QApplication

from opij1di_gui import cli
from opij1di_gui.app.workers import CHILD_OPTION
from opij1di_gui.manual.pages import Place, contents
from opij1di_gui.manual.ui.manual_window import ManualWindow
from opij1di_gui.shell import application
from opij1di_gui.shell.main_window import MainWindow
from opij1di_gui.shell.tabbed_window import TABS
from opij1di_resources import manual_folder

PACKAGES = ("opij1di_gui", "opij1di_solver", "opij1di_resources")
LOOK_EVERY_MS = 100


class Watcher:
    """Waits for the file's plan, notes what there is to see, and closes the window."""

    def __init__(self, file: Path, folder: Path) -> None:
        self.seen: dict[str, object] = {}
        self._children = 0
        self._file = file
        self._folder = folder
        self._start = application.start
        sys.addaudithook(self._count_children)

    def start(self) -> MainWindow:
        """In place of `application.start`. The user's own preferences and unsaved work are left alone."""
        self._window = self._start(self._folder)
        self._timer = QTimer(self._window, interval=LOOK_EVERY_MS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        return self._window

    def _count_children(self, event: str, details: tuple[object, ...]) -> None:
        if event == "subprocess.Popen" and CHILD_OPTION in str(details[1]):
            self._children += 1

    def _look(self) -> None:
        outcome = self._window.session.outcome
        is_planned = self._window.files.home.name == self._file.stem and outcome and not outcome.searching
        has_failed = (self._folder / "errors.log").exists()
        if not (is_planned or has_failed):
            return
        self._timer.stop()
        try:
            self.seen = self._findings() if is_planned else {}
        except Exception:
            self.seen = {"error": traceback.format_exc()}
        self._window.stop_work()
        QApplication.exit()

    def _findings(self) -> dict[str, object]:
        window = self._window
        outcome = window.session.outcome
        findings = {
            "is_shown": window.windowHandle().isExposed(),
            "has_icon": not window.windowIcon().pixmap(32).isNull(),
            "jobs": list(outcome.instance.jobs.names),
            "status": outcome.result.status,
            "headline": window.verdict.headline.text(),
            "children": self._children,
            "qt_says_cancel": QCoreApplication.translate("QPlatformTheme", "Cancel"),
            "printers": QPrinterInfo.availablePrinterNames(),
            "modules": import_every_module(),
        }
        window.grab().save(str(self._folder / "window.png"))
        for tab in TABS:
            window.show_tab(tab)
            window.repaint()
        return findings | look_in_the_manual(window)


def look_in_the_manual(window: MainWindow) -> dict[str, object]:
    """Open the manual as F1 does, and read each of its pictures."""
    window.commands["help"].trigger()
    pictures = [Place(page.path).linked(each).page for page in contents() for each in page.pictures]
    return {
        "manual_text": window.findChild(ManualWindow).view.toPlainText(),
        "manual_pictures": {each: QImage(str(manual_folder() / each)).width() for each in pictures},
    }


def import_every_module() -> list[str]:
    """Many are loaded only at first use, and may need a library that the bundle has left out."""
    names = [
        module.name
        for package in PACKAGES
        for module in pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
        if not module.name.endswith("__main__")
    ]
    for name in names:
        importlib.import_module(name)
    return names


def main(file: str, folder: str, *options: str) -> int:
    watcher = Watcher(Path(file), Path(folder))
    application.start = watcher.start
    status = cli.main([file, *options])
    Path(folder, "report.json").write_text(json.dumps(watcher.seen), encoding="utf-8")
    return status
