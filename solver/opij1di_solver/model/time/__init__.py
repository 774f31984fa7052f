"""How time is told: slot numbers, or a clock."""
