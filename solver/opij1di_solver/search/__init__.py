"""What the engines share: the budget, the goal, the best plan so far, and CP-SAT."""
