"""Why no timetable exists, found by dropping requirements from the instance and searching again."""
