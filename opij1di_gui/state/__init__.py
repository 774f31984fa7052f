"""What the window shows and edits, with no widgets: the document, its plan, selection and playback."""
