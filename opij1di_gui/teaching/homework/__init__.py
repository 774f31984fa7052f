"""Homework for a class: choosing the tasks, the teacher's folder, and marking. None of it needs Qt."""
