"""For each job or group: its slip, its calendar and, if it has an address, a draft with both attached."""

from collections.abc import Callable, Iterator

from opij1di_gui.export import Progress
from opij1di_gui.export.sending import File
from opij1di_gui.export.sending.calendars import Calendars
from opij1di_gui.export.sending.drafts import draft
from opij1di_gui.export.sending.file_names import file_stems
from opij1di_gui.export.sending.itineraries import Itineraries, Party
from opij1di_gui.export.sending.letter_text import LetterText


def letter_files(
    itineraries: Itineraries, only_changed: bool, slip_of: Callable[[int], bytes], progress: Progress
) -> Iterator[File]:
    """`slip_of` is given a party's key. One that has left the plan gets no slip."""
    text = LetterText.of(itineraries.instance)
    text.check(itineraries.instance)
    calendars = Calendars(itineraries)
    # Names are shared out among all, so that nobody gets the file name that a namesake had last time.
    everyone = itineraries.parties
    stems: dict[Party, str] = dict(zip(everyone, file_stems(each.name for each in everyone), strict=True))
    parties = itineraries.to_be_told(only_changed)
    for done, party in enumerate(parties):
        progress(done, len(parties))
        stem = stems[party]
        slip = None if party.key is None else File(f"{stem}.pdf", slip_of(party.key))
        events = calendars.of_party(party)
        calendar = None if events is None else File(f"{stem}.ics", events)
        yield from (each for each in (slip, calendar) if each)
        if addresses := itineraries.addresses(party):
            yield File(f"{stem}.eml", draft(addresses, text.for_party(itineraries, party), slip, calendar))
