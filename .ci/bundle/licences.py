"""The licences of what a bundle carries, found from where each of its files came from."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from contents import C_RUNTIME

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice|authors)", re.IGNORECASE)

# ScanCode's collection of licence texts, for wheels that lack their own or those of what they hold.
_TEXTS = "licensedcode-data==32.1.0"
_QT = ("lgpl-3.0", "gpl-3.0", "unicode-v3")
_LACKING = {
    "pyside6_essentials": _QT,
    "shiboken6": _QT[:2],
    "ortools": ("bsd-new", "epl-2.0", "mit", "mpl-2.0"),
    "latex2mathml": ("mit",),
}

_INTRODUCTION = """\
Opij1di is under the MIT licence. It carries the parts below, unchanged. Each has its terms in a folder here.

Qt and Qt for Python (PySide6, shiboken6) are copyright The Qt Company Ltd. and others, and are used under the
GNU LGPL, version 3. They are separate libraries in the folder PySide6, which you may replace with your own.
Their source is at https://download.qt.io/official_releases/, and the terms of the code within Qt are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html. On Linux, Qt comes with ICU (Unicode licence).

OR-Tools holds Abseil and SCIP (Apache 2.0), Protocol Buffers and RE2 (BSD), HiGHS (MIT), COIN-OR (EPL 2.0)
and Eigen (MPL 2.0). Their source is reached from https://github.com/google/or-tools.

Microsoft's C++ runtime, on Windows, is passed on under Microsoft's terms for distributable code.
"""


class Part(NamedTuple):
    """`texts` are by the names of their files."""

    name: str
    version: str
    texts: dict[str, bytes]


def write(folder: Path, sources: Iterable[str], scratch: Path) -> None:
    """Stops the build if a file is of unknown origin, or a part has no licence text."""
    left = {Path(source).resolve() for source in sources}
    parts = [*_wheels(left, scratch), *_conda_packages(left), _python(left), *_debian_packages(left)]
    left = {file for file in left if not C_RUNTIME.fullmatch(file.name)}  # The introduction names it.
    if left:
        sys.exit(f"No licence is known for: {', '.join(map(str, sorted(left)))}")
    for part in parts:
        if not part.texts:
            sys.exit(f"{part.name} has no licence text. Name its licence in _LACKING.")
        for name, text in part.texts.items():
            path = folder / part.name / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
    lines = sorted({f"{part.name} {part.version}" for part in parts}, key=str.lower)
    (folder / "README.txt").write_text("\n".join([_INTRODUCTION, *lines, ""]), encoding="utf-8")


def _claim(left: set[Path], files: Iterable[Path]) -> bool:
    """Take these files out of those that are `left` to account for. Were any among them?"""
    own = left.intersection(files)
    left -= own
    return bool(own)


def _wheels(left: set[Path], scratch: Path) -> Iterable[Part]:
    for wheel in metadata.distributions():
        base = Path(str(wheel.locate_file(""))).resolve()
        files = wheel.files or []
        if not _claim(left, (base / file for file in files)):
            continue
        texts = {
            "-".join(part for part in file.parts[1:] if part != "licenses"): file.read_binary()
            for file in files
            if file.parts[0].endswith(".dist-info")
            and ("licenses" in file.parts or _LICENCE_FILE.match(file.name))
        }
        for key in _LACKING.get(wheel.name.lower(), ()):
            texts[f"{key}.txt"] = _standard_text(key, scratch)
        yield Part(wheel.name, wheel.version, texts)


def _standard_text(key: str, scratch: Path) -> bytes:
    """Read from the wheel: installing its tens of thousands of files would take minutes."""
    pattern = "licensedcode_data-*.whl"
    if not any(scratch.glob(pattern)):
        download = ["pip", "download", "--quiet", "--no-deps", "--dest", str(scratch), _TEXTS]
        subprocess.run([sys.executable, "-m", *download], check=True)
    with zipfile.ZipFile(next(scratch.glob(pattern))) as wheel:
        entry = wheel.read(f"licensedcode/data/licenses/{key}.LICENSE")
    _before, _description, text = entry.split(b"---\n", maxsplit=2)
    return text


def _conda_packages(left: set[Path]) -> Iterable[Part]:
    """The libraries of a Python that conda has installed."""
    base = Path(sys.base_prefix).resolve()
    for path in base.glob("conda-meta/*.json"):
        record = json.loads(path.read_text(encoding="utf-8"))
        if record["name"] != "python" and _claim(left, (base / file for file in record["files"])):
            unpacked = Path(record["extracted_package_dir"], "info", "licenses")
            texts = {file.name: file.read_bytes() for file in unpacked.rglob("*") if file.is_file()}
            yield Part(record["name"], record["version"], texts)


def _python(left: set[Path]) -> Part:
    base = Path(sys.base_prefix).resolve()
    library = Path(sysconfig.get_path("stdlib")).resolve()
    is_shared = base == Path("/usr")  # Then the rest of it is the system's, and has other licences.
    _claim(left, [file for file in left if file.is_relative_to(library if is_shared else base)])
    found = [*base.glob("LICENSE*.txt"), *library.glob("LICENSE.txt")]
    return Part("Python", sys.version.split()[0], {file.name: file.read_bytes() for file in found})


def _debian_packages(left: set[Path]) -> Iterable[Part]:
    if not shutil.which("dpkg-query"):
        return
    for file in sorted(left):
        # A package may know its file under /lib or under /usr/lib.
        owners = _dpkg_query("--search", f"*/{file.parent.name}/{file.name}")
        if not owners:
            continue
        package = owners.split(":")[0]
        terms = Path("/usr/share/doc", package, "copyright").read_bytes()
        texts = {"copyright.txt": terms}
        for name in re.findall(r"/usr/share/common-licenses/([\w.+-]*\w)", terms.decode(errors="replace")):
            if (common := Path("/usr/share/common-licenses", name)).exists():
                texts[f"{name}.txt"] = common.read_bytes()
        left.remove(file)
        yield Part(package, _dpkg_query("--show", "--showformat=${Version}\n", package).split()[0], texts)


def _dpkg_query(*arguments: str) -> str:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout
