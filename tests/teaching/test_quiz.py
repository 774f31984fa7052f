"""The quiz has the shape that Moodle imports, and its answers are right by other means than its own."""

import re
from xml.etree import ElementTree

import pytest

from opij1di_gui.teaching.homework.folder import assign
from opij1di_gui.teaching.homework.quiz import quiz
from opij1di_gui.teaching.homework.roster import Student
from opij1di_solver.text import language
from support.oracles import counting_fits

GAP = re.compile(r"\{\d+:(?:NUMERICAL:=(\d+):0|MULTICHOICE:(=\w+~\w+|\w+~=\w+))\}")


def expected(deadlines, m):
    rising = sorted(deadlines)
    accepted = max(k for k in range(len(rising) + 1) if counting_fits(rising[:k], m))

    def run(jobs):
        """The left shift on h alone, from the right, in which order the result is the same."""
        loads = [sum(due - m < slot <= due for due in jobs) for slot in range(rising[-1] + 1)]
        shifts = 0
        for slot in range(rising[-1], 1, -1):
            surplus = max(0, loads[slot] - m)
            loads[slot] -= surplus
            loads[slot - 1] += surplus
            shifts += surplus
        return loads, shifts

    loads, shifts = run(rising[:accepted])
    last = min(accepted, len(rising) - 1)
    before, _ = run(rising[:last])
    first = rising[last] - m + 1
    window = before[first : first + m]
    room = sum(m - load for load in before[1:first])
    due = {t: sum(min(m, max(0, t - each + m)) for each in rising) for t in range(1, rising[-1] + 1)}
    proof = min((t for t in due if due[t] > m * t), default=0)
    counts = [accepted, shifts, *loads[1:], sum(window), sum(load < m for load in window), room, proof]
    return [accepted == len(rising), *counts]


@pytest.mark.parametrize(("code", "jobs", "machines"), [("en", 6, 3), ("ru", 6, 4)])
def test_each_task_is_a_cloze_question_with_the_right_answers(code, jobs, machines):
    language.use([code])
    assignments = assign([Student(f"{{1:SA:=x}} <b>{at}") for at in range(15)], jobs, machines, seed=5)
    root = ElementTree.fromstring(quiz(assignments))
    category, *questions = root
    assert (root.tag, category.get("type")) == ("quiz", "category")
    assert category.findtext("category/text").startswith("$course$/Opij1di/")
    shapes = set()
    for question, each in zip(questions, assignments, strict=True):
        assert (question.get("type"), question.findtext("name/text")) == ("cloze", each.instance.title)
        text = question.findtext("questiontext[@format='html']/text")
        assert not set("{}") & set(GAP.sub("", text))
        answers = [int(number) if number else choices[0] == "=" for number, choices in GAP.findall(text)]
        assert answers == expected(each.instance.deadlines.tolist(), machines)
        shapes.add(re.sub(r"<table.*</table>", "", GAP.sub("", text)))
    assert len(shapes) == 1  # So the questions do not give the verdict away.
