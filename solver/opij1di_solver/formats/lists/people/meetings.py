"""Which machines the names in a list's visits stand for: one each, two at once, or one under two names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from opij1di_solver.formats.lists import vocabulary
from opij1di_solver.formats.lists.machine_names import KnownMachines
from opij1di_solver.formats.lists.visit_splitting import Splitter, has_a_title, joined_parts
from opij1di_solver.formats.reading import Answer, Doubt
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, quoted
from opij1di_solver.text.terms import plain

_REMARK = re.compile(r"\(.*?\)")
_UNSAFE_IN_AN_OPTION = re.compile(r'^-|[,"“”„$`!%\\\n]')
_MOST_NAMED_IN_AN_OPTION = 30
_LONGEST_CODE = 4
_MOST_PAIRS_ASKED_ABOUT = 20


class Meetings:
    """`meant` has the user's answers so far. `joint` gathers each joint meeting with its hosts."""

    def __init__(self, machines: KnownMachines, meant: Mapping[str, tuple[str, ...]]) -> None:
        self._machines = machines
        self._meant = meant
        self._apart: set[str] = set()
        self._together: set[str] = set()
        self.joint: dict[str, list[str]] = {}

    def machines_called(self, name: str, splitter: Splitter) -> list[str]:
        """Return the machines of one entry. "Maths and Art" is two if both stand alone, as "R&D" do not."""
        parts = joined_parts(name)
        if name in self._meant:
            if self._meant[name] != (name,):
                return list(map(self._machines.named, self._meant[name]))
            return [self._joint_meeting(name, parts) if len(parts) > 1 else self._machines.add(name)]
        if len(parts) == 1 or (self._machines.are_given and name in self._machines):
            return [self._machines.named(name)]
        if all(map(splitter.stands_alone, parts)):
            self._apart.add(name)
            return list(map(self._machines.named, parts))
        if all(map(has_a_title, parts)):  # As one more teacher, it would let both be booked twice.
            self._together.add(name)
            return [self._joint_meeting(name, parts)]
        return [self._machines.named(name)]

    def notes(self) -> Iterator[str]:
        if self._apart:
            yield tr(
                "read as several machines, since each also stands alone: {texts}", texts=_all(self._apart)
            )
        if self._together:
            yield tr("read as one meeting with all who are named: {texts}", texts=_all(self._together))

    def doubts(self) -> Iterator[Doubt]:
        for names, is_joint in ((self._apart, False), (self._together, True)):
            if names:
                question = tr(
                    "Is {texts} one meeting with all who are named, or a visit to each?", texts=_all(names)
                )
                joint = Answer(meant={name: (name,) for name in names}, words=tr("One joint meeting"))
                each = Answer(
                    meant={name: tuple(joined_parts(name)) for name in names}, words=tr("A visit to each")
                )
                yield Doubt(question, *((each, joint) if is_joint else (joint, each)), is_an_offer=True)
        if not self._machines.are_given:
            yield from self._doubts_about_spellings()

    def _joint_meeting(self, name: str, parts: list[str]) -> str:
        hosts = list(dict.fromkeys(map(self._machines.named, parts)))
        self.joint[name] = hosts
        return self._machines.add(name)

    def _doubts_about_spellings(self) -> Iterator[Doubt]:
        names = [name for name in self._machines.names if name not in self.joint]
        codes = [pair for pair in self._machines.respelt.items() if _are_codes(*pair)]
        for name, other in [*_lookalikes(names), *codes][:_MOST_PAIRS_ASKED_ABOUT]:
            if name in self._meant:
                continue
            one = Answer(meant={name: (other,)}, words=tr("They are one"))
            two = Answer(meant={name: (name,)}, words=tr("They are two"))
            if (name, other) in codes:
                question = tr("{one} and {other} are read as one machine. Are they two?")
                advice = tr("If so, {way}.", way=_way_to_name([*names, *dict(codes)]))
                answers = two, one
            else:
                question = tr("{one} and {other} are read as two machines. Are they one?")
                advice = tr("If so, spell them alike in the list. If not, {way}.", way=_way_to_name(names))
                answers = one, two
            yield Doubt(question.format(one=quoted(name), other=quoted(other)), *answers, advice=advice)
        if lists := _possible_lists([name for name in names if name not in self._meant]):
            question = tr(
                "Each of {texts} is read as one machine. Does it list several?", texts=_all(set(lists))
            )
            several = Answer(meant=lists, words=tr("A visit to each"))
            parts = dict.fromkeys(part for name in names for part in lists.get(name, (name,)))
            advice = tr("If so, {way}.", way=_way_to_name(list(parts)))
            yield Doubt(question, several, Answer(words=tr("No")), advice=advice)


def _way_to_name(machines: list[str]) -> str:
    """Return how to name these machines on the command line, ready to be pasted if that can be."""
    if len(machines) <= _MOST_NAMED_IN_AN_OPTION and not _UNSAFE_IN_AN_OPTION.search("".join(machines)):
        return tr('give --machines "{names}"', names=",".join(machines))
    return tr("list the machines in a file, one to a line, and give it with --machine-table")


def _possible_lists(names: list[str]) -> dict[str, tuple[str, ...]]:
    """Return the parts of such as "Ash / Elm" and "Oak / Ash", if several share a part with others."""
    parts = {name: tuple(joined_parts(name)) for name in names}
    counts = Counter(part for own in parts.values() for part in own)
    lists = {
        name: own for name, own in parts.items() if len(own) > 1 and max(map(counts.__getitem__, own)) > 1
    }
    return lists if len(lists) > 1 else {}


def _all(names: set[str]) -> str:
    return listed([quoted(name) for name in sorted(names)], most=3)


def _are_codes(one: str, other: str) -> bool:
    """Are two spellings such as "Ra" and "RA", which in a school's timetable are two teachers?"""
    return (
        len(one) < _LONGEST_CODE and one.lower() == other.lower() and not (one.islower() or other.islower())
    )


def _lookalikes(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield the pairs of names that may be one person's, with the fuller name second."""
    by_words: dict[str, list[str]] = defaultdict(list)
    by_last_word: dict[str, list[str]] = defaultdict(list)
    for name in sorted(names, key=lambda each: (-len(each), each)):
        words = vocabulary.TITLE.taken_from(_REMARK.sub(" ", name)).split()
        if not words:
            continue
        # "Dr Fenn" may be "Ada Fenn", and "Quill, Ada" is "Ada Quill".
        key = "".join(words if any(map(str.isdigit, name)) else sorted(words))
        fuller = by_words[key] + (by_last_word[words[0]] if len(words) == 1 and has_a_title(name) else [])
        if other := next((each for each in fuller if _could_be_one(name, each)), None):
            yield name, other
            continue
        by_words[key].append(name)
        if len(words) > 1:
            by_last_word[words[-1]].append(name)


def _could_be_one(name: str, fuller: str) -> bool:
    """Is nothing said of one that is said otherwise of the other, as in "Mr Fenn" and "Mrs Fenn"?"""
    if has_a_title(name) and has_a_title(fuller):
        return plain(name).split()[0] == plain(fuller).split()[0]
    if _REMARK.search(fuller) and not has_a_title(fuller):  # "Maths (higher)" is not "Maths".
        return False
    return re.findall(r"\d+|[+#]", name) == re.findall(r"\d+|[+#]", fuller)
