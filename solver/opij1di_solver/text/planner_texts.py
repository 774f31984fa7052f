"""Texts that the right nouns alone would not make right for a planner, each with what a planner reads.

Both are written with the textbook's nouns and with no mnemonic, and have the same fields.
"""

REWORDED = {
    "{jobs} on {machines}": "{jobs}, {machines}",
}
