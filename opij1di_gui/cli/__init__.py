"""The `opij1di` command. Qt is loaded only for the window and for pictures."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from opij1di_gui.cli.arguments import parse
from opij1di_gui.cli.commands import BAD_INPUT, COMMANDS
from opij1di_solver import InputError, InputWarning

_INTERRUPTED, _PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_: print(f"opij1di: warning: {message}", file=sys.stderr)
            status = COMMANDS[arguments.command](arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python's last flush complains.
        return _PIPE_CLOSED
    except InputError as error:
        print(f"opij1di: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(
            f"opij1di: {error.filename or 'the output'}: cannot be written: {error.strerror}", file=sys.stderr
        )
        return BAD_INPUT
    return status


def _prepare_streams() -> None:
    """Write UTF-8 whatever the locale. A Windows program with no console has no streams at all."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
