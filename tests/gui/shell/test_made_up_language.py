"""In a language whose letters are all Greek, any English word has bypassed the catalogue."""

import contextlib
import re
import string

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPainter, QTextDocumentFragment
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTabBar, QWidget
from update_catalogues import gathered, write

from opij1di_gui.app.kit import dialogs
from opij1di_gui.cli import main
from opij1di_gui.planner.document.examples import example
from opij1di_gui.shell.tabbed_window import TABS
from opij1di_solver import save
from opij1di_solver.text import catalogues, language

GREEK = str.maketrans(string.ascii_letters, "αβψδεφγηιξκλμνοπϙρστθωςχυζΑΒΨΔΕΦΓΗΙΞΚΛΜΝΟΠϘΡΣΤΘΩϹΧΥΖ")
NOT_PROSE = re.compile(
    r"(\$\$?[^$]+\$\$?|\{[^{}]*\}|%\(\w+\)\w|%[sr]|<[^<>]*>|&\w+;|\]\([^)]*\)|\[[\w ]+\](?!\())"
)
SAME_IN_EVERY_LANGUAGE = {
    "keys": r"(?:Ctrl|Shift|Alt)\+\S*|\((?:Home|End)\)",
    "encodings": r"\((?:[a-z]+[-_\d][-\w]*|gbk)\)",
    "endings and paths": r"\.\w+|\S*[/\\]\S*",
    "fields of a file, and of a letter": r'"[a-z]+"|\{\w+\}',
    "notation": "Cmax",
    "a language's own name": "^English$",
}
NOT_A_WORD = re.compile("|".join(SAME_IN_EVERY_LANGUAGE.values()))
TEXT_PROPERTIES = (
    "text",
    "title",
    "windowTitle",
    "toolTip",
    "placeholderText",
    "plainText",
    "accessibleName",
)
EXAMPLES = ["overload", "check-up", "two-evenings", "exam-circuits", "test-lab"]
LEAVE_THE_PLAN = ("quit", "new", "language", "print", "present")


def made_up(text):
    parts = NOT_PROSE.split(text)
    return "".join(part if at % 2 else part.translate(GREEK) for at, part in enumerate(parts))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It takes the place of Russian, so that dates and Qt's own texts are not English either."""
    catalogue = gathered()
    catalogue.locale = "ru"
    for each in catalogue:
        each.string = (made_up(each.id[1]),) * 3 if each.pluralizable else made_up(each.id)
    folder = tmp_path_factory.mktemp("locale")
    path = folder / "ru" / "LC_MESSAGES" / "opij1di.po"
    path.parent.mkdir(parents=True)
    write(path, catalogue)
    path.with_suffix(".mo").write_bytes(catalogues.compiled(path))
    return folder


@pytest.fixture
def seen(folder, monkeypatch):
    """Gathers all that is painted, and tests add what else is shown."""
    monkeypatch.setattr(catalogues, "CATALOGUES", folder)
    language.use(["ru"], folder, "ru")
    texts = set()
    draw = QPainter.drawText

    def noted(painter, *given):
        texts.update(each for each in given if isinstance(each, str))
        return draw(painter, *given)

    monkeypatch.setattr(QPainter, "drawText", noted)
    return texts


def texts_of(top):
    top.grab()
    widgets = [top, *top.findChildren(QWidget)]
    for part in [*widgets, *(action for widget in widgets for action in widget.actions())]:
        yield from (text for name in TEXT_PROPERTIES if isinstance(text := part.property(name), str))
        if isinstance(part, QComboBox):
            yield from map(part.itemText, range(part.count()))
        if isinstance(part, QTabBar):
            yield from map(part.tabText, range(part.count()))
        if isinstance(part, QAbstractItemView) and part.isVisible() and part.model():
            yield from cells_of(part.model())


def cells_of(model):
    for role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
        column = 0
        while (index := model.index(0, column)).isValid():
            yield str(index.data(role) or "")
            yield str(model.headerData(column, Qt.Orientation.Horizontal, role) or "")
            column += 1


def english(texts):
    plain = (QTextDocumentFragment.fromHtml(text).toPlainText() if "</" in text else text for text in texts)
    return sorted({text[:200] for text in plain if re.search("[A-Za-z]{3}", NOT_A_WORD.sub("", text))})


def test_a_text_that_bypasses_the_catalogue_is_found(seen, launch):
    app = launch()
    app.window.statusBar().setToolTip("Left in English")
    assert english(texts_of(app.window)) == ["Left in English"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_tab_and_no_dialog_has_english(seen, launch, monkeypatch, name):
    def looked_at(dialog):
        dialog.show()
        seen.update(texts_of(dialog))
        dialog.hide()
        return False

    def heard(_parent, *given):
        seen.update(each for each in given if isinstance(each, str))

    app = launch()
    monkeypatch.setattr(dialogs, "run", looked_at)
    for box in ("tell", "ask", "about", "choose_to_open", "choose_to_save", "choose_folder"):
        monkeypatch.setattr(dialogs, box, heard)
    window = app.window
    window.files.open_example(name)
    app.settle()
    for tab in reversed(TABS):
        window.show_tab(tab)
        if tab in ("algorithm", "lesson"):
            app.qtbot.wait(200)
        seen.update(texts_of(window))
    app.session.selection.select([0])
    QGuiApplication.clipboard().setText("Имя\tСрок\tГруппа\nОдин\t9\t1а\nДва\tскоро\t1а\n")  # To be imported.
    for command, action in window.commands.items():
        if action.text().endswith("…") and not command.startswith(LEAVE_THE_PLAN):
            action.trigger()
    assert english(seen) == []
    window.session.undo.setClean()


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_command_and_no_page_has_english(seen, tmp_path, monkeypatch, capsys, name):
    monkeypatch.chdir(tmp_path)
    save("plan.json", example(name))
    for line in ("solve plan.json -o a.pdf -o a.svg", "verify plan.json", "trace plan.json", "check no.json"):
        with contextlib.suppress(SystemExit):
            main([*line.split(), "--language", "ru"])
    printed = "".join(capsys.readouterr())
    seen.update(re.sub(r"opij1di:|\w+\.json", "", printed).splitlines())
    assert len(seen) > 20
    assert english(seen) == []
