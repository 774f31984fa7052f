"""Work off the window's thread: in another thread, or in a child process."""
