"""What each command does. Each returns its exit status."""

import gc
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import opij1di_solver as solver
from opij1di_gui.cli import destinations, exit_status, list_options, pages, screen, sending, text
from opij1di_gui.cli.homework import homework, mark
from opij1di_gui.cli.list_options import load
from opij1di_gui.cli.text import as_json, complain, print_lines
from opij1di_gui.document.examples import example
from opij1di_gui.export.outputs import INSTANCE_FILE, Request
from opij1di_gui.languages import speak
from opij1di_resources import OPENING_EXAMPLE
from opij1di_solver import InputError
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed
from opij1di_solver.text.printable import one_line
from opij1di_solver.tracing import line_of_step


def window(given: Namespace) -> int:
    """Where no window can open, the plan is printed instead."""
    if problem := screen.window_problem():
        complain(problem)
        shown = load(given.file, given) if given.file else example(OPENING_EXAMPLE)
        with located(str(given.file or "")):
            result = solver.solve(shown)
        print_lines(text.result(result))
        return exit_status.OF_VERDICT[result.status]
    from opij1di_gui.ui.kit.preferences import Preferences

    speak(given.language or Preferences().language, with_qt=True)
    # With no options the window reads the file itself, so that it can ask for what a job list lacks.
    instance = load(given.file, given) if given.file and list_options.any_is_given(given) else None
    gc.disable()  # As the window will anyway. Loading it would set off many idle collections.
    from opij1di_gui.ui.shell.application import run

    return run(given.file, instance)


def solve(given: Namespace) -> int:
    _check_outputs(given, given.file)
    instance = load(given.file, given)
    letter_text = sending.check(given, instance)
    request = pages.page_request(given, instance)
    with located(str(given.file)):
        result = solver.solve(
            instance, minimize=given.minimize, prefer=given.prefer, time_limit=given.time_limit
        )
    if given.outputs or sending.is_wanted(given):
        settings = instance.settings.overridden(given.minimize, given.prefer)
        planned = replace(instance, settings=settings, schedule=result.schedule)
        request = replace(request, instance=planned, plan=result)
        _write(given, request, sending.table(given, request))
        sending.write_folders(given, request, letter_text)
    print_lines([as_json(result.to_dict())] if given.json else text.result(result))
    return exit_status.OF_VERDICT[result.status]


def check(given: Namespace) -> int:
    instance = load(given.file, given)
    with located(str(given.file)):
        verdict = solver.check(instance, time_limit=given.time_limit)
    print_lines([as_json(verdict.to_dict())] if given.json else text.verdict(instance, verdict))
    return exit_status.OF_VERDICT[verdict.status]


def trace(given: Namespace) -> int:
    _check_outputs(given, given.file)
    instance = load(given.file, given)
    with located(str(given.file)):
        steps = solver.trace(instance, algorithm=given.algorithm)
    _write(given, Request(instance, algorithm=given.algorithm, paper=given.paper))
    print_lines(as_json(step.to_dict()) if given.json else one_line(line_of_step(step)) for step in steps)
    return exit_status.OF_VERDICT[solver.check(instance).status]


def verify(given: Namespace) -> int:
    answer = load(given.file, given)
    task = answer if given.against is None else load(given.against, given)
    with located(str(given.file)):
        violations = solver.verify(task, answer.schedule or solver.Schedule.from_dict({}))
    if given.json:
        print(as_json({"valid": not violations, "violations": [each.to_dict() for each in violations]}))
    elif violations and answer.schedule is None:
        print(tr("{name} has no saved schedule, so none of the jobs is planned.", name=given.file))
    else:
        print_lines(text.violations(violations))
    return exit_status.NOT_MET if violations else exit_status.DONE


def generate(given: Namespace) -> int:
    _check_outputs(given)
    instance = solver.generate(given.jobs, given.machines, seed=given.seed, infeasible=given.infeasible)
    _write(given, Request(instance))
    if given.json or not given.outputs:
        print(INSTANCE_FILE.write(Request(instance)).decode(), end="")
    return exit_status.DONE


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    command.__name__: command for command in (window, solve, check, trace, verify, generate, homework, mark)
}


def _check_outputs(given: Namespace, source: Path | None = None) -> None:
    """Refuse a bad `-o` before any time is spent on solving."""
    for path in given.outputs:
        with located(str(path)):
            destinations.check_file(path)
            if path.suffix.lower() not in given.offer:
                message = tr("this command writes {suffixes} files, and the name ends in none of these")
                raise InputError(message.format(suffixes=listed(list(given.offer), most=len(given.offer))))
            # Only an instance file can be written over with all that it held.
            if source and source.suffix.lower() != INSTANCE_FILE.suffix:
                destinations.check_is_not_the_input(path, source)


def _write(given: Namespace, request: Request, made: dict[Path, bytes] | None = None) -> None:
    """Make all outputs before writing any, so that a refusal leaves no files behind."""
    contents = dict(made or {})
    for path in given.outputs:
        output = given.offer[path.suffix.lower()]
        with located(str(path)):
            if output.made_from.is_drawn:
                screen.start_for_pictures()
                pages.warn_of_missing_letters(output, request)
            contents[path] = output.write(request)
    for path, content in contents.items():
        write_atomically(path, content)
