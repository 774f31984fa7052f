"""Whether Qt can start. On Linux it aborts the process when it cannot, so this looks first."""

import builtins
import ctypes
import os
import sys
from pathlib import Path

from opij1di_solver import InputError
from opij1di_solver.text.language import tr

# Each library, and the Debian package that has it.
_FOR_DRAWING = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libglib-2.0.so.0": "libglib2.0-0",
}
_FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def drawing_problem() -> str | None:
    """Return why Qt cannot draw even without a screen, or None if it can."""
    return _missing(_FOR_DRAWING)


def window_problem() -> str | None:
    """Return one line on why no window can open, or None if one can."""
    if sys.platform != "linux":
        return None
    _fall_back_on_x11()
    if not _needs_x11():
        return drawing_problem()
    if not os.environ.get("DISPLAY") or not _x11_answers():
        return tr("there is no screen to open a window on, so here is the plan as text.")
    return _missing(_FOR_DRAWING | _FOR_X11)


def load_qt() -> None:
    """Import PySide6, less its hook on `import`.

    The hook reads the source of every module that is imported after it, which slows the launch by a tenth.
    It serves `from __feature__ import …`, which nothing here uses.
    """
    usual_import = builtins.__import__
    import PySide6.QtWidgets  # noqa: F401

    builtins.__import__ = usual_import


def start_for_pictures() -> None:
    """Start Qt with no window. Off Linux the usual platform is kept, since only that finds fonts."""
    if problem := drawing_problem():
        raise InputError(problem)
    os.environ.setdefault("QT_HASH_SEED", "0")  # Or a PDF's fonts come in another order on each run.
    from PySide6.QtGui import QFontDatabase, QGuiApplication

    if QGuiApplication.instance() is None:
        QGuiApplication(["opij1di", "-platform", "offscreen"] if sys.platform == "linux" else ["opij1di"])
    if not QFontDatabase.families():
        raise InputError(
            tr("no fonts are installed; on Debian or Ubuntu: sudo apt install fonts-dejavu-core")
        )


def _missing(libraries: dict[str, str]) -> str | None:
    if sys.platform != "linux":
        return None
    packages = [package for library, package in libraries.items() if _library(library) is None]
    if not packages:
        return None
    return tr(
        "Qt lacks system libraries; on Debian or Ubuntu: sudo apt install {packages}",
        packages=" ".join(packages),
    )


def _library(name: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(name)
    except OSError:
        return None


def _fall_back_on_x11() -> None:
    """Add X11 where Qt is asked for Wayland alone. It aborts if there is none, as over ssh or on logout."""
    platforms = os.environ.get("QT_QPA_PLATFORM", "").split(";")
    if all(platform.startswith("wayland") for platform in platforms):
        worth_trying = platforms if _wayland_is_there() else []
        os.environ["QT_QPA_PLATFORM"] = ";".join([*worth_trying, "xcb"])


def _needs_x11() -> bool:
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform == "xcb":
        return True
    if platform and not platform.startswith(("xcb", "wayland")):
        return False
    return not _wayland_is_there()


def _wayland_is_there() -> bool:
    socket = os.environ.get("WAYLAND_DISPLAY", "")
    return bool(socket) and Path(os.environ.get("XDG_RUNTIME_DIR", ""), socket).exists()


def _x11_answers() -> bool:
    xcb = _library("libxcb.so.1")
    if xcb is None:
        return True  # The list of missing libraries is then the more useful message.
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # The connection stays open: an X server resets when its last client leaves.
    return not xcb.xcb_connection_has_error(connection)
