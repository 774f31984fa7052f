"""The algorithm as something to learn, with no widgets: recorded runs, their stories, practice and the
lesson.
"""
