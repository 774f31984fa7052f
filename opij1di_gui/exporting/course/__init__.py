"""Runs and the lesson for those who have no Opij1di: web pages, LaTeX and print."""
