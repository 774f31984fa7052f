"""What the engines share: the budget, the goal, the best plan, CP-SAT and the stages of a search."""
