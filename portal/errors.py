class CannotRun(Exception):
    """An error in the machine or its settings, worded for the operator who can fix it."""
