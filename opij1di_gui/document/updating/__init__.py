"""Updating a plan from a later version of its list: read it, match people, compare, and apply."""
