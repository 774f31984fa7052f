"""Real-day rules: counting, flow, local search and CP-SAT. docs/algorithm.md says how they fit together."""
