"""Which encoding a text is in, if it is not Unicode."""

import codecs
import re
from itertools import islice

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


def guess_encoding(content: bytes) -> str:
    """Return Windows-1252 or -1251, unless that reads badly and another well. It may not decode it all."""
    # Most texts are UTF-8, and can spare the tables of spelling.
    from opij1di_solver.formats.sheets.spelling import LEGACY_ENCODINGS, is_one_central_language, oddness

    usual = "windows-1251" if _looks_russian(content) else "windows-1252"
    fields = (found[0] for found in _FIELD.finditer(content))
    telling = (field for field in fields if not field.isascii() and len(field) <= _LONGEST_FIELD)
    sample = b"\n".join(islice(telling, _FIELDS_LOOKED_AT))
    odd = {each: oddness(sample.decode(each), each) for each in LEGACY_ENCODINGS if decodes(sample, each)}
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


def decodes(content: bytes, encoding: str) -> bool:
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
