"""The version of the format, which the instance file and the workbook share."""

from collections.abc import Iterator

from opij1di_solver.formats.fields import IDENTITY_FIELDS, JOB_FIELDS
from opij1di_solver.formats.native.machine_fields import MACHINE_FIELDS
from opij1di_solver.formats.native.visit_fields import VISIT_FIELDS
from opij1di_solver.model.instance import Instance
from opij1di_solver.model.records import saved_records
from opij1di_solver.model.schedule import NO_TIME, Schedule, unpacked
from opij1di_solver.model.values import whole_number
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr

OLDEST = 1
NEWEST = 2
_WITH_DATES = 2
_WITH_RECORDS = 2
_HIGHEST_CONCEIVABLE = 2**62


def version_for(instance: Instance) -> int:
    """The oldest that holds all of it, so that as many releases as can be open the file."""
    return max(_versions_needed(instance), default=OLDEST)


def _versions_needed(instance: Instance) -> Iterator[int]:
    """One for each field that is not at its default."""
    if instance.scale.has_dates or instance.circuit:
        yield _WITH_DATES
    if any(plan is not None and _has_dates_or_ends(plan) for plan in (instance.schedule, instance.issued)):
        yield _WITH_DATES
    if instance.source is not None or saved_records(instance):
        yield _WITH_RECORDS
    for of_machine in MACHINE_FIELDS:
        if any(of_machine.value(machine) is not None for machine in instance.machines):
            yield of_machine.since
    for of_job in JOB_FIELDS + IDENTITY_FIELDS:
        if of_job.is_given(instance.jobs):
            yield of_job.since
    for of_visit in VISIT_FIELDS:
        for values in of_visit.given(instance.jobs):
            yield of_visit.since
            yield from map(of_visit.needs, values.values())


def _has_dates_or_ends(plan: Schedule) -> bool:
    """A plan may keep them from before its dates were taken away."""
    latest = NO_TIME if plan.times is None else int(plan.times.max())
    return plan.ends is not None or (latest != NO_TIME and unpacked(latest).day is not None)


def checked_version(given: object) -> int:
    """Refuse a file that a later program wrote."""
    version = whole_number(given, tr("the version"), OLDEST, _HIGHEST_CONCEIVABLE)
    if version > NEWEST:
        raise InputError(
            tr(
                "the file has format version {found}, which is newer than this program's {own}; "
                "update Opij1di to open it",
                found=version,
                own=NEWEST,
            )
        )
    return version
