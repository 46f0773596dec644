"""The problem statement once more, as naively as possible, sharing no code with the package.

The checker and the encoding both build on the package's derived facts. This does not, so it catches a fault there.
"""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product

import cpsat_tt as tt


def cells(instance, lesson):
    start = instance.calendar.slots.index(lesson.start)
    return [(lesson.day, slot) for slot in range(start, start + lesson.length)]


def among(instance, entries, cell):
    day, slot = cell[0], instance.calendar.slots[cell[1]]
    return [e for e in entries if (e.days is None or day in e.days) and (e.slots is None or slot in e.slots)]


def teachers_of(course):
    return {teacher for channel in course.channels for teacher in channel.teachers}


def in_conflict(instance, a, b):
    return bool(teachers_of(a) & teachers_of(b)) or any({a.id, b.id} <= set(c.compulsory) for c in instance.cohorts)


def by_id(items):
    return {item.id: item for item in items or ()}


def lesson_is_valid(instance, course, lesson):
    calendar, rooms, times = instance.calendar, by_id(instance.rooms), cells(instance, lesson)
    if times[-1][1] >= len(calendar.slots) or not course.min_lesson <= lesson.length <= course.max_lesson:
        return False
    if not len(lesson.rooms) == len(set(lesson.rooms)) == len(course.channels):
        return False
    if lesson.day in calendar.reserve_days and not course.reserve_days_allowed:
        return False
    names = [calendar.slots[slot] for _, slot in times]
    if calendar.lunch in names and not (
        course.lunch_allowed and len(names) > 1 and calendar.lunch in (names[0], names[-1])
    ):
        return False
    for channel, name in zip(course.channels, lesson.rooms, strict=True):
        if channel.students > rooms[name].capacity and "capacity" not in instance.soft_rules:
            return False
        if name in course.unsuitable_rooms and "unsuitable_room" not in instance.soft_rules:
            return False
        if (course.rooms is not None and name not in course.rooms) or not set(course.needs) <= set(
            rooms[name].features
        ):
            return False
    involved = [
        course,
        *(rooms[name] for name in lesson.rooms),
        *(t for t in instance.teachers or () if t.id in teachers_of(course)),
    ]
    return not any(among(instance, who.unavailable, cell) for who in involved for cell in times)


def keeps(pin, lesson):
    return (pin.day, pin.start, pin.length) == (lesson.day, lesson.start, lesson.length) and pin.rooms in (
        None,
        lesson.rooms,
    )


def course_is_valid(instance, course, lessons):
    times = [cell for lesson in lessons for cell in cells(instance, lesson)]
    ends = {(lesson.day, cells(instance, lesson)[-1][1] + 1) for lesson in lessons}
    return (
        all(lesson_is_valid(instance, course, lesson) for lesson in lessons)
        and all(any(keeps(pin, lesson) for lesson in lessons) for pin in course.pinned)
        and len(times) == len(set(times)) == course.weekly_hours
        and max(Counter(day for day, _ in times).values(), default=0) <= (course.max_daily or course.max_lesson)
        and (course.adjacent_allowed or not any(cells(instance, lesson)[0] in ends for lesson in lessons))
    )


def fit_together(instance, lessons):
    courses = by_id(instance.courses)
    for one, other in combinations(lessons, 2):
        a, b = courses[one.course], courses[other.course]
        meet = set(a.semesters) & set(b.semesters) and set(cells(instance, one)) & set(cells(instance, other))
        if meet and (in_conflict(instance, a, b) or set(one.rooms) & set(other.rooms)):
            return False
    return True


def attendance(instance, lessons):
    """For each teacher and cohort in each semester: its limits, and its lessons with the rooms that it must reach."""
    courses, staff = by_id(instance.courses), by_id(instance.teachers)
    for semester in {s for course in instance.courses for s in course.semesters}:
        taught = [lesson for lesson in lessons if semester in courses[lesson.course].semesters]
        for cohort in instance.cohorts:
            yield cohort.max_daily, None, [(x, x.rooms) for x in taught if x.course in cohort.compulsory]
        for name in {name for course in instance.courses for name in teachers_of(course)}:
            teacher = staff.get(name, tt.Teacher(name))
            own = [
                (x, [r])
                for x in taught
                for r, h in zip(x.rooms, courses[x.course].channels, strict=True)
                if name in h.teachers
            ]
            yield teacher.max_daily, teacher.max_days, own


def people_can_attend(instance, lessons):
    rooms = by_id(instance.rooms)
    travel = {frozenset(way.between): way.slots for way in instance.calendar.travel}
    for max_daily, max_days, own in attendance(instance, lessons):
        hours = Counter(day for lesson, _ in own for day, _ in cells(instance, lesson))
        if (max_daily is not None and max(hours.values(), default=0) > max_daily) or (
            max_days is not None and len(hours) > max_days
        ):
            return False
        for (early, here), (late, there) in pairwise(sorted(own, key=lambda pair: cells(instance, pair[0]))):
            gap = cells(instance, late)[0][1] - cells(instance, early)[-1][1] - 1
            needed = max(travel.get(frozenset([rooms[a].site, rooms[b].site]), 0) for a, b in product(here, there))
            if early.day == late.day and gap < needed:
                return False
    return True


def is_valid(instance, lessons):
    alone = (course_is_valid(instance, c, [x for x in lessons if x.course == c.id]) for c in instance.courses)
    return all(alone) and fit_together(instance, lessons) and people_can_attend(instance, lessons)


def timetables(instance):
    """Every valid timetable."""
    calendar, found = instance.calendar, [()]
    for course in instance.courses:
        lengths = range(course.min_lesson, course.max_lesson + 1)
        rooms = permutations([room.id for room in instance.rooms], len(course.channels))
        single = [tt.Lesson(course.id, *rest) for rest in product(calendar.days, calendar.slots, lengths, rooms)]
        single = [lesson for lesson in single if lesson_is_valid(instance, course, lesson)]
        ways = [
            way
            for count in range(course.weekly_hours // course.min_lesson + 1)
            for way in combinations(single, count)
            if sum(lesson.length for lesson in way) == course.weekly_hours and course_is_valid(instance, course, way)
        ]
        found = [before + way for before in found for way in ways if fit_together(instance, before + way)]
    return [lessons for lessons in found if people_can_attend(instance, lessons)]


def values(instance, lessons, previous=()):
    """Every objective of a valid timetable."""
    total = Counter()
    for old in previous:
        same = [
            x for x in lessons if (x.course, x.day, x.start, x.length) == (old.course, old.day, old.start, old.length)
        ]
        total["changes"] += same[0].rooms != old.rooms if same else len(previous) + 1
    where = defaultdict(dict)
    for lesson in lessons:
        where[lesson.course].update(dict.fromkeys(cells(instance, lesson), lesson))
    for course in instance.courses:
        for _ in course.semesters:
            _add_course(total, instance, course, where[course.id])
    for cohort, semester in product(instance.cohorts, {s for course in instance.courses for s in course.semesters}):
        _add_cohort(total, instance, cohort, semester, where)
    return total


def _dislike(instance, who, hours):
    return sum(Fraction(str(entry.weight)) for cell in hours for entry in among(instance, who.avoid, cell))


def _add_course(total, instance, course, hours):
    rooms = by_id(instance.rooms)
    staff = [teacher for teacher in instance.teachers or () if teacher.id in teachers_of(course)]
    total["preferences"] += sum(_dislike(instance, who, hours) for who in (course, *staff))
    total["min_days"] += max(0, course.min_days - len({day for day, _ in hours}))
    for index, channel in enumerate(course.channels):
        room = {cell: lesson.rooms[index] for cell, lesson in hours.items()}
        total["room_stability"] += max(0, len(set(room.values())) - 1)
        for (day, slot), name in room.items():
            total["capacity"] += max(0, channel.students - rooms[name].capacity)
            total["unsuitable_room"] += name in course.unsuitable_rooms
            if course.double_lectures and sum(other == day for other, _ in room) > 1:
                total["double_lectures"] += name not in (room.get((day, slot - 1)), room.get((day, slot + 1)))


def _add_cohort(total, instance, cohort, semester, where):
    calendar, rooms = instance.calendar, by_id(instance.rooms)
    listed = [c for c in instance.courses if c.id in (*cohort.compulsory, *cohort.elective) and semester in c.semesters]
    if not listed:
        return
    for a, b in combinations(listed, 2):
        soft = any(x.id in c.compulsory and y.id in c.elective for c in instance.cohorts for x, y in [(a, b), (b, a)])
        if soft and not in_conflict(instance, a, b):
            total["conflicts"] += len(where[a.id].keys() & where[b.id].keys())
    total["preferences"] += sum(_dislike(instance, cohort, where[course.id]) for course in listed)
    spans, loads = [0], [0]
    for day in calendar.days:
        if slots := {slot for c in listed for other, slot in where[c.id] if other == day}:
            spans.append(max(slots) - min(slots) + 1)
            loads.append(len(slots))
        must = {
            slot: x
            for c in listed
            if c.id in cohort.compulsory
            for (other, slot), x in where[c.id].items()
            if other == day
        }
        if not must:
            continue
        levels = calendar.congestion[day] if calendar.congestion else [1] * (len(calendar.slots) + 1)
        students = cohort.students if isinstance(cohort.students, int) else cohort.students[semester - 1]
        total["flow"] += students * (Fraction(str(levels[min(must)])) + Fraction(str(levels[max(must) + 1])))
        total["isolated"] += sum(slot - 1 not in must and slot + 1 not in must for slot in must)
        total["windows"] += max(must) - min(must) + 1 - len(must)
        if cohort.daily_load:
            total["student_load"] += max(0, cohort.daily_load.min - len(must), len(must) - cohort.daily_load.max)
        for early, late in pairwise(sorted(must)):
            if late == early + 1 and must[early] != must[late]:
                sites = product(*([rooms[name].site for name in must[slot].rooms] for slot in (early, late)))
                total["travel"] += sum(None not in pair and pair[0] != pair[1] for pair in sites)
    total["smoothing"] += max(spans)
    total["load"] += max(loads)
