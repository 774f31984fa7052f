"""The slip of each job, or of each group. It holds nothing of anybody else's."""

from collections.abc import Iterator

from opij1di_gui.exporting.content.names import group_title, without_shared_surname
from opij1di_gui.exporting.content.printed_plan import PrintedPlan, in_lines
from opij1di_gui.exporting.layout.blocks import TableEntry, capped
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.changes import VisitChange
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.formats.outputs.days import span_in_day, time_to_arrive
from opij1di_solver.model.jobs import NO_DEADLINE
from opij1di_solver.model.records.handouts import LONGEST_MESSAGE, SLIPS
from opij1di_solver.rules.group import GROUP
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import notes_line

_MOST_BREAKS_IN_A_MESSAGE = 15


def slips(plan: PrintedPlan) -> Iterator[PageTable]:
    """Yield a slip for each party that has a place."""
    for visits in plan.timetable.by_party().values():
        if any(map(plan.timetable.has_place, visits)):
            yield Slip(plan, visits).table()


def new_slips(plan: PrintedPlan) -> Iterator[PageTable]:
    """Yield a slip for each party whose issued one is out of date, or that has lost its place."""
    for party, visits in plan.timetable.by_party().items():
        if party in plan.differences.to_reissue:
            yield Slip(plan, visits, is_new=True).table()


class Slip:
    """The slip for the visits of one party. One that `is_new` marks what differs from the issued plan."""

    def __init__(self, plan: PrintedPlan, visits: list[Visit], is_new: bool = False) -> None:
        self._plan = plan
        self._instance = plan.instance
        self._visits = visits
        self._placed = list(filter(plan.timetable.has_place, visits))
        self._jobs = sorted({visit.job for visit in visits})
        self._group = self._instance.jobs.value(GROUP, self._jobs[0])
        self._dropped = self._dropped_visits() if is_new else []
        # Whoever gets a first slip has nothing to compare with.
        self._marks_changes = is_new and not self._is_a_newcomer()

        names = [self._instance.jobs.names[job] for job in self._jobs]
        everyone = list(dict.fromkeys([*names, *(each.name for each in self._dropped)]))
        self._is_group = len(everyone) > 1
        self._title = group_title(str(self._group), everyone) if self._is_group else names[0]
        self._short_names = dict(zip(everyone, without_shared_surname(everyone), strict=True))

        rooms = plan.timetable.rooms
        self._room_notes = {
            each.room: plan.choices.shown_notes(rooms.info(each.room), SLIPS) for each in visits
        }
        self._note_keys = {key for notes in self._room_notes.values() for key in notes}
        # What was missed on one day may be made up on another, and then each row needs its date.
        self._days = [day for day in plan.days if any(visit.first in day.slots for visit in self._placed)]

    def table(self) -> PageTable:
        rows = [*map(self._row, self._visits), *map(self._dropped_row, self._dropped)]
        message = capped(self._plan.choices.message.strip(), LONGEST_MESSAGE, _MOST_BREAKS_IN_A_MESSAGE)
        return PageTable(self._title, self._subtitle(), self._headings(), rows, self._banner(), message)

    def _dropped_visits(self) -> list[VisitChange]:
        differences = self._plan.differences
        own = [each for job in self._jobs for each in differences.of_job[job] if each.now is None]
        return own + differences.removed_from_group[self._group]

    def _is_a_newcomer(self) -> bool:
        new = [each for job in self._jobs for each in self._plan.differences.of_job[job] if each.was is None]
        return len(new) == len(self._visits) and not self._dropped

    def _subtitle(self) -> str:
        instance = self._instance
        late = sorted({visit.job for visit in self._placed if self._is_late(visit)})
        # The jobs of a group often have the same notes and the same deadline, which are then said once.
        notes = {job: notes_line(self._plan.job_notes(job, SLIPS)) for job in self._jobs}
        if len(set(notes.values())) > 1:
            notes = {job: f"{self._short_name(job)} – {text}" for job, text in notes.items() if text}
        warnings = dict.fromkeys(tr("Late: due {by}", by=sentences.due(instance, job)) for job in late)
        remark = tr("This replaces any earlier slip.") if self._marks_changes else ""
        return in_lines(
            [instance.title, remark, *(warnings or self._due_dates()), *dict.fromkeys(notes.values())]
        )

    def _due_dates(self) -> list[str]:
        """Return the due dates of a plan in working days. They also give the year, which the rows do not."""
        scale = self._plan.scale
        if not scale.has_dates or scale.has_minutes:
            return []
        deadlines = sorted({int(self._instance.deadlines[job]) for job in self._jobs} - {NO_DEADLINE})
        dates = filter(None, map(scale.date_of, deadlines))
        return [tr("Due by {date}", date=shown_date(date, with_year=True)) for date in dates]

    def _banner(self) -> str:
        date = self._days[0].heading if len(self._days) == 1 else ""
        return in_lines([" · ".join(filter(None, [date, self._arrival()])), *map(self._seat, self._jobs)])

    def _arrival(self) -> str:
        """Return when to arrive, or "" for a party that has come already, or comes on several days."""
        scale = self._plan.scale
        comes_on_one_day = scale.has_minutes and len(self._days) == 1
        if not comes_on_one_day or self._placed[0].first < self._instance.compiled.now:
            return ""
        time = time_to_arrive(scale, self._placed[0].first, self._plan.choices.minutes_early)
        return tr("Arrive by {time}", time=time)

    def _seat(self, job: int) -> str:
        if job not in self._plan.seats:
            return ""
        seat = " · ".join(self._plan.seats[job].lines(self._instance))
        return f"{self._short_name(job)}: {seat}" if self._is_group else seat

    def _headings(self) -> list[str]:
        words = self._plan.words
        notes = next(iter(self._note_keys)) if len(self._note_keys) == 1 else ""
        machine = words.machine_heading if words.machine else tr("Visit")
        return self._columns(self._plan.scale.heading(), machine, notes, tr("For whom"))

    def _columns(self, when: str, where: str, notes: str, whose: str) -> list[str]:
        """Return those of these four texts for which this slip has a column."""
        return [when, where, *([notes] if self._note_keys else []), *([whose] if self._is_group else [])]

    def _row(self, visit: Visit) -> list[TableEntry]:
        notes = self._room_notes[visit.room]
        remark = self._plan.differences.remark(visit) if self._marks_changes else ""
        when, *others = self._columns(
            in_lines([self._time(visit), remark]),
            self._plan.timetable.rooms.names[visit.room],
            "".join(notes.values()) if len(self._note_keys) == 1 else notes_line(notes),
            self._short_name(visit.job),
        )
        return [TableEntry(when, alarm=self._is_late(visit), changed=bool(remark)), *map(TableEntry, others)]

    def _dropped_row(self, dropped: VisitChange) -> list[TableEntry]:
        differences = self._plan.differences
        when = in_lines([tr("Cancelled"), dropped.was and differences.was(dropped.was, self._visits[0])])
        _, *others = self._columns(when, dropped.where, "", self._short_names[dropped.name])
        return [TableEntry(when, changed=True), *(TableEntry(text, muted=True) for text in others)]

    def _time(self, visit: Visit) -> str:
        scale = self._plan.scale
        if not self._plan.timetable.has_place(visit):
            return tr("No place")
        if len(self._days) == 1:
            return span_in_day(scale, visit.first, visit.last)
        return scale.shown_span(visit.first, visit.last)

    def _is_late(self, visit: Visit) -> bool:
        return bool(visit.last > self._instance.deadlines[visit.job])

    def _short_name(self, job: int) -> str:
        return self._short_names[self._instance.jobs.names[job]]
