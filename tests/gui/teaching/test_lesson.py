"""The lesson's chapters, the numbers in its proofs, and the pictures beside the chart."""

import random
import re
from collections import Counter

import pytest
from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QFont, QFontMetricsF
from PySide6.QtTest import QTest

from opij1di_gui.chart.geometry import fitted
from opij1di_gui.chart.overlay import arrow_path
from opij1di_gui.chart.short_names import shortened
from opij1di_gui.teaching.formulas import html_of
from opij1di_gui.teaching.lesson import PROOFS, chapters
from opij1di_gui.teaching.shift_story import ShiftStory
from opij1di_gui.teaching.story import Phase
from opij1di_gui.teaching.terms import TERMS, places_of
from opij1di_solver import InputError, generate
from opij1di_solver.text import language
from support.instances import instance, random_case


def frames_of(story):
    return [story.frame(step) for step in range(story.last + 1)]


def is_true(formula):
    return eval(formula.replace("=", "==").translate({ord("≥"): ">=", ord("−"): "-", ord("·"): "*"}))


def proof(name):
    return frames_of(next(each for each in chapters() if each.proof == name).story())


def test_every_chapter_opens_on_its_own_example_and_can_be_stepped_through(app):
    document = app.session.document
    app.press("Ctrl+4")
    lesson = app.window.lesson
    for number, chapter in enumerate(chapters()):
        if number:
            app.click(lesson.next)
        assert lesson.text.toPlainText().startswith(chapter.title)
        assert not set("*$[\\") & set(lesson.text.toPlainText())
        if chapter.mode == "demand":
            assert lesson.algorithm.demand.isVisible()
            continue
        story = app.story(lesson.algorithm)
        assert story.instance.jobs.names == chapter.instance.jobs.names
        assert story.instance.title == chapter.instance.title
        for frame in frames_of(story):
            assert "plan" not in frame.caption
            assert lesson.algorithm.player.caption.text() == frame.caption
            app.press("Right")
    assert not lesson.next.isEnabled()
    assert app.session.document is document


def test_the_lesson_opens_at_the_top_of_its_text(app):
    app.window.lesson.text.setMaximumHeight(200)  # So that it scrolls on a screen of any size.
    app.press("F5")
    app.press("Ctrl+4")
    bar = app.window.lesson.text.verticalScrollBar()
    assert bar.value() == 0 < bar.maximum()


def test_no_line_begins_with_a_dash():
    assert (
        html_of("$x$, — a — b", lambda formula: formula.latex) == "<p>x\\text{,}\\ \\text{—} a\xa0— b</p>\n"
    )


def test_every_proof_has_its_chapter():
    assert sorted(each.proof for each in chapters() if each.proof) == sorted(PROOFS)


def test_every_sum_under_a_proof_is_true():
    formulas = [
        frame.formula for name in PROOFS for frame in proof(name) if re.search("[=<≥]", frame.formula)
    ]
    assert len(formulas) > 10
    for formula in formulas:
        assert is_true(formula)


def test_the_proof_of_no_takes_the_shifts_back_without_crossing_t():
    frames = [frame for frame in proof("no") if frame.line]
    assert {frame.scene.shades[0][:2] for frame in frames} == {(0, 4)}
    assert {int((frame.scene.columns < 4).sum()) for frame in frames} == {13}
    assert [len(frame.scene.active) for frame in frames if frame.line == 4] == [3, 3, 3, 3, 1]
    assert frames[-1].formula == "3 + 3 + 3 + 3 + 1 = 13 > 3·4"


def test_the_lemmas_surplus_leaves_the_window():
    frames = proof("lemma")
    start, stop, *_ = frames[0].scene.shades[0]
    sums = [frame.scene.loads[start:stop].sum() for frame in frames]
    assert (sums[0], max(sums), sums[-1], frames[-2].formula) == (6, 9, 7, "6 + 1 = 7")


def test_the_first_inequality_is_shown_to_hold_and_to_fail_by_the_places_outlined():
    frames = proof("first-inequality")
    assert [len(frame.scene.outlines) for frame in frames if frame.line in (0, 1)] == [1, 3, 1, 1]
    assert [frame.formula for frame in frames if frame.line == 3] == ["1 + 3 ≥ 3", "1 + 1 < 3"]


def test_the_machines_example_needs_a_path_that_really_alternates():
    graph = max((frame.side for frame in proof("colouring")), key=lambda each: len(each.path))
    machine_of = {(job, slot): machine for job, slot, machine in graph.edges}
    machines = [machine_of[edge] for edge in graph.path]
    assert len(machines) >= 5
    assert len(set(machines[::2])) == len(set(machines[1::2])) == 1 < len(set(machines))
    for at, (edge, following) in enumerate(zip(graph.path, graph.path[1:], strict=False)):
        shared_end = 1 - at % 2  # A slot, then a job, and so on.
        assert edge[shared_end] == following[shared_end]


def test_the_table_of_h_has_a_row_for_each_job():
    table = proof("vector")[-1].side
    assert [row.loads for row in table.rows] == [
        (1, 1, 1, 0, 0),
        (1, 2, 2, 1, 0),
        (1, 2, 3, 2, 1),
        (1, 3, 3, 3, 2),
        (3, 3, 3, 3, 3),
    ]


def test_the_table_and_the_graph_say_what_the_chart_shows():
    seen = Counter()
    for seed in range(30):
        story = ShiftStory.of(instance(*random_case(seed, 7, 4)))
        for frame in frames_of(story):
            scene = frame.scene
            if frame.side and frame.phase in (Phase.PLACE, Phase.SHIFT):
                seen["table"] += 1
                assert [row.loads for row in frame.side.rows if row.loads][-1] == tuple(scene.loads)
            elif frame.side and frame.phase is Phase.ASSIGN:
                seen["graph"] += 1
                drawn = {
                    (story.rows[job], scene.stage.axis.column(slot), machine + 1)
                    for job, slot, machine in frame.side.edges
                }
                assert drawn == set(zip(scene.jobs, scene.columns, scene.rows, strict=True))
    assert min(seen["table"], seen["graph"]) > 20


def test_a_failed_run_marks_its_t():
    story = ShiftStory.of(instance(3, [3, 3, 3, 4]))
    frame = story.frame(story.last)
    assert [(shade.start, shade.stop) for shade in frame.scene.shades] == [(0, 3)]
    assert frame.formula == "9 + 2 > 3·3"


def test_a_shifts_arrow_joins_the_jobs_two_places_and_keeps_off_the_letters():
    story = ShiftStory.of(generate(6, 3, seed=7))
    shifts = [frame for frame in frames_of(story) if frame.phase is Phase.SHIFT]
    assert shifts
    for chosen, moved in zip(shifts[1::3], shifts[2::3], strict=True):
        geometry = fitted(moved.scene.stage, QRectF(0, 0, 900, 500), QFont())
        assert chosen.scene.arrows == moved.scene.arrows
        tail, *_, head = arrow_path(geometry, *moved.scene.arrows)
        for frame, end in ((chosen, tail), (moved, head)):
            (block,) = frame.scene.active
            cell = geometry.block(*frame.scene.place(block))
            assert cell.contains(end)
            assert abs(end.x() - cell.center().x()) > 0.15 * cell.width()
            assert dict(frame.values)["j"] == story.instance.jobs.names[frame.scene.jobs[block]]


def test_both_languages_have_the_same_formulas_and_terms_and_each_term_can_be_seen():
    def formulas(chapter):
        found = []
        html_of(chapter.text, lambda formula: found.append(formula) or "x")
        return {each.latex for each in found if each.is_displayed}

    english = chapters()
    language.use(["ru"])
    for one, other in zip(english, chapters(), strict=True):
        assert one.text != other.text
        assert (formulas(one), set(one.terms)) == (formulas(other), set(other.terms))
        scenes = [frame.scene for frame in frames_of(one.story())]
        assert all(any(places_of(term, scene) for scene in scenes) for term in one.terms)
    assert {term for each in english for term in each.terms} == set(TERMS)


@pytest.mark.parametrize("name", [name for name in PROOFS if name != "clash"])
def test_a_proof_is_true_on_other_numbers_or_says_what_it_needs(name):
    chapter = next(each for each in chapters() if each.proof == name)
    shown = 0
    for seed in range(40):
        chance = random.Random(seed)
        m = chance.randint(1, 4)
        try:
            story = chapter.story(
                instance(m, [m + chance.randint(0, 3) for _ in range(chance.randint(1, 7))])
            )
        except InputError:
            continue
        shown += 1
        for frame in frames_of(story):
            assert not re.search("[=<≥]", frame.formula) or is_true(frame.formula)
    assert shown > 5


def test_own_numbers_are_replayed_in_the_lesson_and_unsuitable_ones_are_refused(app):
    document = app.session.document
    app.press("Ctrl+4")
    lesson = app.window.lesson
    view = lesson.algorithm
    lesson.contents.setCurrentIndex(7)
    app.press("Alt+D")
    app.type("9 9\n")
    assert "needs a run that fails" in view.refusal.text()
    app.retype(view.field.text, "3 3 3 3")
    app.press("Return", "End")
    assert (view.player.frame.formula, view.refusal.isVisible()) == ("3 + 3 + 3 + 3 = 12 > 3·3", False)
    app.click(lesson.restore)
    assert (view.field.text.text(), app.session.document) == ("3 4 4 4 6", document)


def test_pointing_at_a_term_lights_it_and_a_click_finds_a_step_that_has_it(app):
    app.press("Ctrl+4")
    lesson = app.window.lesson
    lesson.contents.setCurrentIndex(1)
    player = lesson.algorithm.player
    page = lesson.text.viewport()
    points = [QPoint(x, y) for y in range(0, page.height(), 8) for x in range(0, page.width(), 8)]
    links = {lesson.text.anchorAt(point): point for point in points}
    QTest.mouseMove(page, links["#window"])
    app.qtbot.waitUntil(lambda: {place.column for place in player.chart.overlay.lit} == {0, 1, 2})
    QTest.mouseMove(page, links[""])
    app.qtbot.waitUntil(lambda: not player.chart.overlay.lit)

    lesson.contents.setCurrentIndex(2)
    app.click(page, next(point for point in points if lesson.text.anchorAt(point) == "#overflow"))
    assert player.playback.step == player.story.job_steps[3]
    assert {place.row for place in player.chart.overlay.lit} == {0}


def test_a_clicker_goes_through_the_text_and_the_steps_into_the_next_chapter_and_back(app):
    lesson = app.window.lesson
    lesson.text.setMaximumHeight(200)  # So that it scrolls on a screen of any size.
    app.press("F5", "Ctrl+4")
    bar = lesson.text.verticalScrollBar()
    playback = lesson.algorithm.player.playback
    seen = []
    while lesson.contents.currentIndex() == 0:
        seen.append((bar.value(), playback.step))
        app.press("PgDown")
    assert seen[1][0] > seen[1][1] == 0
    assert [step for _, step in seen[-4:]] == [0, 1, 2, 3]
    app.press("PgUp")
    assert (lesson.contents.currentIndex(), bar.value(), playback.step) == (0, *seen[-1])


@pytest.mark.parametrize(
    "names",
    [
        [
            f"Consulting room of Dr {name} in the east wing, second floor"
            for name in ("Adams", "Allen", "Brown")
        ],
        [f"Environmental test chamber {n} (temperature and humidity)" for n in (1, 2, 10, 11)],
        [
            f"Consulting room, {a} side of the long corridor, door {b} past the lifts"
            for a in "NS"
            for b in "12"
        ],
        [f"Klimaprüfkammer{n}Temperaturwechselbeanspruchung" for n in (1, 2)],
    ],
)
def test_long_names_that_are_alike_stay_different_when_shortened(names):
    metrics = QFontMetricsF(QFont())
    width = 9 * metrics.height()
    shown = shortened([*names, "Lab"], metrics, width)
    assert len(set(shown)) == len(shown)
    assert max(map(metrics.horizontalAdvance, shown)) <= width
    assert shown[-1] == "Lab"
