"""The words that nobody should read in a plan with a clock or a calendar."""

import re

TEXTBOOK_WORD = re.compile(
    r"\b(?:jobs?|machines?|slots?|deadlines?|makespan|overload|impossible alone)\b|h\(t\)"
    r"|\b(?:стан(?:ок|к\w+)|работ(?:а|е|у|ой|ам|ами|ах)?|интервал\w*|дедлайн\w*)\b"
    r"|(?<!часы )(?<!часов )\bработы\b"
    r"|\[(?:a )?(?:job|machine)",
    re.IGNORECASE,
)
NOT_PROSE = re.compile(r'&|"\w+"|--[\w-]+|Slot minutes|объект Job')  # A file's keys, options and a class.


def with_textbook_words(texts):
    return sorted({text[:200] for text in texts if TEXTBOOK_WORD.search(NOT_PROSE.sub("", text))})
