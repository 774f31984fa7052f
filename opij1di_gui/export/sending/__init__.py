"""Each person's times for their inbox and calendar. Files are written, and nothing is ever sent."""

from typing import NamedTuple


class File(NamedTuple):
    """One of many in a folder. Its `name` may begin with a folder of its own and a slash."""

    name: str
    content: bytes
