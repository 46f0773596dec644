"""The public benchmark formats: instances as .ctt and .ectt, timetables as .sol."""
