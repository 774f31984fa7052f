"""The algorithm as something to learn, with no widgets: runs, their stories, practice and the lesson."""
