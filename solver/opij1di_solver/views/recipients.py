"""Who shares a slip, and where letters go. A change in either is news, though no visit moves."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.issue import Issue
from opij1di_solver.model.rules.group import GROUP
from opij1di_solver.model.values import Flags
from opij1di_solver.views.identities import digest, job_ids

_DIGITS_OF_AN_ADDRESS = 8


def with_recipients(issue: Issue, instance: Instance) -> Issue:
    """With the record of the groups and addresses as they are now."""
    jobs = instance.jobs
    ids = job_ids(instance)
    return replace(
        issue,
        groups={ids[row]: str(group) for row, group in jobs.given(GROUP).items()},
        addresses={own: _digest_of(email) for own, email in zip(ids, jobs.emails, strict=True) if email},
    )


def newcomers(instance: Instance) -> Flags:
    """The jobs that came after the last issue, at which all the others got their ids."""
    has_record = instance.issue is not None and instance.issue.groups is not None
    return np.array([has_record and own is None for own in instance.jobs.ids], bool)


def regrouped(instance: Instance) -> Flags:
    """The jobs that share their slip with others than at the last issue. A group's new name is no news."""
    flags = np.zeros(len(instance.jobs), bool)
    told = instance.issue.groups if instance.issue else None
    if instance.issued is None or told is None or not (told or instance.jobs.has(GROUP)):
        return flags
    ids = job_ids(instance)
    issued = instance.issued.arranged(instance.jobs.names, instance.issued.machines)
    # Newcomers are news anyway. One with no group is known by its row, which no group's name equals.
    rows = np.flatnonzero(issued.slots.any(axis=1)).tolist()
    pairs = [(told.get(ids[row], row), instance.jobs.value(GROUP, row) or row) for row in rows]
    sizes_then = Counter(then for then, _ in pairs)
    sizes_now = Counter(now for _, now in pairs)
    still_together = Counter(pairs)
    flags[rows] = [not sizes_then[then] == sizes_now[now] == still_together[then, now] for then, now in pairs]
    return flags


def readdressed(instance: Instance) -> Flags:
    """The jobs whose letter went to an address that has since been corrected, so it may never have come."""
    told = instance.issue.addresses if instance.issue else None
    if instance.issued is None or not told:
        return np.zeros(len(instance.jobs), bool)
    jobs = zip(job_ids(instance), instance.jobs.emails, strict=True)
    return np.array(
        [bool(email) and own in told and told[own] != _digest_of(email) for own, email in jobs], bool
    )


def _digest_of(email: Sequence[str]) -> str:
    return digest(*sorted(map(str.casefold, email)))[:_DIGITS_OF_AN_ADDRESS]
