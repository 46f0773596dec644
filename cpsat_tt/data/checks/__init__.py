"""What makes an instance well formed, beyond the types and names of its fields."""

from cpsat_tt.data.checks import absences, calendar, courses, long_names, patterns, rules, sections, students
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.languages import language_is_a_code
from cpsat_tt.validation.structure import Checks

_PARTS: tuple[Checks, ...] = (
    calendar.CHECKS,
    courses.CHECKS,
    patterns.CHECKS,
    sections.CHECKS,
    students.CHECKS,
    rules.CHECKS,
    absences.CHECKS,
    long_names.CHECKS,
    {Instance: [language_is_a_code]},
)
CHECKS: Checks = {cls: [check for checks in _PARTS for check in checks.get(cls, ())] for part in _PARTS for cls in part}
