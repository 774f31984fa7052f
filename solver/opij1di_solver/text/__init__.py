"""Words for people: errors, the language, and shared phrases. The lowest layer."""
