"""Moving a list's columns, or adding empty rows and unrelated notes, never changes its plan in silence."""

import csv
import io
import os
from dataclasses import replace

from hypothesis import given, note, settings
from hypothesis import strategies as st

from opij1di_solver import Clock, InputError
from opij1di_solver.formats.source import Source
from opij1di_solver.formats.time_options import TimeOptions
from opij1di_solver.model.machines import machine_list

OPTIONS = TimeOptions(Clock("16:00", 10, end="19:00", days=["2027-03-02", "2027-03-04"]))
PEOPLE = ["Ada Quill", "Bo Tarn", "Cy Umber", "Di Vask", "Ed Wren", "Flo Yarrow", "Gus Zeller"]
HOSTS = ["Dr Fenn", "Ms Elm", "Mr Oak", "Art"]

hosts = st.sampled_from(HOSTS)
lists_of_hosts = st.lists(hosts, min_size=1, unique=True).map(", ".join)
ticks = st.sampled_from(["x", "x", ""])
VISITS = [
    {"Which teachers?": lists_of_hosts},
    {"Chez": lists_of_hosts},
    {"Teacher": hosts},
    {"1st choice": hosts, "2nd choice": hosts},
    {"Prof1": hosts, "Prof2": hosts},
    dict.fromkeys(HOSTS, ticks),
]
TIMES = [
    {},
    {"Available from": st.sampled_from(["16:30", "5pm", ""]), "Until": st.sampled_from(["18:00", "18:30"])},
    {"Availability": st.sampled_from(["Tue 4-5pm", "Thu 17:00-19:00; Tue", "any"])},
    {"Tuesday": st.sampled_from(["4-5pm", "yes"]), "Thursday": st.sampled_from(["no", "after 5pm"])},
    {"Which evening?": st.sampled_from(["Tuesday", "Thursday", "either"])},
]
NOTES = {
    "Comments": st.sampled_from(["", "", "needs a ramp; comes late", "Thank you, see you then", "none"]),
    "Village": st.sampled_from(["Northby", "Eastwick", "Westry", "Southam", "Upton", "Downe"]),
    "Locker": st.integers(1, 400).map(str),
    "Shirt": st.sampled_from(["S", "M", "L", "XL"]),
    "Lunch": st.sampled_from(["yes", "no"]),
    "Ref": st.uuids().map(lambda each: "R" + each.hex[:6]),
}


@st.composite
def lists_and_their_twins(draw):
    """A list as columns by heading, the same with notes in another order, and where its empty rows are."""
    people = draw(st.lists(st.sampled_from(PEOPLE), min_size=2, unique=True))

    def filled(columns):
        return {heading: [draw(cells) for _ in people] for heading, cells in columns.items()}

    whose = draw(st.sampled_from(["Name", "Pupil", "Child's name", "Who", "Team"]))
    columns = {whose: people} | filled(draw(st.sampled_from(VISITS)) | draw(st.sampled_from(TIMES)))
    notes = filled({heading: NOTES[heading] for heading in draw(st.lists(st.sampled_from(list(NOTES))))})
    twin = dict(draw(st.permutations(list((columns | notes).items()))))
    return columns, twin, draw(st.lists(st.integers(0, len(people) + 1), max_size=3))


def text_of(columns, empty_rows=()):
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    for at in empty_rows:
        rows.insert(at, [""] * len(columns))
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def plan_and_questions(text, machines):
    """What binds the plan, or None for a refusal, and all that the import would have to be told."""
    lists = Source.of_text(text).job_list
    sheet = lists.best_sheet()
    layout = lists.layout(sheet, machines)
    try:
        reading = lists.read_sheet(sheet, layout, machines, OPTIONS)
    except InputError:
        return None, set()
    jobs = [replace(job, info={}, away=sorted(job.away)) for job in reading.instance.jobs]
    doubts = {doubt.question for doubt in (*layout.doubts, *reading.doubts) if not doubt.is_an_offer}
    return (set(reading.instance.machine_names), jobs), doubts


@settings(max_examples=int(os.environ.get("OPIJ1DI_SEEDS", 60)))
@given(lists_and_their_twins(), st.sampled_from([None, machine_list(HOSTS)]))
def test_a_rearranged_list_gives_the_same_plan_or_a_question(lists, machines):
    columns, twin, empty_rows = lists
    note(text_of(columns) + "\n" + text_of(twin, empty_rows))
    plan, asked = plan_and_questions(text_of(columns), machines)
    twins_plan, twins_asked = plan_and_questions(text_of(twin, empty_rows), machines)
    if plan and twins_plan and twins_plan != plan:
        assert twins_asked - asked or asked - twins_asked
    if plan and not asked:
        assert {job.name for job in plan[1]} <= set(PEOPLE)
