"""Where in a sheet a list's table is: its header, its layout, and the rows that are not its own."""
