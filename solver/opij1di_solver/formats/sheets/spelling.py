"""How much of a text is spelt as no language spells. That tells a wrong encoding even from a few names."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_PUNCTUATION = re.compile("[\xa0\xad‘’´“”„«»–—…·•\u200e\u200f،؛؟]")
_SIGNS = "€£¥§°±×÷½¼¾²³ºªµ©®™¿¡№₪"
_SIGNS_AFTER_A_WORD = "°ºª²®™€"

_WESTERN = (
    "àâæçéèêëîïôœùûüÿ",  # French
    "äöüßé",  # German
    "áéíóúñüïàèòç",  # Spanish, Catalan, Italian
    "áâãàçéêíóôõúü",  # Portuguese
    "àèéìòù",  # Italian
    "åæøéü",  # Danish, Norwegian
    "åäöéõüšž",  # Swedish, Finnish, Estonian
    "áðéíóúýþæö",  # Icelandic
    "áðíóúýæø",  # Faroese
    "áéíóúýšž",  # What Windows-1252 has of Czech
)
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüßé")
_TURKISH = ("çğıöşüâîû",)

# Each is what another encoding's letters become: č is è, ř is ø, ć is æ, ě is ì, ő is õ, and ş is º.
_NOT_WESTERN = re.compile(
    r"^è[aeiouáí]|[aeiou]è[aeiou]|[iy][æè]$|[aeiou]ø[aiouáí]|ì[a-z]|ñ[^aeiouáéíóú]|^ÿ|õ$"
)
_NOT_CYRILLIC = re.compile(
    r"[бвгджзклмнпрстфхцчшщ]й(?!о)|(^|[аеиоуыэюяй])[ьы]|щ[бвгджзклмпрстфхцчшщ]|йй|[бвгджзклмнпрстфхцчшщ]{6}"
)
_NOT_GREEK = re.compile(r"ς.|..σ$|[άέήίόύώ].*[άέήίόύώ]|^[^άέήίόύώ]{5,}$")
_NOT_HEBREW = re.compile(r"[ךםןףץ].|..[כמנצ]$")
_NOT_ARABIC = re.compile(r"[ةى].|^[ةىؤئ]|[\u064b-\u0652]{3}|^[\u064b-\u0652]")
_LATIN_BESIDE_OTHER = re.compile(r"[a-z][^\x00-\x7f]|[^\x00-\x7f][a-z]")


class _Disguise(NamedTuple):
    """Western `letters` that stand for others, in a text that has their `company` and no `alibi`."""

    letters: re.Pattern[str]
    company: re.Pattern[str]
    alibi: re.Pattern[str]


_DISGUISES = (
    # Turkish ğ, ı and ş as Icelandic.
    _Disguise(re.compile("[ðýþÐÝÞ]"), re.compile(r"[ýÝüÜçÇ]|\wþ"), re.compile("[áéíóúæøÁÉÍÓÚÆØ]")),
    # Hungarian ő and ű as Portuguese and French.
    _Disguise(re.compile("õ(?!e)|û"), re.compile("[áó]"), re.compile("[ãçêèâàôäñ]")),
)


def is_one_central_language(text: str) -> bool:
    """Are all its letters Polish, or all Czech, and so on?"""
    letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
    return any(letters <= set(alphabet) for alphabet in _CENTRAL)


def oddness(text: str, encoding: str) -> float:
    """Return the share, from 0 to 1, of odd words among those that are not ASCII."""
    found = _WORD.findall(_PUNCTUATION.sub(" ", text))
    words = {word for word in found if not word.isascii()}
    judge = _JUDGES[encoding]
    odd = {word: judge(_without_signs(word)) for word in words}
    if encoding == "windows-1252":
        for disguise in _DISGUISES:
            if disguise.company.search(text) and not disguise.alibi.search(text):
                odd |= dict.fromkeys(filter(disguise.letters.search, words), 1)
    return sum(odd.values()) / max(1, len(words))


def _without_signs(word: str) -> str:
    is_a_sign = len(word) <= len("°C") and word[0] in _SIGNS and word[1:].isascii()
    return "" if is_a_sign else word.rstrip(_SIGNS_AFTER_A_WORD)


def _has_odd_case(word: str) -> bool:
    """Does a capital that is not ASCII follow a small letter? McDonald and MüllerAnna are fine."""
    pairs = pairwise(word)
    return any(first.islower() and second.isupper() and not second.isascii() for first, second in pairs)


def _latin(alphabets: tuple[str, ...], never: re.Pattern[str] | None, word: str) -> float:
    small = word.replace("İ", "i").lower()
    accented = [letter for letter in small if not letter.isascii()]
    fits = any(set(accented) <= set(alphabet) for alphabet in alphabets)
    is_all_accents = len(accented) == len(word) > 1
    is_misspelt = never is not None and never.search(small) is not None
    return not fits or is_all_accents or is_misspelt or _has_odd_case(word)


def _script(name: str, never: re.Pattern[str], word: str) -> float:
    if word.isascii():
        return 0
    if not all(unicodedata.name(letter, "").startswith(name) for letter in word):
        return 1
    if name == "GREEK" and word.isupper():  # Capitals have no accents.
        return 0
    return _has_odd_case(word) or never.search(word.lower()) is not None


def _east_asian(encoding: str, everyday: tuple[range, ...], word: str) -> float:
    """Return the share of rare characters. Each encoding keeps everyday ones together, by first byte."""
    if _LATIN_BESIDE_OTHER.search(word):
        return 1
    codes = [letter.encode(encoding, "replace") for letter in word if not letter.isascii()]
    rare = [code for code in codes if not any(code[0] in leads for leads in everyday)]
    return len(rare) / max(1, len(codes))


_CYRILLIC = partial(_script, "CYRILLIC", _NOT_CYRILLIC)
_JUDGES: dict[str, Callable[[str], float]] = {
    "windows-1252": partial(_latin, _WESTERN, _NOT_WESTERN),
    "windows-1251": _CYRILLIC,
    "windows-1250": partial(_latin, _CENTRAL, None),
    "windows-1254": partial(_latin, _TURKISH, None),
    "mac-roman": partial(_latin, _WESTERN, _NOT_WESTERN),
    "windows-1253": partial(_script, "GREEK", _NOT_GREEK),
    "koi8-r": _CYRILLIC,
    "windows-1255": partial(_script, "HEBREW", _NOT_HEBREW),
    "cp932": partial(_east_asian, "shift_jis", (range(0x81, 0x84), range(0x88, 0x99))),
    "cp949": partial(_east_asian, "euc_kr", (range(0xA1, 0xA2), range(0xB0, 0xC9))),
    "gbk": partial(_east_asian, "gb2312", (range(0xA1, 0xA4), range(0xB0, 0xD8))),
    "big5": partial(_east_asian, "big5", (range(0xA1, 0xA2), range(0xA4, 0xC7))),
    "windows-1256": partial(_script, "ARABIC", _NOT_ARABIC),
    "cp866": _CYRILLIC,
    "mac-cyrillic": _CYRILLIC,
}

LEGACY_ENCODINGS = tuple(_JUDGES)
"""Those that can be guessed. Of two that read equally well, the earlier is the likelier."""
