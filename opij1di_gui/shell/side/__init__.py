"""The panel to the right of the chart, and its pages."""
