"""What each command does. Each returns its exit status."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import opij1di_solver as solver
from opij1di_gui.cli import screen, text
from opij1di_gui.export import PICTURE_KINDS, RUN_KINDS
from opij1di_solver import InputError, Instance
from opij1di_solver.formats import SAVED_KINDS, render
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.text.errors import located
from opij1di_solver.text.phrases import listed

BAD_INPUT = 2
_STATUS = {"feasible": 0, "infeasible": 1, "unknown": 3}


def window(given: Namespace) -> int:
    problem = screen.window_problem()
    if problem is None:
        instance = (
            _load(given)
            if given.file and (given.machines or given.clock or given.encoding or given.sheet)
            else None
        )
        from opij1di_gui.ui.shell.application import run

        return run(given.file, instance)
    print(f"opij1di: {problem}", file=sys.stderr)
    from opij1di_resources import OPENING_EXAMPLE, example_path

    given.file = given.file or example_path(OPENING_EXAMPLE)
    instance = _load(given)
    with located(str(given.file)):
        result = solver.solve(instance)
    _print_lines(text.result(result))
    return _STATUS[result.status]


def solve(given: Namespace) -> int:
    _check_outputs(given.outputs, SAVED_KINDS + PICTURE_KINDS, given.file)
    instance = _load(given)
    with located(str(given.file)):
        result = solver.solve(
            instance, minimize=given.minimize, prefer=given.prefer, time_limit=given.time_limit
        )
    planned = (
        replace(
            instance,
            settings=instance.settings.overridden(given.minimize, given.prefer),
            schedule=result.schedule,
        )
        if given.outputs
        else instance
    )

    def content(suffix: str) -> bytes:
        if suffix in SAVED_KINDS:
            return render(suffix, planned)
        screen.start_for_pictures()
        from opij1di_gui.export.plan import render_plan

        return render_plan(suffix, result, given.pages, given.paper)

    _write(given.outputs, content)
    _print_lines([_json(result.to_dict())] if given.json else text.result(result))
    return _STATUS[result.status]


def check(given: Namespace) -> int:
    instance = _load(given)
    with located(str(given.file)):
        verdict = solver.check(instance, time_limit=given.time_limit)
    _print_lines([_json(verdict.to_dict())] if given.json else text.verdict(instance, verdict))
    return _STATUS[verdict.status]


def trace(given: Namespace) -> int:
    _check_outputs(given.outputs, RUN_KINDS, given.file)
    instance = _load(given)

    def content(suffix: str) -> bytes:
        screen.start_for_pictures()
        from opij1di_gui.export.steps import render_steps
        from opij1di_gui.teaching.shift_story import ShiftStory

        return render_steps(suffix, ShiftStory.of(instance), given.paper)

    with located(str(given.file)):
        steps = solver.trace(instance)
    _write(given.outputs, content)
    _print_lines((_json(step.to_dict()) for step in steps) if given.json else map(text.step, steps))
    return _STATUS[solver.check(instance).status]


def verify(given: Namespace) -> int:
    answer = _load(given)
    task = answer if given.against is None else _load(given, given.against)
    with located(str(given.file)):
        violations = solver.verify(task, answer.schedule or solver.Schedule.from_dict({}))
    if given.json:
        print(_json({"valid": not violations, "violations": [each.to_dict() for each in violations]}))
    elif violations and answer.schedule is None:
        print(f"{given.file} has no saved schedule, so none of the jobs is planned.")
    else:
        _print_lines(text.violations(violations))
    return int(bool(violations))


def generate(given: Namespace) -> int:
    _check_outputs(given.outputs, (".json", ".xlsx"))
    instance = solver.generate(given.jobs, given.machines, seed=given.seed, infeasible=given.infeasible)
    _write(given.outputs, lambda suffix: render(suffix, instance))
    if given.json or not given.outputs:
        print(render(".json", instance).decode(), end="")
    return 0


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    command.__name__: command for command in (window, solve, check, trace, verify, generate)
}


def _load(given: Namespace, path: Path | None = None) -> Instance:
    options = {name: getattr(given, name) for name in ("machines", "clock", "encoding", "sheet")}
    return solver.load(path or given.file, **options)


def _check_outputs(outputs: Sequence[Path], kinds: Sequence[str], source: Path | None = None) -> None:
    for output in outputs:
        if not output.parent.is_dir():
            raise InputError(f"{output}: cannot be written: there is no such folder")
        if output.suffix.lower() not in kinds:
            raise InputError(
                f"{output}: this command writes {listed(kinds)} files, and the name ends in none of these"
            )
        if (
            source
            and output.exists()
            and source.exists()
            and output.samefile(source)
            and source.suffix.lower() != ".json"
        ):
            raise InputError(f"{output}: this is the input, which would be lost; choose another name")


def _write(outputs: Iterable[Path], content: Callable[[str], bytes]) -> None:
    """Make all before writing any, so that a refusal leaves no files behind."""
    made = []
    for output in outputs:
        with located(str(output)):
            made.append((output, content(output.suffix.lower())))
    for output, each in made:
        write_atomically(output, each)


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _print_lines(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{line}\n" for line in lines)
