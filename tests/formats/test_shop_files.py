"""Published open shops: each layout and its variations, what stays a job list, and faults by line."""

import random
import warnings

import pytest

from opij1di_solver import InputError, InputWarning, Settings

TIMES = [[4, 1, 6], [7, 0, 2]]
ROWS = "4 1 6\n7 0 2\n"
HEADING = "number of jobs, number of machines, time seed, machine seed, upper bound, lower bound :\n"
BLOCK = HEADING + "  2  3  11  22  13  13\nprocessing times :\n 6 4 1\n 0 2 7\nmachines :\n 3 1 2\n 2 3 1\n"
OTHER_BLOCK = "Nb of jobs, Nb of Machines\n1 2\nTimes\n8 9\nMachines\n2 1\n"
MATRIX = "{\n { 4 1 6 }\n { 7 0 2 }\n}"


def lsa(problem="O /  / Cmax", more="", times=MATRIX):
    head = f"<PROBLEMTYPE>\nLisa_ProblemType= {{ {problem} }}\n</PROBLEMTYPE>\n"
    return f"{head}<VALUES>\nm= 3\nn= 2\nPT= {times}\n{more}</VALUES>\n"


def xml(beta="", objective="Cmax", more="", doctype='PUBLIC "" "LiSA.dtd"'):
    return (
        f'<?xml version="1.0" encoding="ISO-8859-1"?>\n<!DOCTYPE instance {doctype}>\n<instance>\n'
        f'<problem><alpha env="O"/><beta {beta}/><gamma objective="{objective}"/></problem>\n'
        f'<values m="3" n="2">\n<processing_times model="lisa_native">\n{MATRIX}\n</processing_times>\n'
        f"{more}</values>\n</instance>\n"
    )


LAYOUTS = {
    "matrix": "2 3\n" + ROWS,
    "sizes on two lines": "2\n3\n" + ROWS.replace(" ", "\t"),
    "comments": "# made up\n\n2 3 # sizes\n4 1 6\n# more\n7 0 2",
    "starred bounds": "11 *13\n2 3\n" + ROWS,
    "one bound": "*13\n2\n3\n" + ROWS,
    "plain bounds": "11 13\n2 3\n" + ROWS,
    "windows": ("\ufeff2\t3\t\n" + ROWS + "\x1a").replace("\n", "\r\n"),
    "decimals": "2 3\n4.0 1.0 6.0\n7.00 0 2\n",
    "taillard": BLOCK,
    "taillard with a makespan": BLOCK + "Makespan :\n13\n",
    "taillard with a makespan in line": BLOCK + "makespan 13\n",
    "taillard with a bare makespan": BLOCK + "13\n",
    "taillard from 0": "2 3\nTimes\n6 4 1\n0 2 7\nMachines\n2 0 1\n1 2 0\n",
    "lsa": lsa(),
    "lsa on one line": lsa("O3 / n=2 / Cmax", times="{{4 1 6}{7 0 2}}").replace("\n", " "),
    "old lsa": lsa().replace("</", "<\\") + "<SCHEDULE>\nm= 3\nn= 2\nLR= { { 1 2 3 } }\n<\\SCHEDULE>\n",
    "lsa with operations": lsa(more="SIJ= { { 1 1 1 } { 1 0 1 } }\n", times="{ { 4 1 6 } { 7 5 2 } }"),
    "xml": xml(),
    "xml with defaults": "\n" + xml('preemption="no" processing_times="arbitrary"'),
}


@pytest.fixture
def shop(read):
    return lambda text, **options: read(text, "plan.txt", **options)


def times(instance):
    return instance.compiled.work.tolist()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_shop(shop, layout):
    instance = shop(LAYOUTS[layout])
    assert (times(instance), instance.jobs.names) == (TIMES, ("J1", "J2"))
    assert instance.settings == Settings(prefer="earliest")


@pytest.mark.parametrize("above", ["", "11 *11\n", "11\t*11\n", "9 11\n", "# made up\n"])
def test_two_machines_are_not_taken_for_a_table(shop, above):
    assert times(shop(above + "3 2\n5 0\n3 8\n2 2\n")) == [[5, 0], [3, 8], [2, 2]]


def test_a_matrix_of_ones_is_a_plain_instance(shop):
    assert not shop("2 3\n1 1 1\n1 1 1\n").features


def test_a_job_with_no_visit_is_left_out(shop):
    with pytest.warns(InputWarning, match="left out: J1"):
        assert shop("2 3\n0 0 0\n1 2 3\n").jobs.names == ("J2",)


@pytest.mark.parametrize("text", ["3 2 50\n2 4 4\n", "3 2 50\n2\n4\n4"])
def test_a_contests_penalty_is_every_jobs_weight(shop, text):
    instance = shop(text)
    assert [(job.deadline, job.weight) for job in instance.jobs] == [(2, 50), (4, 50), (4, 50)]
    assert (len(instance.machines), instance.settings) == (2, Settings())


def test_the_sheet_picks_one_of_several_instances(shop):
    text = BLOCK + "makespan\n13\n" + OTHER_BLOCK
    with pytest.warns(InputWarning, match="holds 2 instances, and the first was read; --sheet N"):
        assert times(shop(text)) == TIMES
    assert times(shop(text, sheet=2)) == times(shop(text, sheet="2")) == [[9, 8]]
    with pytest.raises(InputError, match='no instance "3"; give a number from 1 to 2'):
        shop(text, sheet=3)


def test_contest_text_and_lists_keep_their_reading(shop):
    assert shop("3 1\n4\n5\n6\n").jobs.given_deadlines() == [4, 5, 6]
    assert shop("4 2\n1 2\n3 4\n").jobs.given_deadlines() == [1, 2, 3, 4]
    table = "2\t2\n5\t1\n3\t8\n"
    assert times(shop(table)) == [[5, 1], [3, 8]]
    with warnings.catch_warnings(action="ignore"):
        assert shop(table, machines=2).jobs.given_deadlines() == [2, 1, 8]


@pytest.mark.parametrize("text", ["2\n1\n5\n6\n", "1\t5\n2\t6\n", "1\t5\t2\n2\t6\t1\n", "4\n3\n5\n"])
def test_a_table_of_numbers_is_still_a_list(shop, text):
    with pytest.raises(InputError, match="give --machines"):
        shop(text)


@pytest.mark.parametrize(
    "text",
    [
        lsa("O / r_i; d_i / SumWiUi", "RD= { 0 2 }\nDD= { 20 15 }\nWI= { 1 3 }\n"),
        xml(
            'release_times="yes"',
            "Sum_wiUi",
            "<release_times>{ 0 2 }</release_times><due_dates>{20 15}</due_dates><weights>1 3</weights>",
        ),
    ],
    ids=["lsa", "xml"],
)
def test_lisas_dates_and_weights(shop, text):
    instance = shop(text)
    assert [(job.arrival, job.deadline, job.weight) for job in instance.jobs] == [(1, 20, 1), (3, 15, 3)]
    assert instance.settings == Settings(minimize="late-jobs")


@pytest.mark.parametrize(
    ("objective", "minimize"),
    [("SumUi", "late-jobs"), ("Lmax", "max-tardiness"), ("SumTi", "total-tardiness")],
)
def test_lisas_objectives(shop, objective, minimize):
    assert shop(lsa(f"O / / {objective}", "DD= { 9 9 }\n")).settings == Settings(minimize=minimize)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (lsa("O / / SumCi"), 'objective "SumCi"'),
        (lsa("O / pmtn / Cmax"), "allows interruptions"),
        (lsa("O / / SumUi", "DD= { 9 9 }\nWI= { 2 3 }\n"), "the weights are left out"),
        (lsa(more="EXTRA= { 1 2 }\n"), "not used: EXTRA"),
    ],
    ids=range(4),
)
def test_what_is_not_taken_from_lisa_is_told(shop, text, note):
    with pytest.warns(InputWarning, match=note):
        instance = shop(text)
    assert (times(instance), instance.jobs.weights.tolist()) == (TIMES, [1, 1])


FAULTS = {
    "line 3: it has 2 numbers, and needs one for each machine: 3": "2 3\n4 1 6\n7 0\n",
    'line 5: "x" is not a whole number': "# c\n2\n3\n4 1 6\n7 x 2\n",
    'line 2: "1.000" is not a whole number': "2 3\n4 1.000 6\n7 0 2\n",
    "line 3: a time must be from 0 to 1,000,000, not -7": "2 3\n4 1 6\n-7 0 2\n",
    "line 3: the rows end after 2, but line 1 gives the number of jobs as 3": "3 3\n" + ROWS,
    "line 3: this is a row too many": "1 3\n" + ROWS,
    "line 2: it has 4 numbers.*job shop": "2 2\n0 5 1 3\n1 2 0 4\n",
    "line 1: it announces 5 jobs, but the deadlines number 4": "5 2 9\n1 2 3 4\n",
    "line 1: the penalty must be from 1": "4 2 0\n1 2 3 4\n",
    "line 8: it must name each machine from 1 to 3 once": BLOCK.replace("2 3 1\n", "2 2 1\n"),
    "line 3: .*flow shop": BLOCK.partition("machines :")[0],
    "line 2: the number of jobs must be": BLOCK.replace("  2  3", "9999999999 3"),
    'line 2: the problem is of the kind "J", and only an open shop': lsa("J / / Cmax"),
    'line 2: the problem is of the kind "OMPT"': lsa("OMPT / / Cmax"),
    'line 2: the problem has the constraint "prec"': lsa("O / r_i; prec / Cmax"),
    'line 4: the problem has the constraint "no-wait"': xml('no-wait="yes"'),
    "line 9: it has 2 numbers": lsa(times=MATRIX.replace("0 ", "")),
    'line 9: "0.5" is not a whole number': xml().replace("7 0", "7 0.5"),
    "line 11: DD needs a number for each job: 2, not 1": lsa(more="DD= { 9 }\n"),
    "line 4: these values lack n": lsa().replace("n= 2", ""),
    "line 11: n is given twice": lsa(more="n= 2\n"),
    "line 13: this is not XML": xml().replace("</values>", ""),
    "line 2: entities are never read": xml(doctype='[<!ENTITY a "1">]'),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_names_its_line(shop, cause):
    with pytest.raises(InputError, match=cause):
        shop(FAULTS[cause])


def test_the_dtd_is_not_loaded(shop, tmp_path):
    (dtd := tmp_path / "own.dtd").write_text('<!ENTITY due "9 9">')
    with pytest.raises(InputError, match="line 12: entities are never read"):
        shop(xml(more="<due_dates>&due;</due_dates>", doctype=f'SYSTEM "{dtd.as_uri()}"'))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_mangled_file_is_read_or_refused(shop, layout):
    pieces = ["", "\n", " ", "0", "-1", "9" * 40, "{", "}", "<", "*", "#", "=", "x", "²", "\nTimes\n"]
    outcomes = set()
    for seed in range(60):
        draw = random.Random(seed)
        text = LAYOUTS[layout]
        at = draw.randrange(len(text))
        try:
            with warnings.catch_warnings(action="ignore"):
                shop(text[:at] + draw.choice(pieces) + text[at + draw.choice([0, 1, 6, 99]) :])
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert "refused" in outcomes
