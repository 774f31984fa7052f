"""What every feature stands on: the kit of widgets, the workers and the language."""
