"""The guess at each column's role, from its heading and its values together."""
