"""What the tests of the planner's dialogs share."""

import pytest


@pytest.fixture
def within(app, person):
    """A decorator: runs a command, does this in its dialog, and expects OK to close that."""

    def decorator(command):
        def run(act):
            def answer(dialog):
                act(dialog)
                if not dialog.result():
                    dialog.accept()
                assert dialog.result(), dialog.problem.text()

            person.in_dialogs.insert(0, answer)
            app.window.commands[command].trigger()
            app.settle()

        return run

    return decorator
