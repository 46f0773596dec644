"""What plain counting shows to be impossible. Search is slow to see these, and cannot word them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.errors import listed, plural
from cpsat_tt.problem.outcomes import Requirement
from cpsat_tt.problem.week import bits, union


def causes(domains: Domains) -> list[Requirement]:
    """Reasons why no timetable exists. Each is enough by itself; none found proves nothing."""
    taught = [index for index, course in enumerate(domains.problem.courses) if course.weekly_hours]
    alone = [next(_of_course(domains, course), None) for course in taught]
    if any(alone):
        return [cause for cause in alone if cause]
    return list(dict.fromkeys([*_too_many_hours(domains), *_too_few_rooms(domains)]))


def _of_course(domains: Domains, index: int) -> Iterator[Requirement]:
    problem = domains.problem
    course = problem.courses[index]
    name, hours = course.id, course.weekly_hours
    for channel, rooms in zip(course.channels, domains.suitable[index], strict=True):
        if not problem.rooms:
            yield Requirement("one_room", name, f"{name} needs a room, but there are none")
        if "capacity" not in problem.instance.soft_rules and not domains.seating(channel.students):
            largest = max(room.capacity for room in problem.rooms)
            message = f"{name} has {channel.students} students in one room, but the largest room seats {largest}"
            yield Requirement("capacity", name, message)
        if not rooms:
            yield Requirement("one_room", name, f"no room that {name} may use suits its {channel.students} students")
    for rooms in domains.suitable[index]:
        if (channels := sum(not other & ~rooms for other in domains.suitable[index])) > rooms.bit_count():
            message = (
                f"{name} teaches {channels} channels at once, but has {plural(rooms.bit_count(), 'room')} for them"
            )
            yield Requirement("room_clash", name, message)
    if not _adds_up(hours, range(course.min_lesson, course.max_lesson + 1)):
        lengths = " to ".join(map(str, sorted({course.min_lesson, course.max_lesson})))
        message = f"{name} needs {plural(hours, 'hour')} a week, which lessons of {lengths} hours cannot add up to"
        yield Requirement("lesson_length", name, message)
    if not _adds_up(hours, domains.lengths(index)):
        most = min(problem.max_daily[index], problem.week.slots)
        message = (
            f"{name} needs {plural(hours, 'hour')} a week in lessons of at least {course.min_lesson}, "
            f"which cannot add up with at most {most} a day"
        )
        yield Requirement("daily_hours", name, message)
    reach = domains.reach(index)
    most = sum(min((reach & day).bit_count(), problem.max_daily[index]) for day in problem.week.days)
    if hours > most:
        days = [name for name, day in zip(problem.week.calendar.days, problem.week.days, strict=True) if reach & day]
        fit = (
            f"only {most} fit into the slots open to it, on {listed(days)}"
            if days
            else "no lesson fits into the slots open to it"
        )
        message = f"{name} needs {plural(hours, 'hour')} a week, at most {problem.max_daily[index]} a day, but {fit}"
        yield Requirement("weekly_hours", name, message)


def _adds_up(hours: int, lengths: Sequence[int]) -> bool:
    """Whether lessons of these lengths, which are consecutive numbers, can add up to the hours."""
    return bool(lengths) and -(-hours // lengths[-1]) * lengths[0] <= hours


def _crowded(hours: dict[int, int], reach: dict[int, int], courses: Iterable[int]) -> tuple[list[int], int] | None:
    """Some of these rivals that have more hours than there are slots open to any of them, and those slots."""
    courses = list(courses)
    needed = sum(hours[course] for course in courses)
    for times in dict.fromkeys([union(reach[c] for c in courses), *(reach[c] for c in courses)]):
        if times.bit_count() < needed:
            confined = [course for course in courses if hours[course] and not reach[course] & ~times]
            if sum(hours[course] for course in confined) > times.bit_count():
                return confined, times
    return None


def _too_many_hours(domains: Domains) -> Iterator[Requirement]:
    problem = domains.problem
    hours = {index: course.weekly_hours for index, course in enumerate(problem.courses)}
    reach = {course: domains.reach(course) for course in hours}
    sets: list[tuple[Iterable[int], str, str]] = [
        *((d.channels, d.teacher.id, f"teacher {d.teacher.id} gives") for d in problem.duties),
        *((g.compulsory, g.cohort.curriculum, f"{g.cohort.name} must attend") for g in problem.groups),
        *((bits(clique), "", "shared teachers and cohorts keep apart") for clique in problem.cliques),
    ]
    found = False
    for courses, subject, who in sets:
        if (subject or not found) and (crowd := _crowded(hours, reach, courses)):
            found, names = True, [problem.courses[course].id for course in crowd[0]]
            yield Requirement(
                "conflict",
                subject or names[0],
                f"{who} {listed(names)}, {sum(hours[course] for course in crowd[0])} hours a week, "
                f"but they have only {plural(crowd[1].bit_count(), 'open slot')}",
            )


def _too_few_rooms(domains: Domains) -> Iterator[Requirement]:
    problem = domains.problem
    for semester, courses in problem.semesters.items():
        hours: Counter[int] = Counter()
        reach: Counter[int] = Counter()
        for course in courses:
            for rooms in domains.suitable[course]:
                hours[rooms] += problem.courses[course].weekly_hours
                reach[rooms] |= domains.reach(course)
        for rooms in sorted({*hours, union(hours)}, key=lambda rooms: (rooms.bit_count(), rooms)):
            confined = [need for need in hours if not need & ~rooms]
            needed, times = sum(hours[need] for need in confined), union(reach[need] for need in confined)
            offered = sum((times & ~problem.closures[room]).bit_count() for room in bits(rooms))
            if needed > offered:
                names = [problem.rooms[room].id for room in bits(rooms)]
                yield Requirement(
                    "room_clash",
                    names[0],
                    f"in semester {semester}, {needed} hours a week can be taught only in {listed(names)}, "
                    f"with {plural(offered, 'open slot')} for them",
                )
                break
