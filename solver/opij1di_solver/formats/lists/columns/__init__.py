"""What each column of a list means. Start at `finding.py`."""
