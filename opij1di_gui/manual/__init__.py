"""The manual, inside the program. Nothing here is loaded until it is opened."""
