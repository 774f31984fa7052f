"""The commands that take several steps: opening, saving, updating, exporting and sending."""
