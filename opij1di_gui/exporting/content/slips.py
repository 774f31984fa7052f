"""The slip of each job, or of each group. It holds nothing of anybody else's."""

from collections.abc import Iterator, Sequence

from opij1di_gui.exporting.content.names import OwnNames, group_title, without_shared_surname
from opij1di_gui.exporting.content.printed_plan import PrintedPlan, break_row, in_lines
from opij1di_gui.exporting.layout.blocks import TableEntry, capped
from opij1di_gui.exporting.layout.tables import PageTable
from opij1di_solver.analysis import sentences
from opij1di_solver.analysis.changes import VisitChange
from opij1di_solver.analysis.telling import due_date
from opij1di_solver.analysis.timetable import Visit
from opij1di_solver.analysis.walks import Leg, breaks_on, legs
from opij1di_solver.analysis.wishes import WaitingWish
from opij1di_solver.formats.outputs.days import span_in_day, time_to_arrive
from opij1di_solver.model.records.handouts import LONGEST_MESSAGE, SLIPS
from opij1di_solver.rules.group import GROUP
from opij1di_solver.text.dates import shown_date
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed, notes_line

_MOST_BREAKS_IN_A_MESSAGE = 15


def slips(plan: PrintedPlan, jobs: Sequence[int] | None = None) -> Iterator[PageTable]:
    """Yield a slip for each party that has a place, or waits for one.

    With `jobs`, only their parties get one. It may replace an issued slip, and then marks what is new.
    """
    placed = [party for party, visits in plan.routes.items() if any(map(plan.timetable.has_place, visits))]
    parties = {*placed, *plan.waiting.of_party}
    renewed: set[int] = set()
    if jobs is not None:
        asked_for = set(plan.instance.compiled.party[list(jobs)].tolist())
        renewed = asked_for.intersection(plan.differences.to_reissue)
        parties = (parties & asked_for) | renewed
    for party in sorted(parties):
        slip = Slip(plan, party, is_new=party in renewed).table()
        if slip.rows:
            yield slip


def new_slips(plan: PrintedPlan) -> Iterator[PageTable]:
    """Yield a slip for each party whose issued one is out of date, or that has lost its place."""
    for party in sorted(plan.differences.to_reissue):
        slip = Slip(plan, party, is_new=True).table()
        if slip.rows:
            yield slip


class Slip:
    """The slip of a party, by its first job. One that `is_new` marks what differs from the issued plan.

    One that is sent, and not picked from a pile, is given `own_names`.
    """

    def __init__(
        self, plan: PrintedPlan, party: int, is_new: bool = False, own_names: OwnNames | None = None
    ) -> None:
        self._plan = plan
        self._instance = plan.instance
        self._visits = visits = plan.routes.get(party, [])
        self._placed = list(filter(plan.timetable.has_place, visits))
        self._legs = list(legs(plan.instance, self._placed))
        self._waiting = plan.waiting.of_party.get(party, [])
        self._group = self._instance.jobs.value(GROUP, party)
        members = [party] if self._group is None else self._instance.compiled.groups[self._group]
        self._dropped = self._dropped_visits(members) if is_new else []
        # A member who is absent, and has nothing to be told, is left out.
        named = {visit.job for visit in visits} | {wish.job for wish in self._waiting}
        self._jobs = sorted(named) or members
        # Whoever gets a first slip has nothing to compare with.
        self._marks_changes = is_new and not self._is_a_newcomer()

        names = [self._instance.jobs.names[job] for job in self._jobs]
        everyone = list(dict.fromkeys([*names, *(each.name for each in self._dropped)]))
        self._is_group = len(everyone) > 1
        called = own_names.of(everyone) if own_names else everyone
        title_of = own_names.of_group if own_names else group_title
        self._title = title_of(str(self._group), called) if self._is_group else called[0]
        self._short_names = dict(zip(everyone, without_shared_surname(called), strict=True))

        rooms = plan.timetable.rooms
        self._room_notes = {
            each.room: plan.choices.shown_notes(rooms.info(each.room), SLIPS) for each in visits
        }
        self._note_keys = {tuple(notes) for notes in self._room_notes.values() if notes}
        # If all the rooms have the same notes, those are named once, above their column.
        self._notes_heading = " · ".join(*self._note_keys) if len(self._note_keys) == 1 else ""
        # What was missed on one day may be made up on another, and then each row needs its date.
        self._days = [day for day in plan.days if any(visit.first in day.slots for visit in self._placed)]

    def table(self) -> PageTable:
        rows = [
            *self._route(),
            *map(self._dropped_row, self._dropped),
            *map(self._waiting_row, self._waiting),
        ]
        message = capped(self._plan.choices.message.strip(), LONGEST_MESSAGE, _MOST_BREAKS_IN_A_MESSAGE)
        footer = in_lines([self._short_walks(), message])
        return PageTable(self._title, self._subtitle(), self._headings(), rows, self._banner(), footer)

    def _dropped_visits(self, jobs: list[int]) -> list[VisitChange]:
        differences = self._plan.differences
        changes = (each for job in jobs for each in differences.of_job[job])
        own = [each for each in changes if each.now is None and each.was is not None]
        return own + differences.removed_from_group[self._group]

    def _is_a_newcomer(self) -> bool:
        changes = (each for job in self._jobs for each in self._plan.differences.of_job[job])
        new = [each for each in changes if each.was is None and each.now]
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
        dates = sorted(filter(None, {due_date(self._instance, job) for job in self._jobs}))
        return [tr("Due by {date}", date=shown_date(date, with_year=True)) for date in dates]

    def _banner(self) -> str:
        if self._waiting and not self._visits:
            return tr("No wish could be met so far.")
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
        machine = words.machine_heading if words.machine else tr("Visit")
        return self._columns(self._plan.scale.heading(), machine, self._notes_heading, tr("For whom"))

    def _columns(self, when: str, where: str, notes: str, whose: str) -> list[str]:
        """Return those of these four texts for which this slip has a column."""
        return [when, where, *([notes] if self._note_keys else []), *([whose] if self._is_group else [])]

    def _route(self) -> Iterator[list[TableEntry]]:
        """Yield a row for each visit, for the first area, for each walk to another, and for each break."""
        if area := self._placed and self._instance.machines[self._placed[0].machine].area:
            yield [TableEntry(tr("Start in {area}", area=area), muted=True)]
        walks_to: dict[Visit, Leg] = {leg.after: leg for leg in self._legs if leg.changes_area}
        breaks = breaks_on(self._instance, self._placed, self._plan.breaks)
        for visit in self._visits:
            yield from map(break_row, breaks.get(visit, ()))
            if visit in walks_to:
                yield [TableEntry(walks_to[visit].phrase(self._instance), muted=True)]
            yield self._row(visit)

    def _short_walks(self) -> str:
        """Return a sentence on the walks within an area, which are all alike and so get no rows."""
        within = [leg for leg in self._legs if not leg.changes_area]
        if not within:
            return ""
        duration = max(within, key=lambda leg: leg.slots).duration(self._instance)
        return tr("Time to walk from one visit to the next: {duration}.", duration=duration)

    def _where(self, visit: Visit) -> str:
        """Return a visit's room and, for a joint meeting, who takes part."""
        company = self._plan.holdings.company(visit.machine)
        names = tr("with {names}", names=listed(company)) if company else ""
        return in_lines([self._plan.timetable.rooms.names[visit.room], names])

    def _row(self, visit: Visit) -> list[TableEntry]:
        notes = self._room_notes[visit.room]
        remark = self._plan.differences.remark(visit) if self._marks_changes else ""
        when, *others = self._columns(
            in_lines([self._time(visit), remark]),
            self._where(visit),
            " · ".join(notes.values()) if self._notes_heading else notes_line(notes),
            self._short_name(visit.job),
        )
        return [
            TableEntry(when, alarm=self._is_late(visit), changed=bool(remark), about=visit),
            *map(TableEntry, others),
        ]

    def _dropped_row(self, dropped: VisitChange) -> list[TableEntry]:
        differences = self._plan.differences
        beside = self._visits[0] if self._visits else None
        when = in_lines([tr("Cancelled"), dropped.was and differences.was(dropped.was, beside)])
        _, *others = self._columns(when, dropped.where, "", self._short_names[dropped.name])
        return [TableEntry(when, changed=True), *(TableEntry(text, muted=True) for text in others)]

    def _waiting_row(self, wish: WaitingWish) -> list[TableEntry]:
        machine = self._instance.machine_names[wish.machine]
        texts = self._columns(tr("Waiting list"), machine, "", self._short_name(wish.job))
        return [TableEntry(text, muted=True) for text in texts]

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
