"""Where each room is, which its notes say. Another classroom is news, though no visit moves in time."""

from dataclasses import replace

from opij1di_solver.model.handouts import SLIPS, Handouts
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.issue import Issue
from opij1di_solver.text.phrases import notes_line
from opij1di_solver.views.identities import digest
from opij1di_solver.views.rooms import Rooms

_DIGITS_OF_A_NOTE = 8


def with_locations(issue: Issue, instance: Instance) -> Issue:
    """With the record of the rooms' notes as they are now."""
    rooms = Rooms(instance)
    locations = {
        _key(issue, instance, rooms, room): " ".join(map(_digest_of, rooms.info(room).values()))
        for room in range(len(rooms.names))
    }
    return replace(issue, locations=locations)


def new_locations(instance: Instance) -> dict[int, str]:
    """For each room whose slips show a note that it did not have at the last issue, those notes.

    A note that is taken away, or gets another heading, sends nobody to a wrong place.
    """
    issue = instance.issue
    if instance.issued is None or issue is None or not issue.locations:
        return {}
    handouts = instance.handouts or Handouts()
    rooms = Rooms(instance)
    found = {}
    for room in range(len(rooms.names)):
        told = issue.locations.get(_key(issue, instance, rooms, room))
        if told is None:  # The room itself is new, and so is every visit to it.
            continue
        shown = handouts.shown_notes(rooms.info(room), SLIPS)
        if new := {heading: text for heading, text in shown.items() if _digest_of(text) not in told}:
            found[room] = notes_line(new)
    return found


def _key(issue: Issue, instance: Instance, rooms: Rooms, room: int) -> str:
    machine = issue.machine_key(instance.machines[rooms.machines[room]].name)
    return f"{machine} {rooms.copy_of(room)}"


def _digest_of(note: str) -> str:
    return digest(note)[:_DIGITS_OF_A_NOTE]
