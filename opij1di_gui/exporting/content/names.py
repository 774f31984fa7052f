"""Shorter forms of names that a reader still knows at a glance. No form stands for two names."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from opij1di_gui.chart.russian_names import RussianName, russian_name
from opij1di_gui.chart.short_names import unambiguous
from opij1di_solver import Instance
from opij1di_solver.analysis.changes import removed_jobs
from opij1di_solver.model.records.handouts import Handouts
from opij1di_solver.rules.group import GROUP
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed

_TRUNCATED_LENGTHS = (22, 18, 15, 13, 11)
_LETTERS_OF_A_RUSSIAN_SURNAME = (14, 12, 10, 8, 6)
_MOST_IN_A_TITLE = 4
_NAMESAKES_NUMBER = re.compile(r" \(([2-9]|[1-9]\d)\)$")


def shorter_names(names: Sequence[str]) -> list[list[str]]:
    """Return the shorter forms of each name, the best first."""
    forms = unambiguous({name: _forms(name) for name in names})
    return [[form for form in forms[name] if len(form) < len(name)] for name in names]


def is_only_a_key(group: str) -> bool:
    """Is a group's name an address or a phone number? That joins its members, but nobody is called by it."""
    return "@" in group or not any(map(str.isalpha, group))


def group_title(group: str, members: Sequence[str]) -> str:
    """Return what a group is called on its slip, in its letter, and in the names of its files."""
    return listed(members, most=_MOST_IN_A_TITLE) if is_only_a_key(group) else group


class OwnNames:
    """Names as their bearers read them: without the "(2)" that tells namesakes apart in the list."""

    def __init__(self, instance: Instance) -> None:
        everyone = {*instance.jobs.names, *instance.jobs.given(GROUP).values()}
        leavers = [name for job in removed_jobs(instance) for name in (job.name, job.group)]
        self._bearers = Counter(_NAMESAKES_NUMBER.sub("", name) for name in everyone.union(leavers) if name)

    def of_group(self, group: str, members: Sequence[str]) -> str:
        """Return what a group is called. `members` are its own names already."""
        return group_title(self.of([group])[0], members)

    def of(self, party: Sequence[str]) -> list[str]:
        """Return the names of one party. A number stays if it tells two of them apart, or has no namesake."""
        bare = [_NAMESAKES_NUMBER.sub("", name) for name in party]
        pairs = zip(party, bare, strict=True)
        return [own if self._bearers[own] > 1 and bare.count(own) == 1 else name for name, own in pairs]


def on_namesakes(instance: Instance, choices: Handouts | None) -> str:
    """Return a warning about namesakes whose slips leave off the notes that tell them apart, or ""."""
    if choices is None or choices.notes is None:  # All notes are printed.
        return ""
    bearers = defaultdict(list)
    for job, name in enumerate(instance.jobs.names):
        bearers[_NAMESAKES_NUMBER.sub("", name)].append(job)

    def told_apart(jobs: list[int], headings: Sequence[str]) -> int:
        infos = instance.jobs.infos
        return len({(instance.jobs.value(GROUP, job), *map(infos[job].get, headings)) for job in jobs})

    keys = instance.jobs.info_keys
    alike = [
        name
        for name, jobs in bearers.items()
        if len(jobs) > 1 and told_apart(jobs, choices.notes.slips) < told_apart(jobs, keys)
    ]
    text = tr("Namesakes may get each other's slip: {names}. Put a note on the slips that tells them apart.")
    return text.format(names=listed(alike, most=_MOST_IN_A_TITLE)) if alike else ""


def without_shared_surname(names: Sequence[str]) -> list[str]:
    """Return the names of one family without the surname that they share at the beginning or at the end."""
    words = [name.split() for name in names]
    for end, rest in ((-1, slice(-1)), (0, slice(1, None))):
        has_more_words = all(len(own) > 1 for own in words)
        if has_more_words and len({own[end] for own in words}) == 1:
            short = [" ".join(own[rest]) for own in words]
            if all(name[0].isalpha() for name in short) and len(set(short)) == len(names):
                return short
    return list(names)


def _truncations(surname: str, letters: int) -> list[str]:
    """Return a surname cut to its beginning and, for those that begin alike, to its beginning and its end."""
    at_the_end = letters // 2
    return [
        f"{surname[:letters]}…",
        f"{surname[: letters - at_the_end]}…{surname[len(surname) - at_the_end :]}",
    ]


def _russian_forms(person: RussianName) -> list[str]:
    surnames = [person.surname]
    for letters in _LETTERS_OF_A_RUSSIAN_SURNAME:
        if letters + 1 < len(person.surname):
            surnames += _truncations(person.surname, letters)
    return [form for surname in surnames for form in person.shorter(surname)]


def _forms(name: str) -> list[str]:
    """Return shorter forms that keep the surname. Unless Russian, that stands last, or before a comma."""
    if person := russian_name(name):
        return _russian_forms(person)
    before_comma, comma, after_comma = name.partition(",")
    words = (after_comma if comma else name).split()
    # A number or a bracket tells apart those of one name, so it is kept.
    marks = [word for word in words if not word[0].isalpha()]
    given = [word for word in words if word[0].isalpha()]
    if not (comma or given):
        return []
    surname = before_comma.strip() if comma else given.pop()

    def written(last: str, first: str) -> str:
        parts = [f"{last},", first] if comma and first else [first, last]
        return " ".join(filter(None, [*parts, *marks]))

    # Brothers and sisters may share an initial.
    firsts = [given[0], f"{given[0][0]}.", f"{given[0][:3]}."] if given else [""]
    forms = [written(surname, first) for first in firsts]
    for length in _TRUNCATED_LENGTHS:
        for first in firsts[-2:]:
            kept = length - len(written("…", first))
            if len(first) < kept <= len(surname):
                forms += [written(cut, first) for cut in _truncations(surname, kept)]
    # In some lists the surname stands first, and the last word is one that many share.
    if given and not comma:
        initials = " ".join(f"{word[0]}." for word in [*given[1:], surname])
        forms.append(" ".join([given[0], initials, *marks]))
    return list(dict.fromkeys(forms))
