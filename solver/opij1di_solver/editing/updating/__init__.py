"""Comparing a plan with a later version of its list: read that, match the people, and merge."""
