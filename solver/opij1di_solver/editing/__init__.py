"""Changes to a finished plan: moving a visit, fitting new ones in, dropping some, promising sooner."""
