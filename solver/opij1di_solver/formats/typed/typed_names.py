"""Wishes and needs, as they are typed and shown. A bad entry raises InputError, saying why.

Wishes are best first: "Art, Maths". Equal ones are "Art = Maths", and "Art, 4: PE" skips ranks.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from opij1di_solver import limits
from opij1di_solver.formats.lists.machine_names import name_key
from opij1di_solver.model.machines import TOGETHER
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, sentence, short
from opij1di_solver.text.places import unknown_machine
from opij1di_solver.text.terms import Terms

_TIE = "="
_RANK = re.compile(r"(?P<rank>\d{1,9})(?::|[.)]\s)\s*")
_QUOTED = re.compile(r'"(?P<name>(?:[^"]|"")+)"\s*(?=[,;=]|$)')
_END_OF_A_NAME = re.compile(r"[,;=]|$")
_BETWEEN_NAMES = re.compile(r"[\s,;=]*")
_ANY = Terms(en="any", ru="любые, любой, любая, любых")
_OF = Terms(en="of these, of", ru="из них, из")
_CHOICE = re.compile(rf"{_ANY.pattern} ([1-9]\d{{0,3}})(?: {_OF.pattern}|(?=:)|$):?(.*)", re.IGNORECASE)
_AND = re.compile(rf"\s*(?:[+&]|{Terms(en='and, with', ru='и').pattern})\s*")


class _Entry(NamedTuple):
    """A name as the plan spells it, or else as it was typed, with what stood before it."""

    name: str
    is_tied: bool
    rank: int | None


def typed_wishes(text: str, machines: Sequence[str], say: Callable[[str], None]) -> dict[str, int]:
    """Return each wished machine with its rank. `say` takes a remark on a name that was filled in."""
    ranks: dict[str, int] = {}
    rank = 0
    for entry in _entries(text, machines, with_ranks=True):
        name = entry.name
        if name not in machines:
            name = _machine_with_the_words(entry.name, machines)
            say(tr("“{text}” was read as {machine}.", text=short(entry.name), machine=short(name)))
        if name in ranks:
            raise InputError(tr("One machine is named twice."))
        if entry.rank is not None:
            rank = entry.rank
        elif not (entry.is_tied and ranks):
            rank += 1
        if not 1 <= rank <= limits.MAX_RANK:
            reason = tr("Ranks go from 1 to {most}. Put = between wishes that are equal.")
            raise InputError(reason.format(most=limits.MAX_RANK))
        ranks[name] = rank
    return ranks


def new_joint_meetings(text: str, machines: Sequence[str]) -> dict[str, list[str]]:
    """Return each joint meeting, such as "Art + PE", that is not yet a machine, by name, with its hosts."""
    entries = _entries(text, machines, with_ranks=True)
    hosts = (_hosts(each.name, machines) for each in entries if not names_with_the_words(each.name, machines))
    return {TOGETHER.join(own): own for own in hosts if own and TOGETHER.join(own) not in machines}


def typed_choice(text: str, machines: Sequence[str]) -> tuple[int, str] | None:
    """Return the count and the names of "any 2 of Art, Maths, PE", or None. "Any 2" has no names."""
    found = _CHOICE.fullmatch(text)
    if found is None or next(_entries(text, machines, with_ranks=False)).name in machines:
        return None
    return int(found[1]), found[2]


def text_of_wishes(ranks: Mapping[str, int]) -> str:
    """Show wishes, which are best first, so that `typed_wishes` reads them back."""
    texts = []
    before = 0
    for rank, names in groupby(ranks, ranks.__getitem__):
        tied = f" {_TIE} ".join(map(_written, names))
        texts.append(tied if rank == before + 1 else f"{rank}: {tied}")
        before = rank
    return ", ".join(texts)


def typed_needs(text: str, known: Sequence[str]) -> list[str]:
    """Return each name once. One that is `known` is spelt as it is there."""
    names: dict[str, str] = {}
    for entry in _entries(text, known, with_ranks=False):
        names.setdefault(entry.name if entry.name in known else name_key(entry.name), entry.name)
    if len(names) > limits.MAX_NEEDS:
        raise InputError(tr("Type at most {most} needs.", most=limits.MAX_NEEDS))
    return list(names.values())


def text_of_needs(names: Iterable[str]) -> str:
    return ", ".join(map(_written, names))


def names_with_the_words(text: str, names: Iterable[str]) -> list[str]:
    """Return the names that have these whole words, as "Mr Alder (Maths)" has "Alder"."""
    words = re.compile(rf"(?<!\w){re.escape(name_key(text))}(?!\w)")
    return [name for name in names if text and words.search(name_key(name))]


def _written(name: str) -> str:
    """Put a name in quotes, as in CSV, if it could be taken for several or for one with a rank."""
    is_plain = not re.search('[,;="]', name) and not _RANK.match(name)
    return name if is_plain else '"' + name.replace('"', '""') + '"'


def _entries(text: str, known: Sequence[str], with_ranks: bool) -> Iterator[_Entry]:
    spellings = {name_key(name): name for name in known} | {name: name for name in known}
    rest = text
    while (between := _BETWEEN_NAMES.match(rest)) and (rest := rest[between.end() :]):
        rank = None
        name, after = _first_name(rest, spellings)
        if with_ranks and (numbered := _RANK.match(rest)):
            ranked, after_ranked = _first_name(rest[numbered.end() :], spellings)
            if ranked in known or name not in known:  # A machine may itself be called "1. Hall".
                rank, name, after = int(numbered["rank"]), ranked, after_ranked
        yield _Entry(name, _TIE in between[0], rank)
        rest = after


def _first_name(text: str, spellings: Mapping[str, str]) -> tuple[str, str]:
    """Return the name that a text begins with, and the rest. A known name may hold commas with no quotes."""
    if in_quotes := _QUOTED.match(text):
        readings = [(in_quotes["name"].replace('""', '"'), in_quotes.end())]
    else:
        longest = 2 * max(map(len, spellings), default=0)
        first, *later = (found.start() for found in _END_OF_A_NAME.finditer(text))
        readings = [(text[:end].strip(), end) for end in (first, *(end for end in later if end <= longest))]
    for typed, end in readings:
        if name := spellings.get(typed) or spellings.get(name_key(typed)):
            return name, text[end:]
    typed, end = readings[0]
    return typed, text[end:]


def _hosts(text: str, machines: Sequence[str]) -> list[str]:
    """Return the machines of "Alder + Ulex", or none unless each part is another one of them."""
    parts = [_alone_with_the_words(part.strip(), machines) for part in text.split(TOGETHER.strip())]
    hosts = [own[0] for own in parts if len(own) == 1]
    return hosts if len(set(hosts)) == len(parts) > 1 else []


def _alone_with_the_words(text: str, machines: Sequence[str]) -> list[str]:
    """Return the machines that have these words. One goes before the joint meetings that it is in."""
    fitting = names_with_the_words(text, machines)
    exact = [name for name in fitting if name_key(name) == name_key(text)]
    return exact or [name for name in fitting if TOGETHER not in name] or fitting


def _machine_with_the_words(text: str, machines: Sequence[str]) -> str:
    """Return the one machine whose name has these words, or the joint meeting of those that it names."""
    if (meeting := TOGETHER.join(_hosts(text, machines))) in machines:
        return meeting
    fitting = _alone_with_the_words(text, machines)
    if not fitting and all(names_with_the_words(part, machines) for part in _AND.split(text)):
        raise InputError(
            tr("For a joint meeting, type full names with + between them. For separate visits, use commas.")
        )
    if not fitting:
        raise InputError(sentence(str(unknown_machine(text, machines))))
    if len(fitting) > 1:
        reason = tr("“{text}” fits {machines}. Type more of the name.")
        raise InputError(reason.format(text=short(text), machines=listed(list(map(short, fitting)))))
    return fitting[0]
