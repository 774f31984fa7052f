"""How time is told: typed values, clocks and calendars, and the one reader and the one converter."""
