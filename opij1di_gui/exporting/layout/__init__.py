"""How tables, grids and slips are fitted on pages. Nothing here knows a plan."""
