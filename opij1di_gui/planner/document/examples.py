"""The examples, with their titles, names and notes in the language that is spoken."""

import json
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from opij1di_resources import FOLDER, example_path
from opij1di_solver import Instance
from opij1di_solver.formats.native.json_reader import read_json
from opij1di_solver.text.language import tr_as

_NUMBERED = re.compile(r"(?P<words>.+) (?P<n>\d+)")
_BEGINS_WITH_A_WORD = re.compile(r"[A-Z](?:[a-z]|[A-Z]{2})")
"""As all that people named do. The format's own words are in lower case, and times begin with a digit."""


def example(name: str) -> Instance:
    content = json.loads(example_path(name).read_text(encoding="utf-8"))
    return read_json(json.dumps(reworded(content, partial(tr_as, meaning_in(name))))).instance


def is_an_examples_title(title: str) -> bool:
    """Is this the title of an example, in English or in the user's language?"""
    for path in (FOLDER / "examples").glob("*.json"):
        english = json.loads(path.read_text(encoding="utf-8"))["title"]
        if title in (english, tr_as(meaning_in(path.stem), english)):
            return True
    return False


def meaning_in(name: str) -> str:
    """Return the context of an example's translations: "History" differs in a school and in a clinic."""
    return f"example {name}"


def reworded(content: Any, translate: Callable[[str], str]) -> Any:
    """Return an example's JSON with each text translated. "Pupil 7" is asked for as "Pupil {n}"."""
    if isinstance(content, dict):
        return {reworded(key, translate): reworded(value, translate) for key, value in content.items()}
    if isinstance(content, list):
        return [reworded(each, translate) for each in content]
    if not isinstance(content, str) or not _BEGINS_WITH_A_WORD.match(content):
        return content
    if numbered := _NUMBERED.fullmatch(content):
        return translate(numbered["words"] + " {n}").format(n=numbered["n"])
    return translate(content)
