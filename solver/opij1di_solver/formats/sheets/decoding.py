"""From a text file's bytes to its text."""

import codecs
import re

from opij1di_solver.text.errors import InputError
from opij1di_solver.text.phrases import quoted

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _detect(content, notes)
    try:
        text = content.decode(encoding)
        text.encode()
    except LookupError:
        raise InputError(f"there is no text encoding called {quoted(encoding)}") from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            f"line {line} is not {encoding} text; name the right encoding with --encoding"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"this is not a text file, nor a workbook: line {line} holds a NUL character")
    return text


def _detect(content: bytes, notes: list[str]) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096].rstrip(b"\0")
    if head.count(0) * 10 > len(head):
        return "utf-16-le" if head[1::2].count(0) > head[0::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        pass
    else:
        return "utf-8"
    # A Russian word is all high bytes, while a Western one has a few among its ASCII letters.
    words = re.findall(rb"[A-Za-z\xa8\xb8\xc0-\xff]+", content[:1_000_000])
    accented = [word for word in words if not word.isascii()]
    russian = sum(len(word) for word in accented if min(word) > 127)
    encoding = "windows-1251" if 2 * russian > sum(map(len, accented)) else "windows-1252"
    notes.append(
        f"the text is not UTF-8, and was read as {encoding}; if names look wrong, choose the encoding"
    )
    return encoding
