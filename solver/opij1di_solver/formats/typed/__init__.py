"""What people type into the window's tables, or into a table of machines of their own."""
