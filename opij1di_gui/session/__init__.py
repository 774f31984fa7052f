"""The open document at work: undo, selection, playback and its place on disk. No widgets."""
