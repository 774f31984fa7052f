"""The job table, and the editors of machines and time."""
