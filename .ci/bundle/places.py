"""Where a build puts things, and what the downloads are called."""

import platform
import re
import sys
from pathlib import Path

HERE = Path(__file__).absolute().parent
ROOT = HERE.parents[1]
DIST = ROOT / "dist"
ICON = ROOT / "resources" / "opij1di_resources" / "icons" / "opij1di.svg"
NAME = "Opij1di"
SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)


def version() -> str:
    source = (ROOT / "solver" / "opij1di_solver" / "__init__.py").read_text(encoding="utf-8")
    return re.findall(r'__version__ = "(.+)"', source)[0]


def work(system: str) -> Path:
    return DIST / "work" / system


def python() -> Path:
    """That of the build's own environment."""
    return work(SYSTEM) / "venv" / ("Scripts/python.exe" if SYSTEM == "windows" else "bin/python")


def application(system: str) -> Path:
    return work(system) / (f"{NAME}.app" if system == "macos" else NAME)


def archive() -> Path:
    if SYSTEM == "windows":
        return DIST / f"{NAME}-{version()}-windows-portable.zip"
    suffix = "tar.gz" if SYSTEM == "linux" else "zip"
    return DIST / f"{NAME}-{version()}-{SYSTEM}-{platform.machine()}.{suffix}"


def installer() -> Path:
    return DIST / f"{NAME}-{version()}-windows-setup.exe"
