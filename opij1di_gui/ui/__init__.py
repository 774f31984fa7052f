"""The window. Widgets show the state and ask it for edits; they hold no planning state of their own."""
