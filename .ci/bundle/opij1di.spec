# PyInstaller's recipe. It freezes the project as installed in the build's environment.

import shutil
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.utils.hooks import collect_data_files, collect_dynamic_libs, collect_submodules

sys.path.insert(0, SPECPATH)

import contents
import icon
import licences
import places
from opij1di_solver.text.language import CATALOGUES
from places import HERE, NAME, SYSTEM

work = places.work(SYSTEM)
languages = {catalogue.parents[1].name for catalogue in CATALOGUES.glob("*/LC_MESSAGES/*.mo")}

packages = (*contents.PACKAGES, *contents.WITH_DATA)
found = Analysis(
    [HERE / "launcher.py"],
    hiddenimports=[name for package in packages for name in collect_submodules(package)],
    datas=[row for package in packages for row in collect_data_files(package, excludes=["**/*.po"])],
    # On Windows OR-Tools loads its libraries by their paths, where PyInstaller does not look.
    binaries=collect_dynamic_libs("ortools") if SYSTEM == "windows" else [],
    excludes=contents.UNUSED_MODULES,
)
files = contents.without_the_unused(found.binaries + found.datas, languages)

sources = [source for _, source, kind in (*files, *found.pure, *found.scripts) if kind != "SYMLINK"]
made_here = (HERE, work / "scratch")
carried = [
    source
    for source in sources
    if Path(source).is_file() and not any(Path(source).is_relative_to(folder) for folder in made_here)
]
terms = work / "licences"
shutil.rmtree(terms, ignore_errors=True)
licences.write(terms, carried, scratch=work)

# A program of Windows either has a console or has none, so the window gets a program of its own.
has_console = {"opij1di": True} if SYSTEM == "linux" else {"opij1di-gui": False, "opij1di": True}
picture = None if SYSTEM == "linux" else icon.write(work / ("icon.ico" if SYSTEM == "windows" else "icon.icns"))
modules = PYZ(found.pure)
programs = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=picture, upx=False)
    for name, console in has_console.items()
]
folder = COLLECT(*programs, [tuple(entry) for entry in files], name=NAME, upx=False)

if SYSTEM == "macos":
    from PyInstaller.building.osx import BUNDLE

    texts = [path for path in terms.rglob("*") if path.is_file()]
    BUNDLE(
        folder,
        [(str(path.relative_to(work)), str(path), "DATA") for path in texts],
        name=f"{NAME}.app",
        icon=picture,
        version=places.version(),
        info_plist={
            "CFBundleExecutable": "opij1di-gui",
            "LSBackgroundOnly": False,
            "LSMinimumSystemVersion": "14.0",
            # "Alternate" puts it in Open With, and takes no kind of file from its usual program.
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": "Plan or list",
                    "CFBundleTypeExtensions": ["json", "xlsx", "xls", "ods", "csv", "tsv"],
                    "CFBundleTypeRole": "Viewer",
                    "LSHandlerRank": "Alternate",
                }
            ],
        },
    )
else:
    shutil.copytree(terms, places.application(SYSTEM) / "licences")
