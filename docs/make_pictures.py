"""Make the manual's pictures from the real window: python docs/make_pictures.py"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QCoreApplication

from opij1di_gui.app.languages import speak
from opij1di_gui.exporting.animation import gif
from opij1di_gui.planner.document import day_edits
from opij1di_gui.shell import application
from opij1di_gui.shell.main_window import MainWindow
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_solver import Instance, Job

FOLDER = Path(__file__).with_name("pictures")


def main(window):
    session = window.session

    def wait(ready=lambda: True):
        for _ in range(3):
            QCoreApplication.processEvents()
            while not (session.outcome and not session.outcome.searching and ready()):
                time.sleep(0.01)
                QCoreApplication.processEvents()

    def example(name, tab="plan"):
        session.undo.setClean()
        window.files.open_example(name)
        window.show_tab(tab)
        wait()

    def take(name):
        wait()
        window.statusBar().clearMessage()
        window.grab().save(str(FOLDER / f"{name}.png"))

    window.showNormal()
    window.resize(1280, 700)
    example("overload")
    window.verdict.fixes.click()
    window.fixes.cards["max-tardiness"].choice.click()
    wait(window.fixes.extend.isEnabled)
    take("fixes")
    example("left-shift", "algorithm")
    wait(lambda: window.algorithm.player.story)
    window.algorithm.player.playback.seek(10)
    take("algorithm")
    example("parents-evening")
    window.exports.issue()
    session.edit("", day_edits.close(session.document, 0, range(2, 5)))
    take("parents-evening")
    small = Instance(3, [Job(name, deadline) for name, deadline in zip("ABCD", (3, 4, 4, 4), strict=True)])
    (FOLDER / "left-shift.gif").write_bytes(gif(ShiftStory.of(small)))
    session.undo.setClean()
    window.close()


def in_russian(preferences):
    speak("ru")
    window = MainWindow(preferences)
    window.showNormal()
    window.resize(1280, 700)
    window.files.open_example("overload")
    window.panel.settle()
    QCoreApplication.processEvents()
    window.grab().save(str(FOLDER / "plan-ru.png"))
    window.close()


if __name__ == "__main__":
    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as preferences:
        first = application.start(Path(preferences))
        main(first)
        in_russian(first.preferences)
