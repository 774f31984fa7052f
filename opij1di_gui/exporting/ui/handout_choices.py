"""The window's choices for handouts: those of the plan, and what stands in where it has none."""

from dataclasses import replace

from PySide6.QtCore import QLocale

from opij1di_gui.app.kit.preferences import Preferences
from opij1di_gui.exporting import A4, LETTER, PAPERS
from opij1di_solver import Instance
from opij1di_solver.model.records.handouts import NO_HEADINGS, Handouts

_PAPER_KEY = "pages/paper"
_USING_LETTER = (QLocale.Country.UnitedStates, QLocale.Country.Canada)


def choices_for(instance: Instance, preferences: Preferences) -> Handouts:
    """Return a plan's choices. The jobs' notes may be private, so none is printed until it is ticked."""
    saved = instance.handouts or Handouts()
    return replace(saved, paper=saved.paper or usual_paper(preferences), notes=saved.notes or NO_HEADINGS)


def usual_paper(preferences: Preferences) -> str:
    """Return the paper that was last chosen, or else the country's."""
    local = LETTER if QLocale.system().territory() in _USING_LETTER else A4
    chosen = preferences.text(_PAPER_KEY, local)
    return chosen if chosen in PAPERS else local


def remember_paper(preferences: Preferences, paper: str) -> None:
    """Keep A4 or Letter for next time. Large paper is for one plan's wall, and no habit."""
    if paper in (A4, LETTER):
        preferences.set(_PAPER_KEY, paper)
