"""The O(nm) window test, told job by job over the board that the left shift would have."""

from dataclasses import replace

from opij1di_gui import words
from opij1di_gui.chart.scene import Mark, Scene, Shade
from opij1di_gui.teaching.run import Run
from opij1di_gui.teaching.story import Frame, Phase, Story
from opij1di_solver.text.language import tr
from opij1di_solver.textbook.window import window_checks

_TEST, _ACCEPT, _NO, _YES = 4, 5, 6, 7


class WindowStory(Story):
    """Two steps for each job: its test, and then its acceptance or the answer no."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.checks = list(window_checks(run.deadlines, run.m))
        self.last = 2 * len(self.checks) + bool(self.checks and not run.stuck)
        self.job_steps = list(range(1, 2 * len(self.checks), 2))
        self.phases = [(0, Phase.START)]
        for step, check in zip(self.job_steps, self.checks, strict=True):
            self.phases += [(step, Phase.TEST), (step + 1, Phase.PLACE if check.fits else Phase.FAIL)]

    def code(self) -> list[str]:
        return [
            tr("for each job i, by rising deadline:"),
            tr("  window ← slots dᵢ−m+1 … dᵢ"),
            tr("  W ← the load in the window"),
            tr("  x ← its slots with h < m"),
            tr("  if m(dᵢ−m) − (km−W) + x ≥ m:"),
            tr("    raise each h, up to m; k ← k+1"),
            tr("  else: answer no"),
            tr("answer yes"),
        ]

    def frame(self, step: int) -> Frame:
        run = self.run
        if step == 0:
            caption = tr(
                "The shifts need not be made to know the answer. For each job "
                "it is enough to look at the {slots} "
                "before its deadline, its window, and to count the k jobs accepted so far.",
                slots=words.slots(run.m),
            )
            return Frame(
                replace(run.scene(run.board(0)), focus=(0, 1)),
                Phase.START,
                caption,
                0,
                self._values(None, 0, 0),
            )
        job, decided = divmod(step - 1, 2)
        if job == len(self.checks):
            values = self._values(None, job, run.shifted)
            caption = tr(
                "Every job has passed, so every deadline can be met. The test looked at "
                "{looked} slots, where the left shift makes {shifts} shifts.",
                looked=values[-2][1],
                shifts=values[-1][1],
            )
            return Frame(run.scene(run.board(run.shifted)), Phase.PLACE, caption, _YES, values)
        check, name = self.checks[job], run.name(job)
        after = run.placed[job + 1] if job + 1 < len(run.placed) else run.shifted - bool(run.stuck)
        values = self._values(job, job + 1, after if decided else run.placed[job])
        m, total = run.m, check.room_before + check.not_full
        formula = (
            f"{m}·({check.deadline}−{m}) − ({job}·{m}−{check.work}) + "
            f"{check.not_full} = {total} {'≥' if check.fits else '<'} {m}"
        ).replace("-", "−")
        if not decided:
            caption = tr(
                "{name} needs {m} places. Free before its window: {room}. Window slots "
                "that are not full: {x}. Together that is {total}.",
                name=name,
                m=m,
                room=check.room_before,
                x=check.not_full,
                total=total,
            )
            return Frame(self._tested(job), Phase.TEST, caption, _TEST, values, formula)
        if not check.fits:
            caption = tr(
                "{total} is less than {m}, so {name} does not fit, and not every deadline can be met.",
                total=total,
                m=m,
                name=name,
            )
            return Frame(self._tested(job), Phase.FAIL, caption, _NO, values, formula)
        caption = tr(
            "{name} fits. The window's load goes from {before} to {after}. What a full slot cannot "
            "take ends up somewhere before the window, and the test need not know where.",
            name=name,
            before=" ".join(map(str, check.loads)),
            after=" ".join(str(min(m, load + 1)) for load in check.loads),
        )
        window = run.shade(check.deadline - m + 1, check.deadline)
        scene = replace(
            self._faded(run.scene(run.board(after)), window[0]),
            shades=(Shade(*window, "accent", tr("window")),),
            focus=window,
        )
        return Frame(scene, Phase.PLACE, caption, _ACCEPT, values, formula)

    def _tested(self, job: int) -> Scene:
        run, check = self.run, self.checks[job]
        first, board = max(1, check.deadline - run.m + 1), run.board(run.placed[job])
        window = run.shade(first, max(1, check.deadline))
        shades = (
            [Shade(0, window[0], "good", tr("free: {n}", n=f"{check.room_before:,}"))] if first > 1 else []
        )
        shades.append(Shade(*window, "accent", tr("window: x = {n}", n=check.not_full)))
        open_slots = [slot for slot in range(first, check.deadline + 1) if board.load(slot) < run.m]
        outlines = tuple(
            (run.stage.axis.column(slot), board.column(slot).index(-1) + 1) for slot in open_slots
        )
        scene = self._faded(run.scene(board), window[0])
        return replace(
            scene, shades=tuple(shades), outlines=outlines, lines=(int(run.rows[job]),), focus=window
        )

    @staticmethod
    def _faded(scene: Scene, window_start: int) -> Scene:
        """The test never sees what is before the window."""
        return replace(scene, marks=(scene.columns < window_start) * Mark.FADED.value)

    def _values(self, job: int | None, tested: int, moves: int) -> tuple[tuple[str, str], ...]:
        run, check = self.run, None if job is None else self.checks[job]
        shifts = moves - sum(at < moves for at in run.placed)
        own = (
            ["–"] * 5
            if job is None or check is None
            else [run.name(job), check.deadline, check.accepted, check.work, check.not_full]
        )
        return (
            ("m", str(run.m)),
            *zip(("i", "dᵢ", "k", "W", "x"), map(str, own), strict=True),
            (tr("slots looked at"), f"{tested * run.m:,}"),
            (tr("shifts spared"), f"{shifts:,}"),
        )
