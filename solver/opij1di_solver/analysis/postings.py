"""The events that come and go with more than a visit: with a party, a group's members, or a need.

Those of the last issue are kept as `Issue.events`, so that each calendar can cancel what has left it.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.ids import event_id
from opij1di_solver.analysis.telling import checksum
from opij1di_solver.analysis.timetable import Timetable, Visit
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.model.records.told import SentEvent, Told


class Reader(StrEnum):
    """Whose a calendar is."""

    LETTER = "letter"
    """A party's, as its letter has it: an event for each stay."""
    GROUP = "group"
    """A group's, with an event for each visit of its members."""
    HOST = "host"
    """A resource's or a machine's, with an event for each visit or stay that needs it."""

    def calendar(self, key: str) -> str:
        """Return the name of the calendar of the party or the host with this key."""
        return f"{self} {key}"


class Posting(NamedTuple):
    """An event of the present plan, with its `visits` in order of time."""

    event: SentEvent
    visits: Sequence[Visit]


def postings(timetable: Timetable, issue: Issue, told: Mapping[str, Told]) -> dict[str, dict[str, Posting]]:
    """Return each calendar's events by their ids. `told` is what this timetable tells, in order."""
    found: dict[str, dict[str, Posting]] = defaultdict(dict)
    scale = timetable.instance.scale
    if not scale.has_dates:
        return {}
    of_jobs = list(told.values())
    keys = [issue.machine_key(name) for name in timetable.instance.machine_names]
    said_to: dict[str, list[str]] = defaultdict(list)
    for own in of_jobs:
        said_to[own.party] += sorted(own.topics.values())

    for calendar, event, visits in _placements(timetable, issue, told, keys):
        said = sorted(said_to[of_jobs[visits[0].job].party])
        for visit in visits:
            said += [str(scale.stored(visit.first)), of_jobs[visit.job].visits[keys[visit.machine]]]
        time = str(scale.stored(visits[0].first))
        end = str(scale.stored_end(max(visit.last for visit in visits)))
        found[calendar][event] = Posting(SentEvent(time=time, end=end, digest=checksum(end, *said)), visits)
    return dict(found)


def _placements(
    timetable: Timetable, issue: Issue, told: Mapping[str, Told], keys: Sequence[str]
) -> Iterator[tuple[str, str, Sequence[Visit]]]:
    """Yield the calendar, the id and the visits of each event. `keys` are the machines'."""
    ids = list(told)
    scale = timetable.instance.scale
    holdings = Holdings(timetable)
    has_stays = scale.has_minutes and not issue.has_visit_events

    for route in timetable.by_party().values():
        placed = list(filter(timetable.has_place, route))
        for visit in placed:
            own = told[ids[visit.job]]
            if own.group is not None:
                event = event_id(issue, ids[visit.job], keys[visit.machine])
                yield Reader.GROUP.calendar(own.party), event, [visit]
        days = groupby(placed if has_stays else (), lambda visit: scale.date_of(visit.first))
        for number, (_, stay) in enumerate(days):
            calendar = Reader.LETTER.calendar(told[ids[route[0].job]].party)
            yield calendar, event_id(issue, calendar, "stay", str(number)), list(stay)

    stays_so_far: dict[tuple[int, str], int] = defaultdict(int)
    for host, hold in holdings.borrowed():
        calendar = Reader.HOST.calendar(issue.machine_key(holdings.owner(host)))
        visit = hold.visits[0]
        whose = [ids[visit.job], keys[visit.machine]]
        if hold.is_stay:
            party = told[ids[visit.job]].party
            stays_so_far[host, party] += 1
            whose = [party, "stay", str(stays_so_far[host, party])]
        yield calendar, event_id(issue, calendar, *whose), hold.visits
