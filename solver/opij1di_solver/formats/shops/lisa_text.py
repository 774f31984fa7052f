"""LiSA's .lsa syntax: sections such as <VALUES>, in which each value follows a key and an equals sign."""

import re
from functools import partial

from opij1di_solver.formats.shops.lines import TextLine, lines_of
from opij1di_solver.formats.shops.lisa import LisaValues, ProblemType, Value, read_shop, spaced
from opij1di_solver.formats.shops.shop import Shop, ShopFile
from opij1di_solver.text.language import tr

_CHARACTERS_LOOKED_AT = 10_000
_OPENING = re.compile(r"^[ \t]*<(PROBLEMTYPE|VALUES)>", re.MULTILINE)
_TAG = re.compile(r"<[/\\]?[A-Z]+>")  # Old files close a section with a backslash.
_PROBLEM = re.compile(r"\{(?P<environment>[^/]*)/(?P<constraints>[^/]*)/(?P<objective>[^/}]*)\}")
_KEY_AND_SIGN = re.compile(r"\b([A-Za-z_]+) ?=")

_Section = list[TextLine]
"""Its opening tag, and then its lines."""


def find_lisa_text(text: str) -> ShopFile | None:
    """Recognise a file in LiSA's .lsa syntax. Return None for any other text."""
    if not _OPENING.search(text, endpos=_CHARACTERS_LOOKED_AT):
        return None
    problem = None
    shops = []
    for section in _sections(text):
        if section[0].words == ["<PROBLEMTYPE>"]:
            problem = section
        elif section[0].words == ["<VALUES>"]:
            shops.append(partial(_read, problem, section))
    return ShopFile(shops or [partial(_read, problem, None)])


def _sections(text: str) -> list[_Section]:
    """Split the text into sections. Every tag begins one, a closing tag too."""
    sections: list[_Section] = []
    for line in lines_of(_TAG.sub(r" \g<0> ", spaced(text))):
        for word in line.words:
            if _TAG.fullmatch(word):
                sections.append([TextLine(line.number, [word])])
            elif sections:
                _append(sections[-1], line.number, word)
    return sections


def _append(section: _Section, line: int, word: str) -> None:
    if len(section) == 1 or section[-1].number != line:
        section.append(TextLine(line, []))
    section[-1].words.append(word)


def _read(problem: _Section | None, values: _Section | None) -> Shop:
    return read_shop(_problem(problem) if problem else None, _values(values) if values else None)


def _problem(section: _Section) -> ProblemType:
    line = section[1] if len(section) > 1 else section[0]
    found = _PROBLEM.search(" ".join(word for each in section[1:] for word in each.words))
    if not found:
        raise line.fault(tr("the problem type must have three fields, like {{ O / r_i / Cmax }}"))
    constraints = re.findall(r"[^\s,;]+", found["constraints"])
    return ProblemType(line.number, found["environment"].strip(), constraints, found["objective"].strip())


def _values(section: _Section) -> LisaValues:
    values = LisaValues(section[0].number, {})
    current: list[TextLine] = []
    for line in section[1:]:
        before, *keys_and_texts = _KEY_AND_SIGN.split(" ".join(line.words))
        current.append(TextLine(line.number, before.split()))
        for key, text in zip(keys_and_texts[0::2], keys_and_texts[1::2], strict=True):
            current = [TextLine(line.number, text.split())]
            values.add(key, Value(line.number, current))
    return values
