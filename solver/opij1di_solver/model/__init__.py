"""Instances and schedules: immutable, and validated when they are built."""
