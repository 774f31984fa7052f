"""Files in and out. The extension, or failing that the content, says which kind a file is."""

from opij1di_solver.formats.loading import load
from opij1di_solver.formats.saving import SAVED_KINDS, render, save

__all__ = ["SAVED_KINDS", "load", "render", "save"]
