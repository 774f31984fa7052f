"""The files in which open shops are published: matrices, Taillard's blocks, LiSA, and contest text."""
