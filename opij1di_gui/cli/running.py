"""Run a command, and turn whatever goes wrong into a complaint and an exit status."""

import io
import os
import sys
import traceback
import warnings
from collections.abc import Sequence

from opij1di_gui.cli.arguments import parse
from opij1di_gui.cli.commands import COMMANDS
from opij1di_gui.cli.exit_status import BAD_INPUT, FAILED, INTERRUPTED, PIPE_CLOSED
from opij1di_gui.cli.text import complain, warn
from opij1di_solver import InputError, InputWarning
from opij1di_solver.text import language
from opij1di_solver.text.error_causes import cause_of
from opij1di_solver.text.language import tr

_WITH_AN_ERROR_ICON = 0x10


def run(argv: Sequence[str] | None) -> int:
    """Run a command, or the window, and return the exit status."""
    has_console = sys.stderr is not None
    _prepare_streams()
    status = BAD_INPUT
    try:
        status = _status_of(sys.argv[1:] if argv is None else argv)
    finally:  # argparse leaves by SystemExit.
        if not has_console and status in (BAD_INPUT, FAILED):
            _show_complaints()
    return status


def _status_of(argv: Sequence[str]) -> int:
    try:
        status = _run(argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python's last flush complains.
        return PIPE_CLOSED
    except InputError as error:
        complain(str(error))
        return BAD_INPUT
    except OSError as error:
        name = error.filename or tr("the output")
        complain(tr("{name}: cannot be written: {cause}", name=name, cause=cause_of(error)))
        return BAD_INPUT
    except MemoryError:
        complain(tr("there is not enough memory for this"))
        return FAILED
    except Exception:  # Python's own status for it would be 1, which says that not all fit.
        traceback.print_exc()
        complain(tr("this is a fault of the program's, and says nothing about the deadlines"))
        return FAILED
    return status


def _run(argv: Sequence[str]) -> int:
    arguments = parse(argv)
    if arguments.json:  # Programs read it, so its messages must not depend on who runs them.
        language.use([])
    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_: complain(tr("warning: {message}", message=message))
        for remark in getattr(arguments, "remarks", ()):
            warn(remark)
        return COMMANDS[arguments.command](arguments)


def _show_complaints() -> None:
    """Show the complaints where there is no console, in Windows' own box, since Qt may be what has failed."""
    if sys.platform == "win32" and isinstance(sys.stderr, io.StringIO) and sys.stderr.getvalue():
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, sys.stderr.getvalue(), "Opij1di", _WITH_AN_ERROR_ICON)


def _prepare_streams() -> None:
    """Write UTF-8 whatever the locale. A Windows program with no console has no streams at all."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
