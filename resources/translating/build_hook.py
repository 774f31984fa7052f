"""Compiles the catalogues whenever the package is built, for an editable install too."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CatalogueHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # Run by its path: to import it would need all that the package depends on.
        catalogues = runpy.run_path(str(Path(self.root, "solver/opij1di_solver/text/catalogues.py")))
        for source in catalogues["CATALOGUES"].rglob("*.po"):
            source.with_suffix(".mo").write_bytes(catalogues["compiled"](source))
