"""Tables that go with a list of jobs: of its machines, of their free times, or of its packages."""
