"""What a plan calls its jobs and its machines, such as "patients" and "stations"."""

from dataclasses import asdict, dataclass
from typing import Any

from opij1di_solver import values
from opij1di_solver.text import language
from opij1di_solver.text.errors import InputError, located
from opij1di_solver.text.language import tr, tr_later
from opij1di_solver.text.wording import Time, Wording


@dataclass(frozen=True, slots=True)
class Word:
    """A noun as a dictionary has it."""

    one: str
    many: str

    def __post_init__(self) -> None:
        for form, text in (("one", self.one), ("many", self.many)):
            if not values.text(text, form).strip():
                raise InputError(tr("{what} must not be empty", what=form))


@dataclass(frozen=True, slots=True, kw_only=True)
class Words:
    """A plan's own words for a job and a machine. None is the usual word for its kind of time."""

    job: Word | None = None
    machine: Word | None = None

    def wording(self, time: Time) -> Wording:
        """Return how `tr` should word the texts about a plan with these words and this kind of time."""
        job, machine = (word and (word.one, word.many) for word in (self.job, self.machine))
        return Wording(time, job, machine)

    @property
    def job_heading(self) -> str:
        return self._heading(tr_later("Job"))

    @property
    def jobs_heading(self) -> str:
        return self._heading(tr_later("Jobs"))

    @property
    def machine_heading(self) -> str:
        return self._heading(tr_later("Machine"))

    @property
    def machines_heading(self) -> str:
        return self._heading(tr_later("Machines"))

    def _heading(self, text: str) -> str:
        """Return a heading in these words, even where the sentences keep the textbook's."""
        with language.worded(self.wording(language.wording().time)):
            return tr(text)

    def to_json(self) -> dict[str, Any]:
        return {kind: asdict(word) for kind, word in values.non_defaults(self).items()}

    @classmethod
    def from_json(cls, value: object) -> "Words":
        words = {}
        for kind, forms in values.arguments_for(cls, value).items():
            with located(kind):
                words[kind] = Word(**values.arguments_for(Word, forms))
        return cls(**words)


USUAL_WORDS = Words()
