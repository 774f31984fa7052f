"""Opening, importing, saving, exporting and printing."""
