"""Instances, schedules and results: immutable, and validated when they are built."""
