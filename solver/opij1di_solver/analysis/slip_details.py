"""What a slip or a letter depends on besides its times: the group, the address, and the rooms' notes.

A change in any of them needs a new slip, though no visit moves.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from opij1di_solver.analysis.ids import digest, job_ids
from opij1di_solver.analysis.rooms import Rooms
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records.handouts import SLIPS, Handouts
from opij1di_solver.model.records.issue import Issue
from opij1di_solver.rules.group import GROUP
from opij1di_solver.text.phrases import notes_line
from opij1di_solver.values import Flags

_DIGITS_OF_A_DIGEST = 8


def with_slip_details(issue: Issue, instance: Instance) -> Issue:
    """Return `issue` with a record of the instance's groups, its addresses and its rooms' notes."""
    jobs = instance.jobs
    ids = job_ids(instance)
    rooms = Rooms(instance)
    return replace(
        issue,
        groups={ids[row]: str(group) for row, group in jobs.given(GROUP).items()},
        addresses={own: _email_digest(email) for own, email in zip(ids, jobs.emails, strict=True) if email},
        locations={
            _room_key(issue, instance, rooms, room): " ".join(
                map(_short_digest, rooms.location(room).values())
            )
            for room in range(len(rooms.names))
        },
    )


def has_issued_visits(instance: Instance) -> Flags:
    """Flag the jobs that were issued any visit, even to a machine that is gone."""
    if instance.issued is None:
        return np.zeros(len(instance.jobs), bool)
    slots = instance.issued.arranged(instance.jobs.names, instance.issued.machines).slots
    return np.asarray(slots.any(axis=1))


def newcomers(instance: Instance) -> Flags:
    """Flag the jobs that came after the last issue, at which all the others got their ids."""
    has_record = instance.issue is not None and instance.issue.groups is not None
    return np.array([has_record and own is None for own in instance.jobs.ids], bool)


def regrouped(instance: Instance) -> Flags:
    """Flag the jobs that share a slip with others than at the last issue. A group's new name is no change."""
    flags = np.zeros(len(instance.jobs), bool)
    recorded = instance.issue.groups if instance.issue else None
    if instance.issued is None or recorded is None:
        return flags
    if not recorded and not instance.jobs.has(GROUP):
        return flags
    ids = job_ids(instance)
    # Newcomers get a slip anyway. A job with no group is known by its row, which no group's name equals.
    rows = np.flatnonzero(has_issued_visits(instance)).tolist()
    pairs = [(recorded.get(ids[row], row), instance.jobs.value(GROUP, row) or row) for row in rows]
    sizes_then = Counter(then for then, _ in pairs)
    sizes_now = Counter(now for _, now in pairs)
    still_together = Counter(pairs)
    flags[rows] = [not sizes_then[then] == sizes_now[now] == still_together[then, now] for then, now in pairs]
    return flags


def readdressed(instance: Instance) -> Flags:
    """Flag the jobs whose letter went to an address that has since been corrected, so may never have come."""
    recorded = instance.issue.addresses if instance.issue else None
    if instance.issued is None or not recorded:
        return np.zeros(len(instance.jobs), bool)
    jobs = zip(job_ids(instance), instance.jobs.emails, strict=True)
    flags = [bool(email) and own in recorded and recorded[own] != _email_digest(email) for own, email in jobs]
    return np.array(flags, bool)


def new_locations(instance: Instance) -> dict[int, str]:
    """Return, by room, the notes that its slips show and that it did not have at the last issue.

    A note that is taken away, or gets another heading, sends nobody to a wrong place.
    """
    issue = instance.issue
    if instance.issued is None or issue is None or not issue.locations:
        return {}
    handouts = instance.handouts or Handouts()
    rooms = Rooms(instance)
    found = {}
    for room in range(len(rooms.names)):
        recorded = issue.locations.get(_room_key(issue, instance, rooms, room))
        if recorded is None:  # The room itself is new, and so is every visit to it.
            continue
        shown = handouts.shown_notes(rooms.location(room), SLIPS)
        if new := {heading: text for heading, text in shown.items() if _short_digest(text) not in recorded}:
            found[room] = notes_line(new)
    return found


def _room_key(issue: Issue, instance: Instance, rooms: Rooms, room: int) -> str:
    machine = issue.machine_key(instance.machines[rooms.machines[room]].name)
    return f"{machine} {rooms.copy_of(room)}"


def _email_digest(email: Sequence[str]) -> str:
    return _short_digest(*sorted(map(str.casefold, email)))


def _short_digest(*parts: str) -> str:
    return digest(*parts)[:_DIGITS_OF_A_DIGEST]
