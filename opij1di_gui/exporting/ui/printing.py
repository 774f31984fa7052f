"""Handouts on a printer."""

import sys
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from opij1di_gui.app.kit import dialogs
from opij1di_gui.app.kit.progress import foreground_progress, wait_for
from opij1di_gui.app.workers.remote import CancelledError
from opij1di_gui.exporting.outputs import Request
from opij1di_gui.exporting.paper import Page, area_of, page_layout, print_pages
from opij1di_solver import InputError
from opij1di_solver.text.language import tr


def print_handouts(parent: QWidget, request: Request, name: str) -> bool:
    """Ask for a printer. Says whether the pages went to it."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if not _has_dialog(printer):
        advice = tr("This computer has no printer. Save a PDF instead.")
        dialogs.tell(parent, tr("The plan cannot be printed."), advice)
        return False
    printer.setPageLayout(page_layout(request.paper))
    printer.setDocName(name)
    if not dialogs.run(QPrintDialog(printer, parent.window())):
        return False
    try:
        _draw(parent, request, printer)
    except CancelledError:
        printer.abort()
        return False
    except InputError as error:
        dialogs.tell(parent, tr("The plan cannot be printed."), str(error))
        return False
    return True


def _has_dialog(printer: QPrinter) -> bool:
    """Can a print dialog open? With no printer Qt falls back on PDF, which has none on Windows and macOS."""
    is_real = printer.outputFormat() == QPrinter.OutputFormat.NativeFormat
    return is_real or sys.platform not in ("win32", "darwin")


def _draw(parent: QWidget, request: Request, printer: QPrinter) -> None:
    """Lay the pages out in the background, and paint them on the printer from this thread only."""
    area = area_of(printer.pageLayout())
    pages, _ = wait_for(parent, lambda watch: replace(request, progress=watch.progress).handout_pages(area))
    chosen = _as_asked(pages, printer)
    if not chosen:
        raise InputError(tr("The last page is page {n}.", n=len(pages)))
    with foreground_progress(parent) as progress:
        print_pages(printer, chosen, progress)


def _as_asked(pages: Sequence[Page], printer: QPrinter) -> list[Page]:
    """Apply what Qt leaves to the application: range, order, and copies that the printer cannot make."""
    ranges = printer.pageRanges()
    chosen = [page for number, page in enumerate(pages, 1) if ranges.isEmpty() or ranges.contains(number)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        chosen.reverse()
    copies = range(1 if printer.supportsMultipleCopies() else printer.copyCount())
    if printer.collateCopies():
        return [page for _ in copies for page in chosen]
    return [page for page in chosen for _ in copies]
