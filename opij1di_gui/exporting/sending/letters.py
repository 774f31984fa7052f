"""For each job or group: its slip, its calendar and, if it has an address, a draft with both attached."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTP

from opij1di_gui.exporting import Progress
from opij1di_gui.exporting.sending import File
from opij1di_gui.exporting.sending.calendars import Calendars
from opij1di_gui.exporting.sending.file_names import file_stems
from opij1di_gui.exporting.sending.itineraries import Itineraries, Recipient
from opij1di_gui.exporting.sending.letter_text import LetterText

# Headers that are set raw go out as they are. Otherwise Python would decode a name such as
# "=?utf-8?q?=0A?=", and a line break could come of it.
_POLICY = SMTP.clone(refold_source="none", cte_type="7bit")
_LONGEST_LINE = 78


def letter_files(
    itineraries: Itineraries, only_changed: bool, slip_of: Callable[[int], bytes], progress: Progress
) -> Iterator[File]:
    """Yield each party's files. `slip_of` is given a party's key. One that has left the plan gets no slip."""
    text = LetterText.of(itineraries.instance)
    text.check(itineraries.instance)
    calendars = Calendars(itineraries)
    # Names are shared out among all, so that nobody gets the file name that a namesake had last time.
    everyone = itineraries.parties
    stems: dict[Recipient, str] = dict(zip(everyone, file_stems(each.name for each in everyone), strict=True))
    parties = itineraries.to_write_to(only_changed)
    for done, party in enumerate(parties):
        progress(done, len(parties))
        stem = stems[party]
        slip = None if party.key is None else File(f"{stem}.pdf", slip_of(party.key))
        events = calendars.of_party(party)
        calendar = None if events is None else File(f"{stem}.ics", events)
        yield from (each for each in (slip, calendar) if each)
        if addresses := itineraries.addresses(party):
            yield File(f"{stem}.eml", _draft(addresses, text.for_party(itineraries, party), slip, calendar))


def _draft(addresses: Sequence[str], text: LetterText, slip: File | None, calendar: File | None) -> bytes:
    """Return an `.eml` file that Outlook and Thunderbird open ready to send. They add the sender and date."""
    message = EmailMessage(_POLICY)
    message.set_raw("Subject", _subject(text.subject))
    message["X-Unsent"] = "1"
    message.set_content(text.body)
    if slip:
        message.add_attachment(slip.content, "application", "pdf", filename=slip.name)
    if calendar:
        about = {"method": "PUBLISH", "charset": "utf-8"}
        message.add_attachment(calendar.content, "text", "calendar", filename=calendar.name, params=about)
    # An address cannot be encoded as other text is. One with accents before its @ stands in UTF-8.
    to = "To: " + ",\r\n ".join(map(_with_an_ascii_domain, addresses)) + "\r\n"
    return to.encode() + message.as_bytes()


def _subject(text: str) -> str:
    is_plain = text.isascii() and "=?" not in text and len(f"Subject: {text}") <= _LONGEST_LINE
    return text if is_plain else Header(text, "utf-8", header_name="Subject").encode()


def _with_an_ascii_domain(address: str) -> str:
    """Encode an address's domain, unless Python's older rules would change it, as straße.de to strasse.de."""
    mailbox, _, domain = address.rpartition("@")
    with suppress(UnicodeError):
        encoded = domain.encode("idna")
        if encoded.decode("idna").lower() == domain.lower():
            return f"{mailbox}@{encoded.decode()}"
    return address
