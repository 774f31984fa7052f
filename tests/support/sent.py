"""Reads calendars and drafts back, with parsers other than those that wrote them."""

import base64
import io
import quopri
import re
from datetime import datetime
from typing import NamedTuple
from urllib.parse import unquote

import vobject
from pypdf import PdfReader


class Event(NamedTuple):
    summary: str
    start: datetime
    end: datetime | None
    sequence: int
    status: str
    location: str | None
    description: str | None


def events(content, with_zones=False):
    """By UID. Times are as on the wall, unless `with_zones`."""

    def read(time):
        return time.replace(tzinfo=None) if isinstance(time, datetime) and not with_zones else time

    lines = content.split(b"\r\n")
    assert max(map(len, lines)) <= 75
    assert not re.search(rb"[\x00-\x08\x0a-\x1f]", b"".join(lines))
    found = {}
    for each in vobject.readOne(content.decode(), validate=True).contents.get("vevent", []):
        assert each.uid.value not in found
        found[each.uid.value] = Event(
            each.summary.value,
            read(each.dtstart.value),
            read(each.getChildValue("dtend")),
            int(each.sequence.value),
            each.status.value,
            each.getChildValue("location"),
            each.getChildValue("description"),
        )
    return found


def pdf_text(content):
    reader = PdfReader(io.BytesIO(content))
    return " ".join([str(reader.metadata), *(page.extract_text() for page in reader.pages)])


class Draft(NamedTuple):
    headers: dict
    body: str
    attachments: dict


def draft(content):
    """By RFC 5322, 2045, 2047 and 2231, without Python's `email`."""
    assert not re.search(rb"(?<!\r)\n|\r(?!\n)", content)
    assert max(map(len, content.split(b"\r\n"))) <= 998
    headers, rest = _split(content)
    boundary = re.search(r'boundary="(.*?)"', headers["content-type"])[1].encode()
    (about, text), *attached = (_split(part[2:-2]) for part in rest.split(b"--" + boundary)[1:-1])
    headers["subject"] = re.sub(r"=\?utf-8\?([qb])\?(.*?)\?=\s*", _word, headers["subject"])
    return Draft(
        headers,
        _decoded(about, text).decode().replace("\r\n", "\n"),
        {_file_name(own["content-disposition"]): _decoded(own, data) for own, data in attached},
    )


def _split(part):
    head, _, body = part.partition(b"\r\n\r\n")
    pairs = [line.split(":", 1) for line in re.sub(r"\r\n(?=[ \t])", "", head.decode()).split("\r\n")]
    headers = {name.lower(): value.strip() for name, value in pairs}
    assert len(headers) == len(pairs)
    return headers, body


def _word(found):
    data = found[2].encode()
    return (base64.b64decode(data) if found[1] == "b" else quopri.decodestring(data, header=True)).decode()


def _decoded(headers, data):
    decoders = {"base64": base64.b64decode, "quoted-printable": quopri.decodestring, "7bit": bytes}
    return decoders[headers["content-transfer-encoding"]](data)


def _file_name(disposition):
    if plain := re.search(r'filename="(.*)"', disposition):
        return plain[1]
    pieces = re.findall(r"filename\*(?:\d+\*)?=([^;]*)", disposition)
    return unquote("".join(pieces).split("''", 1)[1])
