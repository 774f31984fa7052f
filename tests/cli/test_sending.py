"""Itineraries, calendars and letters from the command line."""

import csv
import re
import sys
from dataclasses import replace
from email.header import decode_header, make_header
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from opij1di_gui.cli import main
from opij1di_gui.exporting.sending import File
from opij1di_gui.exporting.sending.file_names import file_stems
from opij1di_gui.exporting.sending.folders import write_folder
from opij1di_solver import Clock, Instance, Job, Machine, Schedule, save
from opij1di_solver.analysis.issuing import issue_with_rows, newly_issued
from support.sent import draft, events, pdf_text

CLOCK = Clock("16:00", 10, end="18:00", days=["2027-03-02"])
EVENING = Instance(
    ["Art", Machine("Maths", info={"Room": "B1"})],
    [
        Job("Annika", group="Lee", visits=["Art"], email=["one@example.org"], info={"Parent": "Morgan"}),
        Job("Boris", group="Lee", visits=["Maths"], email=["ONE@example.org", "two@example.org"]),
        Job("Cyrus", visits=["Art"], email=["cy@example.org"], info={"Parent": "Noor", "Email": "x"}),
        Job("Dilys", visits=["Maths"]),
    ],
    clock=CLOCK,
    title="Evening",
    schedule=Schedule.from_dict(
        {"Annika": {"Art": 1}, "Boris": {"Maths": 2}, "Cyrus": {"Art": 2}, "Dilys": {"Maths": 1}}
    ),
)
ISSUED = newly_issued(EVENING)


@pytest.fixture
def run(qapp, tmp_path, monkeypatch, capsys):
    """Returns what was said on standard error."""
    monkeypatch.chdir(tmp_path)

    def ran(instance, options, status=0):
        save("plan.json", instance)
        assert main(["solve", "plan.json", *options.split()]) == status
        return capsys.readouterr().err

    return ran


def files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def csv_rows(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_itineraries_have_a_row_for_each_party_and_are_the_same_in_both_kinds(run):
    run(ISSUED, "--itineraries out.csv")
    run(ISSUED, "--itineraries out.xlsx")
    lee, cyrus, _ = rows = csv_rows("out.csv")
    assert lee["email"] == "one@example.org, two@example.org"
    assert (lee["name"], lee["first_time"], lee["last_time"]) == ("Lee", "16:00", "16:20")
    assert lee["itinerary"].splitlines() == [
        "Tue, 2 Mar 2027",
        "16:00–16:10  Art, for Annika",
        "16:10–16:20  Maths, for Boris (Room: B1)",
    ]
    second = [lee[f"{each}_2"] for each in ("time", "end", "machine", "location", "for")]
    assert second == ["16:10", "16:20", "Maths", "Room: B1", "Boris"]
    assert (cyrus["email"], cyrus["note_Email"], cyrus["time_2"]) == ("cy@example.org", "x", "")
    headings, *cells = openpyxl.load_workbook("out.xlsx").active.values
    assert [dict(zip(headings, (each or "" for each in row), strict=True)) for row in cells] == rows


def test_a_letter_has_its_own_slip_and_calendar_and_nobody_elses_data(run):
    assert "no address, so no draft, for Dilys" in run(ISSUED, "--letters out")
    written = files("out")
    assert len(written) == 8
    assert {"Dilys.pdf", "Dilys.ics"} < written.keys()
    letter = draft(written["Lee.eml"])
    assert (letter.headers["to"], letter.headers["x-unsent"]) == ("one@example.org, two@example.org", "1")
    assert letter.headers["subject"] == "Evening: times for Lee"
    assert letter.attachments == {name: written[name] for name in ("Lee.pdf", "Lee.ics")}
    for text in (letter.body, pdf_text(written["Lee.pdf"]), str(events(written["Lee.ics"]))):
        assert "Boris" in text
        assert not any(other in text for other in ("Cyrus", "Dilys", "Noor", "cy@"))


def test_only_those_with_news_get_a_letter(run):
    assert "everyone has their times" in run(ISSUED, "--letters out --only-changed")
    assert files("out") == {}
    run(EVENING, "--letters never-issued --only-changed")
    assert len(files("never-issued")) == 8

    rows = np.array([0, 1, 3])
    jobs = ISSUED.jobs.take(rows).with_rules({1: {"away": ["16:10-16:20"]}})
    changed = replace(ISSUED, jobs=jobs, issue=issue_with_rows(ISSUED, rows), schedule=None)
    run(changed, "--letters out --only-changed --itineraries out.csv")
    written = files("out")
    assert sorted(written) == ["Cyrus.eml", "Cyrus.ics", "Lee.eml", "Lee.ics", "Lee.pdf"]
    assert "Boris: Maths Tue 2 Mar 16:10 → 16:20" in draft(written["Lee.eml"]).body
    assert "cancelled" in draft(written["Cyrus.eml"]).body
    assert [event.status for event in events(written["Cyrus.ics"]).values()] == ["CANCELLED"]
    assert {row["name"]: row["status"] for row in csv_rows("out.csv")} == {
        "Lee": "changed",
        "Dilys": "unchanged",
    }
    assert "older files: Dilys.ics and Dilys.pdf" not in run(changed, "--letters never-issued")
    assert "Dilys.ics and Dilys.pdf" in run(changed, "--letters never-issued --only-changed")


def test_a_letters_calendar_is_one_event_and_a_later_letter_says_what_to_delete(run):
    run(ISSUED, "--letters first")
    run(
        replace(ISSUED, jobs=ISSUED.jobs.with_rules({0: {"arrival": "16:30"}}), schedule=None),
        "--letters second",
    )
    (uid, first), (same, second) = (events(files(each)["Lee.ics"]).popitem() for each in ("first", "second"))
    assert len(events(files("second")["Lee.ics"])) == 1
    assert (uid, f"{first.start:%H:%M}–{first.end:%H:%M}") == (same, "16:00–16:20")
    assert second.sequence > first.sequence
    assert "16:30–16:40  Art, for Annika" in second.description
    assert "delete the earlier entry: Tue 2 Mar 16:00." in draft(files("second")["Lee.eml"]).body


def test_two_changed_exports_within_a_second_do_not_share_a_sequence(run):
    for room in "XY":
        run(
            replace(ISSUED, machines=[Machine("Art", info={"Room": room}), ISSUED.machines[1]]),
            f"-o {room}.ics",
        )
    first, second = (
        max(each.sequence for each in events(Path(f"{room}.ics").read_bytes()).values()) for room in "XY"
    )
    assert 0 < first < second


def test_a_namesakes_number_is_only_in_the_names_of_the_folders_files(run):
    names = ["Анна Ли", "Анна Ли (2)", "Sample (3)"]
    jobs = [Job(name, email=[f"p{row}@example.org"]) for row, name in enumerate(names)]
    run(Instance(1, jobs, clock=CLOCK), "--letters out --itineraries out.csv")
    content = files("out")["Анна Ли (2).eml"]
    letter = draft(content)
    slip, calendar = (letter.attachments[f"Анна Ли.{ending}"] for ending in ("pdf", "ics"))
    assert "(2)" not in f"{letter.headers['subject']} {letter.body} {pdf_text(slip)} {events(calendar)}"
    assert [row["name"] for row in csv_rows("out.csv")] == ["Анна Ли", "Анна Ли", "Sample (3)"]
    for_outlook = re.findall(r'\sname="(.*?)"', content.decode(), re.DOTALL)
    assert [str(make_header(decode_header(each))) for each in for_outlook] == list(letter.attachments)


def test_a_long_cell_far_down_makes_those_that_word_samples_long_too(run):
    jobs = [Job(f"P{row}", info={"Note": "x" * (300 if row == 9 else 1)}) for row in range(10)]
    run(Instance(1, jobs, clock=CLOCK), "--itineraries out.xlsx")
    columns = {
        column[0]: column[1:]
        for column in zip(*openpyxl.load_workbook("out.xlsx").active.values, strict=True)
    }
    assert columns["Note"] == (*["x".ljust(256)] * 8, "x", "x" * 300)
    assert columns["name"][0] == "P0"


def test_one_with_no_place_is_not_invited(run):
    clock = Clock("16:00", 10, end="16:10", days=["2027-03-02", "2027-03-03"])
    jobs = [Job(name, email=[f"{name}@example.org"], weight=3 - row) for row, name in enumerate("ABC")]
    run(Instance(1, jobs, clock=clock), "--letters out --itineraries out.csv", status=1)
    row = csv_rows("out.csv")[2]
    assert (row["no_place"], row["date"], row["first_time"], row["time_1"]) == ("yes", "", "", "")
    assert draft(files("out")["C.eml"]).headers["subject"] == "No place for C"
    assert "C.ics" not in files("out")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_text_comes_from_a_file(run, encoding):
    text = "Subject: Für {name}\r\n\r\nDear {parent},\r\n{{come}} at {first_time}."
    Path("text.txt").write_bytes(text.encode(encoding))
    run(ISSUED, "--letters out --letter-text text.txt")
    letter = draft(files("out")["Cyrus.eml"])
    assert (letter.headers["subject"], letter.body) == ("Für Cyrus", "Dear Noor,\n{come} at 16:10.\n")


@pytest.mark.parametrize(
    ("instance", "options", "message"),
    [
        (replace(EVENING, clock=replace(CLOCK, days=())), "-o out.csv -o out.ics", "give --days"),
        (replace(EVENING, clock=None), "--letters out", "--first-day"),
        (EVENING, "--letters out --letter-text text.txt", 'text.txt: {nmae}: .*did you mean "name"'),
        (EVENING, "--letters out --letter-text none.txt", "none.txt: the file cannot be read"),
        (EVENING, "--letters text.txt", "no such folder"),
        (EVENING, "--only-changed", "need --letters"),
        (EVENING, "--itineraries out.pdf", "must end in"),
        (EVENING, "--itineraries out.csv -o out.csv", "-o writes this file too"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(run, instance, options, message):
    Path("text.txt").write_text("Dear {nmae}", encoding="utf-8")
    complaint = run(instance, options, status=2)
    assert all(part in complaint for part in message.split(".*"))
    assert sorted(files(".")) == ["plan.json", "text.txt"]


def test_any_name_stays_text(run):
    names = [
        "../../up",
        "a\r\nBcc: x@example.org",
        "Lee, Ann; 2\\North\\n",
        "=?utf-8?q?=0ABcc=3A_x?=",
        "=1+1",
        "{itinerary}\x02x",
        "x\nEND:VEVENT",
        ("Щука " * 60).strip(),
    ]
    jobs = [Job(name, email=[f"p{row}@example.org"]) for row, name in enumerate(names)]
    run(
        Instance(["../M"], jobs, clock=CLOCK),
        "-o all.ics --letters out --calendars out --itineraries out.xlsx",
    )
    run(Instance(["../M"], jobs, clock=CLOCK), "--itineraries out.csv")
    shown = [" ".join(name.replace("\x02", " ").split()) for name in names]
    assert [each.summary for each in events(Path("all.ics").read_bytes()).values()] == [
        f"{name}: ../M" for name in shown
    ]
    letters = {
        each.headers["to"]: each for each in (draft(p.read_bytes()) for p in Path("out").glob("*.eml"))
    }
    for row, name in enumerate(shown):
        letter = letters[f"p{row}@example.org"]
        assert letter.headers.keys() == {"to", "subject", "x-unsent", "mime-version", "content-type"}
        assert letter.headers["subject"] == f"Times for {name}"
        assert name in letter.body
        assert all(Path("out", own).read_bytes() == content for own, content in letter.attachments.items())
    assert list(files("out/machines")) == ["M.ics"]
    cells = openpyxl.load_workbook("out.xlsx").active["A"][1:]
    assert [(cell.value.rstrip(), cell.data_type) for cell in cells] == [(name, "s") for name in shown]
    assert csv_rows("out.csv")[4]["name"] == "'=1+1"


def test_addresses_with_accents_go_where_they_say(run):
    job = Job("A", email=["a@müller.example", "b@straße.example", "é@example.org"])
    run(Instance(1, [job], clock=CLOCK), "--letters out")
    to = "a@xn--mller-kva.example, b@straße.example, é@example.org"
    assert draft(files("out")["A.eml"]).headers["to"] == to


def test_file_names_suit_every_system():
    stems = {
        "CON": "CON_",
        "nul.txt": "nul_.txt",
        "com1 ": "com1_",
        "Conrad": "Conrad",
        "..": "_",
        "/": "_ (2)",
        "Ann": "Ann",
        "ANN.": "ANN (2)",
        "ann (2)": "ann (2) (2)",
        "é": "é",
        "e\u0301": "é (2)",
        "C:\\x\u202efdp.exe": "C x fdp.exe",
        "x" * 300: "x" * 60,
        "x" * 301: "x" * 60 + " (2)",
        "😀" * 60: "😀" * 30,
    }
    assert file_stems(stems) == list(stems.values())


def test_a_folder_is_written_whole_or_not_at_all(tmp_path):
    def failing():
        yield File("A.ics", b"new")
        raise KeyboardInterrupt

    (tmp_path / "A.ics").write_bytes(b"old")
    for folder in (tmp_path, tmp_path / "new"):
        with pytest.raises(KeyboardInterrupt):
            write_folder(folder, failing())
    assert files(tmp_path) == {"A.ics": b"old"}


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks open files")
def test_a_slip_that_is_held_open_leaves_the_whole_folder_as_it_was(tmp_path):
    write_folder(tmp_path, [File("A.pdf", b"old"), File("B.pdf", b"old")])
    with (tmp_path / "B.pdf").open("rb"), pytest.raises(PermissionError):
        write_folder(tmp_path, [File("A.pdf", b"new"), File("B.pdf", b"new")])
    assert files(tmp_path) == {"A.pdf": b"old", "B.pdf": b"old"}


def test_files_are_written_with_the_rights_that_their_folder_gives(tmp_path):
    def watching():
        (aside,) = (tmp_path / "letters").iterdir()
        assert aside.stat().st_mode == aside.parent.stat().st_mode
        yield File("A.ics", b"new")

    assert write_folder(tmp_path / "letters", watching()) == ["A.ics"]
