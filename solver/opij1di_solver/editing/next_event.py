"""What a plan hands on to the next event of its kind: everything but its people and its past."""

from dataclasses import replace
from datetime import date
from typing import Any

from opij1di_solver.model.instance import Instance
from opij1di_solver.model.jobs import JobList
from opij1di_solver.model.list_source import ListSource
from opij1di_solver.rules.kinds import PERIODS, TimeValue
from opij1di_solver.rules.rule import rules_of
from opij1di_solver.time.values import Period, Span


def without_people(instance: Instance) -> Instance:
    """Return the plan with no job, and no trace of one in what was issued or in the record of its list."""
    source = instance.source and _only_the_reading(instance.source)
    return replace(
        instance, jobs=JobList.of(()), schedule=None, issued=None, issue=None, now=1, source=source
    )


def without_old_closures(instance: Instance) -> Instance:
    """Return the plan without the dated closures that end before its first day."""
    first_day = instance.scale.date_of(1)
    if first_day is None:
        return instance

    def still_to_come(time: TimeValue) -> object:
        if time.kind is not PERIODS:
            return time.value
        return [span for span in time.value if not _ends_before(span, first_day)]

    def cleared(owner: Any) -> dict[str, Any]:
        return {rule.name: rule.kind.map_times(rule.of(owner), still_to_come) for rule in rules_of(owner)}

    machines = tuple(replace(machine, **cleared(machine)) for machine in instance.machines)
    return replace(instance, machines=machines, **cleared(instance))


def _ends_before(span: Span, day: date) -> bool:
    return isinstance(span, Period) and span.end.day is not None and span.end.day < day


def _only_the_reading(source: ListSource) -> ListSource:
    of_headings = tuple(each for each in source.corrections if each.who is None)
    return replace(source, said=JobList.of(()), called=(), ids=(), corrections=of_headings, priorities=())
