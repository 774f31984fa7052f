"""What is typed into a cell or a field, and how it is shown again."""
