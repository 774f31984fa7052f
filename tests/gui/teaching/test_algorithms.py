"""The table of algorithms, the two linked problems, and their slides."""

import io
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader

from opij1di_gui.chart.scene import Mark
from opij1di_gui.exporting import WIDE
from opij1di_gui.exporting.animation import gif
from opij1di_gui.exporting.slides import slides
from opij1di_gui.teaching.algorithms import ALGORITHMS, BY_TRACE, WHY_NOT
from opij1di_gui.teaching.story import Phase, gliding
from opij1di_gui.teaching.ui.algorithm_view import Subject
from opij1di_resources import example_path
from opij1di_solver import InputError, Instance, Job, Schedule, generate, load, solve, verify
from opij1di_solver.tracing import TRACES
from support.instances import instance, random_case
from support.oracles import counting_fits, least_weight_by_subsets

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)


def shop(pairs):
    jobs = []
    for row, pair in enumerate(pairs):
        lengths = {machine: length for machine, length in zip(("M1", "M2"), pair, strict=True) if length}
        jobs.append(Job(f"J{row}", lengths=lengths, visits=list(lengths)))
    return Instance(2, jobs)


def schedule_in(scene):
    stage = scene.stage
    slots = {name: {} for name in stage.instance.jobs.names}
    for block, job in enumerate(scene.jobs):
        machine = stage.instance.machine_names[scene.room(block)]
        slots[stage.instance.jobs.names[job]][machine] = stage.axis.slot(int(scene.columns[block]))
    return Schedule.from_dict(slots)


def pages(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


def words(page):
    return "".join(page.extract_text().split())


def test_every_trace_has_a_story():
    assert BY_TRACE.keys() == TRACES.keys()


@each_algorithm
def test_each_applies_to_its_example_and_its_slides_are_wide_and_titled(algorithm):
    example = load(example_path(algorithm.example))
    assert (algorithm.obstacle(example), algorithm.left_out(example)) == ("", "")
    story = algorithm.story(example)
    deck = pages(slides(story, WIDE))
    assert len(deck) == story.last + 1
    for page in (deck[0], deck[-1]):
        assert page.mediabox.width / page.mediabox.height == pytest.approx(16 / 9)
        assert "".join(algorithm.title().split()) in words(page)
        assert "Example:" in words(page)
        assert algorithm.key == "two-machines" or f"d=({example.deadlines[0]}," in words(page)


@each_algorithm
@pytest.mark.parametrize("deadlines", [[], [None], [0, 1], [2, None, 2, 2], [10**9, 2]], ids=str)
def test_odd_instances_can_be_played_both_ways_and_printed(algorithm, deadlines):
    story = algorithm.story(instance(2, deadlines))
    frames = [story.frame(step) for step in range(story.last + 1)]
    for one, other in pairwise(frames):
        fewer, more = sorted((len(one.scene.jobs), len(other.scene.jobs)))
        assert fewer <= len(gliding(one, other, True, 0.5).jobs) <= more
        assert fewer <= len(gliding(other, one, False, 0.5).jobs) <= more
    assert len(pages(slides(story, WIDE))) >= len(frames)


@pytest.mark.parametrize("seed", range(25))
def test_the_late_jobs_end_on_a_valid_schedule_with_as_few_late_as_any_subset_leaves(seed):
    m, deadlines = random_case(seed, 7, 3, tightness=0.5)
    task = instance(m, deadlines)
    story = ALGORITHMS["late-jobs"].story(task, solve(task))
    scene = story.frame(story.last).scene
    late = set(scene.jobs[scene.marks & Mark.OVERDUE > 0].tolist())
    assert len(late) == least_weight_by_subsets(deadlines, m, [1] * len(deadlines))
    assert late == set(np.flatnonzero(scene.trouble).tolist())
    eased = instance(m, [None if job in late else due for job, due in enumerate(deadlines)])
    assert not verify(eased, schedule_in(scene))


@pytest.mark.parametrize("seed", range(15))
def test_two_machines_end_on_a_valid_schedule_at_the_bound(seed):
    chance = random.Random(seed)
    pairs = [chance.sample(range(7), 2) for _ in range(chance.randint(1, 6))]
    story = ALGORITHMS["two-machines"].story(task := shop(pairs))
    scene = story.frame(story.last).scene
    assert not verify(task, schedule_in(scene))
    assert scene.stops.max() == max(*map(sum, pairs), *map(sum, zip(*pairs, strict=True)))


@pytest.mark.parametrize("seed", range(40))
def test_why_not_fails_exactly_when_the_jobs_do_not_fit(seed):
    m, deadlines = random_case(seed, 12, 4)
    story = WHY_NOT.story(instance(m, deadlines))
    assert (story.frame(story.last).phase is Phase.FAIL) == (not counting_fits(deadlines, m))


def test_the_slides_of_a_no_end_with_why_not():
    story = ALGORITHMS["shift"].story(instance(3, [3, 3, 3, 4]))
    last = words(pages(slides(story, WIDE))[-1])
    assert "Whynot" in last
    assert "11needed,9available" in last


@pytest.mark.parametrize("key", ["late-jobs", "two-machines", "demand"])
def test_a_gif_has_a_picture_for_each_step(key):
    story = ALGORITHMS[key].story(instance(2, [2, 2, 3]))
    assert Image.open(io.BytesIO(gif(story))).n_frames > story.last


def test_too_many_jobs_are_refused_with_the_limit():
    with pytest.raises(InputError, match="up to 200 jobs"):
        ALGORITHMS["late-jobs"].story(generate(201, 2, seed=1))


def test_two_machines_say_why_they_do_not_apply_and_open_their_example(app):
    app.press("Ctrl+2")
    view = app.window.algorithm
    app.click(view.modes.buttons["two-machines"])
    assert "7 jobs on 4 machines" in view.message.text()
    assert app.window.story is None
    app.click(view.example)
    app.settle()
    assert app.story().title == "Two machines"
    view.player.setFocus()
    app.press("End")
    assert "by slot 20" in view.player.caption.text()
    assert view.player.view.side.isVisible()


def test_a_better_plan_does_not_send_the_story_back_to_its_start(app):
    app.open(task := instance(2, [2, 2, 2]))
    app.press("Ctrl+2")
    view = app.window.algorithm
    first = app.story()
    app.press("Right", "Right")
    with_a_late = solve(instance(2, [2, 2, 2], [1, 5, 5])).schedule
    view.show_subject(Subject(task, np.arange(3), replace(solve(task), schedule=with_a_late)))
    assert app.story() is not first
    assert view.player.playback.step == 2


@pytest.mark.parametrize("key", ["demand", "late-jobs"])
def test_the_window_writes_the_mode_in_sight_as_wide_slides(app, person, tmp_path, key):
    app.open(instance(3, [3, 3, 3, 4]))
    app.press("Ctrl+2")
    app.click(app.window.algorithm.modes.buttons[key])
    app.qtbot.waitUntil(lambda: app.window.story is not None)
    person.paths.append(path := tmp_path / "steps.pdf")
    app.export("steps")
    first = pages(path.read_bytes())[0]
    assert "".join(ALGORITHMS[key].title().split()) in words(first)
    assert first.mediabox.width / first.mediabox.height == pytest.approx(16 / 9)


def test_slides_from_practice_show_its_task_and_not_the_open_plan(app, person, tmp_path):
    app.press("Ctrl+3")
    person.paths.append(path := tmp_path / "steps.pdf")
    app.export("steps")
    (only,) = pages(path.read_bytes())
    assert "".join(app.window.story.frame(0).caption.split())[:12] in words(only)
    assert "sevenjobs" not in words(only)


def test_long_visits_are_all_in_sight_and_can_be_pointed_at(app):
    app.open(shop([(300, 500), (900, 200), (0, 400)]))
    app.press("Ctrl+2")
    view = app.window.algorithm
    app.click(view.modes.buttons["two-machines"])
    app.story()
    app.press("End")
    chart = view.player.chart
    assert chart.shape.window.width() == pytest.approx(1200)
    assert "J1" in chart.tip_at(chart.point_of(400, 0).toPointF())


def test_a_narrow_player_shows_the_side_picture_or_the_whole_pseudocode(app):
    app.window.resize(1000, 720)
    app.press("Ctrl+2")
    story = app.story()
    app.press("Right")
    view = app.window.algorithm.player.view
    assert (view.side.isVisible(), len(view.code.code)) == (True, 1)
    app.click(view.whole_code)
    assert (view.side.isVisible(), view.code.code) == (False, story.code)


def test_jobs_named_by_numbers_do_not_garble_the_verdict_or_the_steps(app):
    app.open(task := Instance(1, [Job("1", 1), Job("2", 1)]))
    assert app.headline == "1 of 2 jobs will be late: “2”, by 1 slot."
    assert ALGORITHMS["shift"].story(task).frame(1).caption.startswith("“1” is due")
    assert "with “2”," in ALGORITHMS["late-jobs"].story(task).frame(4).caption


@pytest.mark.parametrize("name", ["steps", "gif"])
def test_no_other_algorithm_is_exported_in_place_of_a_message(app, person, name):
    app.press("Ctrl+2")
    app.click(app.window.algorithm.modes.buttons["two-machines"])
    app.export(name)
    assert "shows no steps" in person.told.pop()
