"""Drawing. A `Scene` says what is in a picture, and `painter.paint` draws it on any device.

Only `view`, `canvas` and `demand_plot` import pyqtgraph, so exports do without it.
"""

import PySide6.QtCore  # noqa: F401  (pyqtgraph binds to whichever Qt it finds loaded)
