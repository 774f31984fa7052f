"""From a text file's bytes to its text, with a guess at an encoding that is not Unicode."""

import codecs
import re
from itertools import islice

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

_CENTRAL = "windows-1250"
_BYTES_LOOKED_AT_FOR_WORDS = 1_000_000
_WORD = re.compile(rb"[A-Za-z\xa8\xb8\xc0-\xff]+")
_LAST_ASCII = 127
_FIELD = re.compile(rb"[^\r\n,;\t]+")  # No character of two bytes has one of these as its second.
_FIELDS_LOOKED_AT = 500
_LONGEST_FIELD = 1_000
_ODDNESS_THAT_READS_WELL = 0.1
_ODDNESS_OF_NONSENSE = 0.5
_ODDNESS_THAT_IS_A_TIE = 0.02
_LETTERS_FOR_STATISTICS = 200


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
    if _decodes(content, "utf-8") or _is_mostly_utf8(content):
        return "utf-8"
    encoding = _guess_encoding(content)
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
    if not line_ends or not _decodes(content, encoding):
        return False
    text = content.decode(encoding)
    return "\0" not in text and text.count("\n") == line_ends > 1


def _guess_encoding(content: bytes) -> str:
    """Return Windows-1252 or -1251, unless that reads badly and another well. It may not decode it all."""
    # Most texts are UTF-8, and can spare the tables of spelling.
    from opij1di_solver.formats.sheets.spelling import LEGACY_ENCODINGS, is_one_central_language, oddness

    usual = "windows-1251" if _looks_russian(content) else "windows-1252"
    fields = (found[0] for found in _FIELD.finditer(content))
    telling = (field for field in fields if not field.isascii() and len(field) <= _LONGEST_FIELD)
    sample = b"\n".join(islice(telling, _FIELDS_LOOKED_AT))
    odd = {each: oddness(sample.decode(each), each) for each in LEGACY_ENCODINGS if _decodes(sample, each)}
    # Most Czech words are the same in Windows-1252, so there even a few odd ones count.
    is_central = odd.get(_CENTRAL) == 0 and is_one_central_language(sample.decode(_CENTRAL))
    if is_central and 0 < odd.get(usual, 0) <= _ODDNESS_THAT_READS_WELL:
        return _CENTRAL
    if odd.get(usual, 1) <= _ODDNESS_THAT_READS_WELL:
        return usual
    least = min(odd.values())
    best = [each for each in odd if odd[each] <= least + _ODDNESS_THAT_IS_A_TIE]
    if usual in best:
        return usual
    if least >= _ODDNESS_OF_NONSENSE:
        return _by_statistics(sample, list(odd)) or usual
    return _by_statistics(sample, best) or best[0]


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _by_statistics(sample: bytes, encodings: list[str]) -> str | None:
    """Return charset-normalizer's choice among these. Of a few names its statistics say nothing."""
    if len(encodings) == 1 or sum(byte > _LAST_ASCII for byte in sample) < _LETTERS_FOR_STATISTICS:
        return None
    from charset_normalizer import from_bytes

    names = {codecs.lookup(each).name: each for each in encodings}
    match = from_bytes(sample, cp_isolation=list(names), preemptive_behaviour=False).best()
    return names.get(codecs.lookup(match.encoding).name) if match else None


def _looks_russian(content: bytes) -> bool:
    """Are most words all high bytes, as in Russian? A Western word has a few among its ASCII letters."""
    words = [word for word in _WORD.findall(content[:_BYTES_LOOKED_AT_FOR_WORDS]) if not word.isascii()]
    russian_letters = sum(len(word) for word in words if min(word) > _LAST_ASCII)
    return russian_letters > sum(map(len, words)) / 2
