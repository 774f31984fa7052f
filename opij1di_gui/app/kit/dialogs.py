"""Every modal dialog opens through a function here, so that a test can answer in its place."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QInputDialog, QMessageBox, QWidget

from opij1di_solver import __version__
from opij1di_solver.text.language import tr

_LINES_SHOWN = 12
_READABLE = "*.json *.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.zip"
_SHOP_FILES = "*.txt *.osp *.dat *.in *.lsa *.xml"


def run(dialog: QDialog) -> bool:
    """Show a dialog until it is closed, and return whether it was accepted."""
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def tell(parent: QWidget, text: str, details: str = "") -> None:
    """Show a warning, with only an OK button."""
    ask(parent, text, details, {}, tr("OK"))


def inform(parent: QWidget, text: str) -> None:
    """Show a message about something that went well."""
    box = QMessageBox(QMessageBox.Icon.Information, "Opij1di", text, parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    run(box)


def ask(
    parent: QWidget, text: str, details: str, choices: Mapping[str, str], way_out: str | None = None
) -> str | None:
    """Ask a question, and return the key of the choice, or None for `way_out`. The first is the default."""
    lines = details.splitlines()
    icon = QMessageBox.Icon.Question if choices else QMessageBox.Icon.Warning
    box = QMessageBox(icon, "Opij1di", "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    first_lines = "\n".join(lines[:_LINES_SHOWN])
    box.setText("\n\n".join(part for part in (text, first_lines) if part))
    if len(lines) > _LINES_SHOWN:
        box.setDetailedText(details)
    buttons = {key: box.addButton(each, QMessageBox.ButtonRole.AcceptRole) for key, each in choices.items()}
    out = box.addButton(way_out or tr("Cancel"), QMessageBox.ButtonRole.RejectRole)
    box.setEscapeButton(out)
    box.setDefaultButton(next(iter(buttons.values()), out))
    run(box)
    return next((key for key, each in buttons.items() if box.clickedButton() is each), None)


def choose_number(parent: QWidget, title: str, question: str, current: int, most: int) -> int | None:
    """Ask for a number from 1 to `most`, and return it, or None for Cancel."""
    dialog = QInputDialog(parent.window())
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    dialog.setIntRange(1, most)
    dialog.setIntValue(current)
    dialog.setOkButtonText(tr("Open"))
    dialog.setCancelButtonText(tr("Cancel"))
    return dialog.intValue() if run(dialog) else None


def choose_to_open(
    parent: QWidget, folder: Path, title: str = "", patterns: dict[str, str] | None = None
) -> Path | None:
    patterns = patterns or {
        tr("Plans, job lists and shop files"): " ".join(dict.fromkeys(f"{_READABLE} {_SHOP_FILES}".split())),
        tr("Shop files: matrix, Taillard, LiSA"): _SHOP_FILES,
        tr("All files"): "*",
    }
    kinds = ";;".join(f"{title} ({pattern})" for title, pattern in patterns.items())
    dialog = _file_dialog(parent, title or tr("Open"), folder, kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return Path(dialog.selectedFiles()[0]) if run(dialog) else None


def choose_folder(parent: QWidget, title: str, start: Path) -> Path | None:
    dialog = _file_dialog(parent, title, start)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return Path(dialog.selectedFiles()[0]) if run(dialog) else None


def _file_dialog(parent: QWidget, title: str, start: Path, kinds: str = "") -> QFileDialog:
    dialog = QFileDialog(parent.window(), title, str(start), kinds)
    # Where the system has no dialog, Qt draws its own. These labels are missing from Qt's translations.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of type:"))
    return dialog


def choose_to_save(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """Ask where to save, and return a path with the suggestion's extension, or None for Cancel."""
    suffix = suggestion.suffix
    dialog = _file_dialog(parent, title, suggestion, f"{kind} (*{suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix[1:])
    if not run(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    if path.suffix.lower() == suffix:
        return path
    path = path.with_name(path.name + suffix)
    if not path.exists():
        return path
    # The file dialog has asked only about the name as it was typed.
    question = tr("{name} exists already. Replace it?", name=path.name)
    return path if ask(parent, question, "", {"replace": tr("Replace")}) else None


def ok_and_cancel(dialog: QDialog, ok: str) -> QDialogButtonBox:
    standard = QDialogButtonBox.StandardButton
    box = QDialogButtonBox(standard.Ok | standard.Cancel)
    box.button(standard.Ok).setText(ok)
    box.button(standard.Cancel).setText(tr("Cancel"))
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box


def about(parent: QWidget) -> None:
    box = QMessageBox(parent)
    box.setWindowTitle(tr("About Opij1di"))
    box.setIconPixmap(parent.windowIcon().pixmap(64, 64))
    box.setText(
        tr(
            "<h3>Opij1di {version}</h3>"
            "<p>Plans jobs that each visit several machines by a deadline: the open shop, from "
            "O | p<sub>ij</sub> = 1, d<sub>i</sub> | − to a real clinic’s day.</p>"
            "<p>The left shift and the window test follow P. Brucker, "
            "<i>Scheduling Algorithms</i>, 5th edition, Springer.</p>"
            "<p>MIT licence. Built with Qt for Python (LGPL), pyqtgraph, NumPy, SciPy and OR-Tools.</p>",
            version=__version__,
        )
    )
    run(box)
