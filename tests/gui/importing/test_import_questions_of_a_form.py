"""What the reader is unsure of in a form's export is asked in the import dialog."""

from PySide6.QtWidgets import QDialogButtonBox

FORM = """Timestamp,Email,Name,Teachers,Deadline,Priority
2027-01-04 08:00,a@example.org,Family 1,Maths,4,1
2027-01-04 09:00,b@example.org,Family 2,Maths;Art,4,2
2027-01-04 09:30,c@example.org,Family 3,None,4,2
2027-01-05 08:00,a@example.org,Family 1,Art,4,1
"""


def test_the_answer_about_a_priority_reaches_the_plan(app, person, tmp_path):
    path = tmp_path / "form.csv"
    path.write_text(FORM)
    read = []

    def answer(dialog):
        ok = dialog.buttons.button(QDialogButtonBox.StandardButton.Ok)
        assert not ok.isEnabled()
        assert "Does 1 go first" in dialog.questions.question.text()
        app.qtbot.keyClick(dialog.questions.other, " ")
        app.qtbot.waitUntil(ok.isEnabled)
        app.qtbot.keyClick(ok, " ")
        read.extend(dialog.imported.instance.jobs)

    person.in_dialogs.append(answer)
    app.window.files.open_path(path)
    assert [(job.name, job.weight, job.visits, job.email) for job in read] == [
        ("Family 2", 1, ("Art", "Maths"), ("b@example.org",)),
        ("Family 1", 2, ("Art",), ("a@example.org",)),
    ]
