"""A small evening with a joint meeting, a talk, two resources, a pause, walks and wishes, and its plan."""

from dataclasses import replace

from opij1di_solver import Clock, Instance, Job, Machine, Resource, Result, Schedule, verify

TALK, MATHS, ART, BOTH, INTERPRETER, LAPTOPS = range(6)
PLAN = {
    "Ann": {"Talk": 1, "Maths": 2, "Art": 4},
    "Bo": {"Talk": 1, "Both": 3},
    "Cy": {"Talk": 1, "Maths": 7},
    "Di": {},
    "Ed": {},
}


def evening(length: int = 1) -> Instance:
    """Di must leave before Art opens, and Ed is absent. `length` is that of Cy's Maths."""
    machines = [
        Machine("Talk", area="Main", seats=5),
        Machine("Maths", area="Main", needs=["Laptops"], pauses=[{"length": 2, "from": 3, "until": 6}]),
        Machine("Art", area="Annexe", closed=[1]),
        Machine("Both", area="Main", needs=["Maths", "Art"], info={"Room": "Hall"}),
    ]
    jobs = [
        Job("Ann", visits=["Talk"], wishes=["Maths", "Art"], needs=["Interpreter"]),
        Job("Bo", visits=["Talk", "Both"]),
        Job("Cy", visits=["Talk", "Maths"], lengths={"Maths": length} if length > 1 else {}),
        Job("Di", 1, wishes=["Art"], email=["di@example.org"]),
        Job("Ed", visits=["Talk"], absent=True),
    ]
    bare = Instance(
        machines,
        jobs,
        resources=[Resource("Interpreter"), Resource("Laptops", capacity=2)],
        walk={"between_areas": 1},
        clock=Clock("16:00", 10, end="18:00", days=["2027-03-09"]),
    )
    return with_plan(bare, PLAN)


def with_plan(instance: Instance, plan: dict) -> Instance:
    schedule = Schedule.from_dict(plan).arranged(instance.jobs.names, instance.machine_names)
    assert not verify(instance, schedule)
    return replace(instance, schedule=schedule)


def as_result(instance: Instance) -> Result:
    return Result(
        status="feasible", conflicts=(), instance=instance, schedule=instance.schedule, optimal=True
    )
