"""What handouts say, and how it is fitted on paper."""

import io
import random
import unicodedata
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from opij1di_gui.chart.ink import Ink
from opij1di_gui.chart.theme import LIGHT
from opij1di_gui.exporting import handouts
from opij1di_gui.exporting.content.names import shorter_names, without_shared_surname
from opij1di_gui.exporting.content.overview import change_list
from opij1di_gui.exporting.content.printed_plan import PrintedPlan
from opij1di_gui.exporting.content.rooms import new_room_lists, room_lists
from opij1di_gui.exporting.content.slips import new_slips, slips
from opij1di_gui.exporting.fonts import missing_glyphs
from opij1di_gui.exporting.handouts import OwnSlips, handout_pages
from opij1di_gui.exporting.layout.blocks import TableEntry, TextRuler
from opij1di_gui.exporting.layout.tables import ColumnWidths, PageTable
from opij1di_gui.exporting.outputs import HANDOUTS, Request
from opij1di_gui.exporting.page_kinds import JOBS, MACHINES, OVERVIEW, USUAL_PAGES
from opij1di_gui.exporting.paper import INCH, Sideways, area_of, page_layout, points
from opij1di_gui.planner.document import day_edits, edits
from opij1di_gui.planner.document.document import Document
from opij1di_solver import Clock, InputError, Instance, Job, Machine, Result, Schedule, load, save, solve
from opij1di_solver.model.records.handouts import Handouts, NoteChoice
from opij1di_solver.model.records.words import Word, Words

GIVEN = ("Alexandra", "Ben", "Chloé", "Dmitri", "Gwendolyn", "Konstantin", "Maximilian", "Priyanka")
SURNAMES = [
    first + second
    for first in ("Sample", "Demo", "Exampleton-Test")
    for second in ("ford", "ington", "opoulos", "owski", "y")
]
A4 = "a4"


def with_plan(instance, plan):
    schedule = Schedule.from_dict(plan).arranged(instance.jobs.names, instance.machine_names)
    planned = replace(instance, schedule=schedule)
    return Result(status="feasible", conflicts=(), instance=planned, schedule=schedule, optimal=False)


def evening():
    """120 families, each with 5 of 25 teachers, in 30 slots."""
    teachers = [Machine(f"Ms {SURNAMES[k % 15]} ({k})", info={"Room": f"B{k}"}) for k in range(25)]
    names = [f"{given} {surname}" for given in GIVEN for surname in SURNAMES]
    plan = {
        name: {teachers[(row + 3 * step) % 25].name: 1 + 6 * (row // 25) + step for step in range(5)}
        for row, name in enumerate(names)
    }
    jobs = [Job(name, visits=list(own), info={"Phone": "0123"}) for name, own in plan.items()]
    choices = Handouts(notes=NoteChoice(), message="Please sign in at the main entrance.")
    clock = Clock("16:00", 6, days=["2027-03-02"])
    return with_plan(Instance(teachers, jobs, clock=clock, title="An evening", handouts=choices), plan)


class Reader(QPainter):
    """Notes each text, the room that it has, the room that it takes, and its size."""

    def drawText(self, rect, flags, text):
        taken = QFontMetricsF(self.font()).boundingRect(rect, flags, text)
        self.texts.append((text, QRectF(rect), taken, self.font().pixelSize()))


def read(result, kinds, paper=A4):
    """The texts of each page, none of which may be clipped, off the page, or tiny."""
    upright = area_of(page_layout(paper))
    image = QImage(10, 10, QImage.Format.Format_RGB32)
    pages = []
    for page in handout_pages(result, kinds, upright).pages:
        reader = Reader(image)
        reader.texts = []
        page(Ink(reader, LIGHT, points(10)))
        reader.end()
        area = upright.transposed() if isinstance(page, Sideways) else upright
        for text, rect, taken, size in reader.texts:
            assert not text or rect.adjusted(-2, -2, 2, 2).contains(taken), text
            assert QRectF(-1, -1, area.width() + 2, area.height() + 2).contains(rect), text
            assert size >= 6.9 * INCH / 72
        pages.append([text for text, *_ in reader.texts])
    return pages


def cells(table):
    return [[entry.text for entry in row] for row in table.rows]


def pdf_text(pdf):
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    return "".join(unicodedata.normalize("NFKC", text).split())


@pytest.mark.parametrize(
    ("paper", "overview", "most_slips"), [("a4", 3, 15), ("letter", 3, 15), ("a3", 2, 7)]
)
def test_an_evening_takes_few_pages_and_has_every_visit(paper, overview, most_slips):
    result = evening()
    names = result.instance.jobs.names
    whose = {
        form: name for name, own in zip(names, shorter_names(names), strict=True) for form in (name, *own)
    }
    counts = []
    for kind, times in ((OVERVIEW, 5), (MACHINES, 5), (JOBS, 1)):
        pages = read(result, [kind], paper)
        counts.append(len(pages))
        layout = handouts._HandoutLayout(PrintedPlan(result), area_of(page_layout(paper)), None, None)
        assert layout.fewest_pages(kind) <= len(pages)
        written = [whose.get(text) for page in pages for text in page]
        assert {written.count(name) for name in names} == {times}
        assert all("Time" in page and any(text in whose for text in page) for page in pages)
    assert counts[0] <= overview
    assert counts[1] == 25
    assert counts[2] <= most_slips


def test_only_the_overview_is_landscape():
    result = evening()
    pages = PdfReader(io.BytesIO(HANDOUTS.write(Request(result.instance, result)))).pages
    is_landscape = [page.mediabox.width > page.mediabox.height for page in pages]
    assert is_landscape == [True] * 3 + [False] * (len(pages) - 3)


def test_a_long_list_repeats_its_name_and_headings_and_leaves_no_stray_row():
    result = solve(Instance(["Desk", "Unused"], [Job(f"P{row}", visits=["Desk"]) for row in range(230)]))
    pages = read(result, [MACHINES])
    assert [page[0] for page in pages] == ["Desk"] + ["Desk (continued)"] * (len(pages) - 1)
    assert all(page[1:3] == ["Slot", "Job"] for page in pages)
    counts = [sum(text in result.instance.jobs.names for text in page) for page in pages]
    assert sum(counts) == 230
    assert min(counts) > 30


@pytest.mark.parametrize("shortage", [0, 0.1, 0.3])
def test_a_squeezed_table_wraps_its_names_and_never_a_time(shortage):
    rows = [
        [TableEntry(f"09:{row:02}–10:00", changed=row == 0), TableEntry("Al Bo Cy Di Ed")]
        for row in range(12)
    ]
    ruler = TextRuler()
    widths = ColumnWidths.of(PageTable("", "", ["Time", "Job"], rows), 14, ruler)
    shared = widths.shared_out((1 - shortage) * sum(widths.wanted))
    assert {ruler.row(row, shared, 14).texts[0].height for row in rows} == {ruler.line_height(14)}


@pytest.mark.parametrize("seed", [0, 1, 2, 9])
def test_messy_texts_stay_on_their_pages(seed):
    draw = random.Random(seed)

    def mess():
        words = ["W" * draw.randint(1, 70), "Константинопольская", "a", "b\nc", "12", "x, y"]
        return " ".join(draw.choices(words, k=draw.choice([1, 2, 3, 40])))

    def notes():
        return {f"Note {k}": mess() for k in range(draw.choice([0, 1, 3, 9]))}

    machines = [Machine(f"{mess()} {k}", info=notes(), length=1 + k % 2 * (seed % 2)) for k in range(6)]
    jobs = [Job(f"{mess()} {row}", info=notes(), group=draw.choice([None, "G"])) for row in range(4)]
    choices = Handouts(message=mess()[:600])
    subject = Instance(machines, jobs, title=mess(), clock=Clock("08:00", 5), handouts=choices)
    assert len(read(solve(subject, time_limit=0.1), USUAL_PAGES)) >= 8


def test_no_short_name_stands_for_two():
    names = [
        "Anna Sampleton",
        "Alex Sampleton",
        "Sampleton, Boris",
        "Cy Demo (2)",
        "Pupil 12",
        "A. Sampleton",
        "007",
    ]
    anna, alex, bo, cy, pupil, _, digits = shorter_names(names)
    assert (anna[0], alex[0]) == ("Ann. Samplet…", "Ale. Samplet…")
    assert (bo[0], cy, pupil, digits) == ("Sampleton, B.", ["Cy D. (2)"], [], [])
    assert (
        without_shared_surname(["Ann Lee", "Bo Lee"])
        == without_shared_surname(["Lee, Ann", "Lee, Bo"])
        == ["Ann", "Bo"]
    )
    assert without_shared_surname(["Pupil 4a", "Pupil 4b"]) == ["Pupil 4a", "Pupil 4b"]


def family(**fields):
    machines = [Machine("Art", info={"Room": "16"}), Machine("Maths", info={"Room": "11"}), "Music"]
    jobs = [
        Job("Ann Lee", visits=["Art"], group="The Lees", info={"Class": "7a", "Phone": "0123"}),
        Job("Bo Lee", visits=["Maths"], group="The Lees", info={"Class": "9c", "Phone": "0123"}),
        Job("Cy Roe", visits=["Art", "Maths"], info={"Class": "8b", "Phone": "0456"}),
        Job("Di Poe", visits=["Music"]),
    ]
    plan = {
        "Ann Lee": {"Art": 1},
        "Bo Lee": {"Maths": 2},
        "Cy Roe": {"Art": 3, "Maths": 4},
        "Di Poe": {"Music": 1},
    }
    clock = Clock("17:00", 10, days=["2027-03-02"])
    return with_plan(Instance(machines, jobs, clock=clock, **fields), plan)


def test_a_slip_gives_the_date_the_arrival_the_visits_and_the_message():
    choices = Handouts(notes=NoteChoice(slips=("Class",)), message="Park behind the hall.", minutes_early=5)
    words = Words(job=Word("pupil", "pupils"), machine=Word("teacher", "teachers"))
    plan = PrintedPlan(family(handouts=choices, words=words))
    lees, *_ = slips(plan)
    assert (lees.title, lees.banner) == ("The Lees", "Tue, 2 Mar 2027 · Arrive by 16:55")
    assert lees.subtitle == "Ann – Class: 7a\nBo – Class: 9c"
    assert lees.headings == ["Time", "Teacher", "Room", "For whom"]
    assert cells(lees) == [["17:00–17:10", "Art", "16", "Ann"], ["17:10–17:20", "Maths", "11", "Bo"]]
    assert lees.footer == "Park behind the hall."
    assert next(room_lists(plan))[0].headings == ["Time", "Pupil"]
    assert "Pupils: 4 · Teachers: 3" in read(plan.result, [OVERVIEW])[0]


def test_each_note_goes_only_where_it_was_chosen():
    choices = Handouts(notes=NoteChoice(lists=("Class",)), hidden=NoteChoice(slips=("Room",)))
    result = family(handouts=choices)
    lists, own = (str(read(result, kinds)) for kinds in ([OVERVIEW, MACHINES], [JOBS]))
    assert [word in lists for word in ("7a", "0123", "Room")] == [True, False, True]
    assert [word in own for word in ("7a", "0123", "Room")] == [False, False, False]


def test_an_own_slip_holds_nobody_elses_data():
    result = family()
    pdf = OwnSlips(result, None, A4).pdf(2)
    assert PdfReader(io.BytesIO(pdf)).metadata.title == "Cy Roe"
    text = pdf_text(pdf)
    assert "17:20–17:30Art16" in text
    assert not any(word in text for word in ("Lee", "Poe", "0123", "Music"))


def test_after_a_change_each_side_is_told_what_differs():
    issued = day_edits.issue(Document.of(family(handouts=Handouts(notes=NoteChoice())).instance), True)
    without_bo = edits.remove(issued, np.array([1])).instance
    plan = {"Ann Lee": {"Art": 1}, "Cy Roe": {"Art": 5, "Maths": 4}, "Di Poe": {"Music": 1}}
    after = PrintedPlan(with_plan(without_bo, plan))

    lees, roe = new_slips(after)
    assert cells(lees) == [
        ["17:00–17:10", "Art", "16", "Ann"],
        ["Cancelled\nwas 17:10", "Maths", "", "Bo"],
    ]
    assert cells(roe) == [["17:30–17:40", "Maths", "11"], ["17:40–17:50\nwas 17:20", "Art", "16"]]
    assert [row[0].changed for row in roe.rows] == [False, True]

    (art,), (maths,) = new_room_lists(after)
    assert [entry.text for entry in art.rows[-1] if entry.changed] == ["17:40–17:50", "Cy Roe (was 17:20)"]
    assert maths.footer == "No longer coming here: Bo Lee (17:10)"

    (listed,) = change_list(after)
    assert [[name, where, now] for name, where, _, now in cells(listed)] == [
        ["Bo Lee", "Maths", "Removed"],
        ["Cy Roe", "Art", "17:40"],
    ]


def test_letters_that_no_font_has_are_named():
    nowhere = "\U000e0fff\u0378"  # Unicode has given these no meaning.
    subject = Instance(1, [Job("Zoë\u200b\x02"), Job(f"Kim {nowhere}", info={"Born": nowhere + "!"})])
    assert f"letters of Kim {nowhere}, so" in missing_glyphs(subject)
    assert f"{nowhere}!" in missing_glyphs(subject, Handouts())
    assert f"{nowhere}!" not in missing_glyphs(subject, Handouts(notes=NoteChoice()))
    assert missing_glyphs(Instance(1, [subject.jobs[0]])) == ""
    assert nowhere in missing_glyphs(Instance(1, info={"Place": nowhere}))
    assert nowhere in missing_glyphs(Instance(1, words=Words(job=Word(one=nowhere, many=nowhere))))


@pytest.mark.parametrize("kind", USUAL_PAGES, ids=lambda kind: kind.name)
def test_too_many_pages_are_refused_before_any_is_laid_out(monkeypatch, kind):
    result = solve(Instance(20, [Job(f"J{row}") for row in range(500)]))
    monkeypatch.setattr("opij1di_gui.exporting.paper.MOST_PAGES", 5)
    monkeypatch.setattr(handouts._HandoutLayout, "pages", lambda *_: pytest.fail("It was laid out."))
    with pytest.raises(InputError, match="limit of 5 pages"):
        handout_pages(result, [kind], area_of(page_layout(A4)))


@pytest.mark.parametrize("title", [None, "Check-ups"])
@pytest.mark.parametrize("machines", [1, 4])
def test_pages_are_counted_closely_beforehand_and_never_too_high(machines, title):
    result = solve(Instance(machines, [Job(f"J{row}") for row in range(400)], title=title))
    layout = handouts._HandoutLayout(PrintedPlan(result), area_of(page_layout(A4)), None, None)
    counted = [layout.fewest_pages(kind) for kind in USUAL_PAGES]
    laid_out = [len(list(layout.pages(kind))) for kind in USUAL_PAGES]
    assert all(fewest <= real for fewest, real in zip(counted, laid_out, strict=True))
    assert sum(counted) >= sum(laid_out) - 3


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_the_choices_are_saved_with_the_plan(tmp_path, suffix):
    choices = Handouts(
        pages=("jobs",), paper="a3", notes=NoteChoice(), hidden=NoteChoice(slips=("Room",)), message="=a\nb"
    )
    save(tmp_path / f"plan{suffix}", Instance(1, handouts=choices))
    assert load(tmp_path / f"plan{suffix}").handouts == choices


@pytest.mark.parametrize(
    ("given", "fault"),
    [
        ({"paper": "a5"}, "paper cannot be"),
        ({"pages": []}, "pages must not be empty"),
        ({"pages": "jobs"}, "pages must be a list"),
        ({"notes": {"slip": []}}, 'notes.*did you mean "slips"'),
        ({"hidden": {"lists": [1]}}, "hidden.*lists must be text"),
        ({"minutes_early": -1}, "from 0 to 180"),
        ({"message": "x" * 601}, "from 0 to 600"),
    ],
)
def test_bad_choices_are_named(given, fault):
    with pytest.raises(InputError, match=f"handouts.*{fault}"):
        Instance(1, handouts=given)
