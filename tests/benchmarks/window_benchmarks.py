"""The window, at 1280×720. With no display it is drawn off screen, by the same software renderer."""

import functools
import itertools
import os
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from day_kinds import school
from measuring import plain, processes, seconds, shown

from opij1di_solver import Clock, generate, save, solve

if sys.platform == "linux" and not os.environ.get("DISPLAY"):
    os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_LOGGING_RULES": "default.warning=false"}

_FOLDER = tempfile.TemporaryDirectory()
os.environ["XDG_DATA_HOME"] = _FOLDER.name

# It imports nothing itself, so that each side loads its libraries as it does for a user.
_QUIT_WHEN_DRAWN = """
import os, sys
class Watcher:
    def find_spec(self, *_):
        if view := getattr(sys.modules.get("pyqtgraph.widgets.GraphicsView"), "GraphicsView", None):
            sys.meta_path = [finder for finder in sys.meta_path if finder is not self]
            paint = view.paintEvent
            view.paintEvent = lambda *given: (paint(*given), os._exit(0))
sys.meta_path.insert(0, Watcher())
"""
_BARE = (
    "import PySide6.QtCore, pyqtgraph as pg; "
    "application = pg.mkQApp(); plot = pg.PlotWidget(); plot.plot([1, 2]); "
    "plot.resize(1280, 720); plot.show(); application.exec()"
)


@functools.cache
def _window():
    from opij1di_gui.shell import application

    window = application.start(Path(_FOLDER.name))
    window.showNormal()
    window.resize(1280, 720)
    return window


def _settle():
    from PySide6.QtTest import QTest

    session = _window().session
    while session.outcome is None or session.outcome.searching:
        _wait()
    QTest.qWait(0)


def _wait():
    from PySide6.QtTest import QTest

    QTest.qWait(1)
    time.sleep(0.002)


def _open(case, tab="plan"):
    window = _window()
    window.show_tab(tab)
    window.session.open(case)
    _settle()
    return window


def _frames(view, steps, clock=time.perf_counter):
    """The 95th percentile of the time to make a step and paint it."""
    from PySide6.QtWidgets import QApplication

    times = []
    for step in steps:
        began = clock()
        step()
        view.canvas.viewport().update()
        QApplication.processEvents()
        times.append(clock() - began)
    return statistics.quantiles(times, n=20)[-1]


def launch():
    ours, base = processes(
        *(
            [sys.executable, "-c", _QUIT_WHEN_DRAWN + code]
            for code in ("from opij1di_gui.cli import main; main([])", _BARE)
        )
    )
    yield (
        "Launch to the first drawn schedule",
        f"{ours / base:.2f}× a bare window: {shown(ours)}",
        "1.25×",
        ours <= 1.25 * base,
    )


def editing():
    window, values = _open(generate(1_000, 10, seed=1)), iter(range(900, 2_000))
    model = window.panel.table.jobs

    def edit():
        model.setData(model.index(0, 1), str(next(values)))
        _settle()
        window.repaint()

    taken = seconds(edit, 15)
    yield "An edit to the redrawn chart, 1,000×10", shown(taken), "100 ms", taken <= 0.1


def frames():
    from PySide6.QtTest import QTest

    for case, work in (
        (generate(100, 10, seed=1), "An animation frame, 100×10"),
        (plain([150] * 150, 10), "A scrubbed frame, in a run of over 100,000 steps"),
    ):
        player = _open(case, "algorithm").algorithm.player
        while player.story is None:
            QTest.qWait(5)
            time.sleep(0.01)
        playback, last = player.playback, player.story.last
        if "scrubbed" in work:
            assert last > 100_000
            steps = [functools.partial(playback.seek, step) for step in range(0, last, last // 200)]
        else:
            playback.seek(last * 3 // 4)
            playback.play()
            steps = [functools.partial(playback.advance, 40)] * 400
        taken = _frames(player.chart, steps)
        playback.pause()
        yield work, shown(taken), "16 ms", taken <= 0.016
    chart = _open(generate(100_000, 10, seed=1)).plan.chart
    moves = [functools.partial(chart.zoom, 1.15), functools.partial(chart.scroll_sideways, -0.3)] * 70
    taken = _frames(chart, [chart.fit, *moves])
    yield "A pan or zoom frame, 1,000,000 operations", shown(taken), "33 ms", taken <= 0.033


def _families():
    """A planned evening of 1,500 families, with names of a usual length, and coloured by form."""
    evening = school(10)
    given = ["Ada", "Bo", "Cleo", "Dov", "Edda", "Finn", "Gia", "Hugo", "Ida", "Jon", "Kai", "Lev", "Mina"]
    stems = ["Sample", "Mock", "Trial", "Draft", "Blank", "Model", "Test", "Demo", "Sham", "Faux", "Proto"]
    endings = ["ton", "well", "wick", "ford", "ley", "son", "by", "berg", "ini", "ova", "ridge", "dale"]
    names = ("{} {}{}".format(*parts) for parts in itertools.product(given, stems, endings))
    jobs = [
        replace(job, name=name, info={"Form": f"{7 + row % 5}{'ABC'[row % 3]}"})
        for row, (job, name) in enumerate(zip(evening.jobs, names, strict=False))
    ]
    assert len({job.group for job in jobs}) == 1_500
    evening = replace(evening, jobs=jobs, clock=Clock("16:00", 5), colours={"by": "Form"})
    return replace(evening, schedule=solve(evening, time_limit=10).schedule)


def real_frames():
    window = _window()
    window.session.open(_families())
    while window.session.outcome is None:
        _wait()
    window.session.stop_search()
    window.session.selection.select([0])
    chart = window.plan.chart

    def there_and_back(move, there, back, count):
        return [functools.partial(move, there)] * count + [functools.partial(move, back)] * count

    for rows in ("teachers", "pupils"):
        scrolls = there_and_back(chart.scroll_down, -2, 2, 60)
        scrolls += there_and_back(chart.scroll_sideways, -1, 1, 40)
        zooms = there_and_back(chart.zoom, 1 / 1.1, 1.1, 40)
        for work, steps in (("scrolling", scrolls), ("zooming", zooms)):
            taken = _frames(chart, steps, time.thread_time)
            yield f"A {work} frame, 1,500 families, in rows of {rows}", shown(taken), "16 ms", taken <= 0.016
        chart.start_over()
        window.plan.transpose()


def _export(window, name):
    """Go to an output, wait for its preview, and write it."""
    from PySide6.QtTest import QTest

    if name in ("gif", "steps"):
        window.show_tab("algorithm")
        while window.story is None:
            QTest.qWait(5)
        window.export_button.entries[name].trigger()
    else:
        window.hand_out("print" if name == "pdf" else "workbook")
        QTest.qWait(5)  # The user's next click is another event.
        step = window.handout.step
        if name != "pdf":
            step.kinds[name].click()
        while step.previewer.busy:
            QTest.qWait(5)
        step.save.click()
    window.show_tab("plan")


def _import_on_ten_machines(dialog):
    from PySide6.QtTest import QTest

    dialog.show()
    QTest.qWait(20)
    dialog.machines.setText("10")
    QTest.qWait(20)
    dialog.accept()
    return True


def stalls():
    from PySide6.QtCore import QTimer
    from PySide6.QtGui import QGuiApplication
    from PySide6.QtTest import QTest

    from opij1di_gui.app.kit import dialogs

    big, folder, window = generate(100_000, 10, seed=1), Path(_FOLDER.name), _open(plain([], 10))
    save(folder / "big.json", big)
    rows = "".join(f"{job}\t{due}\n" for job, due in zip(big.jobs.names, big.deadlines.tolist(), strict=True))
    (folder / "big.tsv").write_text(f"Name\tDeadline\n{rows}")
    QGuiApplication.clipboard().setText(rows)
    dialogs.ask = lambda _parent, _text, _details, choices, *_: (
        "discard" if "discard" in choices else next(iter(choices))
    )
    dialogs.run = _import_on_ten_machines
    dialogs.choose_to_save = lambda _parent, _title, suggestion, _kind: folder / f"out{suggestion.suffix}"
    dialogs.tell = lambda _parent, *texts: sys.exit(" ".join(texts))

    def longest_stall(work):
        beats, timer = [time.perf_counter()], QTimer(interval=2)
        timer.timeout.connect(lambda: beats.append(time.perf_counter()))
        timer.start()
        work()
        _settle()
        QTest.qWait(50)
        timer.stop()
        return max(after - before for before, after in itertools.pairwise(beats))

    def command(name):
        return window.commands[name].trigger

    def export(name):
        return lambda: _export(window, name)

    works = {
        "Pasting 100,000 rows": command("paste"),
        "Importing 100,000 rows": (plain([], 10), lambda: window.files.open_path(folder / "big.tsv")),
        "Opening 100,000 rows": lambda: window.files.open_path(folder / "big.json"),
        "Sorting them by name": lambda: window.panel.table.sort_by(0),
        "Selecting them all": command("select-all"),
        "Saving them": command("save-as"),
        "Exporting them as CSV": export("csv"),
        "Exporting them as PNG": export("png"),
        "Exporting them as SVG": export("svg"),
        "Exporting 10,000 rows as a workbook": (generate(10_000, 10, seed=1), export("xlsx")),
        "Exporting handouts for 1,000 rows": (generate(1_000, 10, seed=1), export("pdf")),
        "Exporting a GIF of 12 jobs": (generate(12, 4, seed=1), export("gif")),
        "Exporting the slides of 30 jobs": (generate(30, 5, seed=1), export("steps")),
    }
    for name, work in works.items():
        if isinstance(work, tuple):
            _open(work[0])
        taken = longest_stall(work[1] if isinstance(work, tuple) else work)
        assert "100,000" not in name or len(window.session.document.instance.jobs) == len(big.jobs)
        yield f"{name}: longest stall", shown(taken), "200 ms", taken <= 0.2


BENCHMARKS = (launch, editing, frames, real_frames, stalls)
