"""The timetable and special instructions of a railroad, for any moment."""
