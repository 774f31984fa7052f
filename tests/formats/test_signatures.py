"""The lines under a list on which somebody signs it are no jobs."""

import warnings

import pytest

from opij1di_solver import Clock

LIST = ["№;ФИО;Класс", "1;Первый А.;7а", "2;Второй Б.;7а", "3;Третий В.;7б"]
NAMES = ["Первый А.", "Второй Б.", "Третий В."]


def names_and_notes(read, lines):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = read("\n".join(lines), machines=2, clock=Clock("09:00", 10, end="12:00"))
    return list(instance.jobs.names), " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    "foot",
    [
        [";Декан факультета ______ И. И. Образцов;"],
        [";Итого: 3 чел.;", ";;", ";Главный врач;И. И. Образцов"],
        [";;", "Директор;________;И. И. Образцов", ";(подпись);", ";М.П.;"],
        [";;", ";Approved by A. Sample;"],
    ],
)
def test_signatures_are_left_out_and_named(read, foot):
    names, notes = names_and_notes(read, LIST + foot)
    assert names == NAMES
    assert "a signature under the list, so left out" in notes


@pytest.mark.parametrize(
    ("lines", "last"),
    [
        ([*LIST, ";Директор;"], "Директор"),
        ([*LIST, ";;", "4;Директор;"], "Директор"),
        ([*LIST, ";;", ";Четвёртый Г.;"], "Четвёртый Г."),
        (["ФИО", "Бухгалтер", "", "Директор"], "Директор"),
        (["ФИО;Подпись", "Первый А.;_____", "Второй Б.;_____"], "Второй Б."),
    ],
)
def test_one_of_the_list_is_not_taken_for_a_signature(read, lines, last):
    names, notes = names_and_notes(read, lines)
    assert names[-1] == last
    assert "signature" not in notes
