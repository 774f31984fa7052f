"""What a bundle leaves out of all that PyInstaller finds."""

import os
import re
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path, PurePath
from typing import NamedTuple

from PyInstaller.depend.bindepend import get_imports

PACKAGES = ("opij1di_gui", "opij1di_solver", "opij1di_resources")
WITH_DATA = ("ziamath", "ziafont", "latex2mathml")
"""Libraries that read their own fonts and tables, which PyInstaller does not find."""

# Libraries import these only for work that Opij1di never asks of them.
_SCIPY = "cluster datasets differentiate integrate interpolate io ndimage signal stats"
_PILLOW = "AvifImagePlugin ImageCms ImageQt ImageTk WebPImagePlugin _avif _imagingft _imagingtk _webp"
_PYTHON = "_hashlib _ssl curses lib2to3 pydoc_data readline sqlite3 ssl tkinter xmlrpc"
_TOOLS = "_pytest pip pkg_resources pygments pypdf pytest setuptools"
UNUSED_MODULES = [
    *(f"scipy.{name}" for name in _SCIPY.split()),
    *(f"PIL.{name}" for name in _PILLOW.split()),
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtUiTools", "pyqtgraph.opengl", "pyqtgraph.examples"),
    *_PYTHON.split(),
    *_TOOLS.split(),
]

# By folder and name. The portal gives the desktop's own file dialogs on Linux, with none of GTK.
_QT_PLUGINS = (
    "iconengines/*qsvgicon.*",
    "imageformats/*qgif.*",
    "imageformats/*qsvg.*",
    "platforminputcontexts/*compose*",
    "platforminputcontexts/*ibus*",
    "platforms/*qcocoa.*",
    "platforms/*qoffscreen.*",
    "platforms/*qwayland*",
    "platforms/*qwindows.*",
    "platforms/*qxcb.*",
    "platformthemes/*qxdgdesktopportal.*",
    "printsupport/*",
    "styles/*",
    "wayland-decoration-client/*",
    "wayland-shell-integration/*xdg-shell.*",
)

# Every desktop has these, and they must match its own drivers, fonts and settings.
_OF_THE_SYSTEM = re.compile(
    r"lib(X11|X11-xcb|cups|dbus-1|fontconfig|freetype|gcc_s|gio-2.0|glib-2.0|gobject-2.0|gthread-2.0"
    r"|gssapi_krb5|stdc\+\+|wayland-\w+|xcb|xkbcommon|xkbcommon-x11|z)\.so.*"
    r"|(api-ms-win-.*|ucrtbase)\.dll"
)
C_RUNTIME = re.compile(r"(msvcp|vcruntime)\d+.*\.dll", re.IGNORECASE)
_PYTHON_ITSELF = re.compile(r"(lib)?python.*", re.IGNORECASE)


class Entry(NamedTuple):
    """A row of PyInstaller's tables: the path in the bundle, the file or the link's target, and its kind."""

    path: str
    source: str
    kind: str

    @property
    def name(self) -> str:
        return PurePath(self.path).name


def without_the_unused(rows: list[tuple[str, str, str]], languages: set[str]) -> list[Entry]:
    entries = [Entry(*row) for row in rows]
    wanted = [entry for entry in entries if _is_wanted(entry, languages)]
    loaded = _loaded_libraries(wanted)
    return [entry for entry in wanted if not _is_library(entry, wanted) or entry.name.lower() in loaded]


def _is_wanted(entry: Entry, languages: set[str]) -> bool:
    path = PurePath(entry.path)
    if _is_qt_plugin(entry):
        return any(fnmatch(f"{path.parent.name}/{path.name}", pattern) for pattern in _QT_PLUGINS)
    if path.suffix == ".qm":
        return path.stem in {f"qtbase_{code}" for code in languages}
    if path.parts[:3] == ("pyqtgraph", "colors", "maps"):
        return False
    return not _belongs_to_the_system(entry)


def _belongs_to_the_system(entry: Entry) -> bool:
    windows = os.environ.get("SYSTEMROOT")
    if windows and Path(entry.source).is_relative_to(windows):
        return not C_RUNTIME.fullmatch(entry.name)
    return bool(_OF_THE_SYSTEM.fullmatch(entry.name))


def _is_qt_plugin(entry: Entry) -> bool:
    parts = PurePath(entry.path).parts
    return parts[0] == "PySide6" and "plugins" in parts


def _is_library(entry: Entry, entries: list[Entry]) -> bool:
    """Or a link to one."""
    if entry.kind == "SYMLINK":
        return any(other.kind == "BINARY" and other.name == entry.name for other in entries)
    return entry.kind == "BINARY"


def _loaded_libraries(entries: list[Entry]) -> set[str]:
    """The names of Python, its extensions and Qt's plug-ins, and of all that those are linked to."""
    binaries = [entry for entry in entries if entry.kind in ("BINARY", "EXTENSION")]
    by_name = {entry.name.lower(): entry for entry in binaries}
    waiting = [
        entry
        for entry in binaries
        if entry.kind == "EXTENSION" or _is_qt_plugin(entry) or _PYTHON_ITSELF.fullmatch(entry.name)
    ]
    loaded = {entry.name.lower() for entry in waiting}
    while waiting:
        for name in _linked_to(waiting.pop()):
            if name in by_name and name not in loaded:
                loaded.add(name)
                waiting.append(by_name[name])
    return loaded


def _linked_to(entry: Entry) -> set[str]:
    if sys.platform == "linux":  # PyInstaller asks `ldd`, which adds all that the system's libraries need.
        headers = subprocess.check_output(["objdump", "-p", entry.source], text=True)
        return {name.lower() for name in re.findall(r"NEEDED\s+(\S+)", headers)}
    return {PurePath(name).name.lower() for name, _ in get_imports(entry.source)}
