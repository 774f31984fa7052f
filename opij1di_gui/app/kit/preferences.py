"""What the window remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths

_MOST_RECENT = 8


class Preferences:
    """The stored settings. One `folder` holds the settings, the log, and the copies of unsaved work."""

    def __init__(self, folder: Path | None = None) -> None:
        QCoreApplication.setApplicationName("Opij1di")  # It names the usual folder.
        self.folder = folder or Path(
            QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
        )
        self.store = QSettings(str(self.folder / "settings.ini"), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        return str(self.store.value(key, default))

    def flag(self, key: str, default: bool) -> bool:
        return bool(self.store.value(key, default, bool))

    def set(self, key: str, value: object) -> None:
        self.store.setValue(key, value)

    @property
    def language(self) -> str | None:
        """The code of the chosen language, or None to follow the system."""
        return self.text("language") or None

    @property
    def theme(self) -> str:
        return self.text("theme", "system")

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in self.text("recent").split("\n") if line]

    def note_recent(self, path: Path, exists: bool = True) -> None:
        """Put a file first among the recent ones or, if it is gone, take it out."""
        path = path.absolute()
        paths = [each for each in self.recent if each != path]
        if exists:
            paths.insert(0, path)
        self.set("recent", "\n".join(map(str, paths[:_MOST_RECENT])))

    @property
    def working_folder(self) -> Path:
        """The folder in which a file dialog begins."""
        return next((path.parent for path in self.recent if path.parent.is_dir()), Path.cwd())
