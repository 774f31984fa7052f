"""O2 || Cmax: the bound, the job r, the sets I and J, and where each of them runs."""

import random

from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_gui.teaching.practice.questions import About, Block, Drill, Part, Picture, Question, Tint
from opij1di_gui.teaching.scope import lengths_only
from opij1di_solver import InputError, Instance, Job
from opij1di_solver.model.jobs import default_job_name
from opij1di_solver.model.machines import machine_list
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.two_machines import candidates, lower_bound

BOUND = Part(lambda: tr("Makespan"), 20)
SETS = Part(lambda: tr("r, I and J"), 50)
TIMES = Part(lambda: tr("Start times"), 30)

_LONGEST_VISIT = 7
_MOST_WORK = 5_000
_PAIR = 2


def task(jobs: int, seed: int) -> Instance:
    """Return a random task, drawn again until neither I nor J is empty, if the jobs are enough for that."""
    draw = random.Random(seed).random
    machines = machine_list(_PAIR)
    while True:
        a = [1 + int(draw() * _LONGEST_VISIT) for _ in range(jobs)]
        b = [1 + int(draw() * _LONGEST_VISIT) for _ in range(jobs)]
        r = candidates(a, b)[0]
        sides = {a[job] < b[job] for job in range(jobs) if job != r and a[job] != b[job]}
        if len(sides) == min(_PAIR, jobs - 1):
            break
    first, second = (machine.name for machine in machines)
    return Instance(
        machines, [Job(default_job_name(row), lengths={first: a[row], second: b[row]}) for row in range(jobs)]
    )


def simplify(instance: Instance) -> Instance:
    """Return the instance with only its lengths, or refuse one that the drill cannot take."""
    if len(instance.machines) != _PAIR or not instance.jobs:
        raise InputError(tr("This needs exactly two machines, and at least one job."))
    if instance.compiled.work.sum() > _MOST_WORK:
        raise InputError(tr("The visits are too long for practice."))
    return lengths_only(instance)


def _lengths(instance: Instance) -> list[list[int]]:
    """Return each job's length, for each machine."""
    lengths: list[list[int]] = instance.compiled.work.T.tolist()
    return lengths


def facts(instance: Instance) -> str:
    """Return a line with the jobs' lengths, which an empty chart does not show."""
    names = map(phrases.named, instance.jobs.names)
    pairs = zip(names, *_lengths(instance), strict=True)
    first, second = map(phrases.named, instance.machine_names)
    lengths = ",   ".join(f"{name}\xa0({a},\xa0{b})" for name, a, b in pairs)
    return tr("Lengths on {first} and {second}: {lengths}", first=first, second=second, lengths=lengths)


def drill(instance: Instance) -> Drill:
    state = DrillState(instance)
    lengths = _lengths(instance)
    a, b = lengths
    bound = lower_bound(a, b)
    end = bound.makespan
    empty = Picture(has_machines=True)
    yield Question(
        kind="makespan",
        part=BOUND,
        prompt=tr("What is C, the least time in which all the jobs can be done?"),
        hint=tr("Neither a machine's whole load nor a job's two visits can be done any sooner."),
        picture=empty,
        right=[end],
        why=f"C = max({sum(a)}, {sum(b)}, {bound.longest}) = {end}.",
    )
    empty = empty._replace(tints=[Tint(1, end, "accent", f"C = {end}")])
    r = state.job_named((yield _job_r(state, candidates(a, b), empty)))
    first = int((yield _first_machine(state, r, empty))) - 1
    second = 1 - first
    sets: dict[HomeworkAnswer, list[int]] = {"I": [], "J": []}
    for job in range(len(a)):
        if job != r:
            sets[(yield _set_of(state, job, first, empty))].append(job)

    blocks: list[Block] = []

    def run(jobs: list[int], machine: int, slot: int) -> None:
        for job in jobs:
            if length := lengths[machine][job]:
                blocks.append(Block(job, slot, machine, length))
                slot += length

    run(sets["I"], first, 1)
    run([r, *sets["I"]], second, 1)
    for jobs, machine in (([*sets["J"], r], first), (sets["J"], second)):
        if work := sum(lengths[machine][job] for job in jobs):
            yield _start(instance, jobs, machine, work, end, empty._replace(blocks=list(blocks)))
            run(jobs, machine, end - work + 1)
    return empty._replace(blocks=blocks)


def _job_r(state: DrillState, right: list[int], picture: Picture) -> Question:
    return Question(
        kind="job-x",
        part=SETS,
        prompt=tr("Which job is r, the one that puts the machines out of step?"),
        hint=tr("Take the shorter visit of each job, and find the longest of those."),
        picture=picture,
        choices=state.job_choices(range(len(state.instance.jobs))),
        about=About.JOB,
        right=state.answers(right),
        why=tr("No job's shorter visit is longer."),
        why_not=tr("Another job's shorter visit is longer."),
    )


def _first_machine(state: DrillState, r: int, picture: Picture) -> Question:
    """Ask which machine is the first. The answer counts machines from 1, as people do."""
    own = [lengths[r] for lengths in _lengths(state.instance)]
    return Question(
        kind="first-machine",
        part=SETS,
        prompt=tr(
            "r is {name}. Which machine takes the part of the first, and runs r last?",
            name=state.name(r),
        ),
        hint=tr("Compare the two visits of r."),
        picture=picture,
        choices={number: phrases.short(name) for number, name in enumerate(state.instance.machine_names, 1)},
        right=[number for number, length in enumerate(own, 1) if length == min(own)],
        why=tr("r takes no more time there than on the other machine."),
        why_not=tr("r is longer there than on the other machine."),
    )


def _set_of(state: DrillState, job: int, first: int, picture: Picture) -> Question:
    """Ask whether a job belongs to I or to J. A job with equal lengths does no harm in either set."""
    lengths = _lengths(state.instance)
    longer_by = lengths[first][job] - lengths[1 - first][job]
    fitting = {"I": longer_by <= 0, "J": longer_by >= 0}
    rule = tr(
        "I has the jobs that take no more time on the first machine than on the second, and J the rest."
    )
    return Question(
        kind="set",
        part=SETS,
        prompt=tr(
            "The first machine is {machine}. Does {name} belong to I or to J?",
            machine=phrases.named(state.instance.machine_names[first]),
            name=state.name(job),
        ),
        hint=rule,
        picture=picture,
        choices={name: name for name in fitting},
        right=[name for name, fits in fitting.items() if fits],
        why=rule if longer_by else tr("Its lengths are equal, so either set will do."),
    )


def _start(
    instance: Instance, jobs: list[int], machine: int, work: int, end: int, picture: Picture
) -> Question:
    return Question(
        kind="start",
        part=TIMES,
        prompt=tr(
            "What is left for {machine} is {names}. At what time does it begin on that?",
            machine=phrases.named(instance.machine_names[machine]),
            names=phrases.all_named([instance.jobs.names[job] for job in jobs], most=len(jobs)),
        ),
        hint=tr("It runs with no gap, and ends at time C. Count back from there."),
        picture=picture,
        right=[end - work],
        why=tr("It must end at C, so it begins at {end} − {work}.", end=end, work=work),
    )
