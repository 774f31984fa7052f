"""The open document at work: undo and selection. No widgets."""
