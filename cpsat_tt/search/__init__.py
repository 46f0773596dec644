"""Finds timetables and proves bounds, by giving CP-SAT many small models and a few large ones."""
