"""A list whose encoding was not found still reaches the import dialog."""

from PySide6.QtWidgets import QDialogButtonBox


def test_the_encoding_of_a_list_that_does_not_decode_can_be_chosen(app, person, tmp_path):
    path = tmp_path / "list.csv"
    path.write_bytes("\ufeffname,deadline\n".encode() + b"Zo\xeb,4\n")

    def choose(dialog):
        assert dialog.imported is None
        dialog.encoding.setCurrentIndex(dialog.encoding.findData("windows-1252"))
        app.retype(dialog.machines, "2")
        ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
        app.qtbot.waitUntil(ok.isEnabled)
        app.qtbot.keyClick(ok, " ")

    person.in_dialogs.append(choose)
    app.window.files.open_path(path)
    assert app.jobs == [("Zoë", 4)]
