"""LiSA's XML. Expat loads a DTD or an outside entity only through a handler, and is given none."""

import re
from dataclasses import dataclass, field
from functools import partial
from typing import NoReturn
from xml.parsers import expat

from opij1di_solver.formats.shops import lisa
from opij1di_solver.formats.shops.lines import TextLine, fault_at, lines_of
from opij1di_solver.formats.shops.shop import Shop, ShopFile
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_MARKUP = re.compile(r"\s*(?=<)")
_OWN_ELEMENT = re.compile(r"<(\w+:)?(alpha|values)\s")
_KEYS = {
    "processing_times": "PT",
    "operation_set": "SIJ",
    "release_times": "RD",
    "due_dates": "DD",
    "weights": "WI",
}
"""Each element's key in the .lsa syntax."""
_SWITCHED_OFF = ("", "no", "none", "empty", "arbitrary")
_SAID_BY_THE_VALUES = ("release_times", "due_dates", "processing_times", "job_nr", "n")


@dataclass
class _Element:
    name: str
    line: int
    attributes: dict[str, str]
    children: list["_Element"] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    text_line: int = 0


def find_lisa_xml(text: str) -> ShopFile | None:
    """Recognise a file in LiSA's XML. Return None for any other text."""
    if not _MARKUP.match(text) or not _OWN_ELEMENT.search(text):
        return None
    elements = _Parser().elements(text)
    problem = _problem(elements)
    shops = [partial(_read, problem, element) for element in elements if element.name == "values"]
    return ShopFile(shops or [partial(lisa.read_shop, problem, None)])


class _Parser:
    """ElementTree would do, but it keeps no line numbers, and it expands a file's own entities."""

    def __init__(self) -> None:
        self._all: list[_Element] = []
        self._open = [_Element("", 0, {})]
        self._blank_lines = 0
        self._expat = expat.ParserCreate()
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = lambda _: self._open.pop()
        self._expat.CharacterDataHandler = self._text
        self._expat.EntityDeclHandler = self._refuse_entity
        self._expat.SkippedEntityHandler = self._refuse_entity

    def elements(self, text: str) -> list[_Element]:
        """Parse the text, and return all its elements in the order in which they begin."""
        markup = text.lstrip()  # Expat allows nothing before the declaration.
        self._blank_lines = text.count("\n", 0, len(text) - len(markup))
        try:
            self._expat.Parse(markup, True)
        except expat.ExpatError as error:
            problem = tr("this is not XML ({cause})", cause=expat.ErrorString(error.code))
            raise fault_at(error.lineno + self._blank_lines, problem) from None
        return self._all

    @property
    def _line(self) -> int:
        return self._expat.CurrentLineNumber + self._blank_lines

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        element = _Element(name.rpartition(":")[2], self._line, attributes)
        self._open[-1].children.append(element)
        self._open.append(element)
        self._all.append(element)

    def _text(self, text: str) -> None:
        element = self._open[-1]
        element.text_line = element.text_line or self._line
        element.texts.append(text)

    def _refuse_entity(self, name: str, *_: object) -> NoReturn:
        problem = tr("entities are never read, so write out what {name} stands for", name=quoted(name))
        raise fault_at(self._line, problem)


def _problem(elements: list[_Element]) -> lisa.ProblemType | None:
    first = {element.name: element for element in reversed(elements)}
    if "alpha" not in first:
        return None
    alpha = first["alpha"]
    beta = first["beta"].attributes if "beta" in first else {}
    gamma = first["gamma"].attributes if "gamma" in first else {}
    return lisa.ProblemType(
        alpha.line, alpha.attributes.get("env", ""), _constraints(beta), gamma.get("objective", "")
    )


def _constraints(beta: dict[str, str]) -> list[str]:
    """Return the constraints, named as in the .lsa syntax where that matters."""
    given = [name for name, value in beta.items() if value not in _SWITCHED_OFF]
    constraints = [
        lisa.PREEMPTION if name == "preemption" else name for name in given if name not in _SAID_BY_THE_VALUES
    ]
    if beta.get("processing_times") == "unit":
        constraints.append(lisa.UNIT_TIMES)
    return constraints


def _read(problem: lisa.ProblemType | None, element: _Element) -> Shop:
    values = lisa.LisaValues(element.line, {})
    for size in ("n", "m"):
        if size in element.attributes:
            values.add(
                size, lisa.Value(element.line, [TextLine(element.line, element.attributes[size].split())])
            )
    for child in element.children:
        lines = lines_of(lisa.spaced("".join(child.texts)), child.text_line)
        values.add(_KEYS.get(child.name, child.name), lisa.Value(child.line, list(lines)))
    return lisa.read_shop(problem, values)
