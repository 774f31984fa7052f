"""Build the download for this system, into dist/: python .ci/bundle [STEP ...]

It needs only Python and, for the installer of Windows, NSIS. All else goes into an environment of its own.
With no step it takes all that this system has: application, installer, smoke.
"""

import os
import shutil
import subprocess
import sys
import tarfile
import venv
from pathlib import Path

import places
from places import HERE, ROOT, SYSTEM

MEGABYTE = 10**6


def application() -> None:
    """Freeze the project as it would be installed, and pack it."""
    work = places.work(SYSTEM)
    python = places.python()
    if not python.exists():
        venv.create(python.parents[1], with_pip=True)
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", ROOT, "-r", HERE / "requirements.txt")
    folders = ("--workpath", work / "scratch", "--distpath", work)
    options = ("--noconfirm", "--clean", "--log-level", "WARN")
    run(python, "-m", "PyInstaller", *folders, *options, HERE / "opij1di.spec")
    folder = places.application(SYSTEM)
    archive = places.archive()
    PACKERS[SYSTEM](folder, archive)
    tell_size(folder)
    tell_size(archive)


def installer() -> None:
    """Wrap the application of Windows. NSIS can do that on any system."""
    folder = places.application("windows")
    if not folder.is_dir():
        sys.exit(f"There is no {folder}. Take the step `application` on Windows first.")
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if makensis is None:
        sys.exit("The installer needs NSIS 3: `winget install NSIS.NSIS`, or `apt install nsis`.")
    defined = {
        "VERSION": places.version(),
        "APPLICATION": folder,
        "ICON": places.work("windows") / "icon.ico",
        "KILOBYTES": size(folder) // 1024,
        "OUTPUT": places.installer(),
    }
    definitions = [f"-D{name}={value}" for name, value in defined.items()]
    run(makensis, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *definitions, HERE / "installer.nsi")
    tell_size(places.installer())


def smoke() -> None:
    """Unpack the download, or install it, and use it."""
    alone = ("--config-file", HERE / "pytest.ini")
    run(places.python(), "-m", "pytest", *alone, HERE / "smoke.py")


def pack_for_linux(folder: Path, archive: Path) -> None:
    for source in (HERE / "opij1di.desktop", HERE / "add-to-menu.sh", places.ICON):
        shutil.copy(source, folder)

    def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid = member.gid = 0
        member.uname = member.gname = ""
        return member

    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(folder, folder.name, filter=without_owner)


def pack_for_windows(folder: Path, archive: Path) -> None:
    shutil.make_archive(str(archive.with_suffix("")), "zip", folder.parent, folder.name)


def pack_for_macos(folder: Path, archive: Path) -> None:
    run("ditto", "-c", "-k", "--keepParent", folder, archive)  # Python's zip would lose the links.


def run(*command: str | Path) -> None:
    if status := subprocess.run(command, cwd=places.DIST).returncode:
        sys.exit(f"Status {status} from: {' '.join(map(str, command))}")


def size(path: Path) -> int:
    files = path.rglob("*") if path.is_dir() else [path]
    return sum(file.lstat().st_size for file in files)


def tell_size(path: Path) -> None:
    print(f"{size(path) / MEGABYTE:4.0f} MB  {path.relative_to(ROOT)}", flush=True)


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in STEPS]:
        sys.exit(f"{__doc__}\nThere is no step {unknown[0]}.")
    usual = [name for name in STEPS if name != "installer" or SYSTEM == "windows"]
    places.DIST.mkdir(exist_ok=True)
    for name in names or usual:
        STEPS[name]()


PACKERS = {"linux": pack_for_linux, "windows": pack_for_windows, "macos": pack_for_macos}
STEPS = {step.__name__: step for step in (application, installer, smoke)}

if __name__ == "__main__":
    main(sys.argv[1:])
