"""The checks that a timetable must pass, and the findings that they report."""
