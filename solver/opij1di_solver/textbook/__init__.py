"""The textbook's exact algorithms, move by move, for the plain engine and for teaching."""
