"""Compiles the catalogues whenever the package is built, for an editable install too, and adds the manual."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

MANUAL = ("README*.md", "docs/*.md", "docs/pictures/*")


class BuildHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # Run by its path: to import it would need all that the package depends on.
        catalogues = runpy.run_path(str(Path(self.root, "solver/opij1di_solver/text/catalogues.py")))
        for source in catalogues["CATALOGUES"].rglob("*.po"):
            source.with_suffix(".mo").write_bytes(catalogues["compiled"](source))
        if version != "editable":  # That reads the checkout's own pages.
            root = Path(self.root)
            for path in (path for pattern in MANUAL for path in root.glob(pattern)):
                target = f"opij1di_resources/manual/{path.relative_to(root).as_posix()}"
                build_data["force_include"][str(path)] = target
