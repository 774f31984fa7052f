"""Readings of a schedule, for whatever measures, shows or writes it."""
