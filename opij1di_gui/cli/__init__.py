"""The `opij1di` command. Qt is loaded only for the window and for pictures."""

import gc
from collections.abc import Callable, Sequence
from functools import cache


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, or the window, and return the exit status."""
    return _loaded()(argv)


@cache
def _loaded() -> Callable[[Sequence[str] | None], int]:
    """Load the program. That makes many objects and no garbage, so no collection need look at them."""
    was_collecting = gc.isenabled()
    gc.disable()
    from opij1di_gui.cli.running import run

    gc.freeze()
    if was_collecting:
        gc.enable()
    return run
