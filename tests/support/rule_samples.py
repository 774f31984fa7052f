"""A small plan for each field of the table, made from the field's kind, so that a new rule gets one too."""

from dataclasses import replace

from opij1di_solver import Clock, Instance, Job, Machine, Room
from opij1di_solver.model.identity import ADDRESSES
from opij1di_solver.model.instance import PLAN_RULES
from opij1di_solver.model.jobs import JOB_FIELDS, NAME
from opij1di_solver.model.machines import MACHINE_RULES
from opij1di_solver.rules import kinds
from opij1di_solver.rules.group import GROUP
from opij1di_solver.rules.needs import RESOURCES, Resource
from opij1di_solver.rules.pauses import PAUSES
from opij1di_solver.rules.pins import PIN, Pin
from opij1di_solver.rules.rooms import ROOMS
from opij1di_solver.rules.seats import SEATS
from opij1di_solver.rules.walk import WALK
from opij1di_solver.rules.wishes import HOW_MANY, RANK

FIELDS = tuple(field for field in (*JOB_FIELDS, *MACHINE_RULES, *PLAN_RULES) if field is not NAME)
MON, TUE, THU = "2027-03-01", "2027-03-02", "2027-03-04"
HOURS = Clock("17:00", 10, end="18:30")
EVENINGS = replace(HOURS, days=[TUE, THU])
SLOTS = range(1, 19)


def bare_plan(**timing):
    machines = [Machine(name, copies=2) for name in ("Art", "Maths", "Music")]
    return Instance(machines, [Job("Ada"), Job("Bo")], **timing)


def plan_with(field, in_times=False, **timing):
    """The field is Ada's, Maths's or the plan's. Where it names a machine, that is Art."""
    plan = bare_plan(**timing)
    change = {field.name: sample(field.kind, plan.scale if in_times else bare_plan().scale)}
    if field.kind is kinds.NEEDED_NAMES:
        plan = replace(plan, resources=["Nurse"])
    if field is SEATS:
        change["copies"] = 1
    if field in JOB_FIELDS:
        ada, bo = plan.jobs
        return replace(plan, jobs=[replace(ada, **change), replace(bo, **change) if field is GROUP else bo])
    if field in MACHINE_RULES:
        art, maths, music = plan.machines
        return replace(plan, machines=[art, replace(maths, **change), music])
    return replace(plan, **change)


def sample(kind, scale):
    if isinstance(kind, kinds.ByMachine):
        return {"Art": sample(kind.each, scale)}
    if isinstance(kind, kinds.Choice):
        return kind.words[0]
    return {
        kinds.TEXT: "Sample",
        kinds.FLAG: True,
        kinds.COUNT: 3,
        kinds.COST: 5,
        kinds.CAPACITY: 4,
        kinds.NEEDED_NAMES: ["Nurse"],
        kinds.WAITING: scale.stored_length(2),
        RANK: 2,
        HOW_MANY: 1,
        RESOURCES.kind: [Resource("Nurse", capacity=2, closed=scale.stored_periods(2, 3))],
        PAUSES.kind: [
            {"length": scale.stored_length(2), "from": scale.stored(3), "until": scale.stored_end(7)}
        ],
        WALK.kind: {"between_areas": scale.stored_length(2), "within_area": scale.stored_length(1)},
        kinds.MACHINE_NAMES: ["Art", "Maths"],
        kinds.FIRST_SLOT: scale.stored(3),
        kinds.NOW: scale.stored(3),
        kinds.LAST_SLOT: scale.stored_end(7),
        kinds.PERIODS: scale.stored_periods(4, 5),
        kinds.DATES: [THU],
        kinds.LENGTH: scale.stored_length(2),
        kinds.GAP: scale.stored_length(1),
        ADDRESSES: ["ada@example.org"],
        PIN: Pin(scale.stored(4), 2).given(),
        ROOMS.kind: [Room("East", closed=scale.stored_periods(2, 3), info={"Floor": "2"}), Room("West")],
    }[kind]


def meaning(plan, slots=SLOTS, per_slot=1):
    """What a plan asks, with no name of a machine and no time in it.

    `slots` stand for the slots 1, 2, … of another plan, each of which is `per_slot` of this one's.
    """
    rules = plan.compiled
    visits = [(job, machine) for job in range(len(plan.jobs)) for machine in range(len(plan.machines))]
    return {
        "starts": [
            [rules.obstacle(job, machine, slot, copy) is None for slot in slots]
            for job, machine in visits
            for copy in range(1, rules.copies[machine] + 1)
        ],
        "on time": [[slot + per_slot - 1 <= due for slot in slots] for due in plan.deadlines.tolist()],
        "work": (rules.work / per_slot).tolist(),
        "order": (rules.order.ranks, {pair: gap / per_slot for pair, gap in rules.order.gaps.items()}),
        "parties": rules.party.tolist(),
        "circuit": rules.circuit,
        "wishes": (rules.wishes, rules.most_wishes),
        "needs": (rules.seats, rules.machine_needs, rules.job_needs),
        "resources": [(places, [slot in closed for slot in slots]) for places, closed in rules.resources],
        "pauses": {
            machine: [
                (length / per_slot, [first <= slot <= last for slot in slots]) for first, last, length in own
            ]
            for machine, own in rules.pauses.items()
        },
        "walks": (rules.areas, [gap / per_slot for gap in rules.walk]),
        "most waiting": rules.most_waiting and rules.most_waiting / per_slot,
        "people": (plan.jobs.weights.tolist(), plan.jobs.emails, plan.jobs.ids),
    }
