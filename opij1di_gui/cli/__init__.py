"""The `opij1di` command. Qt is loaded only for the window and for pictures."""

import gc
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, or the window, and return the exit status."""
    was_collecting = gc.isenabled()
    gc.disable()  # Loading the program makes many objects and no garbage.
    from opij1di_gui.cli.running import run

    if was_collecting:
        gc.enable()
    return run(argv)
