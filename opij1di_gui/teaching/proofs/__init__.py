"""The lesson's arguments, each told on the chart of its example, with its outline in place of pseudocode."""
