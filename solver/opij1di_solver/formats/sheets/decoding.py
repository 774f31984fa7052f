"""From a text file's bytes to its text."""

import codecs

from opij1di_solver.formats.sheets.encoding_guess import decodes, guess_encoding
from opij1di_solver.text.errors import InputError
from opij1di_solver.text.language import tr
from opij1di_solver.text.phrases import quoted

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_END_OF_FILE = "\x1a"  # As DOS programs mark it.
_BYTES_LOOKED_AT_FOR_ZEROS = 4_096
_SHARE_OF_ZEROS_IN_UTF16 = 0.1
_SOUND_LETTERS_FOR_EACH_FAULT = 4
_LOST = "\ufffd"


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    """Decode a text file. With no `encoding`, that is detected, and a mere guess gets a note."""
    encoding = encoding or _detect(content, notes)
    content = content.removeprefix(codecs.BOM_UTF8)  # Also if what follows it is in another encoding.
    try:
        text = content.decode(encoding)
        text.encode()  # Some encodings let half of a character through.
    except LookupError:
        raise InputError(tr("there is no text encoding called {name}", name=quoted(encoding))) from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            tr(
                "line {line} is not {encoding} text; name the right encoding with --encoding",
                line=line,
                encoding=encoding,
            )
        ) from None
    text = text.lstrip("\ufeff").rstrip(_END_OF_FILE + "\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            tr("this is not a text file, nor a workbook: line {line} holds a NUL character", line=line)
        )
    return text


def _detect(content: bytes, notes: list[str]) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16, each digit, separator and Latin letter has a zero byte, whose side tells the byte order.
    head = content[:_BYTES_LOOKED_AT_FOR_ZEROS].rstrip(b"\0")
    if head.count(0) > _SHARE_OF_ZEROS_IN_UTF16 * len(head):
        return "utf-16-le" if head[1::2].count(0) > head[0::2].count(0) else "utf-16-be"
    for encoding in ("utf-16-le", "utf-16-be"):
        if _is_utf16(content, encoding):
            return encoding
    if decodes(content, "utf-8") or _is_mostly_utf8(content):
        return "utf-8"
    encoding = guess_encoding(content)
    notes.append(
        tr(
            "the text is not UTF-8, and was read as {encoding}; if names look wrong, choose the encoding",
            encoding=encoding,
        )
    )
    return encoding


def _is_mostly_utf8(content: bytes) -> bool:
    """Is the content UTF-8 but for a few faults, as if cut short, or with a line pasted into it?"""
    text = content.decode(errors="replace")
    faults = text.count(_LOST)
    sound = len(text) - len(text.encode("ascii", "ignore")) - faults
    return sound >= _SOUND_LETTERS_FOR_EACH_FAULT * faults


def _is_utf16(content: bytes, encoding: str) -> bool:
    """Is the content in this UTF-16? Chinese or Russian has few zero bytes, but each line's end has one."""
    line_ends = content.count("\n".encode(encoding))
    if not line_ends or not decodes(content, encoding):
        return False
    text = content.decode(encoding)
    return "\0" not in text and text.count("\n") == line_ends > 1
