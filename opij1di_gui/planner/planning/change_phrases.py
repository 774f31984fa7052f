"""What has changed since the plan was issued, in words."""

from typing import NamedTuple

import numpy as np

from opij1di_gui.planner.planning.outcome import Outcome
from opij1di_solver import Instance
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.changes import News, VisitChange, removed_jobs, shown_start
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.telling import Topic
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.model.records.handouts import SLIPS, Handouts
from opij1di_solver.model.records.issue import RemovedJob
from opij1di_solver.text import phrases
from opij1di_solver.text.language import tr
from opij1di_solver.time.values import Time

_MOST_NAMES = 5


def has_news(outcome: Outcome) -> bool:
    """Does anybody need a new slip?"""
    return changed_job_count(outcome) > 0


def changed_job_count(outcome: Outcome) -> int:
    """Count the jobs that need a new slip, and those that were removed."""
    return int(outcome.changed.sum()) + len(removed_jobs(outcome.instance))


def summary(outcome: Outcome) -> str:
    instance = outcome.instance
    everyone = [job.name for job in removed_jobs(instance)]
    everyone += [instance.jobs.names[job] for job in np.flatnonzero(outcome.changed).tolist()]
    shown = [phrases.short(name) for name in everyone[:_MOST_NAMES]]
    names = phrases.listed(shown, len(everyone), _MOST_NAMES)
    return tr("To be told again since the plan was issued: {names}.", names=names)


class WasAndIs(NamedTuple):
    """A visit, with where it was and is. A change of anything else has only a phrase for `what`."""

    what: str
    was: str = ""
    now: str = ""


class JobChanges(NamedTuple):
    """What has changed for one job. `job` is None if it was removed."""

    name: str
    job: int | None
    items: list[WasAndIs]


def listing(outcome: Outcome) -> list[JobChanges]:
    """Return the changes of each job that is to be told of any of its own. Removed jobs come first."""
    instance = outcome.instance
    timetable = outcome.result.timetable
    news = News(timetable)
    found = []
    for gone in news.removed:
        starts = ((visit.room, shown_start(instance, visit.slot, visit.time)) for visit in gone.visits)
        items = [WasAndIs(room, _old_place(instance, start), tr("Cancelled")) for room, start in starts]
        found.append(JobChanges(gone.name, None, items))
    for job, changes in news.for_jobs().items():
        items = [_was_and_is(timetable, change) for change in changes]
        items += map(WasAndIs, _other_phrases(news, job, bool(changes)))
        if items and outcome.changed[job]:
            found.append(JobChanges(instance.jobs.names[job], job, items))
    return found


def _was_and_is(timetable: Timetable, change: VisitChange) -> WasAndIs:
    instance = timetable.instance
    was = _old_place(instance, change.was) if change.was else "—"
    if change.now is None:
        return WasAndIs(change.machine, was, tr("Cancelled") if change.was else tr("Waiting list"))
    visit = change.now
    if change.old_room == visit.room:  # The room is then said once, above both.
        what = timetable.rooms.names[visit.room]
        now = _new_time(instance, visit, change.is_altered)
    else:
        what = change.machine
        now = _new_place(timetable, visit, change.is_altered)
        if change.was and change.where != change.machine:
            was = tr("{when} in {room}", when=was, room=change.where)
    if change.is_altered and (place := whereabouts(timetable, visit)):
        now = f"{now} ({place})"
    return WasAndIs(what, was, now)


def phrases_by_job(timetable: Timetable, news: News) -> dict[int, list[str]]:
    """Return a phrase for each change, for each job that has any of its own."""
    described = {}
    for job, changes in news.for_jobs().items():
        items = [_described(timetable, change) for change in changes]
        if items := [*items, *_other_phrases(news, job, bool(changes))]:
            described[job] = items
    return described


def _other_phrases(news: News, job: int, has_other_visits: bool) -> list[str]:
    """Return a phrase for each change that is not to one of a job's visits."""
    topics = news.topics.get(job, [])
    items = [tr("a machine that is gone")] if news.lost_a_machine[job] else []
    items += [phrase for topic, phrase in _topic_phrases().items() if topic in topics]
    if items or has_other_visits:  # The two below mostly follow from a change that has a phrase of its own.
        return items
    if Topic.WAITING in topics:
        return [tr("the waiting list has changed")]
    return [tr("other details have changed")] if Topic.DETAILS in topics else []


def _topic_phrases() -> dict[Topic, str]:
    return {
        Topic.NAME: tr("the name has changed"),
        Topic.GROUP: tr("the group has changed"),
        Topic.ADDRESS: tr("the email address has changed"),
        Topic.NEEDS: tr("the resources that are booked have changed"),
    }


def whereabouts(timetable: Timetable, visit: Visit) -> str:
    """Return who else takes part in a visit, and what slips say of where its room is."""
    handouts = timetable.instance.handouts or Handouts()
    notes = phrases.notes_line(handouts.shown_notes(timetable.rooms.location(visit.room), SLIPS))
    company = Holdings(timetable).company(visit.machine)
    return "; ".join(
        filter(None, [tr("with {names}", names=phrases.listed(company)) if company else "", notes])
    )


def dropped(instance: Instance, job: RemovedJob) -> list[str]:
    """Return a phrase for each issued visit of a job that has left the plan."""
    starts = ((visit.room, shown_start(instance, visit.slot, visit.time)) for visit in job.visits)
    return [_dropped(room, _old_place(instance, start)) for room, start in starts]


def _dropped(machine: str, old: str) -> str:
    return tr("{machine} {old} is dropped", machine=machine, old=old)


def _described(timetable: Timetable, change: VisitChange) -> str:
    instance = timetable.instance
    machine = change.machine
    old = change.was and _old_place(instance, change.was)
    new = change.now and _new_place(timetable, change.now, change.is_altered)
    if old is None and new is None:
        return tr("On the waiting list: {machines}", machines=machine)
    if old is None:
        return tr("{machine} {new} (new)", machine=machine, new=new)
    if new is None:
        return _dropped(machine, old)
    if change.now and change.is_altered and (place := whereabouts(timetable, change.now)):
        new = f"{new} ({place})"
    if change.now and change.is_altered and change.was == _shown_start(instance, change.now):
        return tr("{machine} has another name, place or end: {new}", machine=machine, new=new)
    if change.now and instance.scale.has_dates and instance.scale.has_minutes:
        same_date = f"{instance.scale.shown_date(change.now.first)} "
        if old.startswith(same_date):
            new = new.removeprefix(same_date)
    return tr("{machine} {old} → {new}", machine=machine, old=old, new=new)


def _shown_start(instance: Instance, visit: Visit) -> str:
    """Return a visit's start as an issued one is shown."""
    time = str(instance.scale.stored(visit.first)) if instance.scale.has_times else None
    return shown_start(instance, visit.first, time)


def _old_place(instance: Instance, shown: str) -> str:
    """Return a phrase for an issued start. A time stays a time, even if the clock has gone since."""
    times_were_issued = instance.issued is not None and instance.issued.times is not None
    if instance.scale.has_times or times_were_issued:
        return shown
    return tr("slot {n}", n=shown)


def _new_place(timetable: Timetable, visit: Visit, in_full: bool) -> str:
    """Return when and where a visit is. `in_full`, its end is always said."""
    when = _new_time(timetable.instance, visit, in_full)
    if not timetable.has_place(visit) or len(timetable.rooms.of_machine(visit.machine)) == 1:
        return when
    return tr("{when} in {room}", when=when, room=timetable.rooms.names[visit.room])


def _new_time(instance: Instance, visit: Visit, in_full: bool) -> str:
    if instance.scale.has_no_place(visit.first):
        return tr("no place")
    when = sentences.moment(instance, visit.first)
    if instance.scale.has_dates and not instance.scale.has_minutes:  # A new holiday may change only the end.
        when = instance.scale.shown_span(visit.first, visit.last)
    elif instance.scale.has_dates:  # Even a single day's date, since that may be what has changed.
        when = instance.scale.shown_moment(Time.stored(instance.scale.stored(visit.first)))
    if in_full and instance.scale.has_minutes:
        when += f"–{instance.scale.shown_end_time(visit.last)}"
    elif in_full and not instance.scale.has_dates and visit.last > visit.first:
        when = tr("slots {span}", span=instance.scale.shown_span(visit.first, visit.last))
    return when
