"""The rules as the algorithms see them: in slots and by position. Start at `form.py`."""
