"""The fewest late jobs: a binary search for how many can be on time, and then which are late."""

import random

from opij1di_gui.teaching.practice import questions
from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_solver import Instance, Job
from opij1di_solver.model.jobs import default_job_name
from opij1di_solver.text.language import tr, trn
from opij1di_solver.textbook.late_jobs import first_refused
from opij1di_solver.textbook.window import window_test

SEARCH = questions.Part(lambda: tr("Search"), 60)
LATE = questions.Part(lambda: tr("Late jobs"), 40)


def task(jobs: int, machines: int, seed: int) -> Instance:
    """Return a random task with more jobs than machines. All are due before slot n, so one is late."""
    draw = random.Random(seed).random
    deadlines = [machines + int(draw() * (jobs - machines)) for _ in range(jobs)]
    return Instance(machines, [Job(default_job_name(row), each) for row, each in enumerate(deadlines)])


def drill(instance: Instance) -> questions.Drill:
    state = DrillState(instance)
    n = len(state.queue)
    low = 0
    high = n
    picture = questions.Picture()
    while low < high:
        k = high
        if high - low > 1:
            k = int((yield _middle(low, high, n, picture)))
        if (yield _trial(state, k, picture)) == questions.YES:
            low = k
            picture = state.schedule_of(state.queue[n - k :])
        else:
            high = k - 1
    yield questions.Question(
        kind="late-count",
        part=LATE,
        prompt=tr("The search is over. How many jobs are late?"),
        hint=tr("All but the largest k that passed the test."),
        picture=picture,
        right=[n - low],
        why=f"n − k = {n} − {low} = {n - low}.",
    )
    kept = list(state.queue)
    while len(kept) > low:
        kept.remove(state.job_named((yield _late_job(state, kept, low))))
    return state.schedule_of(kept)


def _middle(low: int, high: int, n: int, picture: questions.Picture) -> questions.Question:
    """Ask which k the search tries next. Of two middles, either halves the range."""
    return questions.Question(
        kind="middle",
        part=SEARCH,
        prompt=tr(
            "At best, from {low} to {high} of the jobs can be on time. Which k does a binary search try?",
            low=low,
            high=high,
        ),
        hint=tr("Take the middle, so that either outcome halves what is left."),
        picture=picture,
        choices=questions.numbered(range(1, n + 1)),
        right=[(low + high + 1) // 2, (low + high) // 2],
        why=tr("Either outcome halves what is left."),
        why_not=tr("That is not the middle of the range."),
    )


def _trial(state: DrillState, k: int, picture: questions.Picture) -> questions.Question:
    refused = first_refused(state.rising, state.m, k)
    if refused is None:
        why = tr("The fast test accepts each of them.")
    else:
        why = tr("The fast test refuses {name}.", name=state.name(state.queue[refused]))
    return questions.Question(
        kind="trial",
        part=SEARCH,
        prompt=trn(
            "Take the {n} job with the latest deadline: d = {deadlines}. Can it be on time?",
            "Take the {n} jobs with the latest deadlines: d = {deadlines}. Can they all be on time?",
            k,
            deadlines=", ".join(map(str, state.rising[-k:])),
        ),
        hint=tr("Run the fast test on these jobs alone, or look for a slot T by which too much is due."),
        picture=picture._replace(lines=state.queue[-k:]),
        choices=questions.yes_or_no(),
        right=[questions.YES if refused is None else questions.NO],
        why=why,
    )


def _late_job(state: DrillState, kept: list[int], on_time: int) -> questions.Question:
    """Ask for a job to be late. Any job is right without which as many can still be on time."""

    def can_go(job: int) -> bool:
        others = [state.deadline[each] for each in kept if each != job]
        return window_test(others[len(others) - on_time :], state.m)

    return questions.Question(
        kind="late-job",
        part=LATE,
        prompt=tr("Choose a job to be late, so that the number on time is still {k}.", k=on_time),
        hint=tr("Giving up the earliest deadline is never worse than giving up another."),
        picture=questions.Picture(),
        choices=state.job_choices(kept),
        about=questions.About.JOB,
        right=state.answers([job for job in kept if can_go(job)]),
        why=tr("Enough of the others can be on time without it."),
        why_not=tr("Without that job, too few of the others can be on time."),
    )
