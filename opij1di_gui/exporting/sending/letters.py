"""For each job or group: its slip, its calendar and, if it has an address, a draft with both attached."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from email.header import Header
from email.message import EmailMessage
from email.policy import SMTP
from pathlib import Path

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
_SLIP = ".pdf"
_CALENDAR = ".ics"
_TYPES = {_SLIP: "application/pdf", _CALENDAR: 'text/calendar; method="PUBLISH"; charset="utf-8"'}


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
        contents = {
            _SLIP: None if party.key is None else slip_of(party.key),
            _CALENDAR: calendars.for_letter(party),
        }
        files = {ending: content for ending, content in contents.items() if content}
        yield from (File(stem + ending, content) for ending, content in files.items())
        if addresses := itineraries.addresses(party):
            (own_stem,) = file_stems([party.called])
            attached = [File(own_stem + ending, content) for ending, content in files.items()]
            yield File(f"{stem}.eml", _draft(addresses, text.for_party(itineraries, party), attached))


def _draft(addresses: Sequence[str], text: LetterText, attached: Sequence[File]) -> bytes:
    """Return an `.eml` file that Outlook and Thunderbird open ready to send. They add the sender and date."""
    message = EmailMessage(_POLICY)
    message.set_raw("Subject", _subject(text.subject))
    message["X-Unsent"] = "1"
    message.set_content(text.body)
    for file in attached:
        _attach(message, file)
    # An address cannot be encoded as other text is. One with accents before its @ stands in UTF-8.
    to = "To: " + ",\r\n ".join(map(_with_an_ascii_domain, addresses)) + "\r\n"
    return to.encode() + message.as_bytes()


def _attach(message: EmailMessage, file: File) -> None:
    """Attach a file under two names: the standard `filename`, and the `name` that Outlook goes by."""
    message.add_attachment(file.content, "application", "octet-stream", filename=file.name)
    *_, part = message.iter_attachments()
    name = file.name
    if not name.isascii() or "=?" in name:  # Outlook reads encoded words here, though RFC 2047 has none.
        name = Header(name, "utf-8").encode(maxlinelen=_LONGEST_LINE - len(' name=""'))
    del part["Content-Type"]
    part.set_raw("Content-Type", f'{_TYPES[Path(file.name).suffix]};\n name="{name}"')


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
