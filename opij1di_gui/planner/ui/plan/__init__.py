"""The Plan tab: the verdict, the chart, changes by hand, and the ways to fix."""
