"""The numbers of the window test."""

from itertools import islice

from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_gui.teaching.practice.questions import NO, YES, Asking, Drill, Part, Picture, Question, yes_or_no
from opij1di_solver import Instance
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.window import WindowCheck, window_checks

FAST_TEST = Part(lambda: tr("Fast test"), 25)


def drill(instance: Instance) -> Drill:
    """Ask for the numbers of the fast test on every job but the first, which has nothing to count."""
    state = DrillState(instance)
    checks = list(window_checks(state.rising, state.m))
    picture = Picture()
    for check, picture in zip(checks, state.pictures_before_each_job(), strict=False):
        if check.accepted or len(checks) == 1:
            yield from _numbers(state, check, picture)
    if all(check.fits for check in checks):
        return state.schedule_of(state.queue)
    refused = state.queue[checks[-1].accepted]
    return picture._replace(tints=[state.window(refused)._replace(tone="danger")], lines=[refused])


def on_the_tightest_job(state: DrillState) -> Asking:
    """Ask for the numbers of the fast test on the tightest job: of equally tight ones, the last."""
    checks = list(window_checks(state.rising, state.m))
    if checks:
        check = min(reversed(checks), key=_looseness)
        picture = next(islice(state.pictures_before_each_job(), check.accepted, None))
        yield from _numbers(state, check, picture)


def _looseness(check: WindowCheck) -> tuple[bool, bool, bool, int]:
    """Rank a check: a refusal is tightest, then a window with a full slot. An empty window is loosest."""
    return check.fits, check.not_full == check.m, not check.work, check.room_before + check.not_full


def _numbers(state: DrillState, check: WindowCheck, before: Picture) -> Asking:
    job = state.queue[check.accepted]
    name = state.name(job)
    m = state.m
    d = check.deadline
    label = f"k = {check.accepted}, d = {d}, m = {m}"
    picture = before._replace(tints=[state.window(job, label)], lines=[job], focus=max(1, d))
    if d < m:
        yield _fits(name, picture, False, tr("d < m, so its window would begin before slot 1."))
        return
    yield Question(
        kind="window-load",
        part=FAST_TEST,
        prompt=tr(
            "The fast test, just before the turn of {name}. What is W, the load in its window?", name=name
        ),
        hint=tr("Add up h over the tinted slots."),
        picture=picture,
        right=[check.work],
        why=f"W = {' + '.join(map(str, check.loads))} = {check.work}.",
    )
    label = f"{label}, W = {check.work}"
    yield Question(
        kind="not-full",
        part=FAST_TEST,
        prompt=tr("What is x, the number of slots in the window that are not full?"),
        hint=tr("Count the tinted slots with h < m."),
        picture=picture._replace(tints=[state.window(job, label)]),
        right=[check.not_full],
        why=tr("x = {x}: each such slot can take one operation of {name}.", x=check.not_full, name=name),
    )
    picture = picture._replace(tints=[state.window(job, f"{label}, x = {check.not_full}")])
    yield Question(
        kind="room-before",
        part=FAST_TEST,
        prompt=tr("How many free places are there before the window?"),
        hint=tr("There are m(d−m) places before it, and the k accepted jobs take km − W of them."),
        picture=picture,
        right=[check.room_before],
        why=f"m(d−m) − (km−W) = {m * (d - m)} − {check.accepted * m - check.work} = {check.room_before}.",
    )
    yield _fits(name, picture, check.fits, f"{inequality(check)}.")


def inequality(check: WindowCheck) -> str:
    """Return the test's inequality with its numbers: "1 + 2 ≥ 3"."""
    return f"{check.room_before} + {check.not_full} {check.sign} {check.m}"


def _fits(name: str, picture: Picture, fits: bool, why: str) -> Question:
    return Question(
        kind="fits",
        part=FAST_TEST,
        prompt=tr("Does {name} pass the fast test?", name=name),
        hint=tr("The free places before the window, plus x, must hold the job's m operations."),
        picture=picture,
        choices=yes_or_no(),
        right=[YES if fits else NO],
        why=why,
    )
