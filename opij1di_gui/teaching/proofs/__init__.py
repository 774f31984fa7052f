"""The lesson's proofs, each shown on the chart of its example, with an outline in place of pseudocode."""
