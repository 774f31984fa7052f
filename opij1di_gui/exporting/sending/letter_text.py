"""The text of a letter: a subject and a body, with placeholders such as {name}."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_solver import InputError, Instance
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint
from opij1di_solver.text.printable import printable, single_spaced

_PLACEHOLDER = re.compile(r"\{\{|\}\}|\{(?P<name>[^{}\n]*)\}")
_SPARE_LINES = re.compile(r"\n{3,}")
_SUBJECT = "Subject"


def placeholders() -> dict[str, str]:
    """Return what each placeholder stands for. Their names are the same in every language."""
    return {
        "name": tr("The name"),
        "title": tr("The plan’s title"),
        "date": tr("The date"),
        "arrive": tr("When to arrive"),
        "first_time": tr("When the first visit begins"),
        "last_time": tr("When the last visit ends"),
        "itinerary": tr("All visits, one to a line"),
        "changes": tr("What has changed, if anything has"),
        "message": tr("The message on the slips"),
    }


class LetterText(NamedTuple):
    subject: str
    body: str

    @classmethod
    def usual(cls, instance: Instance) -> "LetterText":
        """Return the default text. Its braces are left for `for_party` to fill."""
        subject = tr("{title}: times for {name}") if instance.title else tr("Times for {name}")
        paragraphs = [
            tr("Hello,"),
            tr("These are the times for {name}:"),
            "{itinerary}",
            "{changes}",
            "{message}",
        ]
        if instance.handouts and instance.handouts.minutes_early and instance.scale.has_minutes:
            paragraphs.insert(paragraphs.index("{changes}"), tr("Please come by {arrive}."))
        return cls(subject, "\n\n".join(paragraphs))

    @classmethod
    def of(cls, instance: Instance) -> "LetterText":
        """Return the text that was saved with the plan, or the usual one."""
        return cls.read(instance.handouts.letter if instance.handouts else "", instance)

    @classmethod
    def read(cls, text: str, instance: Instance) -> "LetterText":
        """Parse a text whose first line may be "Subject: …". A part that is left out is the usual one."""
        usual = cls.usual(instance)
        text = printable(text.replace("\r\n", "\n").replace("\r", "\n")).strip()
        first_line, _, rest = text.partition("\n")
        label, colon, subject = first_line.partition(":")
        if colon and label.strip().casefold() in (_SUBJECT.casefold(), tr("Subject").casefold()):
            return cls(subject.strip() or usual.subject, rest.strip() or usual.body)
        return cls(usual.subject, text or usual.body)

    def saved(self, instance: Instance) -> str:
        """Return this text for `Handouts.letter`: "" for the usual one, which then follows the language."""
        return "" if self == self.usual(instance) else f"{_SUBJECT}: {self.subject}\n\n{self.body}"

    def check(self, instance: Instance) -> None:
        """Refuse a misspelt placeholder, which would go out in every letter."""
        known = [*placeholders(), *instance.jobs.info_keys]
        for part in self:
            for found in _PLACEHOLDER.finditer(part):
                if found["name"] is not None and _matching_name(found["name"], known) is None:
                    with located(single_spaced(found[0])):
                        hint = nearest_hint(found["name"], known)
                        raise InputError(tr("there is no such placeholder; {hint}", hint=hint))

    def for_party(self, itineraries: Itineraries, party: Recipient) -> "LetterText":
        """Return the text with its placeholders filled. A party with no times gets one that promises none."""
        text = self if party.visits else _without_times(itineraries.instance, party)
        values = _values(itineraries, party)
        body = _SPARE_LINES.sub("\n\n", _filled(text.body, values)).strip()
        return LetterText(single_spaced(_filled(text.subject, values)), body + "\n")


def _without_times(instance: Instance, party: Recipient) -> LetterText:
    if not party.asks_for_a_visit:
        subject = tr("Cancelled: times for {name}")
        news = tr("The visits of {name} are cancelled.")
    else:
        subject = tr("No place for {name}")
        news = tr("There is no place for {name} in the plan at present.")
    heading = "{title}" if instance.title else ""
    wishes = "{itinerary}" if party.waiting else ""
    return LetterText(subject, "\n\n".join([tr("Hello,"), news, heading, wishes, "{changes}"]))


def _values(itineraries: Itineraries, party: Recipient) -> dict[str, str]:
    instance = itineraries.instance
    facts = itineraries.facts(party)
    if facts["changes"]:
        listed = tr("What has changed:") + "\n" + facts["changes"]
        facts["changes"] = f"{listed}\n\n{itineraries.what_to_delete(party)}".strip()
    facts["title"] = single_spaced(instance.title or "")
    facts["message"] = printable(itineraries.handouts.message)
    notes = dict.fromkeys(instance.jobs.info_keys, "") | itineraries.notes(party)
    return facts | {heading: text for heading, text in notes.items() if heading not in facts}


def _matching_name(typed: str, known: Sequence[str]) -> str | None:
    """Return the known placeholder that was typed, if any. Case counts only where it tells two apart."""
    if typed in known:
        return typed
    wanted = single_spaced(typed).casefold()
    return next((name for name in known if single_spaced(name).casefold() == wanted), None)


def _filled(text: str, values: Mapping[str, str]) -> str:
    """Fill the placeholders in one pass, so that braces in a name stay. Double braces become single."""
    known = list(values)

    def value(found: re.Match[str]) -> str:
        if found["name"] is None:
            return found[0][0]
        name = _matching_name(found["name"], known)
        return found[0] if name is None else values[name]

    return _PLACEHOLDER.sub(value, text)
