"""The algorithm as something to learn: runs, stories, practice and the lesson. Its widgets are in `ui/`."""
