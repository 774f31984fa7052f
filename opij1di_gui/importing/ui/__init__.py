"""The dialogs that import a list, and update a plan from one."""
