"""Edits that are still being typed into a dialog's grid."""
