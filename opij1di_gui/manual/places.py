"""Where in the manual each part of the window is described."""

from PySide6.QtCore import QObject

from opij1di_gui.manual.pages import Place

PLACES = {
    # The window as a whole.
    "MainWindow": "window.md",
    "NextSteps": "window.md#a-new-plan",
    "JobsPanel": "window.md#the-tables",
    "MachinesPage": "window.md#the-machines",
    "ResourcesPage": "window.md#shared-resources",
    "PlanView": "window.md#the-chart",
    "SidePanel": "window.md#the-side-panel",
    "Changes": "window.md#issued-plans",
    "FixesPanel": "window.md#ways-to-fix",
    "Notice": "window.md#notices",
    "VerdictBar": "window.md#the-verdict-and-the-figures",
    # Hand out.
    "PrintStep": "handouts.md#print",
    "LetterStep": "sending.md#letters",
    "CalendarStep": "sending.md#calendars",
    "MergeStep": "sending.md#itineraries-for-a-mail-merge",
    "WorkbookStep": "handouts.md#workbook-and-chart",
    "IssueStep": "handouts.md#mark-as-issued",
    # Teaching.
    "AlgorithmView": "teaching.md#the-algorithm-tab",
    "LessonView": "teaching.md#lesson-and-practice",
    "PracticeView": "homework.md#practice",
    "ExercisePanel": "homework.md#answering",
    # Dialogs.
    "ImportDialog": "importing.md#import-it",
    "UpdateDialog": "importing.md#when-the-list-changes",
    "TimeDialog": "window.md#times-and-dates",
    "WordsDialog": "window.md#your-own-words",
    "NewDialog": "window.md#a-new-plan",
    "WalkDialog": "window.md#walking-and-waiting",
    "LengthsDialog": "window.md#a-jobs-own-lengths",
    "NowDialog": "window.md#on-the-day",
    "WalkInDialog": "window.md#on-the-day",
    "DelayDialog": "window.md#running-late",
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
