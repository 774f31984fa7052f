"""The engine for one-slot visits with real-day rules. search.py says how its parts fit together."""
