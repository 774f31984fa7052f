"""The engine for circuits, in which jobs go round the machines in waves. Start at `circuit_search.py`."""
