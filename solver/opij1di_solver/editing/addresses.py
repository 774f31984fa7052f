"""A job's email addresses, and the notes that repeat them, as an imported list's column does."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from opij1di_solver.model.identity import addresses_in
from opij1di_solver.model.jobs import Job, JobList

_PIECE = re.compile(r"[^\s,;]+")


def repeating_keys(jobs: JobList) -> set[str]:
    """Return the headings of the notes that say nothing but their jobs' addresses."""
    if not any(jobs.emails):
        return set()

    def only_repeats(key: str) -> bool:
        pairs = zip(jobs.infos, jobs.emails, strict=True)
        return all(_repeats(info[key], own) for info, own in pairs if key in info)

    return set(filter(only_repeats, jobs.info_keys))


def holds_addresses(jobs: JobList, key: str) -> bool:
    """Does this note repeat any job's addresses? Then it is in sight only for an entry that is mistyped."""
    pairs = zip(jobs.infos, jobs.emails, strict=True)
    return any(jobs.emails) and any(_repeats(info[key], own) for info, own in pairs if key in info)


def with_addresses_in_note(job: Job, key: str, text: str) -> Job:
    """Return the job with a new text in a note of addresses. Its letter then goes to those too."""
    before = job.info.get(key, "").casefold()
    others = [each for each in job.email if each.casefold() not in _PIECE.findall(before)]
    info: dict[str, Any] = {**job.info, key: text or None}
    return replace(job, email=[*others, *addresses_in(text)], info=info)


def with_addresses(job: Job, text: str) -> Job:
    """Return the job with these addresses. Notes that repeat them follow, lest a handout show old ones."""
    new = addresses_in(text)
    repeating = [key for key, note in job.info.items() if _repeats(note, job.email)]
    notes = {key: [each for each in _PIECE.findall(job.info[key]) if each in new] for key in repeating}
    if repeating:
        roomiest = min(notes.values(), key=len)
        roomiest += [each for each in new if each not in job.email]
    info = {**job.info, **{key: ", ".join(kept) for key, kept in notes.items()}}
    return replace(job, email=new, info={key: note for key, note in info.items() if note})


def _repeats(note: str, addresses: Collection[str]) -> bool:
    known = {each.casefold() for each in addresses}
    return "@" in note and known.issuperset(_PIECE.findall(note.casefold()))
