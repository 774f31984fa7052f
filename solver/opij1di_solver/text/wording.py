"""A plan's own nouns, in a text that was written with the textbook's.

"Add a job" has the pattern "Add [a job]". That is translated like any text, and then filled: "Add an order".
"""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Literal, NamedTuple

from opij1di_solver.text.planner_texts import PARTS, WHOLE_TEXTS

Noun = tuple[str, str]
"""A singular and a plural."""
Forms = Mapping[str, Noun]
"""A noun in each case, by the name that the catalogue gives the case. The dictionary's form has none."""
Time = Literal["slots", "clock", "calendar"]
Translate = Callable[[str], str]


class Wording(NamedTuple):
    """A plan's kind of time, and its own nouns if it has any."""

    time: Time = "slots"
    job: Noun | None = None
    machine: Noun | None = None


TEXTBOOK = Wording()

# The catalogues have all the forms of these nouns.
FOR_JOBS = (
    "patient, patients",
    "pupil, pupils",
    "family, families",
    "student, students",
    "candidate, candidates",
    "sample, samples",
)
FOR_MACHINES = (
    "station, stations",
    "teacher, teachers",
    "doctor, doctors",
    "interviewer, interviewers",
    "room, rooms",
    "rig, rigs",
)
_KINDS = ("job", "machine", "slot", "deadline")
_USUAL = {
    "slots": ("job, jobs", "machine, machines", "slot, slots", "deadline, deadlines"),
    "clock": ("person, people", "station, stations", "time step, time steps", "due time, due times"),
    "calendar": ("item, items", "station, stations", "time step, time steps", "due date, due dates"),
}
KNOWN = tuple(dict.fromkeys(noun for nouns in (FOR_JOBS, FOR_MACHINES, *_USUAL.values()) for noun in nouns))

_KIND = "|".join(_KINDS)
_FIELD = r"\{[^{}]*\}"
_NOT_PROSE = rf'{_FIELD}|"\w+"|--[\w-]+|\[[^][]*\]'  # Fields, a file's keys, options, and what is marked.
_IN_A_TEXT = re.compile(rf"{_NOT_PROSE}|\b(?P<noun>(?:a )?(?:{_KIND})s?)\b", re.IGNORECASE)
PLACE = re.compile(rf"\[(?P<article>a )?(?P<kind>{_KIND})(?P<plural>s)?(?: (?P<case>\w+))?\]", re.IGNORECASE)
_MNEMONIC = re.compile(r"&(?!\w+;)(\w)")
_TAKES_AN = re.compile(r"[AEFHILMNORSX](?![a-z])|(?!uni|us[aeu]|eu|one\b|U)(?i:[aeiou]|hour|hono)")


@cache
def pattern_of(text: str) -> str | None:
    """Return a text as a planner reads it, with its nouns in brackets, or None if it suits every plan."""
    bare = _MNEMONIC.sub(r"\1", text)
    reworded = WHOLE_TEXTS.get(bare, bare)
    for part, replacement in PARTS.items():
        if part in reworded:
            reworded = re.sub(rf"(?!\B\w){re.escape(part)}(?!\B\w)", replacement, reworded)
    pattern = _IN_A_TEXT.sub(lambda found: f"[{found[0]}]" if found["noun"] else found[0], reworded)
    return None if pattern == bare else pattern


def forms_of(known: str, translate: Translate) -> Forms:
    """Return the forms of a known noun. A catalogue has them as "one, many; case: one, many; …"."""
    forms = {}
    for entry in translate(known).split(";"):
        case, _, pair = entry.rpartition(":")
        one, _, many = pair.partition(",")
        forms[case.strip()] = (one.strip(), many.strip())
    return forms


def recognised(noun: Noun, translate: Translate) -> Forms | None:
    """Return the forms of a user's noun, if it is a known one in English or in the spoken language."""
    given = tuple(form.casefold() for form in noun)
    for known in KNOWN:
        forms = forms_of(known, translate)
        if ", ".join(given) == known or given == tuple(form.casefold() for form in forms[""]):
            return forms
    return None


def nouns_of(wording: Wording, translate: Translate) -> dict[str, Forms]:
    """Return the forms of each kind of noun. The usual noun lends an unknown one the cases that it lacks."""
    usual = zip(_KINDS, _USUAL[wording.time], strict=True)
    nouns = {kind: forms_of(known, translate) for kind, known in usual}
    for kind, own in (("job", wording.job), ("machine", wording.machine)):
        if own:
            as_typed = (_within_a_sentence(own[0]), _within_a_sentence(own[1]))
            nouns[kind] = recognised(own, translate) or {**nouns[kind], "": as_typed}
    return nouns


def filled(pattern: str, nouns: Mapping[str, Forms], usual: str, has_fields: bool) -> str:
    """Return a translated pattern with the nouns in their places, and the mnemonic of the `usual` text."""

    def noun_at(place: re.Match[str]) -> str:
        forms = nouns[place["kind"].lower()]
        noun = forms.get(place["case"] or "", forms[""])[bool(place["plural"])]
        if place["article"]:
            noun = f"{'an' if _TAKES_AN.match(noun) else 'a'} {noun}"
        if place[0][1].isupper():
            noun = noun[:1].upper() + noun[1:]
        return noun.replace("{", "{{").replace("}", "}}") if has_fields else noun

    text = PLACE.sub(noun_at, pattern)
    mnemonic = _MNEMONIC.search(usual)
    return _with_mnemonic(text, mnemonic[1]) if mnemonic else text


def _within_a_sentence(word: str) -> str:
    """Return "Pupil" as "pupil", but leave "MRI scanner" and "X-ray" their capitals."""
    word = " ".join(word.split())
    return word.lower() if word[1:2].isalpha() and word[1:].islower() else word


def _with_mnemonic(text: str, letter: str) -> str:
    """Mark the same letter as before, or none if it is gone: any other might be a neighbour's."""
    text = text.replace("&", "&&")
    for found in re.finditer(rf"{_FIELD}|({letter})", text, re.IGNORECASE):
        if found[1]:
            return f"{text[: found.start()]}&{text[found.start() :]}"
    return text
