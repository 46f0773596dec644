"""Who attends what: the students that each two sections have in common, and a student's clashes."""

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.kernel.native import compiled, each
from cpsat_tt.local.kernel.weighing import clash, clashes_with_course
from cpsat_tt.local.layout import AIM, Tables


@compiled
def _mate_number(t: Tables, one: int, other: int) -> int:
    """Where in `mate_numbers` it stands."""
    return t.sections[one].rank * t.search.sections + t.sections[other].rank


@compiled
def in_common(t: Tables, one: int, other: int) -> int:
    number = t.mate_numbers[_mate_number(t, one, other)]
    return int(t.mates[t.sections[one].mates + number - 1].students) if number else 0


@compiled
def _share(t: Tables, one: int, other: int, more: int) -> None:
    """A section's mates are only those that have students in common with it, so the last fills the place of one."""
    section, at = t.sections[one], _mate_number(t, one, other)
    if not t.mate_numbers[at]:
        section.mated += 1
        t.mate_numbers[at] = section.mated
        t.mates[section.mates + section.mated - 1].section = other
    mate = t.mates[section.mates + t.mate_numbers[at] - 1]
    mate.students += more
    if not mate.students:
        section.mated -= 1
        last = t.mates[section.mates + section.mated]
        t.mate_numbers[_mate_number(t, one, last.section)] = t.mate_numbers[at]
        mate.section, mate.students = last.section, last.students
        t.mate_numbers[at] = last.students = 0


@compiled
def count_mates(t: Tables, first: int, last: int, place: int, more: int) -> None:
    """Count the section at a place together with those at the others of a range, or no longer."""
    section = t.attended[place]
    if section != NONE:
        for at in range(first, last):
            if at != place and t.attended[at] != NONE:
                _share(t, section, t.attended[at], more)
                _share(t, t.attended[at], section, more)


@compiled
def has_changed(t: Tables, number: int) -> bool:
    student = t.students[number]
    for section in each(t, student.former):
        found = False
        for at in range(student.first, student.last):
            found |= t.attended[at] == section
        if not found:
            return True
    return False


@compiled
def load_students(t: Tables) -> None:
    """Their clashes are counted as the events are put down."""
    for number in range(t.search.students):
        student = t.students[number]
        for place in range(student.first, student.last):
            count_mates(t, student.first, place, place, 1)
            if t.attended[place] != NONE:
                t.sections[t.attended[place]].size += 1
        for goal in range(AIM, t.run.goals):
            t.goals[goal].value += t.goals[goal].changes * has_changed(t, number)


@compiled
def save_students(t: Tables) -> None:
    for at in range(t.search.unsaved_students):
        student = t.students[t.unsaved_students[at]]
        student.unsaved = False
        for place in range(student.first, student.last):
            t.attended[t.search.attended + place] = t.attended[place]
    t.search.unsaved_students = 0


@compiled
def sections_clash(t: Tables, one: int, other: int) -> bool:
    if not t.search.several:
        return t.near[one] & t.near[other] > 1 and clash(t, one, other)
    while one != NONE and not (t.events[one].placed and clashes_with_course(t, one, other)):
        one = t.events[one].sibling
    return one != NONE


@compiled
def clashes_at(t: Tables, number: int, place: int) -> int:
    """Of the section at one of a student's places, with their others."""
    student, section, total = t.students[number], t.attended[place], 0
    for at in range(student.first, student.last if section != NONE else 0):
        total += at != place and t.attended[at] != NONE and sections_clash(t, section, t.attended[at])
    return total
