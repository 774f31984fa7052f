"""The machines that a list's visits name, however they are spelt."""

import unicodedata
from collections.abc import Sequence

from opij1di_solver.formats.sheets.sheet import INVISIBLE
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted


class KnownMachines:
    """Machines by name, whatever the letter case, unless there are two that differ only in that.

    Unless they were `given`, each new name adds one, as first spelt. `respelt` has the other spellings.
    """

    def __init__(self, given: Sequence[str] | None) -> None:
        self._given = given
        self._names: dict[str, None] = {}
        self._spellings: dict[str, str] = {}
        self.respelt: dict[str, str] = {}
        for name in given or ():
            self.add(name)

    def __contains__(self, name: str) -> bool:
        return name_key(name) in self._spellings

    @property
    def are_given(self) -> bool:
        return self._given is not None

    @property
    def names(self) -> list[str]:
        return list(self._names)

    def add(self, name: str) -> str:
        """Make a machine of exactly this name, given or not."""
        self._names[name] = None
        self._spellings.setdefault(name_key(name), name)
        return name

    def named(self, name: str) -> str:
        """Return the machine that this spelling means."""
        if name in self._names:
            return name
        if name in self:
            return self.respelt.setdefault(name, self._spellings[name_key(name)])
        if self._given is not None:
            hint = nearest_hint(name, self._given)
            raise InputError(tr("there is no machine {name}; {hint}", name=quoted(name), hint=hint))
        return self.add(name)


def name_key(name: str) -> str:
    """Return what two spellings of a name share: case, spacing, a full stop, ё and Unicode forms aside."""
    folded = name.casefold()
    if not name.isascii():
        folded = INVISIBLE.sub("", unicodedata.normalize("NFKC", name)).casefold().replace("ё", "е")
    return " ".join(folded.split()).rstrip(".") or name
