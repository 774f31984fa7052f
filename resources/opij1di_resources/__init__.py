"""The examples, the icons and the lesson's text."""

from pathlib import Path

FOLDER = Path(__file__).parent
OPENING_EXAMPLE = "left-shift"


def example_path(name: str) -> Path:
    return FOLDER / "examples" / f"{name}.json"


def icon_path(name: str) -> Path:
    return FOLDER / "icons" / f"{name}.svg"
