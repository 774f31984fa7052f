"""Opening files, and importing lists. Its widgets are in `ui/`."""
