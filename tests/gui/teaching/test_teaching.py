import re
from collections import Counter

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from opij1di_gui.chart.scene import Mark, between
from opij1di_gui.chart.tips import Hit, describe
from opij1di_gui.planner.ui.jobs.job_model import NAME
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Phase
from opij1di_gui.teaching.window_story import WindowStory
from opij1di_solver import check, generate, solve, trace
from opij1di_solver.textbook.board import Board
from opij1di_solver.textbook.left_shift import all_phases
from support.instances import instance, random_case
from support.oracles import counting_fits

CASES = [instance(*random_case(seed, 9, 4)) for seed in range(40)] + [
    instance(2, [3, 10**9, None]),
    instance(2, []),
]


def blocks(scene):
    return sorted(zip(scene.jobs.tolist(), scene.columns.tolist(), scene.rows.tolist(), strict=True))


def test_no_two_blocks_overlap_at_rest_and_each_glide_joins_its_two_steps():
    for case in CASES:
        for story in (ShiftStory.of(case), WindowStory(case)):
            scenes = [story.frame(step).scene for step in range(story.last + 1)]
            for before, scene in zip([scenes[0], *scenes], scenes, strict=False):
                assert max(Counter(block[1:] for block in blocks(scene)).values(), default=1) == 1
                if len(scene.jobs) > len(before.jobs):  # A new staircase covers nothing on its way in.
                    assert set(blocks(between(before, scene, 0.4))) <= set(blocks(scene))
                assert blocks(between(before, scene, 1.0)) == blocks(scene)
                assert set(blocks(before)) <= set(blocks(between(before, scene, 0.0)))


def test_any_step_of_a_long_run_is_what_playing_forward_gives():
    run, board = Run(instance(6, [60] * 60)), Board(6)
    assert len(run.moves) > 9_000
    for made, _ in enumerate(all_phases(board, run.deadlines), 1):
        if made % 97 == 0 or made % 400 < 2:
            assert sorted(run.board(made).blocks()) == sorted(board.blocks())


def test_the_steps_are_the_solvers_trace_and_end_on_its_plan():
    for case in CASES:
        story = ShiftStory.of(case)
        frames = [story.frame(step) for step in range(story.last + 1)]
        shifts = [step.fields for step in trace(case) if step.kind == "shift"]
        shown = [frame for frame in frames if frame.phase is Phase.SHIFT]
        assert [frame.line for frame in shown] == [4, 6, 7] * len(shifts)
        for each, frame in zip(shifts, shown[2::3], strict=True):
            assert dict(frame.values)["t"] == str(each["from"])
            assert frame.caption.startswith(f"{each['job']} moves from slot {each['from']} ")
        for step, frame in enumerate(frames):
            assert frame.phase is [phase for at, phase in story.phases if at <= step][-1]
        if check(case).status == "feasible":
            last, slots = frames[-1].scene, solve(case).schedule.slots
            assert blocks(last) == sorted(
                (job, last.stage.axis.column(slot), machine + 1)
                for (job, machine), slot in np.ndenumerate(slots)
            )
        else:
            assert frames[-1].phase is Phase.FAIL


def test_the_fast_tests_numbers_are_those_of_its_picture():
    for case in CASES:
        story, m = WindowStory(case), len(case.machines)
        for job, step in enumerate(story.job_steps):
            frame = story.frame(step)
            values, due = dict(frame.values), story.tally.deadlines[job]
            if due < m:
                continue
            window = [
                frame.scene.loads[frame.scene.stage.axis.column(slot)]
                for slot in range(max(1, due - m + 1), due + 1)
            ]
            assert (int(values["W"]), int(values["k"])) == (sum(window), job)
            sums, total = re.match(
                r"(.*) = (\S+) [≥<]", frame.formula.replace("−", "-").replace("·", "*")
            ).groups()
            assert eval(sums) == int(total)
            assert ("≥" in frame.formula) == counting_fits(story.tally.deadlines[: job + 1], m)
        if check(case).status == "feasible":
            last = story.frame(story.last)
            assert int(dict(last.values)["shifts spared"]) == sum(
                step.kind == "shift" for step in trace(case)
            )
            run = Run(case)
            assert last.scene.loads.tolist() == run.scene(run.board(run.shifted)).loads.tolist()


def test_the_fast_test_says_that_a_deadline_is_less_than_m():
    story = WindowStory(instance(3, [2, 4]))
    assert story.last == 1
    frame = story.frame(1)
    assert (frame.phase, frame.formula) == (Phase.FAIL, "dᵢ = 2 < 3 = m")
    assert "dᵢ < m" in frame.caption
    assert "dᵢ < m" in story.code[frame.line]


def test_the_fast_test_takes_a_thousand_jobs():
    story = WindowStory(instance(10, [1_000] * 1_000))
    last = story.frame(story.last)
    assert last.scene.loads.tolist() == [10] * 1_000
    assert dict(last.values)["shifts spared"] == "4,950,000"  # 10,000 operations, by 495 slots on average.


def test_rows_are_not_named_as_machines_until_those_are_assigned():
    case = instance(3, [3, 4, 4, 4])
    for story in (ShiftStory.of(case), WindowStory(case)):
        for frame in map(story.frame, range(story.last + 1)):
            scene = frame.scene
            shown = [scene.row_name(row) for row in range(3)]
            for block in range(len(scene.jobs)):
                shown += describe(scene, Hit(scene.columns[block], int(scene.rows[block]), block, None))
            assert (case.machine_names[0] in " ".join(shown)) == (frame.phase is Phase.ASSIGN)


def test_jobs_on_one_machine_twice_are_marked_before_the_third_phase():
    story = ShiftStory.of(instance(3, [3, 4, 4, 4]))
    scene = story.frame(story.phases[-1][0]).scene
    counts = Counter(zip(scene.jobs, scene.rows, strict=True))
    assert (scene.marks & Mark.TWICE > 0).tolist() == [
        counts[each] > 1 for each in zip(scene.jobs, scene.rows, strict=True)
    ]
    assert scene.marks.any()


@pytest.mark.parametrize(
    ("m", "deadlines", "remark"),
    [
        (4, [5, 6, 6, 7, 7, 7, 6], "and F needs 3. So the plan lets F be late."),
        (2, [2, 2, 3, 3], "Another job can give way to C: the plan has aims of its own, and lets B be late."),
        (1, [1, 1, 1], "lets C be late as well as B."),
        (3, [2, 4], "So the plan lets A be late."),
    ],
)
def test_the_last_frame_agrees_with_the_plan_or_says_why_not(m, deadlines, remark):
    case = instance(m, deadlines)
    story = ShiftStory.of(case, solve(case))
    assert story.frame(story.last).caption.endswith(remark)
    assert "plan" not in ShiftStory.of(case).frame(story.last).caption


def test_a_failed_run_ends_on_the_job_that_does_not_fit_and_on_too_few_free_places():
    stories = [
        story for story in map(ShiftStory.of, CASES) if story.run.stuck and not story.run.stuck.too_short
    ]
    assert len(stories) > 3
    for story in stories:
        scene = story.frame(story.last).scene
        misfit = story.rows[story.run.stuck.job]
        assert np.flatnonzero(scene.trouble).tolist() == [misfit]
        assert ((scene.rows == 0) == (scene.jobs == misfit)).all()
        t = scene.shades[0].stop
        for job, due in zip(story.rows, story.run.deadlines[: story.run.stuck.job + 1], strict=False):
            must = min(story.run.m, max(0, t - due + story.run.m))
            assert (scene.columns[scene.jobs == job] < t).sum() == must
        assert len(scene.outlines) < must


def test_a_long_run_has_one_step_for_each_shift():
    story = ShiftStory.of(instance(3, [20] * 20))
    assert story.last == len(story.run.moves) + 2


def test_the_chart_that_is_exported_is_the_one_in_sight(app, person, tmp_path):
    def exported():
        person.paths.append(path := tmp_path / "chart.svg")
        app.export("svg")
        return re.findall(r">([^<>]+)</text>", path.read_text(encoding="utf-8"))

    app.press("Ctrl+2")
    app.story()
    app.press("Right")
    texts = exported()
    assert texts.count("A") == 5  # Four blocks, and a flag.
    assert ("place 1" in texts, "M1" in texts) == (True, False)
    app.click(app.window.algorithm.modes.buttons["demand"])
    assert "capacity: m·T" in exported()


def test_keys_and_the_timeline_give_the_same_pictures_as_playing(app):
    app.press("Ctrl+2")
    story, player = app.story(), app.window.algorithm.player
    app.window.commands["motion"].trigger()
    app.press("Space")
    pictures = {}
    while True:
        pictures[player.playback.step] = blocks(player.chart.scene), player.caption.text()
        if not player.playback.playing:
            break
        player.playback.advance(100)
    assert list(pictures) == list(range(story.last + 1))
    for step in reversed(range(story.last)):
        app.press("Left")
        assert (blocks(player.chart.scene), player.caption.text()) == pictures[step]
    app.click(player.timeline, QPoint(round(player.timeline.x_of(20)), 25))
    assert (blocks(player.chart.scene), player.caption.text()) == pictures[20]


def test_jumps_by_job_by_phase_and_by_selection(app):
    app.press("Ctrl+2")
    story, player = app.story(), app.window.algorithm.player
    app.press("PgDown", "PgDown", "PgDown", "PgUp")
    assert player.caption.text().startswith("B is due")
    app.press("End", "Shift+Left")
    assert "twice" in player.caption.text()
    app.click_cell(5, NAME)
    assert (player.playback.step, player.code.frame.line) == (story.job_steps[5], 2)


def test_blocks_glide_unless_motion_is_off(app):
    app.press("Ctrl+2")
    app.story()
    playback = app.window.algorithm.player.playback
    playback.seek(1, glide=True)
    assert playback.progress == 0
    app.window.commands["motion"].trigger()
    playback.seek(2, glide=True)
    assert playback.progress == 1


def test_past_its_size_the_view_says_why_it_does_not_animate(app, qtbot):
    app.open(generate(201, 3, seed=1))
    app.press("Ctrl+2")
    qtbot.waitUntil(lambda: "up to 200 jobs" in app.window.algorithm.message.text())
    assert app.window.algorithm.message.isVisible()


def test_show_why_leads_to_the_crossing_and_its_jobs(app):
    app.open(instance(3, [3, 3, 3, 4, 9]))
    app.click(app.window.verdict.why)
    view = app.window.algorithm.demand
    assert (view.slot.value(), view.total.text()) == (3, "11 needed > 3·3 = 9 available")
    assert view.jobs.item(3).text() == "D: 2 of 3 (deadline 4)"
    app.click(view.jobs.viewport(), view.jobs.visualItemRect(view.jobs.item(3)).center())
    assert app.session.selection.rows.tolist() == [3]


def test_presenting_hides_the_table_and_the_verdict_until_it_is_revealed(app):
    app.window.commands["example-overload"].trigger()
    window, small = app.window, app.window.algorithm.fontMetrics().height()
    app.press("F5")
    assert (app.headline, window.tab) == ("Can every deadline be met?", "algorithm")
    assert (window.panel.isVisible(), window.measures.text(), window.tabs.isTabEnabled(0)) == (
        False,
        "",
        False,
    )
    assert window.algorithm.player.chart.fontMetrics().height() > 1.25 * small
    app.click(window.verdict.reveal)
    assert app.headline.startswith("1 of 7")
    app.press("Esc")
    assert window.panel.isVisible()
    assert window.algorithm.player.chart.fontMetrics().height() == small
