"""The machines while they are typed. A part that nobody has typed into stays exactly as it was given."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any, cast

from opij1di_gui.planner.document import machine_edits
from opij1di_gui.planner.document.document import NEW, Document
from opij1di_gui.planner.document.edits import Edited
from opij1di_gui.planner.document.list_update import notes_on_walks_of_hosts
from opij1di_gui.planner.document.machine_edits import Revision
from opij1di_gui.planner.document.stand_in import has_no_machines
from opij1di_gui.planner.drafts.draft_lines import DraftLine, MachinePart, blame_names
from opij1di_gui.planner.drafts.drafts import GridDraft, one_line
from opij1di_gui.planner.entry.typed import InfoKey
from opij1di_solver import InputError, Instance, Machine
from opij1di_solver.compiled.order import Order
from opij1di_solver.editing import room_edits
from opij1di_solver.editing.renaming import with_machines_renamed
from opij1di_solver.formats.typed import typed_durations, typed_names
from opij1di_solver.formats.typed.machine_fields import FIELD_COLUMNS, MachineColumn, typed_rooms
from opij1di_solver.formats.typed.typed_durations import Earlier
from opij1di_solver.formats.typed.typed_times import TypedTimes
from opij1di_solver.model.machines import held_at
from opij1di_solver.rules.after import AFTER
from opij1di_solver.rules.kinds import Renaming
from opij1di_solver.rules.position import RANK_OF
from opij1di_solver.rules.rooms import Room
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import short
from opij1di_solver.time.values import Duration

NOTE = InfoKey("Note")
"""For machines that have no notes yet. It is a key of the file, and so the same in every language."""

_NEW_MACHINE = Machine("?")
_NEW_ROOM = Room("?")


@dataclass(kw_only=True)
class MachineLine(DraftLine):
    """A machine. `after` and `needs` hold other lines' keys, so as to follow them when they are renamed.

    A resource is needed by its name. Text for `rooms`, `after` or `needs` stays in `typed` only for as long
    as it cannot be read.
    """

    key: int
    rooms: list[DraftLine]
    after: list[Earlier] | None = None
    needs: list[int | str] | None = None

    def forget(self, part: MachinePart) -> None:
        super().forget(part)
        if part is MachineColumn.AFTER:
            self.after = None
        elif part is MachineColumn.NEEDS:
            self.needs = None


class MachineDraft(GridDraft):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        machines = document.instance.machines
        self._stand_in = self._line_for(0) if has_no_machines(document.instance) else None
        self.lines = [] if self._stand_in else [self._line_for(origin) for origin in range(len(machines))]
        self._keys = count(len(machines))
        self._origins = {machine.name: origin for origin, machine in enumerate(machines)}
        self._reader = TypedTimes(document.instance)
        self.circuit = document.instance.circuit

    # Reading

    def given(self, line: MachineLine, room: DraftLine | None = None) -> Machine | Room:
        """Return the machine, or this room of it, as the document has it."""
        if room is None:
            return self._machine(line)
        return _NEW_ROOM if room.origin == NEW else room_edits.rooms_of(self._machine(line))[room.origin]

    def name(self, line: MachineLine, room: DraftLine | None = None) -> str:
        own = room or line
        if MachineColumn.NAME in own.typed:
            return own.typed[MachineColumn.NAME]
        return "" if own.origin == NEW else self.given(line, room).name

    def text(self, line: MachineLine, part: MachinePart, room: DraftLine | None = None) -> str:
        """Return what a cell shows: a good entry in its tidy form, and a bad one as it was typed."""
        own = room or line
        given = self.given(line, room)
        if part in FIELD_COLUMNS:
            return own.field_text(part, given, self.document.instance)
        if part in own.typed:
            return own.typed[part]
        if isinstance(part, InfoKey):
            return one_line(given.info.get(part.key, ""))
        if part is MachineColumn.ROOMS:
            return self._rooms_text(line)
        if part is MachineColumn.AFTER:
            return self.after_text(self.earlier(line))
        if part is MachineColumn.NEEDS:
            return typed_names.text_of_needs(map(one_line, self.needs(line)))
        return one_line(self.name(line, room))

    def needs(self, line: MachineLine) -> list[str]:
        """Return what a line needs, by the names that it has now, as far as it is still there."""
        needs = line.needs
        if needs is None:
            needs = [self._origins.get(name, name) for name in self._machine(line).needs]
        names = self._names_by_key() if needs else {}
        found = (need if isinstance(need, str) else names.get(need) for need in needs)
        return list(dict.fromkeys(filter(None, found)))

    def need_names(self) -> list[str]:
        """Return all that can be needed: the resources, those still to be added, and the machines."""
        typed = (need for line in self.lines for need in line.needs or () if isinstance(need, str))
        resources = (each.name for each in self.document.instance.resources)
        return list(dict.fromkeys(filter(None, [*resources, *typed, *map(self.name, self.lines)])))

    def earlier(self, line: MachineLine) -> list[Earlier]:
        """Return the lines that come before this one, by key, as far as they are still there."""
        after = line.after
        if after is None:
            gaps = AFTER.of(self._machine(line)).items()
            after = [
                Earlier(self._origins[at], typed_durations.text_of_gap(gap, self.scale)) for at, gap in gaps
            ]
        keys = {each.key for each in self.lines} if after else set()
        return [each for each in after if each.machine in keys]

    def after_text(self, after: Sequence[Earlier]) -> str:
        names = self._names_by_key() if after else {}
        gaps = [(one_line(names[key]), self._tidied_gap(gap)) for key, gap in after]
        return typed_durations.text_of_after(gaps)

    def note_keys(self) -> list[InfoKey]:
        """Return the heading of every note that a machine or a room has."""
        keys: dict[InfoKey, None] = {}
        for line in self.lines:
            for room in (None, *line.rooms):
                keys |= dict.fromkeys(map(InfoKey, self.given(line, room).info))
                keys |= dict.fromkeys(part for part in (room or line).typed if isinstance(part, InfoKey))
        return list(keys) or [NOTE]

    def has_own_rooms(self, line: MachineLine) -> bool:
        """Is there more to say about its rooms than about the machine?"""
        if len(line.rooms) > 1:
            return True
        (room,) = line.rooms
        given = self.given(line, room)
        is_typed = any(text for part, text in room.typed.items() if part is not MachineColumn.NAME)
        return self.name(line, room) != "1" or is_typed or bool(given.closed or given.info)

    # Changing

    def line_named(self, name: str) -> MachineLine:
        """Return a line to add. A plan's first takes the place of the stand-in, and so its visits."""
        if self._stand_in and not self.lines:
            self._stand_in.enter(MachineColumn.NAME, name)
            return self._stand_in
        line = MachineLine(
            NEW,
            {MachineColumn.NAME: name},
            key=next(self._keys),
            rooms=[DraftLine(NEW, {MachineColumn.NAME: "1"})],
        )
        if self.circuit and self.lines:
            for part in (MachineColumn.LENGTH, MachineColumn.ROOMS):
                self._make_alike(line, self.lines[0], part)
        return line

    def share(self, line: MachineLine, part: MachinePart) -> None:
        """In a circuit, give all the stations this one's length, or its number of rooms."""
        if self.circuit and part in (MachineColumn.LENGTH, MachineColumn.ROOMS):
            for other in self.lines:
                self._make_alike(other, line, part)

    def remove_room(self, line: MachineLine, room: DraftLine) -> None:
        """Remove a room. In a circuit, each station loses the room of that number."""
        position = next(at for at, each in enumerate(line.rooms) if each is room)
        rooms = len(line.rooms)
        for each in self.lines if self.circuit else [line]:
            if len(each.rooms) == rooms:
                del each.rooms[position]

    def _make_alike(self, line: MachineLine, model: MachineLine, part: MachinePart) -> None:
        if part is MachineColumn.LENGTH:
            self.enter(line, part, self.text(model, part))
        elif len(line.rooms) != len(model.rooms):
            self.enter(line, part, str(len(model.rooms)))

    def enter(self, line: MachineLine, part: MachinePart, text: str, room: DraftLine | None = None) -> None:
        if text != self.text(line, part, room):
            (room or line).enter(part, text)
            if part is MachineColumn.ROOMS:
                with suppress(InputError):
                    self._take_rooms(line)

    def keep_only(self, names: Sequence[str]) -> None:
        """Make these the machines. One that was there keeps its rules, and so does one that is renamed."""
        old = self.lines
        origins = machine_edits.origins(names, [self.text(line, MachineColumn.NAME) for line in old])
        self.lines = []
        for name, origin in zip(names, origins, strict=True):
            is_new = origin == NEW or any(line is old[origin] for line in self.lines)
            line = self.line_named("") if is_new else old[origin]
            self.lines.append(line)
            self.enter(line, MachineColumn.NAME, name)

    # Reviewing

    def review(self) -> None:
        self._reader = self.begin_review()
        if self._stand_in and not self.lines:
            return
        for line in self.lines:
            for each in (line, *line.rooms):
                each.faults = {}
        self._check_names()
        names = self._names_by_key()
        revisions = [self._revision(line, names) for line in self.lines]
        if any(MachineColumn.NAME in line.faults for line in self.lines):
            return
        self._check_new_needs()
        self._check_order([revision.machine for revision in revisions])
        if any(each.faults for line in self.lines for each in (line, *line.rooms)):
            return
        with self.trying():
            document, notes = machine_edits.revise(self.document, list(self._placed(revisions)))
            self.take(Edited(document, [*notes, *self._doubts(document.instance)]))

    def _doubts(self, edited: Instance) -> Iterator[str]:
        """Yield a note on each entry that may not do what was meant."""
        if not edited.walk and any(line.typed.get(MachineColumn.AREA) for line in self.lines):
            yield tr("Areas count once Plan ▸ Walking and waiting has a walk between them.")
        for line, machine in zip(self.lines, edited.machines, strict=True):
            if line.needs or line.typed.get(MachineColumn.AREA):
                yield from notes_on_walks_of_hosts(machine, edited.machines)

    def _check_new_needs(self) -> None:
        """Refuse "Alder" beside Mr Alder: as a new resource, it would let him be booked twice.

        A "Nurse" is a resource if the machine of that word needs one too.
        """
        names = list(map(self.name, self.lines))
        known = {*names, *self.document.instance.need_names}
        for line in self.lines:
            for need in (each for each in line.needs or () if isinstance(each, str) and each not in known):
                alike = typed_names.names_with_the_words(need, names)
                if alike and not any(need in (self.lines[names.index(each)].needs or ()) for each in alike):
                    line.faults[MachineColumn.NEEDS] = tr(
                        "If “{text}” is {machine}, pick that with the cell's arrow. "
                        "If not, add it first in Plan ▸ Shared resources.",
                        text=short(need),
                        machine=short(alike[0]),
                    )

    def _placed(self, revisions: list[Revision]) -> Iterator[Revision]:
        """Put a joint meeting where its first host is, once its needs, or that host's cells, are typed."""
        rows = {each.machine.name: row for row, each in enumerate(revisions)}
        for line, revision in zip(self.lines, revisions, strict=True):
            hosts = [rows[name] for name in self.needs(line) if name in rows]
            if len(hosts) > 1 and (line.needs or self.lines[hosts[0]].typed):
                yield revision._replace(machine=held_at(revision.machine, revisions[hosts[0]].machine))
            else:
                yield revision

    def _check_names(self) -> None:
        missing = tr("A machine needs a name.")
        repeated = tr("Two machines are called {name}.")
        blame_names(self.lines, map(self.name, self.lines), missing, repeated)
        resources = {each.name for each in self.document.instance.resources}
        for line in self.lines:
            if (name := self.name(line)) in resources:
                line.faults[MachineColumn.NAME] = tr("A shared resource is called {name}.", name=short(name))
        missing = tr("A room needs a name or a number.")
        repeated = tr("Two rooms are called {name}.")
        for line in self.lines:
            blame_names(line.rooms, (self.name(line, room) for room in line.rooms), missing, repeated)

    def _revision(self, line: MachineLine, names: dict[int, str]) -> Revision:
        """Return a line's machine with whatever can be read. The rest is marked, and stays as given."""
        given = with_machines_renamed(self._machine(line), Renaming(partial(self._new_name, names)))
        fields = self._common_fields(line, None)
        self.minutes.length(fields.get("length", given.length))
        for pause in fields.get("pauses", ()):
            self.minutes.length(pause["length"])
        fields["after"] = {}
        with line.blaming(MachineColumn.AFTER, self.minutes):
            fields["after"] = self._after(line, names)
        with line.blaming(MachineColumn.NEEDS, self.minutes):
            fields["needs"] = self._needs(line, names)
        seats = fields.pop("seats", given.seats)  # They come last, since they depend on the rooms.
        machine = replace(given, seats=1, **fields)

        if MachineColumn.ROOMS in line.typed:
            with line.blaming(MachineColumn.ROOMS, self.minutes):
                self._take_rooms(line)
        rooms = [
            replace(cast("Room", self.given(line, at)), **self._common_fields(line, at)) for at in line.rooms
        ]
        if rooms != room_edits.rooms_of(given) and not any(room.faults for room in line.rooms):
            machine = room_edits.with_rooms(machine, rooms)
        if seats > 1 and (machine.copies > 1 or machine.rooms):
            line.faults[MachineColumn.SEATS] = tr("Seats are for one unnamed room. Empty Rooms, or Seats.")
        elif seats > 1:
            machine = replace(machine, seats=seats)
        return Revision(machine, line.origin, [room.origin for room in line.rooms])

    def _new_name(self, names: dict[int, str], old: str) -> str | None:
        """Return what one of the document's machines is called now, or None. A resource keeps its name."""
        return names.get(self._origins[old]) if old in self._origins else old

    def _common_fields(self, line: MachineLine, room: DraftLine | None) -> dict[str, Any]:
        """Return the name, the notes, and the fields that were typed and name no other line."""
        own = room or line
        given = self.given(line, room)
        notes = {part.key: text or None for part, text in own.typed.items() if isinstance(part, InfoKey)}
        return {
            "name": self.name(line, room) or given.name,
            "info": {**given.info, **notes},
            **own.typed_fields(self._reader, self.minutes),
        }

    def _needs(self, line: MachineLine, names: dict[int, str]) -> list[str]:
        if MachineColumn.NEEDS in line.typed:
            line.needs = [*typed_names.typed_needs(line.typed[MachineColumn.NEEDS], self.need_names())]
            del line.typed[MachineColumn.NEEDS]
        if line.needs:  # A name may be typed here before its own line is.
            keys: dict[int | str, int] = {name: key for key, name in names.items()}
            for resource in self.document.instance.resources:
                keys.pop(resource.name, None)
            line.needs = [keys.get(need, need) for need in line.needs]
        needs = self.needs(line)
        if names[line.key] in needs:
            raise InputError(tr("A machine cannot need itself."))
        return needs

    def _after(self, line: MachineLine, names: dict[int, str]) -> dict[str, Duration]:
        if MachineColumn.AFTER in line.typed:
            shown_names = list(map(one_line, names.values()))
            found = typed_durations.typed_after(line.typed[MachineColumn.AFTER], shown_names)
            if len({each.machine for each in found}) < len(found):
                raise InputError(tr("One machine is named twice."))
            line.after = [Earlier(self.lines[position].key, gap) for position, gap in found]
            del line.typed[MachineColumn.AFTER]
        if line.after is None:
            gaps = {self._origins[name]: gap for name, gap in AFTER.of(self._machine(line)).items()}
        else:
            gaps = {key: typed_durations.typed_gap(gap, self.scale) for key, gap in self.earlier(line)}
        if line.key in gaps:
            raise InputError(tr("A machine cannot come after itself."))
        return {names[key]: self.minutes.gap(gap) for key, gap in gaps.items() if key in names}

    def _check_order(self, machines: list[Machine]) -> None:
        """Blame a circle on the entry that closes it, taking those that were typed last."""
        with suppress(InputError):
            _check_no_circle(machines)
            return
        so_far = [replace(machine, after={}) for machine in machines]
        for position, line in sorted(enumerate(self.lines), key=lambda each: each[1].after is not None):
            so_far[position] = machines[position]
            with line.blaming(MachineColumn.AFTER, self.minutes):
                _check_no_circle(so_far)
                continue
            return

    def _take_rooms(self, line: MachineLine) -> None:
        """Turn the text that was typed for a machine's rooms into lines. Those that stay keep their rules."""
        old = line.rooms
        old_names = [self.name(line, room) for room in old]
        names = _typed_rooms(line.typed[MachineColumn.ROOMS], old_names)
        given = [] if line.origin == NEW else [room.name for room in room_edits.rooms_of(self._machine(line))]
        origins = machine_edits.origins(names, old_names)
        in_use = {old[origin].origin for origin in origins if origin != NEW}
        removed = {name: origin for origin, name in enumerate(given) if origin not in in_use}
        line.rooms = [
            DraftLine(removed.get(name, NEW)) if origin == NEW else old[origin]
            for name, origin in zip(names, origins, strict=True)
        ]
        for room, name in zip(line.rooms, names, strict=True):
            room.typed[MachineColumn.NAME] = name
        del line.typed[MachineColumn.ROOMS]

    def _line_for(self, origin: int) -> MachineLine:
        rooms = range(self.document.instance.machines[origin].room_count)
        return MachineLine(origin, key=origin, rooms=[DraftLine(room) for room in rooms])

    def _machine(self, line: MachineLine) -> Machine:
        return _NEW_MACHINE if line.origin == NEW else self.document.instance.machines[line.origin]

    def _names_by_key(self) -> dict[int, str]:
        return {line.key: self.name(line) for line in self.lines}

    def _rooms_text(self, line: MachineLine) -> str:
        names = [one_line(self.name(line, room)) for room in line.rooms]
        if len(names) == 1 and names[0].isdecimal():  # Its name would be taken for a count.
            return ""
        return str(len(names)) if names == room_edits.numbers(len(names)) else ", ".join(names)

    def _tidied_gap(self, text: str) -> str:
        with suppress(InputError):
            return typed_durations.text_of_gap(typed_durations.typed_gap(text, self.scale), self.scale)
        return text


def _check_no_circle(machines: list[Machine]) -> None:
    """Raise InputError if no job could visit all these machines in their order."""
    columns = {machine.name: column for column, machine in enumerate(machines)}
    pairs = [(columns[name], later) for later, machine in enumerate(machines) for name in machine.after]
    Order(list(columns), [RANK_OF[machine.position] for machine in machines], dict.fromkeys(pairs, 0))


def _typed_rooms(text: str, old_names: Sequence[str]) -> list[str]:
    """Return the rooms' names that a count, or a list of names, stands for. A blank is one unnamed room."""
    rooms = typed_rooms(text)
    if not isinstance(rooms, int):
        return rooms
    names = list(old_names[:rooms])
    while len(names) < rooms:
        names.append(room_edits.next_room_name(names))
    return names
