"""What a valid timetable costs."""

from collections import Counter, defaultdict
from itertools import combinations, pairwise, product

from tests.oracle.dates import lost
from tests.oracle.limits import limit_breaches
from tests.oracle.links import link_breaches
from tests.oracle.patterns import patterns_taken
from tests.oracle.sections import student_conflicts, students_moved
from tests.oracle.words import (
    among,
    by_id,
    cells,
    course_of,
    enrolments_of,
    exact,
    in_conflict,
    is_break,
    site_of,
    students,
    teachers_of,
    week_choices,
    weeks,
    weeks_taught,
)


def values(instance, timetable, previous=()):
    """Every objective of a valid timetable."""
    lessons, total = list(timetable), Counter(changes=changes(instance, timetable, previous))
    total["student_conflicts"] = student_conflicts(instance, lessons, enrolments_of(timetable))
    total["lost_meetings"] = sum(
        lesson.length * lost(instance.calendar, semester, lesson.day, weeks_taught(instance, lesson))
        for lesson in lessons
        for semester in (course_of(instance, lesson).semesters if instance.calendar.terms else ())
    )
    choosers = [course for course in instance.courses if len(week_choices(instance, course)) > 1]
    for week in weeks(instance, lessons):
        weekly, where = Counter(), hours_by_course(instance, week.lessons)
        for course in week.courses:
            if course not in choosers:
                add_course(weekly, course, where[course.id])
            weekly["capacity"] += standing(instance, course, where[course.id])
            weekly["preferences"] += course_dislikes(instance, course, week, where[course.id])
        for who in students(instance):
            add_students(weekly, instance, who, week, where)
        total.update({name: week.share * value for name, value in weekly.items() if value})
    for course in choosers:  # in full, whichever weeks it takes
        for _ in course.semesters:
            add_course(total, course, hours_by_course(instance, lessons)[course.id])
    for course in (course for course in instance.courses if course.patterns):
        own = [lesson for lesson in lessons if lesson.course == course.id]
        cheapest = min(exact(pattern.weight) for pattern in patterns_taken(instance, course, own))
        total["preferences"] += cheapest + room_dislikes(course, own[0])
    for rules, breaches in (instance.links, link_breaches), (instance.limits, limit_breaches):
        total["preferences"] += sum(exact(x.weight) * breaches(instance, x, lessons) for x in rules if x.weight)
    return total


def changes(instance, timetable, previous):
    def stays(old, new):
        same_time = (new.course, new.day, new.start, new.length) == (old.course, old.day, old.start, old.length)
        return same_time and (
            not course_of(instance, new).patterns or weeks_taught(instance, old) == weeks_taught(instance, new)
        )

    former, in_lessons = enrolments_of(previous), 0
    for old in previous:
        same = [new for new in timetable if stays(old, new)]
        in_lessons += same[0].rooms != old.rooms if same else len(previous) + 1
    if not former:
        return in_lessons
    everyone = sum(student.count for student in instance.students)
    return in_lessons * (everyone + 1) + students_moved(instance, enrolments_of(timetable), former)


def hours_by_course(instance, lessons):
    where = defaultdict(dict)
    for lesson in lessons:
        where[lesson.course].update(dict.fromkeys(cells(instance, lesson), lesson))
    return where


def dislike(instance, who, week, hours):
    weeks = [(week.semester, week.number)]
    return sum(exact(entry.weight) for cell in hours for entry in among(instance, who.avoid, cell, weeks))


def room_dislikes(course, lesson):
    rooms = [room for channel, room in zip(course.channels, lesson.rooms, strict=True) if not channel.roomless]
    return sum(exact(wish.weight) for wish in course.preferred_rooms for room in rooms if room not in wish.rooms)


def course_dislikes(instance, course, week, hours):
    rooms = by_id(instance.rooms)
    teachers = [teacher for teacher in instance.teachers or () if teacher.id in teachers_of(course)]
    cost = sum(dislike(instance, who, week, hours) for who in (course, *teachers))
    for lesson in set(hours.values()):
        own = cells(instance, lesson)
        cost += sum(exact(wish.weight) for wish in course.preferred_starts if not among(instance, wish.times, own[0]))
        cost += sum(dislike(instance, rooms[room], week, own) for room in lesson.rooms if room is not None)
        cost += 0 if course.patterns else room_dislikes(course, lesson)
    return cost


def standing(instance, course, hours):
    rooms = by_id(instance.rooms)
    taught = (pair for lesson in hours.values() for pair in zip(course.channels, lesson.rooms, strict=True))
    return sum(max(0, channel.students - rooms[name].capacity) for channel, name in taught if name is not None)


def add_course(total, course, hours):
    total["min_days"] += max(0, course.min_days - len({day for day, _ in hours}))
    for index in range(len(course.channels)):
        room = {cell: lesson.rooms[index] for cell, lesson in hours.items()}
        total["room_stability"] += max(0, len(set(room.values())) - 1)
        for (day, slot), name in room.items():
            total["unsuitable_room"] += name in course.unsuitable_rooms
            if course.double_lectures and sum(other == day for other, _ in room) > 1:
                beside = [room[cell] for cell in ((day, slot - 1), (day, slot + 1)) if cell in room]
                total["double_lectures"] += name not in beside


def is_soft_pair(instance, a, b):
    ways = product(students(instance), [(a, b), (b, a)])
    mixed = any(x.id in who.compulsory and y.id in who.cohort.elective for who, (x, y) in ways)
    return mixed and not in_conflict(instance, a, b)


def add_students(total, instance, who, week, where):
    cohort = who.cohort
    listed = [course for course in week.courses if course.id in (*who.compulsory, *cohort.elective)]
    for a, b in combinations(listed, 2):
        if overlap := len(where[a.id].keys() & where[b.id].keys()):
            total["conflicts"] += overlap * is_soft_pair(instance, a, b)
            total["elective_overlaps"] += overlap * (a.id in cohort.elective and b.id in cohort.elective)
    total["preferences"] += sum(dislike(instance, cohort, week, where[course.id]) for course in listed)
    spans, loads = [0], [0]
    for day in instance.calendar.days:
        taught = [(slot, lesson) for c in listed for (other, slot), lesson in where[c.id].items() if other == day]
        if slots := {slot for slot, _ in taught}:
            spans.append(max(slots) - min(slots) + 1)
            loads.append(len(slots))
        if seen := {slot for slot, x in taught if cohort.electives_count or x.course in who.compulsory}:
            idle = (s for s in range(min(seen), max(seen)) if s not in seen and not is_break(instance, day, s))
            total["windows"] += len(list(idle))
        if must := {slot: lesson for slot, lesson in taught if lesson.course in who.compulsory}:
            add_compulsory_day(total, instance, who, week.semester, day, must)
    total["smoothing"] += max(spans)
    total["load"] += max(loads)


def add_compulsory_day(total, instance, who, semester, day, must):
    calendar, load, heads = instance.calendar, who.cohort.daily_load, (who.group or who.cohort).students
    levels = calendar.congestion[day] if calendar.congestion else [1] * (len(calendar.slots) + 1)
    heads = heads if isinstance(heads, int) else heads[semester - 1]
    total["flow"] += heads * (exact(levels[min(must)]) + exact(levels[max(must) + 1]))
    total["isolated"] += sum(slot - 1 not in must and slot + 1 not in must for slot in must)
    if load:
        total["student_load"] += max(0, load.min - len(must), len(must) - load.max)
    for early, late in pairwise(sorted(must)):
        if late == early + 1 and must[early] != must[late]:
            sites = product(*([site_of(instance, room) for room in must[slot].rooms] for slot in (early, late)))
            total["travel"] += sum(None not in pair and pair[0] != pair[1] for pair in sites)
