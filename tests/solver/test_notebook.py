import subprocess
import sys
from xml.etree import ElementTree

from opij1di_solver import Clock, Instance, Job, Machine, generate, solve


def rows_of(shown):
    return [
        [cell.text or "" for cell in row] for row in ElementTree.fromstring(shown._repr_html_()).iter("tr")
    ]


def test_an_instance_and_its_result_are_tables_in_which_names_stay_text():
    instance = Instance(["<i>"], [Job("<b>&", 1, weight=2), Job("B", 1), Job("C")])
    assert rows_of(instance) == [
        ["name", "deadline", "weight"],
        ["<b>&", "1", "2"],
        ["B", "1", ""],
        ["C", "", ""],
    ]
    result = solve(instance)
    heading, first, second, _ = rows_of(result)
    assert (heading[1], first) == ("<i>", ["<b>&", "1", "1", "on time"])
    assert second == ["B", str(result.schedule.to_dict()["B"]["<i>"]), "1", "late"]
    assert "Not every deadline" in result._repr_html_()


def test_a_real_day_has_times_and_rules():
    machines = [Machine("Doctor", length=2), "Blood"]
    instance = Instance(machines, [Job("Ann", "09:20", visits=["Doctor"])], clock=Clock("09:00", 10))
    assert rows_of(instance)[1] == ["Ann", "09:20", "Doctor"]
    assert rows_of(solve(instance))[1] == ["Ann", "09:00–09:20", "", "09:20", "on time"]


def test_a_large_one_is_cut_short_and_says_so():
    result = solve(generate(1_000, 25, seed=1))
    assert (len(rows_of(result)), len(rows_of(result)[0])) == (61, 23)
    assert all(text in result._repr_html_() for text in ("not shown: 940.", "not shown: 5."))


def test_no_qt_is_loaded():
    program = "import sys, opij1di_solver as o; o.solve(o.Instance(1))._repr_html_(); "
    program += "print('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "False\n"
