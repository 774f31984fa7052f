"""Editing and planning. Its widgets are in `ui/`, and the rest needs none."""
