"""Drawing. A `Scene` says what is in a picture, and `painter.paint` draws it on any device.

Only `view`, `canvas` and `demand_plot` use pyqtgraph, through `plotting`, so exports do without it.
"""
