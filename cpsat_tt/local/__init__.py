"""The compiled local search. It finds timetables and improves them, and never proves anything.

`blueprint.py` lays a problem out in arrays, the `kernel/` works on those, and `board.py` is the handle on both.
The search over events has its own of each, and `roster.py` and `ties.py` for its students and its pairs.
"""
