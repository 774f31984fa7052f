"""The commands `homework` and `mark`, with their options."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from opij1di_gui.cli import exit_status, pages, qt_checks
from opij1di_gui.cli.text import as_json, complain, warn
from opij1di_solver import InputError
from opij1di_solver.formats.disk import write_atomically
from opij1di_solver.generating import new_seed
from opij1di_solver.text.errors import located
from opij1di_solver.text.language import tr
from opij1di_solver.text.printable import one_line

if TYPE_CHECKING:
    from opij1di_gui.teaching.homework.roster import Student


def homework_options(parser: ArgumentParser) -> None:
    parser.epilog = _exit_statuses()
    add = parser.add_argument
    add("--students", type=int, metavar="N", help=tr("how many tasks (default: as many as the roster has)"))
    add("--roster", type=Path, metavar="FILE", help=tr("the students' names, one to a row"))
    add("--jobs", type=int, required=True, metavar="J")
    add("--machines", type=int, required=True, metavar="M")
    add("--seed", type=int, metavar="S", help=tr("the same seed always gives the same tasks"))
    add("--quiz", action="store_true", help=tr("also write quiz.xml, which Moodle imports and marks"))
    pages.add_paper(parser)
    add("-o", dest="folder", type=Path, required=True, metavar="DIR", help=tr("the folder to write"))


def mark_options(parser: ArgumentParser) -> None:
    parser.epilog = _exit_statuses()
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help=tr("the folder that `homework` wrote"))
    add(
        "answers", type=Path, metavar="ANSWERS", help=tr("the folder or the zip of files that were handed in")
    )
    add("-o", dest="output", type=Path, metavar="OUT", help=tr("write the marks as a .xlsx or .csv file"))


def homework(args: Namespace) -> int:
    from opij1di_gui.teaching.homework import folder

    seed = new_seed() if args.seed is None else args.seed
    assignments = folder.assign(_students(args), args.jobs, args.machines, seed)
    qt_checks.start_for_pictures()
    from opij1di_gui.exporting.worksheets import homework_files, missing_glyphs_of

    folder.write_folder(args.folder, homework_files(assignments, args.paper, with_quiz=args.quiz))
    warn(missing_glyphs_of(assignments))
    if args.json:
        print(as_json({"seed": seed, "tasks": [each.name for each in assignments]}))
    else:
        print(folder.what_was_written(args.folder, len(assignments), seed))
    return exit_status.DONE


def mark(args: Namespace) -> int:
    from opij1di_gui.teaching.homework import marking, marks_table

    if args.output and args.output.suffix.lower() not in marks_table.WRITERS:
        with located(str(args.output)):
            raise InputError(
                tr("the marks are written as a workbook or as CSV, so the name must end in .xlsx or .csv")
            )
    marks = marking.mark(args.folder, args.answers)
    if args.output:
        write_atomically(args.output, marks_table.WRITERS[args.output.suffix.lower()](marks))
    if args.json:
        print(as_json([row.to_dict() for row in marks.rows]))
    else:
        width = max(len(row.task) for row in marks.rows)
        for row in marks.rows:
            line = f"{row.task:<{width}}  {row.score:>3}/{row.out_of}  {' '.join(row.remarks)}"
            print(one_line(line.rstrip()))
        print(marks.summary())
    for remark in marks.unmatched:
        complain(one_line(remark))
    return exit_status.DONE


def _students(args: Namespace) -> "int | list[Student]":
    from opij1di_gui.teaching.homework.roster import read_roster

    if args.roster is None:
        if args.students is None:
            raise InputError(tr("give --students or --roster"))
        return int(args.students)
    names = read_roster(args.roster)
    if args.students not in (None, len(names)):
        message = tr("--students is {students}, but the names here come to {n}, beginning with “{first}”")
        with located(str(args.roster)):
            raise InputError(message.format(students=args.students, n=len(names), first=names[0].name))
    return names


def _exit_statuses() -> str:
    return tr("exit status: 0 done, 2 bad input")
