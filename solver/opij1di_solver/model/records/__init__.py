"""What is saved with an instance and is no rule. `table.py` lists the records."""
