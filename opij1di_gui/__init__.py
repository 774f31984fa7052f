"""The Opij1di window and command line. Not a public API: programs use `opij1di_solver`."""
