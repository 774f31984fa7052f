"""What handouts say. Nothing here knows the size of a page."""
