"""The headings of the tables of machines, rooms and resources, and what to type under each."""

from opij1di_gui.planner.drafts.draft_lines import MachinePart
from opij1di_gui.planner.drafts.machine_draft import NOTE
from opij1di_gui.planner.entry.typed import InfoKey
from opij1di_solver.formats.typed.machine_fields import MachineColumn, heading_of_a_rule
from opij1di_solver.formats.typed.typed_pauses import example_pause
from opij1di_solver.formats.typed.typed_times import example_periods
from opij1di_solver.text.language import tr
from opij1di_solver.time.scale import TimeScale


def heading_of(part: MachinePart) -> str:
    if isinstance(part, InfoKey):
        return tr("Note") if part == NOTE else part.key
    return heading_of_a_rule(part)


def help_for(part: MachinePart, scale: TimeScale) -> str:
    """Return a sentence on what to type into a column."""
    if isinstance(part, InfoKey):
        return tr("Your own note, such as the location. It does not affect the plan.")
    helps = {
        MachineColumn.NAME: tr(
            "A list, or a table with headings, can be pasted. Right-click to move or sort."
        ),
        MachineColumn.LENGTH: tr("How long a visit takes: a number of slots, or minutes such as 15 min."),
        MachineColumn.ROOMS: tr("How many jobs it takes at once: a number, or names such as East, West."),
        MachineColumn.POSITION: tr(
            "Choose first if everybody must begin here, or last if they must end here."
        ),
        MachineColumn.AFTER: tr(
            "The machines that must be done before, each with any gap: Blood + 30 min, ECG."
        ),
        MachineColumn.CLOSED: tr("The slots in which it is closed, such as 3, 7-9."),
        MachineColumn.OPEN: tr("When it is open, such as 12:00-13:00. All other times go under Closed."),
        MachineColumn.SEATS: tr(
            "How many jobs its one room takes at once, as at a talk or a lunch. "
            "To hold it only once, give it opening hours."
        ),
        MachineColumn.CAPACITY: tr("How many visits, jobs or groups can have it at once."),
        MachineColumn.PAUSES: tr(
            "A rest that the plan puts where it suits, such as {example}. Put a semicolon between several.",
            example=example_pause(scale),
        ),
        MachineColumn.NEEDS: tr(
            "What each visit takes: a shared resource such as a nurse or, for a joint meeting, machines."
        ),
        MachineColumn.AREA: tr("Where it is, such as a building. Plan ▸ Walking and waiting sets the walk."),
    }
    if scale.has_minutes:
        helps[MachineColumn.LENGTH] = tr("How many minutes a visit takes.")
    elif scale.has_dates:
        helps[MachineColumn.LENGTH] = tr("How many working days a visit takes.")
    if scale.has_times:
        example = example_periods(scale)
        helps[MachineColumn.CLOSED] = tr("When it is closed, such as {example}.", example=example)
    return helps[part]
