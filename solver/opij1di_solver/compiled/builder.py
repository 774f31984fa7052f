"""What each rule is given to compile itself with, and the steps that need all the rules."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from opij1di_solver import limits
from opij1di_solver.compiled import obstacles
from opij1di_solver.compiled.attendance import Attendance, Availability
from opij1di_solver.compiled.fixed import lost_pauses, lost_pins
from opij1di_solver.compiled.form import Bar, CompiledRules
from opij1di_solver.compiled.obstacles import Obstacle
from opij1di_solver.compiled.order import ANYWHERE, Order
from opij1di_solver.compiled.pauses import Pause
from opij1di_solver.compiled.record import note_overlaps
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import nearest_hint, quoted
from opij1di_solver.text.places import unknown_machine
from opij1di_solver.time.scale import TimeScale
from opij1di_solver.time.spans import slots_in
from opij1di_solver.time.values import Moment, Span, Time
from opij1di_solver.values import ANY_COPY, UNPLANNED, Ints


class Builder:
    """Fills in `form`. A rule writes what is its own alone straight into it, and the rest through this."""

    def __init__(self, jobs: tuple[str, ...], machines: tuple[str, ...], scale: TimeScale) -> None:
        self.jobs = jobs
        self.machines = machines
        self.scale = scale
        self.form = CompiledRules(len(jobs), len(machines), scale.cuts())
        self.form.need_names = machines
        self.has_several_days = bool(scale.nights())
        self.first_slot_from = cache(scale.first_slot_from)  # A long list repeats a few times.

        # These only mean something once every rule has spoken.
        self.ranks = [ANYWHERE] * len(machines)
        self.gaps: dict[tuple[int, int], int] = {}
        self.daily_arrivals: dict[int, Moment] = {}
        self.days_of_jobs: dict[int, frozenset[str]] = {}
        self.area_numbers: dict[str | None, int] = {None: 0}
        self.listed_visits: dict[int, list[int]] = {}

        self._united = cache(frozenset[int].union)  # Jobs with the same bars share one set.
        self._columns = {name: column for column, name in enumerate(machines)}
        self._slots_of: dict[tuple[Span, ...], frozenset[int]] = {}
        self._unusable_slots = 0
        self._pauses = 0

    def column(self, machine: str) -> int:
        """Return the position of the machine of this name. Raise InputError if there is none."""
        if machine not in self._columns:
            raise unknown_machine(machine, self.machines)
        return self._columns[machine]

    def need(self, name: str) -> int:
        """Return the number of the machine or resource of this name. Raise InputError if there is none."""
        names = self.form.need_names
        if name not in names:
            hint = nearest_hint(name, names)
            raise InputError(tr("there is no resource {name}; {hint}", name=quoted(name), hint=hint))
        return names.index(name)

    def slots_in(self, spans: Sequence[Span]) -> frozenset[int]:
        """Return the slots that these spans touch. Those who give the same spans share one set."""
        key = tuple(spans)
        if key not in self._slots_of:
            self._slots_of[key] = slots_in(key, self.scale)
            self._unusable_slots += len(self._slots_of[key])
            limits.check_unusable_slots(self._unusable_slots)
        return self._slots_of[key]

    def count_pauses(self, pauses: Sequence[Pause], rooms: int) -> None:
        """Refuse more pauses, or longer periods in all, than a search can take."""
        self._pauses += len(pauses) * rooms
        limits.check_pauses(self._pauses)
        self._unusable_slots += sum(pause.last - pause.first + 1 for pause in pauses)
        limits.check_unusable_slots(self._unusable_slots)

    def check_is_one_moment(self, moment: Moment, what: str) -> None:
        """Refuse a time with no date where there are several days, on each of which it would hold."""
        if self.has_several_days and isinstance(moment, Time) and not moment.day:
            message = tr("with several days, {what} needs its date, as in {example}")
            raise InputError(message.format(what=what, example=f"{self.scale.days[0].day} {moment}"))

    def bar_job(self, job: int, bar: Bar) -> None:
        """Keep all of a job's visits out of some slots."""
        form = self.form
        if bar.first > form.arrivals.get(job, 1):
            form.arrivals[job] = bar.first
        if bar.slots:
            form.away[job] = self._united(form.away[job], bar.slots) if job in form.away else bar.slots
        if bar.first > 1 or bar.slots:
            form.job_bars.setdefault(job, []).append(bar)

    def bar_visit(self, job: int, machine: int, bar: Bar) -> None:
        """Keep one visit out of some slots."""
        if bar.first > 1 or bar.slots:
            self.form.visit_bars.setdefault((job, machine), []).append(bar)

    def bar_machine(self, machine: int, obstacle: Obstacle, slots: frozenset[int]) -> None:
        """Keep all the visits to a machine out of these slots, whether they would begin or go on there."""
        if slots:
            self.form.closed[machine] |= slots
            self.form.machine_bars.setdefault(machine, []).append(Bar(obstacle, slots=slots))

    def settle_the_days(self, deadlines: Sequence[Moment | None]) -> None:
        """With several days, bar each job from those on which it cannot come, and from their other hours."""
        availability = [
            Availability(self.daily_arrivals.get(job, 1), deadline, self.days_of_jobs.get(job))
            for job, deadline in enumerate(deadlines)
        ]
        self.form.dates = Attendance(self.jobs, availability, self.form.groups.values(), self.scale)
        bar_of = cache(lambda hours: Bar(obstacles.NOT_ITS_TIME, hours.arrival, hours.gaps))
        for job, hours in enumerate(self.form.dates.hours):
            self.bar_job(job, bar_of(hours))

    def finish(self, slots: Ints | None, copies: Ints | None) -> CompiledRules:
        """Return the form, with its order, and with what the saved plan's tables say has happened."""
        form = self.form
        form.order = Order(self.machines, self.ranks, self.gaps)
        form.fixed_copies = dict(form.pinned_copies)
        if slots is not None:
            self._read_the_past(slots, copies)
        self._leave_out_the_absent()
        note_overlaps(form)
        form.lost_pins = lost_pins(form, self.jobs, self.machines, self.scale)
        for visit in form.lost_pins:
            del form.pins[visit]
        form.fixed = form.pins | form.happened
        for job, machine in form.fixed:
            if machine in form.wishes.get(job, ()):  # No plan can refuse it any more.
                form.own_visits[job].append(machine)
        form.lost_pauses = lost_pauses(form)
        if form.dates:
            form.dates.tie(form.fixed, form.happened, form.party.tolist(), form.now)
        return form

    def _leave_out_the_absent(self) -> None:
        """Leave each absent job only what has happened."""
        form = self.form
        for job in form.absent:
            form.own_visits[job] = [on for on in range(len(self.machines)) if (job, on) in form.happened]
            form.wishes.pop(job, None)
            form.job_needs.pop(job, None)
        if form.absent:
            form.pins = {visit: slot for visit, slot in form.pins.items() if visit[0] not in form.absent}
            for visit in [visit for visit in form.pinned_copies if visit[0] in form.absent]:
                del form.pinned_copies[visit]
                if visit not in form.happened:
                    del form.fixed_copies[visit]

    def _read_the_past(self, slots: Ints, copies: Ints | None) -> None:
        """Note that what begins before now has happened, unless the job or the room was not there."""
        form = self.form
        began = (slots != UNPLANNED) & (slots < form.now) & form.visit_table(form.wishes)
        for job, machine in np.argwhere(began).tolist():
            slot = int(slots[job, machine])
            copy = ANY_COPY if copies is None else int(copies[job, machine])
            if form.absence(job, machine, slot, copy) in (None, obstacles.BREAK):
                form.happened[job, machine] = slot
                if ANY_COPY < copy <= form.copies[machine]:
                    form.fixed_copies[job, machine] = copy
