"""What a timetable says and what follows from it, in pure Python: no Django, no clock."""
