"""The dialogs for handouts, letters, printing and homework."""
