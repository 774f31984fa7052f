"""What all kinds of page share: the days, the jobs' cells, and the notes that may be printed."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from opij1di_gui.exporting.content.printed_changes import PrintedChanges
from opij1di_gui.exporting.layout.blocks import TableEntry
from opij1di_solver import Result
from opij1di_solver.analysis import grid
from opij1di_solver.analysis.holdings import Holdings
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.analysis.waiting_list import WaitingList
from opij1di_solver.analysis.waves import WaveSeat, placed_waves, seats_of
from opij1di_solver.formats.outputs.days import sections
from opij1di_solver.model.records.handouts import LISTS, Handouts, NoteChoice
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import notes_line

_MOST_NOTE_COLUMNS = 3


class PrintedPlan:
    """A plan to print, by `choices` or else those saved with it. Until notes are chosen, all are shown."""

    def __init__(self, result: Result, choices: Handouts | None = None) -> None:
        self.result = result
        self.instance = result.instance
        self.timetable = result.timetable
        self.holdings = Holdings(self.timetable)
        self.scale = self.instance.scale
        self.words = self.instance.words
        self.choices = choices or self.instance.handouts or Handouts()
        self.days = sections(self.scale)
        self.breaks = self.scale.breaks()
        self.has_lengths = self.timetable.has_lengths
        keys = self.instance.jobs.info_keys
        self._chosen_notes = self.choices.notes or NoteChoice.everywhere(keys)
        self._list_notes = [key for key in keys if key in self._chosen_notes.lists]

    @cached_property
    def differences(self) -> PrintedChanges:
        return PrintedChanges(self.timetable)

    @cached_property
    def seats(self) -> dict[int, WaveSeat]:
        return seats_of(placed_waves(self.timetable))

    @cached_property
    def waiting(self) -> WaitingList:
        return WaitingList(self.timetable)

    @cached_property
    def routes(self) -> dict[int, list[Visit]]:
        return self.timetable.by_party()

    def entry(self, job: int) -> TableEntry:
        """Return the cell for a job, or for `grid.FREE`, `CLOSED` or `PAUSE`."""
        if job <= grid.FREE:
            return TableEntry(grid.word_for(job), muted=job != grid.FREE)
        return TableEntry(self.marked(job, self.instance.jobs.names[job]), alarm=self._is_late(job))

    def marked(self, job: int, name: str) -> str:
        return tr("{name} (late)", name=name) if self._is_late(job) else name

    def job_notes(self, job: int, place: str) -> dict[str, str]:
        chosen = self._chosen_notes.on(place)
        return {key: text for key, text in self.instance.jobs.infos[job].items() if text and key in chosen}

    def note_headings(self) -> Sequence[str]:
        """Return a list's headings for the jobs' notes. Each note has a column, unless they are too many."""
        return self._list_notes if len(self._list_notes) <= _MOST_NOTE_COLUMNS else [tr("Notes")]

    def note_entries(self, job: int) -> list[TableEntry]:
        """Return a job's cells under the `note_headings`."""
        notes = {} if job <= grid.FREE else self.job_notes(job, LISTS)
        if len(self._list_notes) > _MOST_NOTE_COLUMNS:
            return [TableEntry(notes_line(notes))]
        return [TableEntry(notes.get(key, "")) for key in self._list_notes]

    def _is_late(self, job: int) -> bool:
        return bool(self.timetable.tardiness[job])


def in_lines(texts: Iterable[str | None]) -> str:
    return "\n".join(filter(None, texts))


def break_row(times: str) -> list[TableEntry]:
    return [TableEntry(f"{times}  {tr('break')}", muted=True)]


def rows_with_breaks(
    lines: Iterable[grid.GridLine], row_of: Callable[[grid.GridLine], list[TableEntry]]
) -> list[list[TableEntry]]:
    """Return a row for each line, and before it a row for any break that it follows."""
    rows = []
    for line in lines:
        if line.break_before:
            rows.append(break_row(line.break_before))
        rows.append(row_of(line))
    return rows
