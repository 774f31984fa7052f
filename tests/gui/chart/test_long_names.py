"""Long names, Russian ones above all, stay known wherever there is little room for them."""

import pytest
from PySide6.QtGui import QFont, QFontMetricsF

from opij1di_gui.chart.russian_names import russian_name
from opij1di_gui.chart.short_names import ShortNames, shortened
from opij1di_gui.exporting.content.names import shorter_names
from opij1di_solver import Clock, Instance, Job

PEOPLE = [
    "Образцова Анастасия Владимировна",
    "Образцова Алёна Владимировна",
    "Примерский Константин Станиславович",
    "Примерский Константин Станиславович (2)",
]


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Образцова Анна Ильинична", "Образцова А. И."),
        ("Анна Ильинична Образцова", "Образцова А. И."),
        ("Образцович Пётр Петрович", "Образцович П. П."),
        ("Пётр Петрович Образцович", "Образцович П. П."),
        ("ОБРАЗЦОВ ПЁТР ИЛЬИЧ", "ОБРАЗЦОВ П. И."),
        ("Образцов-Примерский Али Гасан оглы", "Образцов-Примерский А. Г."),
        ("Образцова Марина", "Образцова М."),
        ("Анна Образцова (2)", "Образцова А. (2)"),
        ("Образцов П.И.", "Образцов П. И."),
        ("П. И. Образцов", "Образцов П. И."),
        ("Забор крови", None),
        ("Образец 12", None),
        ("УЗИ ОБП", None),
        ("Anna Sampleton", None),
    ],
)
def test_the_surname_is_found_wherever_it_stands(name, short):
    person = russian_name(name)
    assert (person and person.shorter()[0]) == short


def test_a_block_has_the_surname_or_initials_that_are_its_own():
    short = ShortNames(PEOPLE, drop_shared=True)
    assert short.of(PEOPLE[1])[0] == "Образцова Алёна В."
    assert [min(short.of(name), key=len) for name in PEOPLE] == ["ОАнВ", "ОАлВ", "ПКС", "ПКС2"]


def test_on_paper_every_form_begins_with_the_surname():
    forms = shorter_names(PEOPLE)
    assert [own[0] for own in forms[1:]] == ["Образцова Алёна В.", "Примерский К. С.", "Примерский К. С. (2)"]
    assert all(form[:3] == name[:3] for name, own in zip(PEOPLE, forms, strict=True) for form in own)


def within(names, sample):
    metrics = QFontMetricsF(QFont())
    return shortened(names, metrics, metrics.horizontalAdvance(sample) + 1)


def test_a_row_keeps_the_beginning_of_each_word(qapp):
    rows = ["Сердечно-лёгочная реанимация 1", "Сердечно-лёгочная реанимация 2", "ЭКГ"]
    assert within(rows, "Серд.-лёг. реан. 1") == ["Серд.-лёг. реан. 1", "Серд.-лёг. реан. 2", "ЭКГ"]
    assert within(PEOPLE, "Образцова Анастасия В. ")[:2] == ["Образцова Анастасия В.", "Образцова Алёна В."]


def test_the_table_gives_long_names_its_spare_room_but_keeps_the_times_in_sight(app):
    jobs = [Job(name, 30, arrival=2, info={"Note": "A long note " * 3}) for name in PEOPLE]
    app.open(Instance(3, jobs, clock=Clock("08:00", 10)))
    table = app.window.panel.table
    headings = [column.heading_in(app.instance) for column in table.jobs.columns]
    status = headings.index("Times")
    assert table.columnViewportPosition(status) + table.columnWidth(status) <= table.viewport().width()

    app.window.resize(2560, 720)
    app.settle()
    app.window.plan_page.make_room()
    app.settle()
    assert table.columnWidth(0) > max(map(table.fontMetrics().horizontalAdvance, PEOPLE))
