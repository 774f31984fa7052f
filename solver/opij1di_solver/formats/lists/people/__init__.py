"""From a list's rows to jobs. Start at `job_table.py`."""
