"""Gathers every text that a user reads into the template, and brings each catalogue into step with it."""

import ast
import io
import json
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from opij1di_gui.planner.document.examples import meaning_in, reworded
from opij1di_solver.text.catalogues import CATALOGUES, DOMAIN
from opij1di_solver.text.wording import KNOWN, pattern_of

ROOT = Path(__file__).resolve().parents[2]
TEMPLATE = CATALOGUES / f"{DOMAIN}.pot"
_PACKAGES = ("solver/opij1di_solver", "opij1di_gui")
_RESOURCES = ROOT / "resources" / "opij1di_resources"
_TEXTS_GIVEN_TO = {"tr": 1, "tr_later": 1, "trn": 2, "tr_as": 2}
_LESSON_TEXTS = ("title", "text")
_NOT_FOR_PLANNERS = {"teaching", "course", "cli", "tracing", "shops", "worksheets", "slides", "notebook"}
"""Packages and modules whose texts are only ever read in the textbook's words."""
_ON_A_PATTERN = "The plan's own noun goes in the brackets. Name its case there if need be: [jobs CASE]."
_ON_A_NOUN = "Singular, plural. Then, for each case that your texts name: ; CASE: singular, plural"
_LINE_WIDTH = 110
_KEPT_HEADERS = ("Language", "Language-Team", "Last-Translator", "Plural-Forms")


def gathered() -> Catalog:
    template = Catalog(fuzzy=False)
    for package in _PACKAGES:
        for path in _in_order((ROOT / package).rglob("*.py")):
            for text, meaning in _source_texts(path):
                template.add(text, locations=_place(path), context=meaning)
                if not meaning and (pattern := _pattern(text, path)):
                    template.add(pattern, locations=_place(path), auto_comments=[_ON_A_PATTERN])
    for noun in KNOWN:
        template.add(noun, auto_comments=[_ON_A_NOUN])
    for path in _in_order(_RESOURCES.rglob("*.toml")):
        for text in _lesson_texts(tomllib.loads(path.read_text(encoding="utf-8"))):
            template.add(text, locations=_place(path))
    for path in _in_order((_RESOURCES / "examples").glob("*.json")):
        for text in _example_texts(path):
            template.add(text, locations=_place(path), context=meaning_in(path.stem))
    return template


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(path: Path, catalogue: Catalog) -> None:
    """With no dates and no line numbers, so that a file changes only when a text does."""
    content = io.BytesIO()
    write_po(content, catalogue, _LINE_WIDTH, omit_header=True, ignore_obsolete=True, include_lineno=False)
    headers = {"Project-Id-Version": DOMAIN}
    if catalogue.locale:
        headers |= {key: value for key, value in catalogue.mime_headers if key in _KEPT_HEADERS}
    headers |= {"MIME-Version": "1.0", "Content-Type": "text/plain; charset=UTF-8"}
    headers["Content-Transfer-Encoding"] = "8bit"
    head = ['msgid ""', 'msgstr ""', *(f'"{key}: {value}\\n"' for key, value in headers.items()), "", ""]
    path.write_bytes("\n".join(head).encode() + content.getvalue().rstrip() + b"\n")


def _in_order(paths: Iterator[Path]) -> list[Path]:
    return sorted(paths, key=Path.as_posix)


def _place(path: Path) -> list[tuple[str, int]]:
    return [(path.relative_to(ROOT).as_posix(), 1)]


def _source_texts(path: Path) -> Iterator[tuple[str | tuple[str, str], str | None]]:
    """Each with its meaning, if it has one. Babel's own extractor misses the calls inside f-strings."""
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    calls = sorted((node for node in nodes if isinstance(node, ast.Call)), key=lambda call: call.lineno)
    for call in calls:
        function = getattr(call.func, "id", "")
        given = call.args[: _TEXTS_GIVEN_TO.get(function, 0)]
        match function, [each.value for each in given if isinstance(each, ast.Constant)]:
            case "tr" | "tr_later", [str(text)]:
                yield text, None
            case "trn", [str(one), str(many)]:
                yield (one, many), None
            case "tr_as", [str(meaning), str(text)]:
                yield text, meaning


def _pattern(text: str | tuple[str, str], path: Path) -> str | tuple[str, str] | None:
    """Return what is translated in the place of a text for a plan with times or words of its own."""
    if _NOT_FOR_PLANNERS.intersection(path.relative_to(ROOT).with_suffix("").parts):
        return None
    if isinstance(text, str):
        return pattern_of(text)
    one, many = map(pattern_of, text)
    return (one or text[0], many) if many else None


def _lesson_texts(content: Any) -> Iterator[str]:
    if isinstance(content, list):
        for each in content:
            yield from _lesson_texts(each)
    elif isinstance(content, dict):
        for key, value in content.items():
            yield from [value] if key in _LESSON_TEXTS else _lesson_texts(value)


def _example_texts(path: Path) -> list[str]:
    texts = []

    def noted(text: str) -> str:
        texts.append(text)
        return text

    reworded(json.loads(path.read_text(encoding="utf-8")), noted)
    return texts


def main() -> None:
    template = gathered()
    write(TEMPLATE, template)
    for path in CATALOGUES.rglob("*.po"):
        catalogue = read(path)
        catalogue.update(template, no_fuzzy_matching=True)
        write(path, catalogue)
        missing = sum(not all(each.string if each.pluralizable else [each.string]) for each in catalogue)
        print(f"{path.relative_to(ROOT)}: {len(catalogue)} texts, {missing} to translate")


if __name__ == "__main__":
    main()
