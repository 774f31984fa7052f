"""The methods of solving, a package for each family of problems. `shared/` has what they all use."""
