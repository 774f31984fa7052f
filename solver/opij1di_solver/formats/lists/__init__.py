"""Other people's tables, read as lists of jobs."""
