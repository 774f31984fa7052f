"""Changes to a plan: moving, fitting in and dropping visits; renaming, retiming and updating."""
