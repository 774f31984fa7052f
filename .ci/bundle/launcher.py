"""What a bundle's executables run: the command or the window, the window's child, or the self-check."""

import os
import sys


def restore_the_environment() -> None:
    """Other programs that the window starts, such as a file manager, must not load the bundle's libraries."""
    if sys.platform == "linux":
        os.environ.pop("LD_LIBRARY_PATH", None)
        if original := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = original
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # So our own child finds them afresh.


def main() -> int:
    from opij1di_gui.app.workers import CHILD_OPTION

    restore_the_environment()
    if sys.argv[1:] == [CHILD_OPTION]:
        from opij1di_gui.app.workers.child import serve

        serve()
        return 0
    if sys.argv[1:2] == ["--self-check"]:
        import self_check

        return self_check.main(*sys.argv[2:])
    from opij1di_gui import cli

    return cli.main()


sys.exit(main())
