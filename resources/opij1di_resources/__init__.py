"""The examples, the icons, the lesson's text and the manual."""

from pathlib import Path

FOLDER = Path(__file__).parent
OPENING_EXAMPLE = "left-shift"


def example_path(name: str) -> Path:
    return FOLDER / "examples" / f"{name}.json"


def icon_path(name: str) -> Path:
    return FOLDER / "icons" / f"{name}.svg"


def manual_folder() -> Path:
    """Return the folder of the README and `docs/`: the package's copy or, in a checkout, its root."""
    packaged = FOLDER / "manual"
    return packaged if packaged.is_dir() else FOLDER.parents[1]
