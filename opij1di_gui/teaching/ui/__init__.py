"""The Algorithm, Practice and Lesson tabs."""
