"""The largest inputs that are accepted. Each is checked before memory is spent on it."""

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import number, tr

MAX_JOBS = 2_000_000
MAX_MACHINES = 1_000
MAX_OPERATIONS = 10_000_000
MAX_DEADLINE = 10**9
MAX_SLOT = 2 * MAX_DEADLINE
MAX_WEIGHT = 10**9
MAX_FILE_BYTES = 2**30
MAX_UNPACKED_BYTES = 2**28
MAX_CELLS = 20_000_000
MAX_DAYS = 366
MAX_UNUSABLE_SLOTS = 5_000_000
MAX_HOLIDAYS = 10_000
MAX_DATED_SLOT = 300_000
MAX_COPIES = 100
MAX_RESOURCES = 1_000
MAX_CAPACITY = 1_000_000
MAX_NEEDS = 20
MAX_PAUSES = 20_000
MAX_RANK = 20
MAX_LENGTH = 1_000_000
MAX_TOTAL_WORK = 10**9
MAX_SEARCH_OPERATIONS = 200_000
MAX_SEARCH_SLOTS = 50_000
MAX_SEARCH_PAIRS = 2 * 10**9
MAX_SEARCH_WORK = 1_000_000
MAX_SEARCH_LINKS = 1_000_000
MAX_SEARCH_INTERVALS = 20_000
MAX_SEARCH_TERMS = 1_000_000
MAX_FLOW_EDGES = 5_000_000


def check_unusable_slots(count: int) -> None:
    if count > MAX_UNUSABLE_SLOTS:
        message = tr("the times away and closed go past the limit of {limit} slots in all")
        raise InputError(message.format(limit=number(MAX_UNUSABLE_SLOTS)))


def check_pauses(count: int) -> None:
    if count > MAX_PAUSES:
        message = tr("the pauses of all rooms and days go past the limit of {limit}")
        raise InputError(message.format(limit=number(MAX_PAUSES)))


def check_job_count(jobs: int) -> None:
    if jobs > MAX_JOBS:
        raise InputError(
            tr("there are {jobs} jobs, and the limit is {limit}", jobs=number(jobs), limit=number(MAX_JOBS))
        )


def check_operations(jobs: int, machines: int) -> None:
    if jobs * machines > MAX_OPERATIONS:
        raise InputError(
            tr(
                "{jobs} jobs on {machines} machines are {operations} operations, "
                "and the limit for a schedule is {limit}",
                jobs=number(jobs),
                machines=number(machines),
                operations=number(jobs * machines),
                limit=number(MAX_OPERATIONS),
            )
        )
