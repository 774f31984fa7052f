"""What is edited, and the edits, as functions from one document to the next. No widgets."""
