"""Algorithms for plain instances: m machines, deadlines and weights. docs/algorithm.md has the proofs."""
