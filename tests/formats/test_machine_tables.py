"""A list's machines from a table of their own."""

import re

import pytest

from opij1di_solver import Clock, InputError, Machine, Resource

pytestmark = pytest.mark.filterwarnings("ignore::opij1di_solver.InputWarning")

MORNING = Clock("09:00", 10, end="11:00")


@pytest.fixture
def with_table(read, tmp_path):
    def with_table(text, **options):
        (path := tmp_path / "table.csv").write_text(text.replace(" / ", "\n"))
        return read("Patient\nA", **{"machines": None, "clock": MORNING, "machine_table": path} | options)

    return with_table


def test_a_row_for_each_machine(with_table):
    plan = with_table(
        "Stations in March / No,Station,Minutes,Rooms,Order,After,Hours,Needs,Building / "
        '1,Desk,10,2,first,,,,Main / 2,ECG,20 min,"East, West",,Desk + 10,9:30-11:00,Nurse,'
    )
    assert plan.machines == (
        Machine("Desk", length="10 min", copies=2, position="first", area="Main", info={"Building": "Main"}),
        Machine(
            "ECG",
            length="20 min",
            rooms=["East", "West"],
            after={"Desk": "10 min"},
            closed=["09:00-09:30"],
            needs=["Nurse"],
        ),
    )
    assert plan.resources == (Resource("Nurse"),)


@pytest.mark.parametrize(
    "text",
    [
        ",Ash,Elm / 9:00,x, / 9:30,x,x / 10:00,,x / 10:30,,x",
        "Time,Free,Ash,Elm / 9-9:30,2,yes,no / 9:30-10:00,2,yes,yes / 10:00-11:00,1,no,yes",
        "From,To,Ash,Elm / 9:00,9:30,,busy / 9:30,10:00,, / 10:00,11:00,busy,",
    ],
)
def test_the_hosts_free_times(with_table, text):
    closed = {machine.name: machine.closed for machine in with_table(text).machines}
    assert closed == {"Ash": ("10:00-11:00",), "Elm": ("09:00-09:30",)}


def test_stations_and_free_times_from_the_lists_own_workbook(read, xlsx, tmp_path):
    content = xlsx(
        Hosts=[["Teacher", "Length"], ["Ash", 20], ["Elm", 10]],
        Free=[["Day", "Time", "ash"], ["Tue", "9-10am", "x"], ["", "10-11am", ""], ["Thu", "9-11am", "x"]],
        Pupils=[["Name", "Teachers"], ["A", "Ash"], ["B", "Elm, Ash"]],
    )
    options = {"machines": None, "clock": MORNING, "days": ["2027-03-02", "2027-03-04"]}
    plan = read(content, "list.xlsx", machine_table=tmp_path / "list.xlsx", **options)
    assert plan.jobs.names == ("A", "B")
    assert plan.machines[0] == Machine("Ash", length="20 min", closed=["2027-03-02 10:00-11:00"])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (
            "Station,Length / Desk,5 / ECG,long",
            {},
            'table.csv: row 3, column "Length": “long” is not a length',
        ),
        ("Station,Length / Desk,5 / ,5", {}, "table.csv: row 3: "),
        ("Desk,5 / ECG,10", {}, "needs a header"),
        (",Ash / 9:00,x / 9:30,x / 10:00,perhaps", {}, 'row 4, column B ("Ash"): "perhaps" does not say'),
        (",Ash / Tue 9:00,x", {}, 'row 2, column A ("Column A"): "Tue" is a date'),
        ("Desk", {"machines": 2}, "give only one of the two"),
    ],
)
def test_a_bad_table_is_refused_by_its_place(with_table, text, options, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        with_table(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Raum;Dauer (min) / Desk;10 / ECG;20",
        "Minutes,Test / 10,Desk / 20,ECG",
        "Desk,0:10 / ECG,0:20",
        "Station,Takes / Desk,10 min / ECG,20 min",
    ],
)
def test_names_and_lengths_are_known_by_their_values(with_table, text):
    assert with_table(text).machines == (Machine("Desk", length="10 min"), Machine("ECG", length="20 min"))
