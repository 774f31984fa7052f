"""Files that are only written."""
