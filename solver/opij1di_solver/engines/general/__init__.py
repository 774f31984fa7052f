"""The engine for visits of any length, in an order, in rooms that differ."""
