"""Jobs and machines by a part of their name."""

import unicodedata
from typing import NamedTuple

from opij1di_solver import Instance
from opij1di_solver.rules.group import GROUP


class Match(NamedTuple):
    """A job or a machine that was found, with its `position` among the jobs or the machines."""

    name: str
    position: int
    is_machine: bool


class Finder:
    """Finds a job by its name, group and notes, and a machine by its name, rooms and notes."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        jobs = instance.jobs
        self._matches = [Match(name, at, True) for at, name in enumerate(instance.machine_names)]
        self._matches += [Match(name, row, False) for row, name in enumerate(jobs.names)]
        others = [[*each.info.values(), *(room.name for room in each.rooms)] for each in instance.machines]
        others += [[jobs.value(GROUP, row) or "", *info.values()] for row, info in enumerate(jobs.infos)]
        self._names = [_folded(match.name) for match in self._matches]
        self._others = [_folded(" ".join(texts)) for texts in others]

    def matches(self, text: str) -> list[Match]:
        """Return what has all the text's words, in any order: the very name first, and by a note last."""
        words = _folded(text).split()
        if not words:
            return []
        exact = []
        by_name = []
        by_the_rest = []
        for match, name, others in zip(self._matches, self._names, self._others, strict=True):
            missing = [word for word in words if word not in name]
            if name.split() == words:
                exact.append(match)
            elif not missing:
                by_name.append(match)
            elif all(word in others for word in missing):
                by_the_rest.append(match)
        return exact + by_name + by_the_rest


def _folded(text: str) -> str:
    """Return a text without case or accents, so that "muller" finds Müller."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
