"""The version of the format, which the instance file and the workbook share."""

from collections.abc import Iterator

from opij1di_solver.formats.codecs import IDENTITY_FIELDS
from opij1di_solver.model.instance import RULES, Instance, given_values
from opij1di_solver.model.records.table import saved_records
from opij1di_solver.model.schedule import NO_TIME, Schedule, unpacked
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.values import whole_number

OLDEST = 1
NEWEST = 3
_WITH_DATES = 2
_WITH_RECORDS = 2
_WITH_ZONE = 3
_WITH_TOLD = 3
_WITH_COLOURS = 3
_WITH_ROUTES = 3
_HIGHEST_CONCEIVABLE = 2**62


def version_for(instance: Instance) -> int:
    """Return the oldest version that holds all of it, so that as many releases as can be open the file."""
    return max(_versions_needed(instance), default=OLDEST)


def _versions_needed(instance: Instance) -> Iterator[int]:
    """Yield the first version of each field that is not at its default."""
    if instance.scale.has_dates:
        yield _WITH_DATES
    if any(plan is not None and _has_dates_or_ends(plan) for plan in (instance.schedule, instance.issued)):
        yield _WITH_DATES
    if instance.source is not None or saved_records(instance):
        yield _WITH_RECORDS
    if instance.clock and instance.clock.zone:
        yield _WITH_ZONE
    if (issue := instance.issue) and (issue.told is not None or issue.events or issue.visit_events):
        yield _WITH_TOLD
    if instance.colours:
        yield _WITH_COLOURS
    if instance.handouts and instance.handouts.routes:
        yield _WITH_ROUTES
    yield from (field.since for field in IDENTITY_FIELDS if instance.jobs.has(field))
    for rule in RULES:
        for value in given_values(instance, rule).values():
            yield max(rule.since, rule.kind.version(value))


def _has_dates_or_ends(plan: Schedule) -> bool:
    """Does a plan carry dates or ends? It may keep them from before its dates were taken away."""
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
