"""The engine for one-slot visits with real-day rules: matchings, flows, and a boolean for each slot."""
