"""What has happened is a record. Its visits may overlap, and each still holds a room until it ends."""

from collections import defaultdict

from opij1di_solver.compiled.form import CompiledRules, VisitKey


def note_overlaps(compiled: CompiledRules) -> None:
    """Fill in `overlapping`, and give a room to each visit that has none where a machine was overfull."""
    of_machine = defaultdict(list)
    of_party = defaultdict(list)
    for visit in sorted(compiled.happened, key=compiled.happened.__getitem__):
        of_party[int(compiled.party[visit[0]])].append(visit)
        of_machine[visit[1]].append(visit)
    for visits in of_party.values():
        compiled.overlapping.update(_too_many_at_once(compiled, visits, 1))
    for machine, visits in of_machine.items():
        places = compiled.supply(machine).places
        if _too_many_at_once(compiled, visits, places) or _in_one_room(compiled, visits):
            _give_rooms(compiled, machine, visits)
            compiled.overfilled.add(machine)
            compiled.overlapping.update(_in_one_room(compiled, visits))


def _in_one_room(compiled: CompiledRules, visits: list[VisitKey]) -> set[VisitKey]:
    """Return those visits to one machine that were too many for the room that they name."""
    in_room = defaultdict(list)
    for visit in visits:
        if copy := compiled.fixed_copies.get(visit):
            in_room[copy].append(visit)
    seats = compiled.seats[visits[0][1]]
    return {visit for own in in_room.values() for visit in _too_many_at_once(compiled, own, seats)}


def _too_many_at_once(compiled: CompiledRules, visits: list[VisitKey], most: int) -> set[VisitKey]:
    """Return those of these visits, which come in order of time, that were among more than `most` at once."""
    found: set[VisitKey] = set()
    stops: dict[VisitKey, int] = {}
    for visit in visits if len(visits) > most else ():
        held = compiled.held(*visit, compiled.happened[visit])
        stops = {other: stop for other, stop in stops.items() if stop > held.start} | {visit: held.stop}
        if len(stops) > most:
            found.update(stops)
    return found


def _give_rooms(compiled: CompiledRules, machine: int, visits: list[VisitKey]) -> None:
    """Put each visit that names no room into the open one that has been free longest."""
    stops = dict.fromkeys(range(1, compiled.copies[machine] + 1), 0)
    for visit in visits:
        slot = compiled.happened[visit]
        if visit not in compiled.fixed_copies:
            open_rooms = [copy for copy in stops if compiled.is_open(*visit, slot, copy)]
            compiled.fixed_copies[visit] = min(open_rooms, key=stops.__getitem__)
        copy = compiled.fixed_copies[visit]
        stops[copy] = max(stops[copy], compiled.held(*visit, slot).stop)
