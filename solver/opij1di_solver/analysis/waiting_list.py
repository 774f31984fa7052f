"""The waiting list as each job, each party and each machine is shown it."""

from collections import defaultdict

from opij1di_solver.analysis.timetable import Timetable
from opij1di_solver.analysis.wishes import WaitingWish, waiting_list
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import in_a_row


class WaitingList:
    """The wishes that are not met. Each list has the best rank first, and a party is known by its first job.

    A machine's list includes those who wait for a meeting that needs it.
    """

    def __init__(self, timetable: Timetable) -> None:
        self._instance = timetable.instance
        compiled = self._instance.compiled
        self.all = waiting_list(timetable)
        self.of_job: dict[int, list[WaitingWish]] = defaultdict(list)
        self.of_party: dict[int, list[WaitingWish]] = defaultdict(list)
        self.of_machine: dict[int, list[WaitingWish]] = defaultdict(list)
        for wish in self.all:
            self.of_job[wish.job].append(wish)
            self.of_party[int(compiled.party[wish.job])].append(wish)
            for need in (wish.machine, *compiled.machine_needs.get(wish.machine, ())):
                self.of_machine[need].append(wish)

    def machines_of(self, job: int) -> str:
        """Return the names of the machines that a job waits for, or ""."""
        return in_a_row([self._instance.machine_names[wish.machine] for wish in self.of_job.get(job, ())])


def waiting_lines(timetable: Timetable, job: int) -> list[str]:
    """Return a line on what a job waits for, if it waits."""
    machines = WaitingList(timetable).machines_of(job) if job in timetable.instance.compiled.wishes else ""
    return [tr("On the waiting list: {machines}", machines=machines)] if machines else []
