"""The parts of an xlsx workbook, found as leniently as Excel finds them."""

import posixpath
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, parse
from zipfile import ZipFile


class Relationship(NamedTuple):
    """`kind` is the last word of a relationship's type, which Strict Open XML shares with the usual kind."""

    kind: str
    part: str


class Package:
    """Parts' names may be in any letter case, and have backslashes."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._entries = {_key(entry.filename): entry for entry in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._entries[_key(part)])

    def root(self, part: str) -> Element:
        return parse(self.open(part)).getroot()

    def links(self, part: str) -> dict[str, Relationship]:
        """Return what a part points at, by id. The part "" is the package itself."""
        folder, name = posixpath.split(_key(part))
        listing = f"{folder}/_rels/{name}.rels"
        if listing not in self:
            return {}
        links = {}
        for link in self.root(listing):
            kind = link.get("Type", "").rpartition("/")[2]
            target = link.get("Target", "").replace("\\", "/")
            beside = posixpath.join(folder, target)
            links[link.get("Id", "")] = Relationship(kind, beside if beside in self else target)
        return links

    def linked(self, part: str, kind: str, usual: str) -> str | None:
        """Return the part of a kind that `part` points at, or else the one with the `usual` name."""
        named = [link.part for link in self.links(part).values() if link.kind == kind]
        return next((each for each in (*named, usual) if each in self), None)


def _key(part: str) -> str:
    return posixpath.normpath("/" + unquote(part).replace("\\", "/")).lstrip("/").casefold()
