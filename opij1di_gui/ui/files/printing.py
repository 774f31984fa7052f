"""Handouts on a printer, or in a preview of one."""

from collections.abc import Callable

from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from opij1di_gui.export.handouts import handout_pages
from opij1di_gui.export.outputs import Request
from opij1di_gui.export.paper import area_of, page_layout, print_pages
from opij1di_gui.ui.kit import dialogs
from opij1di_gui.ui.kit.waiting import progress_here, wait_for
from opij1di_gui.workers.remote import CancelledError
from opij1di_solver import InputError
from opij1di_solver.text.language import tr

_PREVIEWS_SHARE_OF_THE_WINDOW = 0.9


def print_handouts(
    parent: QWidget, request: Request, name: str, preview: bool, printed: Callable[[], None]
) -> None:
    """`printed` is called whenever all the pages have been drawn."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageLayout(page_layout(request.paper))
    printer.setDocName(name)

    def draw(device: QPagedPaintDevice) -> None:
        try:
            _draw(parent, request, device, _chosen_pages(printer))
        except CancelledError:
            printer.abort()
        except InputError as error:
            dialogs.tell(parent, tr("The plan cannot be printed."), str(error))
        else:
            printed()

    if preview:
        dialog = QPrintPreviewDialog(printer, parent.window())
        dialog.paintRequested.connect(draw)
        dialog.resize(parent.window().size() * _PREVIEWS_SHARE_OF_THE_WINDOW)
        dialogs.run(dialog)
    elif dialogs.run(QPrintDialog(printer, parent.window())):
        draw(printer)


def _chosen_pages(printer: QPrinter) -> slice:
    """Qt counts pages from 1, and gives 0 at both ends for all of them."""
    return slice(max(0, printer.fromPage() - 1), printer.toPage() or None)


def _draw(parent: QWidget, request: Request, device: QPagedPaintDevice, chosen: slice) -> None:
    """The pages are laid out in the background, but a printer is only ever painted on from here."""
    area = area_of(device.pageLayout())
    pages = wait_for(
        parent,
        lambda _: handout_pages(request.result(), request.pages, area, request.colours, request.with_info),
    )
    with progress_here(parent) as progress:
        print_pages(device, pages[chosen], progress)
