"""The roles `wishes` and `needs` of a list's columns."""

import pytest

from opij1di_solver import InputError, Resource

pytestmark = pytest.mark.filterwarnings("ignore::opij1di_solver.InputWarning")

WISHES = {
    "columns rank from left to right": (
        ["Pupil,1st choice,2nd choice", 'A,"Art, PE",Maths', "B,,Art", "C,PE,PE", "D,Maths,"],
        {"1st choice": "wishes", "2nd choice": "wishes"},
        {
            "A": (None, {"Art": 1, "PE": 1, "Maths": 2}),
            "B": (None, {"Art": 2}),
            "C": (None, {"PE": 1}),
            "D": (None, {"Maths": 1}),
        },
    ),
    "a number under a machine's name": (
        ["Pupil,Art,PE,Maths", "A,2,1,", "B,x,0,", "C,Second choice,3rd,"],
        {"Art": "wishes", "PE": "wishes", "Maths": "wishes"},
        {"A": (None, {"PE": 1, "Art": 2}), "B": (None, {"Art": 1}), "C": (None, {"Art": 2, "PE": 3})},
    ),
    "numbered machines": (
        ["Pupil,Choice 1,Choice 2", "A,7,3"],
        {"Choice 1": "wishes", "Choice 2": "wishes"},
        {"A": (None, {"7": 1, "3": 2})},
    ),
    "beside visits, of which a blank is then none": (
        ["Pupil,Teachers,If possible", "A,Art,Art;PE", "B,,PE", "C,Maths,all", "D,all,PE", "E,,"],
        {"If possible": "wishes"},
        {
            "A": (("Art",), {"PE": 1}),
            "B": (None, {"PE": 1}),
            "C": (("Maths",), {"Art": 1, "PE": 1}),
            "D": (None, {}),
        },
    ),
    "a row for each": (
        ["Pupil,Teacher", "A,Art", ",PE", "B,Art"],
        {"Teacher": "wishes"},
        {"A": (None, {"Art": 1, "PE": 1}), "B": (None, {"Art": 1})},
    ),
}


@pytest.mark.parametrize(("lines", "columns", "expected"), WISHES.values(), ids=WISHES)
def test_wishes(read, lines, columns, expected):
    plan = read("\n".join(lines), machines=None, columns=columns)
    assert {job.name: (job.visits, dict(job.wishes)) for job in plan.jobs} == expected


@pytest.mark.parametrize("rank", ["21", "1.5", "-2", "soon"])
def test_a_rank_that_is_none_is_refused_by_its_cell(read, rank):
    with pytest.raises(InputError, match="row 3, column B"):
        read(f"Pupil,Art\nA,1\nB,{rank}\nC,2", machines=None, columns={"Art": "wishes"})


def test_a_value_names_a_resource_and_a_yes_the_heading(read):
    lines = [
        "Pupil,Teacher,Interpreter,Site",
        "A,Art,Yes - Polish,1",
        'B,Art,"No, thanks",2',
        "B,PE,x,",
        "C,Art,,Annexe; 2",
        "D,Art,no,annexe",
    ]
    plan = read("\n".join(lines), machines=None, columns={"Interpreter": "needs", "Site": "needs"})
    assert {job.name: set(job.needs) for job in plan.jobs} == {
        "A": {"Interpreter", "1"},
        "B": {"Interpreter", "2"},
        "C": {"Annexe", "2"},
        "D": {"Annexe"},
    }
    assert set(plan.resources) == set(map(Resource, ["Interpreter", "1", "2", "Annexe"]))
    assert plan.jobs[0].info == {"Interpreter": "Yes - Polish"}
