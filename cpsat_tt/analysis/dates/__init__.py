"""A timetable through its term: changes from a date on, free times and rooms, and meetings that must give way."""
