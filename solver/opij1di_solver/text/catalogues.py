"""Finding and opening the translations. The build compiles each, and a translator's edit counts at once."""

import gettext
import io
from pathlib import Path

DOMAIN = "opij1di"
CATALOGUES = Path(__file__).with_name("locale")
ENGLISH = "en"
"""The language of the source, which has no catalogue."""


def available(folder: Path = CATALOGUES) -> list[str]:
    """Return the codes of the languages that have a catalogue, after English."""
    found = {path.parent.parent.name for path in folder.glob(f"*/LC_MESSAGES/{DOMAIN}.[pm]o")}
    return [ENGLISH, *sorted(found - {ENGLISH})]


def best_match(wanted: str, folder: Path) -> str | None:
    """Return the catalogue for a code such as "ru_RU.UTF-8": its region's, or else its language's."""
    with_region = wanted.partition(".")[0].partition("@")[0].replace("-", "_")
    codes = available(folder)
    return next((code for code in (with_region, with_region.partition("_")[0]) if code in codes), None)


def opened(code: str, folder: Path) -> gettext.NullTranslations:
    if code == ENGLISH:
        return gettext.NullTranslations()
    source = folder / code / "LC_MESSAGES" / f"{DOMAIN}.po"
    built = source.with_suffix(".mo")
    # Only a checkout has the source, and there it may have been edited since the build.
    is_stale = source.exists() and (not built.exists() or built.stat().st_mtime < source.stat().st_mtime)
    return gettext.GNUTranslations(io.BytesIO(compiled(source) if is_stale else built.read_bytes()))


def compiled(source: Path) -> bytes:
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    content = io.BytesIO()
    with source.open("rb") as file:
        write_mo(content, read_po(file, abort_invalid=True))
    return content.getvalue()
