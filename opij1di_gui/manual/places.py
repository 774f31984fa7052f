"""Where in the manual each part of the window is described."""

from PySide6.QtCore import QObject

from opij1di_gui.manual.pages import Place

PLACES = {
    # The window as a whole.
    "MainWindow": "window.md",
    "NextSteps": "window.md#start-a-plan",
    "JobsPanel": "window.md#the-tables",
    "MachinesPage": "rules.md#the-machines",
    "ResourcesPage": "rules.md#shared-resources",
    "PlanView": "window.md#the-chart",
    "SidePanel": "window.md#the-chart",
    "Changes": "changes.md#issued-plans",
    "FixesPanel": "window.md#when-not-all-fit",
    "VerdictBar": "window.md#when-not-all-fit",
    # Hand out.
    "PrintStep": "handouts.md#print",
    "LetterStep": "sending.md#letters",
    "CalendarStep": "sending.md#calendars",
    "MergeStep": "sending.md#mail-merge",
    "WorkbookStep": "handouts.md#workbook-and-chart",
    "IssueStep": "changes.md#issued-plans",
    # Teaching.
    "AlgorithmView": "teaching.md#the-algorithm-tab",
    "LessonView": "teaching.md#lesson-and-practice",
    "PracticeView": "homework.md#practice",
    "ExercisePanel": "homework.md#answering",
    # Dialogs.
    "ImportDialog": "lists.md#import-a-list",
    "UpdateDialog": "lists.md#when-the-list-changes",
    "TimeDialog": "window.md#times-and-dates",
    "WordsDialog": "window.md",
    "NewDialog": "window.md#start-a-plan",
    "WalkDialog": "rules.md#walking-and-waiting",
    "LengthsDialog": "rules.md#the-jobs",
    "NowDialog": "changes.md#on-the-day",
    "WalkInDialog": "changes.md#on-the-day",
    "DelayDialog": "changes.md#running-late",
    "HomeworkDialog": "homework.md#setting-homework",
    "MarksDialog": "homework.md#marking",
}
"""By the name of a widget's class, so that none has to be imported. The places are in `docs/`."""


def place_of(widget: QObject) -> Place:
    """Return the place for a widget, or for the nearest around it that has one."""
    part: QObject | None = widget
    while part is not None and type(part).__name__ not in PLACES:
        part = part.parent()
    return Place("docs/").linked(PLACES[type(part).__name__ if part else "MainWindow"])
