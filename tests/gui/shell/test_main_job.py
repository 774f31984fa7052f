import json

from opij1di_gui.chart.trouble import Trouble
from opij1di_gui.planner.ui.jobs.job_model import DEADLINE, STATUS
from opij1di_solver import load, verify


def test_type_break_see_undo_animate_save_and_reopen(app, person, launch, qtbot, tmp_path):
    app.new()
    app.type("Ann\t3\tBob\t4\tCy\t4\tDee\t4\n")
    assert app.jobs == [("Ann", 3), ("Bob", 4), ("Cy", 4), ("Dee", 4)]
    assert app.headline == "Every deadline can be met."

    app.click_cell(1, DEADLINE)
    app.type("3\n3\n")
    assert app.headline == "1 of 4 jobs will be late: Dee, by 2 slots."
    assert "need 11 machine slots, and there are only 9" in app.window.verdict.reason.text()
    assert app.column(STATUS) == ["in overload"] * 3 + ["2 slots late"]
    assert app.chart.scene.trouble.tolist() == [Trouble.OVERLOAD] * 3 + [Trouble.OVERLOAD | Trouble.LATE]
    assert app.chart.scene.shades[0][:2] == (0, 3)

    app.press("Ctrl+Z", "Ctrl+Z")
    assert app.headline == "Every deadline can be met."
    assert not app.chart.scene.trouble.any()

    player = app.window.algorithm.player
    player.speed.setCurrentText("100×")
    app.click(app.window.plan.watch)
    story = app.story()
    qtbot.waitUntil(
        lambda: player.playback.step == story.last and not player.playback.playing, timeout=30_000
    )
    last, plan = player.chart.scene, app.chart.scene
    assert set(zip(last.jobs, last.columns, last.rows - 1, strict=True)) == set(
        zip(plan.jobs, plan.columns, plan.rows, strict=True)
    )

    assert app.window.isWindowModified()
    person.paths.append(path := tmp_path / "plan.json")
    app.press("Ctrl+S")
    assert not app.window.isWindowModified()
    assert verify(load(path)) == []
    assert {job["name"]: job["schedule"] for job in json.loads(path.read_text())["jobs"]} == app.plan

    again = launch()
    person.paths.append(path)
    again.press("Ctrl+O")
    assert (again.jobs, again.plan) == (app.jobs, app.plan)
    assert again.window.windowTitle().startswith("plan.json")
