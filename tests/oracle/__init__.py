"""The problem statement once more, as naively as possible, sharing no code with the package.

The checker and the encoding both build on the package's derived facts. This does not, so it catches a fault there.
"""

from tests.oracle.costs import values
from tests.oracle.limits import limit_breaches
from tests.oracle.links import link_breaches
from tests.oracle.patterns import meetings
from tests.oracle.rules import (
    course_is_valid,
    fit_together,
    is_valid,
    lesson_is_valid,
    people_can_attend,
    timetables,
    ways_to_teach,
)
from tests.oracle.sections import sectionings
from tests.oracle.words import by_id, cells, is_taught, patterns_of, teachers_of

__all__ = [
    "by_id",
    "cells",
    "course_is_valid",
    "fit_together",
    "is_taught",
    "is_valid",
    "lesson_is_valid",
    "limit_breaches",
    "link_breaches",
    "meetings",
    "patterns_of",
    "people_can_attend",
    "sectionings",
    "teachers_of",
    "timetables",
    "values",
    "ways_to_teach",
]
