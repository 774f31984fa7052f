"""The choices for a plan's pages and letters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from opij1di_solver import values
from opij1di_solver.rules import kinds
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr

PAPERS = ("a4", "letter", "a3")
PAGES = ("overview", "machines", "jobs")
LISTS = "lists"
SLIPS = "slips"
PLACES = (LISTS, SLIPS)
"""Where a note may be printed."""
MOST_MINUTES_EARLY = 180
LONGEST_MESSAGE = 600


def _texts(given: object, what: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(values.text(each, what) for each in values.items(given, what)))


@dataclass(frozen=True, kw_only=True)
class NoteChoice:
    """The headings of some notes, chosen apart for each of the `PLACES`."""

    lists: tuple[str, ...] = ()
    slips: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for place in PLACES:
            object.__setattr__(self, place, _texts(getattr(self, place), place))

    @classmethod
    def everywhere(cls, headings: Iterable[str]) -> "NoteChoice":
        chosen = tuple(headings)
        return cls(lists=chosen, slips=chosen)

    def on(self, place: str) -> tuple[str, ...]:
        return self.lists if place == LISTS else self.slips


NO_HEADINGS = NoteChoice()


@dataclass(frozen=True, kw_only=True)
class Handouts:
    """The choices for a plan's pages and letters. `paper` and `notes` are None until they are chosen.

    Of the jobs' notes, which may be private, only `notes` are printed. Those of the machines and of the plan
    are printed unless they are `hidden`. Each slip carries the `message`, and asks people to come
    `minutes_early`. `letter` is the text of e-mail drafts, if it is not the usual one.
    Only with `routes` is a resource that jobs need told where they go: a department must not be.
    """

    pages: tuple[str, ...] = PAGES
    paper: str | None = None
    notes: NoteChoice | None = None
    hidden: NoteChoice = NO_HEADINGS
    message: str = ""
    minutes_early: int = 0
    letter: str = ""
    routes: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "pages", _texts(self.pages, "pages"))
        if not self.pages:
            raise InputError(tr("{what} must not be empty", what="pages"))
        for page in self.pages:
            values.check_choice("pages", page, PAGES)
        values.check_choice("paper", self.paper, PAPERS)
        length = len(values.text(self.message, "message"))
        values.whole_number(length, tr("the number of characters in the message"), 0, LONGEST_MESSAGE)
        minutes = values.whole_number(self.minutes_early, "minutes_early", 0, MOST_MINUTES_EARLY)
        object.__setattr__(self, "minutes_early", minutes)
        values.text(self.letter, "letter")
        kinds.FLAG.checked(self.routes, "routes")

    def shown_notes(self, info: Mapping[str, str], place: str) -> dict[str, str]:
        """Return those of a room's notes, or of the plan's, that are printed in one of the `PLACES`."""
        hidden = self.hidden.on(place)
        return {heading: text for heading, text in info.items() if text and heading not in hidden}

    def to_json(self) -> dict[str, Any]:
        return {name: _saved(value) for name, value in values.non_defaults(self).items()}

    @classmethod
    def from_json(cls, value: object) -> "Handouts":
        given = values.arguments_for(cls, value)
        for name in ("notes", "hidden"):
            if name in given:
                with located(name):
                    given[name] = NoteChoice(**values.arguments_for(NoteChoice, given[name]))
        return cls(**given)


def _saved(value: object) -> object:
    if isinstance(value, NoteChoice):
        return {place: list(value.on(place)) for place in PLACES}
    return list(value) if isinstance(value, tuple) else value
