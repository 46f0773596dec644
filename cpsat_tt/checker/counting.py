"""What plain counting shows to be impossible. Search is slow to see these, and cannot word them."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from attrs import frozen

from cpsat_tt.checker.rules import violations
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.problem.domains import Domains
from cpsat_tt.rules.bits import bits, run, union
from cpsat_tt.rules.shapes import ALWAYS, DayLimit, Label, Rule
from cpsat_tt.validation.wording import listed, plural, when

_MOST_SETS_OF_ROOMS = 100  # each is compared with all others


@frozen
class Cause:
    """A reason why no timetable exists, and the courses that are enough for it."""

    requirement: Requirement
    courses: Sequence[int]
    excess: int = 0
    """At least so many of those courses' hours cannot be taught."""


def causes(domains: Domains, overdue: Callable[[], bool] = lambda: False) -> list[Cause]:
    """Each is enough by itself. Finding none proves nothing, so a huge instance may be given up when `overdue`."""
    alone: list[Cause] = []
    for index, syllabus in enumerate(domains.problem.syllabi):
        if overdue():
            return alone
        if syllabus.hours and (cause := next(_of_course(domains, index), None)):
            requirement = Requirement(cause[0], domains.problem.courses[index].id, cause[1], kind="course")
            alone.append(Cause(requirement, [index], max(1, syllabus.hours - _most_weekly(domains, index))))
    found = alone or [*_of_pins(domains), *_too_many_hours(domains), *_over_caps(domains), *_too_few_rooms(domains)]
    return list({cause.requirement: cause for cause in found}.values())


def _of_course(domains: Domains, index: int) -> Iterator[tuple[str, str]]:
    problem = domains.problem
    name, hours, needs = problem.title(index), problem.hours[index], domains.needs[index]
    seated = any(rule.label.rule == "capacity" for rule in problem.choices[index])
    for channel, rooms in zip(problem.courses[index].channels, domains.suitable[index], strict=True):
        if not rooms and not problem.rooms:
            yield "one_room", f"{name} needs a room, but there are none"
        if not rooms and seated and channel.students > (largest := max(problem.seats[:-1])):
            yield (
                "capacity",
                f"{name} has {channel.students} students in one room, but the largest room seats {largest}",
            )
        if not rooms:
            yield "one_room", f"no room meets all that {name} asks for its {channel.students} students"
    for rooms in needs if problem.room_sharers else ():
        if (channels := sum(not other & ~rooms for other in needs)) > rooms.bit_count():
            fault = f"teaches {channels} channels at once, but has {plural(rooms.bit_count(), 'room')} for them"
            yield "room_clash", f"{name} {fault}"
    if index not in problem.timings:
        yield from ((rule, f"{name} needs {problem.size(hours)} a week{x}") for rule, x in _of_hours(domains, index))
    elif not domains.timings(index):
        pins = when(problem.pins[index], " has its pinned lessons and")
        yield "pattern", f"none of the patterns of {name}{pins} fits into the times and rooms that are open to it"


def _of_hours(domains: Domains, index: int) -> Iterator[tuple[str, str]]:
    problem, week = domains.problem, domains.problem.week
    hours, daily, course = problem.hours[index], domains.daily_hours(index), problem.courses[index]
    if not _adds_up(hours, list(bits(run(1, hours) & ~domains.closed(index, "lasts")))):
        lengths = problem.size(*sorted({course.min_lesson, course.max_lesson}), between=" to ")
        yield (
            "lesson_length",
            f", which {'its lengths' if course.lengths else f'lessons of {lengths}'} cannot add up to",
        )
    if not _adds_up(hours, domains.lengths(index)):
        least, cap = problem.size(course.min_lesson), problem.size(daily)
        yield "daily_hours", f" in lessons of at least {least}, which cannot add up with at most {cap} a day"
    if not (reach := domains.reach(index)):
        yield "weekly_hours", ", but no lesson fits into the slots open to it"
    if hours > (most := _most_weekly(domains, index)):
        cap, fit = problem.size(_most_daily(domains, index)), problem.size(most)
        days = listed(name for name, day in zip(week.calendar.days, week.days, strict=True) if reach & day)
        yield "weekly_hours", f", at most {cap} a day, but only {fit} can fit into the slots open to it, on {days}"


def _most_daily(domains: Domains, index: int) -> int:
    return min(domains.daily_hours(index), domains.daily_lessons(index) * max(domains.lengths(index), default=0))


def _most_weekly(domains: Domains, index: int) -> int:
    reach, daily = domains.reach(index), _most_daily(domains, index)
    return sum(min((reach & day).bit_count(), daily) for day in domains.problem.week.days)


def _adds_up(hours: int, lengths: Sequence[int]) -> bool:
    sums, every = 1, run(0, hours + 1)
    for length in lengths:
        while length <= hours and not sums >> hours:
            sums = (sums | sums << length) & every
            length *= 2
    return bool(sums >> hours)


def _of_pins(domains: Domains) -> Iterator[Cause]:
    """The pinned lessons break a rule by themselves."""
    problem = domains.problem
    pinned = [index for index, pins in enumerate(problem.pins) if pins and index not in problem.timings]
    for index in pinned:
        if (hours := sum(pin.length for pin in problem.pins[index])) > problem.hours[index]:
            fault = f"has {problem.size(hours, kind='pinned')}, but only {problem.size(problem.hours[index])} a week"
            yield Cause(Requirement("pinned", problem.courses[index].id, f"{problem.title(index)} {fault}"), [index])
    plan = problem.empty.adding(pin for index in pinned for pin in problem.pins[index])
    for broken in violations(problem, plan, pinned, partial=True):
        if broken.rule != "one_room":  # the solver gives out the rooms that are not pinned
            requirement = Requirement("pinned", broken.courses[0], f"the pins break a rule. {broken.message}")
            yield Cause(requirement, [problem.course_index[name] for name in broken.courses])


def _too_many_hours(domains: Domains) -> Iterator[Cause]:
    """Rivals have more hours than there are slots open to any of them."""
    problem, hours = domains.problem, domains.problem.hours
    reach = [domains.reach(course) if hours[course] else 0 for course in range(len(hours))]

    def crowded(courses: Iterable[int], subject: str | None, who: str) -> Iterator[Cause]:
        courses = [course for course in courses if hours[course]]
        in_all = sum(hours[course] for course in courses)
        for times in dict.fromkeys([union(reach[c] for c in courses), *(reach[c] for c in courses)]):
            confined = (
                [course for course in courses if not reach[course] & ~times] if times.bit_count() < in_all else []
            )
            if (needed := sum(hours[course] for course in confined)) > times.bit_count():
                fault = f"{problem.size(needed)} a week, but they have only {plural(times.bit_count(), 'open slot')}"
                message = f"{who} {listed(map(problem.title, confined))}, {fault}"
                requirement = Requirement("conflict", subject or problem.courses[confined[0]].id, message)
                yield Cause(requirement, confined, needed - times.bit_count())
                return

    people = ((courses, label) for courses, label in problem.resources if label.who)
    found = [cause for courses, label in people for cause in crowded(courses, label.subject, f"{label.who} must be at")]
    apart = f"shared teachers and cohorts{when(problem.instance.links, ', or links,')} keep apart"
    yield from found or (cause for clique in problem.cliques for cause in crowded(bits(clique), None, apart))


def _over_caps(domains: Domains) -> Iterator[Cause]:
    """Someone has more hours than their most hours a day allow on their most days."""
    problem = domains.problem
    caps: dict[tuple[Label, tuple[int, ...]], dict[str, list[tuple[int, Rule]]]] = defaultdict(
        lambda: defaultdict(list)
    )
    for rule in problem.rules:
        limit = rule.shape
        if isinstance(limit, DayLimit) and rule.given and limit.window == problem.week.all and limit.weeks == ALWAYS:
            caps[rule.given, limit.courses][limit.measure].append((limit.n, rule))
    for (person, courses), limits in caps.items():
        hourly, weekly = limits["max_hours_daily"], limits["max_days"]
        if not hourly and not weekly:
            continue
        hours = sum(problem.hours[course] for course in courses)
        reach = union(domains.reach(course) for course in courses if problem.hours[course])
        daily = min((n for n, _ in hourly), default=problem.week.slots)
        days = sorted((min(daily, (reach & day).bit_count()) for day in problem.week.days if reach & day), reverse=True)
        if hours > sum(days := days[: min((n for n, _ in weekly), default=None)]):
            fit, cap = problem.size(sum(days)), problem.size(daily)
            fault = f"but only {fit} can fit into {plural(len(days), 'day')} of at most {cap}"
            message = f"{person.who} has {problem.size(hours)} a week, {fault}"
            requirement = Requirement((hourly or weekly)[0][1].label.rule, person.subject, message)
            yield Cause(requirement, courses, hours - sum(days))


def _too_few_rooms(domains: Domains) -> Iterator[Cause]:
    problem = domains.problem
    for semester, (every, weeks) in problem.concurrent if problem.room_sharers else ():
        courses = [course for course in every if problem.hours[course] and problem.weeks.is_sure(course, weeks)]
        closures = [problem.closures[course] for course in domains.unlike(courses)]
        hours: Counter[int] = Counter()
        reach: Counter[int] = Counter()
        for course in courses:
            for rooms in domains.needs[course]:
                hours[rooms] += problem.hours[course]
                reach[rooms] |= domains.reach(course)
        tightest = sorted(hours, key=lambda rooms: -hours[rooms] / max(1, rooms.bit_count()))[:_MOST_SETS_OF_ROOMS]
        for rooms in sorted({*tightest, union(hours)}, key=lambda rooms: (rooms.bit_count(), rooms)):
            confined = [need for need in hours if not need & ~rooms]
            needed, times = sum(hours[need] for need in confined), union(reach[need] for need in confined)
            offered = sum(union(times & ~closed[room] for closed in closures).bit_count() for room in bits(rooms))
            if needed > offered and (names := problem.names_of(rooms)):
                users = {c: at_once for c in courses if (at_once := sum(x in confined for x in domains.needs[c]))}
                each = when(max(users.values()) > 1, ", counting each channel,")
                fault = f"can be taught only in {listed(names)}, with {plural(offered, 'open slot')} for them"
                message = f"in semester {semester}, {problem.size(needed)} a week{each} {fault}"
                excess = math.ceil((needed - offered) / max(users.values()))
                yield Cause(Requirement("room_clash", names[0], message, kind="room"), list(users), excess)
                break
