"""What each command does. Each returns its exit status."""

import gc
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import opij1di_solver as solver
from opij1di_gui.app.languages import speak
from opij1di_gui.cli import destinations, exit_status, list_options, pages, qt_checks, sending, text
from opij1di_gui.cli.homework import homework, mark
from opij1di_gui.cli.list_options import load
from opij1di_gui.cli.text import as_json, complain, print_lines
from opij1di_gui.exporting.outputs import INSTANCE_FILE, Request
from opij1di_gui.planner.document.examples import example
from opij1di_gui.planner.document.stand_in import has_no_machines, lack_of_machines
from opij1di_resources import OPENING_EXAMPLE
from opij1di_solver import InputError
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import listed
from opij1di_solver.text.printable import one_line
from opij1di_solver.tracing import line_of_step


def window(args: Namespace) -> int:
    """Run the window or, where none can open, print the plan."""
    if problem := qt_checks.window_problem():
        complain(problem)
        shown = load(args.file, args) if args.file else example(OPENING_EXAMPLE)
        with located(str(args.file or "")):
            result = solver.solve(shown)
        print_lines(text.result(result))
        return exit_status.OF_VERDICT[result.status]
    gc.disable()  # As the window will anyway. Loading it would set off many idle collections.
    qt_checks.load_qt()
    from opij1di_gui.app.kit.preferences import Preferences

    speak(args.language or Preferences().language, with_qt=True)
    # With no options the window reads the file itself, so that it can ask for what a job list lacks.
    instance = load(args.file, args) if args.file and list_options.any_is_given(args) else None
    from opij1di_gui.shell.application import run

    return run(args.file, instance)


def solve(args: Namespace) -> int:
    _check_outputs(args, args.file)
    instance = load(args.file, args)
    letter_text = sending.check(args, instance)
    request = pages.page_request(args, instance)
    if has_no_machines(instance):  # No refusal, since a file of any version may call its machine "?".
        text.warn(f"{args.file}: {lack_of_machines()}")
    with located(str(args.file)):
        result = solver.solve(
            instance, minimize=args.minimize, prefer=args.prefer, time_limit=args.time_limit
        )
    if args.outputs or sending.is_wanted(args):
        settings = instance.settings.overridden(args.minimize, args.prefer)
        planned = replace(instance, settings=settings, schedule=result.schedule)
        request = replace(request, instance=planned, plan=result)
        _write(args, request, sending.table(args, request))
        sending.write_folders(args, request, letter_text)
    print_lines([as_json(result.to_dict())] if args.json else text.result(result))
    return exit_status.OF_VERDICT[result.status]


def check(args: Namespace) -> int:
    instance = load(args.file, args)
    with located(str(args.file)):
        verdict = solver.check(instance, time_limit=args.time_limit)
    print_lines([as_json(verdict.to_dict())] if args.json else text.verdict(instance, verdict))
    return exit_status.OF_VERDICT[verdict.status]


def trace(args: Namespace) -> int:
    _check_outputs(args, args.file)
    instance = load(args.file, args)
    with located(str(args.file)):
        steps = solver.trace(instance, algorithm=args.algorithm)
    _write(args, Request(instance, algorithm=args.algorithm, paper=args.paper))
    print_lines(as_json(step.to_dict()) if args.json else one_line(line_of_step(step)) for step in steps)
    return exit_status.OF_VERDICT[solver.check(instance).status]


def verify(args: Namespace) -> int:
    answer = load(args.file, args)
    task = answer if args.against is None else load(args.against, args)
    with located(str(args.file)):
        violations = solver.verify(task, answer.schedule or solver.Schedule.from_dict({}))
    if args.json:
        print(as_json({"valid": not violations, "violations": [each.to_dict() for each in violations]}))
    elif violations and answer.schedule is None:
        print(tr("{name} has no saved schedule, so none of the jobs is planned.", name=args.file))
    else:
        print_lines(text.violations(violations))
    return exit_status.NOT_MET if violations else exit_status.DONE


def generate(args: Namespace) -> int:
    _check_outputs(args)
    instance = solver.generate(args.jobs, args.machines, seed=args.seed, infeasible=args.infeasible)
    _write(args, Request(instance))
    if args.json or not args.outputs:
        print(INSTANCE_FILE.write(Request(instance)).decode(), end="")
    return exit_status.DONE


def lesson(args: Namespace) -> int:
    _check_outputs(args)
    _write(args, Request(solver.Instance(1), paper=args.paper))
    if args.json:
        print(as_json({"files": list(map(str, args.outputs))}))
    return exit_status.DONE


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    command.__name__: command
    for command in (window, solve, check, trace, verify, generate, lesson, homework, mark)
}


def _check_outputs(args: Namespace, source: Path | None = None) -> None:
    """Refuse a bad `-o` before any time is spent on solving."""
    for path in args.outputs:
        with located(str(path)):
            destinations.check_file(path)
            if path.suffix.lower() not in args.offer:
                message = tr("this command writes {suffixes} files, and the name ends in none of these")
                raise InputError(message.format(suffixes=listed(list(args.offer), most=len(args.offer))))
            # Only an instance file can be written over with all that it held.
            if source and source.suffix.lower() != INSTANCE_FILE.suffix:
                destinations.check_is_not_the_input(path, source)


def _write(args: Namespace, request: Request, made: dict[Path, bytes] | None = None) -> None:
    """Make all outputs before writing any, so that a refusal leaves no files behind."""
    contents = dict(made or {})
    for path in args.outputs:
        output = args.offer[path.suffix.lower()]
        with located(str(path)):
            if output.made_from.is_drawn:
                qt_checks.start_for_pictures()
                pages.warn_of_missing_glyphs(output, request)
            contents[path] = output.write(request)
    for path, content in contents.items():
        write_atomically(path, content)
