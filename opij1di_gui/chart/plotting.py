"""pyqtgraph, as `pg`, loaded without its copying of Qt.

pyqtgraph copies every name of Qt's modules into mirrors of its own. That makes PySide6 build hundreds of
classes that nobody uses, which takes a tenth of the launch. These mirrors fetch a name when it is wanted.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from types import ModuleType

from PySide6 import QtCore, QtGui, QtWidgets

__all__ = ["pg"]


@contextmanager
def _mirrored(module: ModuleType) -> Iterator[None]:
    """Give pyqtgraph a lazy mirror of a module of Qt's, and meanwhile list none of the module's names."""
    mirror = ModuleType(module.__name__.replace("PySide6", "pyqtgraph.Qt"))
    vars(mirror)["__getattr__"] = partial(getattr, module)
    sys.modules.setdefault(mirror.__name__, mirror)
    own_listing = vars(module).get("__dir__", partial(list, vars(module)))
    vars(module)["__dir__"] = list
    try:
        yield
    finally:
        vars(module)["__dir__"] = own_listing


with _mirrored(QtCore), _mirrored(QtGui), _mirrored(QtWidgets):
    import pyqtgraph as pg
