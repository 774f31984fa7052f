"""The manual's pages, read from the Markdown of the README and of `docs/`, and searching them."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from opij1di_resources import manual_folder

FRONT_PAGE = "README.md"
_ROW_OF_THE_CONTENTS = re.compile(r"^\|.*?\| \[[^\]]+\]\((docs/[\w-]+\.md)\) \|", re.MULTILINE)
_NOT_IN_AN_ANCHOR = re.compile(r"[^\w\- ]")
_DAMPING = 0.6
"""A column with twice the text is only half as wide again, since its rows can wrap."""
_SHORT_WORD = 2
_WORTH_OF_A_HEADING = 20
_MOST_HITS_THAT_COUNT = 5
_LETTERS_BEFORE_A_HIT = 20
_LETTERS_OF_AN_EXCERPT = 70


class Place(NamedTuple):
    """A page, by its path from the README's folder, and the anchor of a heading on it, or "" for its top."""

    page: str
    anchor: str = ""

    def linked(self, target: str) -> "Place":
        """Return the place that a link on this page leads to."""
        path, _, anchor = target.partition("#")
        page = posixpath.normpath(posixpath.join(posixpath.dirname(self.page), path)) if path else self.page
        return Place(page, anchor)


class ManualSection(NamedTuple):
    """A heading with the plain text under it, up to the next. `level` is 1 for a page's title."""

    place: Place
    level: int
    heading: str
    text: str


class ManualPage(NamedTuple):
    """`links` has the targets of its links, and `pictures` those of its pictures."""

    path: str
    html: str
    sections: list[ManualSection]
    links: list[str]
    pictures: list[str]

    @property
    def title(self) -> str:
        return self.sections[0].heading


class SearchHit(NamedTuple):
    section: ManualSection
    excerpt: str


@cache
def contents() -> list[ManualPage]:
    """Return the front page, and then the others in the order of its table of them."""
    listed = _ROW_OF_THE_CONTENTS.findall(_markdown(FRONT_PAGE))
    others = sorted(f"docs/{path.name}" for path in (manual_folder() / "docs").glob("*.md"))
    return list(map(page, dict.fromkeys([FRONT_PAGE, *listed, *others])))


def has_page(path: str) -> bool:
    return path.endswith(".md") and (manual_folder() / path).is_file()


@cache
def page(path: str) -> ManualPage:
    parser = MarkdownIt("commonmark").enable("table")
    tokens = parser.parse(_markdown(path))
    sections = list(_anchored_sections(path, tokens))
    _share_out_widths(tokens)
    inline = [child for token in tokens for child in token.children or ()]
    links = [str(each.attrs["href"]) for each in inline if each.type == "link_open"]
    pictures = [str(each.attrs["src"]) for each in inline if each.type == "image"]
    html = parser.renderer.render(tokens, parser.options, {})
    return ManualPage(path, html, sections, links, pictures)


def search(query: str) -> list[SearchHit]:
    """Return the sections that have all words of a query, the likeliest first."""
    patterns = [re.compile(each, re.IGNORECASE) for each in word_patterns(query)]
    scored = []
    for section in (section for each in contents() for section in each.sections) if patterns else ():
        scores = [_score(section, pattern) for pattern in patterns]
        if all(scores):
            scored.append((sum(scores), SearchHit(section, _excerpt(section.text, patterns))))
    return [hit for _, hit in sorted(scored, key=lambda each: -each[0])]


def word_patterns(query: str) -> list[str]:
    """Return a regular expression for each word of a query, which finds the words that begin so.

    A short word, such as "to", must be whole, unless it is the last and so may still be being typed.
    """
    words = query.split()
    return [
        rf"(?<![^\W_]){re.escape(word)}" + (r"(?!\w)" if len(word) <= _SHORT_WORD and at < len(words) else "")
        for at, word in enumerate(words, 1)
    ]


def _score(section: ManualSection, pattern: re.Pattern[str]) -> int:
    in_the_text = min(len(pattern.findall(section.text)), _MOST_HITS_THAT_COUNT)
    return in_the_text + _WORTH_OF_A_HEADING * bool(pattern.search(section.heading))


def _excerpt(text: str, patterns: Sequence[re.Pattern[str]]) -> str:
    """Return the text around the first word that was found, from the beginning of a word."""
    at = min((found.start() for pattern in patterns if (found := pattern.search(text))), default=0)
    start = text.rfind(" ", 0, max(0, at - _LETTERS_BEFORE_A_HIT)) + 1
    return f"{'…' if start else ''}{text[start : start + _LETTERS_OF_AN_EXCERPT]}…"


def _markdown(path: str) -> str:
    return (manual_folder() / path).read_text(encoding="utf-8")


def _anchored_sections(path: str, tokens: list[Token]) -> Iterator[ManualSection]:
    """Yield a page's sections, and give each heading the anchor that GitHub gives it."""
    starts = [at for at, token in enumerate(tokens) if token.type == "heading_open"]
    taken: Counter[str] = Counter()
    for start, stop in pairwise([*starts, len(tokens)]):
        heading = _plain(tokens[start + 1])
        name = _NOT_IN_AN_ANCHOR.sub("", heading.lower()).replace(" ", "-")
        anchor = f"{name}-{taken[name]}" if taken[name] else name
        taken[name] += 1
        tokens[start].attrSet("id", anchor)
        text = " ".join(" ".join(map(_plain, tokens[start + 2 : stop])).split())
        yield ManualSection(Place(path, anchor), int(tokens[start].tag[1]), heading, text)


def _share_out_widths(tokens: list[Token]) -> None:
    """Give each table's columns widths that go by their longest texts. Qt would share them out evenly."""
    headings: list[Token] = []
    lengths: list[int] = []
    for token, following in pairwise(tokens):
        if token.type == "table_open":
            token.attrSet("width", "99%")  # With its borders, the whole width would be a pixel too much.
            headings, lengths = [], []
        elif token.type == "th_open":
            headings.append(token)
        if token.type in ("th_open", "td_open"):
            lengths.append(len(_plain(following)))
        elif following.type == "table_close":
            weights = [max(1, *lengths[at :: len(headings)]) ** _DAMPING for at in range(len(headings))]
            for heading, weight in zip(headings, weights, strict=True):
                heading.attrSet("width", f"{int(100 * weight / sum(weights))}%")


def _plain(token: Token) -> str:
    if token.type == "html_inline":
        return ""
    if token.children is None:
        return " " if token.type == "softbreak" else token.content
    return "".join(map(_plain, token.children))
