"""After a no: the slot T by which more work is due than the machines can have done."""

from opij1di_gui.teaching.practice.drill_state import DrillState
from opij1di_gui.teaching.practice.questions import About, Drill, Part, Question, Tint, numbered
from opij1di_solver.model.records.exercise import HomeworkAnswer
from opij1di_solver.text.language import tr

PROOF = Part(lambda: tr("Proof of the no"), 25)


def prove_no(state: DrillState) -> Drill:
    m = state.m
    rule = tr("By the end of slot T a job must have done T − d + m operations: at least 0, and at most m.")

    def why_not(t: HomeworkAnswer) -> str:
        return tr(
            "The operations due by then come to {needed}, and there is room for {room}.",
            needed=sum(state.work_due(int(t))),
            room=m * int(t),
        )

    answer = yield Question(
        kind="proof-slot",
        part=PROOF,
        prompt=tr("Prove it. By the end of which slot T are more than m·T operations due, over all jobs?"),
        hint=rule,
        picture=state.picture(),
        choices=numbered(range(len(state.rising) + 1)),
        about=About.SLOT,
        right=state.proving_slots(),
        why=tr("More is due by then than the machines can have done."),
        why_not=why_not,
    )
    t = int(answer)
    due = state.work_due(t)
    tints = [Tint(1, t, "warning", f"T = {t}")] if t else []
    picture = state.picture()._replace(tints=tints)
    yield Question(
        kind="proof-work",
        part=PROOF,
        prompt=tr("How many operations are due by the end of slot {t}, over all jobs?", t=t),
        hint=rule,
        picture=picture,
        right=[sum(due)],
        why=tr(
            "{terms} = {needed}, and there is room for only {room}.",
            terms=" + ".join(str(each) for each in due if each),
            needed=sum(due),
            room=m * t,
        ),
    )
    return picture
