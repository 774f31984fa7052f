"""`tr` puts a plan's own nouns in its texts, and no text that a planner can meet keeps the textbook's."""

import re
from functools import cache

import pytest
from update_catalogues import TEMPLATE, is_for_planners, read

from opij1di_gui.planner.document.examples import example
from opij1di_gui.planner.document.plan_kinds import plan_kinds
from opij1di_resources import example_path
from opij1di_solver import Clock, Instance, Job, check, use_language
from opij1di_solver.text import planner_texts, wording
from opij1di_solver.text.catalogues import CATALOGUES
from opij1di_solver.text.language import tr, trn, worded
from opij1di_solver.text.wording import Wording
from support.textbook_words import with_textbook_words

SCHOOL = Wording("clock", ("Pupil", "Pupils"), ("Teacher", "Teachers"))
ONLY_WITH_NO_TIMES = ("The makespan is {span}.", "load h(t)")


@cache
def messages():
    return [each for each in read(TEMPLATE) if each.id and not each.context and not each.auto_comments]


def sources(message):
    return message.id if message.pluralizable else (message.id,)


@pytest.mark.parametrize(
    ("word", "text", "shown"),
    [
        ("Order", "Add a job", "Add an order"),
        ("Unit", "A job needs a name.", "A unit needs a name."),
        ("MRI scan", "Add a job", "Add an MRI scan"),
        ("X-ray", "Add a job", "Add an X-ray"),
        ("CT scan", "Add a job", "Add a CT scan"),
        ("R&D {task}", "Add a job", "Add an R&D {task}"),
        ("R&D task", "&Add job", "&Add R&&D task"),
        ("[machine]", "Add a job", "Add a [machine]"),
        ("Team", "&Jobs…", "Teams…"),
        ("Major", "&Jobs…", "Ma&jors…"),
        ("Job", "Add a job", "Add a job"),
        ("Pupil", 'Give "jobs", or --jobs 3', 'Give "jobs", or --jobs 3'),
    ],
)
def test_a_users_word_stays_text_and_gets_its_article(word, text, shown):
    with worded(Wording("clock", (word, word + "s"))):
        assert tr(text) == shown


def test_a_field_is_filled_after_the_nouns_and_never_reworded():
    with worded(Wording("clock", ("{name}", "{0}"))):
        assert tr("Another job is already called {name}.", name="my job") == (
            "Another {name} is already called my job."
        )
        assert trn("{n} job", "{n} jobs", 2) == "2 {0}"


@pytest.mark.parametrize(
    ("word", "added", "counted"),
    [
        (("Семья", "Семьи"), "Добавить семью", ["1 семья", "2 семьи", "5 семей"]),
        (("Pupil", "Pupils"), "Добавить ученика", ["1 ученик", "2 ученика", "5 учеников"]),
        (("Собака", "Собаки"), "Добавить участника", ["1 собака", "2 участника", "5 участников"]),
        (None, "Добавить участника", ["1 участник", "2 участника", "5 участников"]),
    ],
)
def test_russian_declines_a_known_noun_and_never_another(word, added, counted):
    use_language("ru")
    with worded(Wording("clock", word)):
        assert (tr("Add a job"), [trn("{n} job", "{n} jobs", n) for n in (1, 2, 5)]) == (added, counted)


def test_russian_can_decline_every_word_that_the_program_gives_a_plan():
    use_language("ru")
    words = [example(path.stem).words for path in example_path("overload").parent.glob("*.json")]
    words += [kind.words for kind in plan_kinds().values()]
    nouns = {(word.one, word.many) for each in words for word in (each.job, each.machine) if word}
    assert len(nouns) > 8
    assert [noun for noun in nouns if not wording.recognised(noun, tr)] == []


def test_the_library_keeps_the_textbooks_words():
    instance = Instance(2, [Job("A", 1)], clock=Clock("09:00", 10), words={"job": {"one": "A", "many": "B"}})
    assert "is impossible alone" in check(instance).conflicts[0].message


@pytest.mark.parametrize("code", ["en", "ru"])
@pytest.mark.parametrize("plan", [SCHOOL, Wording("clock"), Wording("calendar")], ids=str)
def test_no_text_for_planners_has_the_textbooks_words(code, plan):
    use_language(code)
    fields = re.compile(r"\{[^{}]*\}")
    shown = []
    with worded(plan):
        for message in messages():
            if not any(is_for_planners(path) for path, _ in message.locations):
                continue
            if message.id in ONLY_WITH_NO_TIMES:
                continue
            if message.pluralizable:
                values = {field[1:-1]: "" for field in fields.findall(" ".join(message.id)) if field != "{n}"}
                shown += [trn(*message.id, count, **values) for count in (1, 2, 5)]
            else:
                shown.append(fields.sub("", tr(message.id)))
    assert len(shown) > 1500
    assert with_textbook_words(shown) == []


def test_each_rewording_is_of_a_text_that_exists():
    texts = {text.replace("&", "") for message in messages() for text in sources(message)}
    assert set(planner_texts.WHOLE_TEXTS) - texts == set()
    patterns = "\n".join(
        wording.PLACE.sub(lambda at: at[0][1:-1], wording.pattern_of(each) or "") for each in texts
    )
    written = "\n".join(texts)
    assert [
        part for part, new in planner_texts.PARTS.items() if part not in written or new not in patterns
    ] == []


@pytest.mark.parametrize("path", sorted(CATALOGUES.rglob("*.po")), ids=lambda path: path.parts[-3])
def test_a_translation_names_only_cases_that_its_nouns_have(path):
    catalogue = read(path)

    def translate(text):
        return catalogue[text].string

    plans = [Wording(time) for time in ("slots", "clock", "calendar")]
    for known in (*wording.FOR_JOBS, *wording.FOR_MACHINES):
        plans.append(Wording("clock", *[tuple(known.split(", "))] * 2))
    texts = " ".join(str(each.string) for each in catalogue if each.auto_comments)
    used = {(place["kind"].lower(), place["case"] or "") for place in wording.PLACE.finditer(texts)}
    assert "[" not in wording.PLACE.sub("", texts)
    for plan in plans:
        nouns = wording.nouns_of(plan, translate)
        assert [(kind, case) for kind, case in used if case not in nouns[kind]] == []
