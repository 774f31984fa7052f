import pytest

from opij1di_gui.cli import main
from opij1di_solver import Clock, Instance, Job, Machine, Room, save


@pytest.fixture
def printed(capsys):
    def printed(path):
        assert main(["solve", str(path)]) == 0
        return capsys.readouterr().out.splitlines()

    return printed


def test_a_shop_is_printed_as_visits_with_its_proof(tmp_path, printed):
    (path := tmp_path / "shop").write_text("2 2\n900 1000\n1000 900\n")
    lines = printed(path)
    assert [line.split()[0] for line in lines[2:4]] == ["M1", "M2"]
    assert [line.count("–") for line in lines[2:4]] == [2, 2]
    assert lines[4:6] == ["", "All are done by the end of slot 1900. That is proven best."]


def test_with_a_clock_the_figures_are_minutes(tmp_path, printed):
    doctor = Machine("Doctor", length="20 min", rooms=[Room("North", closed=["08:00-08:10"]), Room("South")])
    job = Job("Ann", pins={"Desk": "08:00", "Doctor": {"time": "08:30", "copy": 1}})
    clock = Clock("08:00", 5, breaks=["08:20-08:30"])
    save(path := tmp_path / "day.json", Instance(["Desk", doctor], [job], clock=clock))
    assert printed(path)[2:] == [
        "Desk            08:00–08:05 Ann",
        "Doctor (North)  08:00–08:10 (closed)    08:30–08:50 Ann",
        "Doctor (South)  .",
        "",
        "All are done by 08:50.",
        "They wait 15 min in all, and the longest stay is 50 min.",
    ]
