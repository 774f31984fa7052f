"""Work off the window's thread: in another thread, or in a child process."""

CHILD_OPTION = "--child-process"
"""A bundle has no Python to run the child with. Its own program becomes the child when given this."""
