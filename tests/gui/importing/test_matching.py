"""Who in a new list is who in the old."""

import random
from dataclasses import replace

import pytest

from opij1di_solver import Job
from opij1di_solver.editing.updating.matching import match

SURE = True
UNSURE = False


def person(name, address=None, deadline=None, **notes):
    return Job(name, deadline, email=[f"{address}@example.org"] if address else (), info=notes)


@pytest.mark.parametrize(
    ("old", "new", "pairs"),
    [
        # Namesakes are told apart by an address or by a note, wherever they stand.
        ([person("Sam", "a"), person("Sam", "b")], [person("Sam", "B", 4)], {(1, 0): SURE}),
        ([person("Sam", Class="5A")], [person("Sam", Class="6B"), person("sam", Class="5A")], {(0, 1): SURE}),
        ([person("Sam"), person("Sam")], [person("Sam")], {(0, 0): UNSURE}),
        ([person("Sam", "a")], [person("Sam", "b")], {(0, 0): UNSURE}),
        # Siblings share an address, and are never taken for one without a question.
        ([person("Ann", "a")], [person("Ben", "a"), person("Ann", "a")], {(0, 1): SURE}),
        ([person("Ann", "a")], [person("Ben", "a")], {(0, 0): UNSURE}),
        ([person("Sam", "a")], [person("Sam", "b"), person("Samuel", "a")], {(0, 1): UNSURE}),
        ([person("Ann", Number="4711")], [person("Mrs Fox", Number="4711")], {(0, 0): UNSURE}),
        ([person("Ann", Class="5A"), person("Bo", Class="5B")], [person("Cleo", Class="5A")], {}),
        ([person("Ann Fox")], [person("Fox, Ann")], {(0, 0): UNSURE}),
        ([person("Patient 10")], [person("Patient 11")], {}),
        # A column that numbers the rows says nothing about who they are.
        ([person("Ann", No="1"), person("Bo", No="2")], [person("Bo", No="1")], {(1, 0): SURE}),
    ],
)
def test_pairs(old, new, pairs):
    assert match(old, new) == pairs


@pytest.mark.parametrize("seed", range(20))
def test_a_sure_pair_is_one_person_and_all_who_stay_are_found(seed):
    chance = random.Random(seed)
    names = ["Sam Lee", "Sam Lea", "Ann Fox", "Ben Roe", "Cleo Ash"]
    everyone = [person(chance.choice(names), f"p{number}", chance.randint(3, 5)) for number in range(40)]
    old = chance.sample(everyone, 25)
    new = [replace(job, deadline=chance.randint(3, 5)) for job in chance.sample(everyone, 25)]
    truth = {(i, j) for i, one in enumerate(old) for j, other in enumerate(new) if one.email == other.email}
    assert {pair for pair, is_sure in match(old, new).items() if is_sure} == truth
