class CannotRun(Exception):
    """A fault in the machine or its settings, worded for the operator who can mend it."""
