"""What the rules and objectives mean, measured on a timetable without any solver."""
