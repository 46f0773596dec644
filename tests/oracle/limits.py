"""How often some lessons break a limit."""

from itertools import groupby, pairwise
from typing import NamedTuple

from tests.oracle.words import (
    Students,
    among,
    attends,
    full_names,
    is_break,
    is_taught,
    staff,
    students,
    visits,
    weeks,
    with_electives,
)


class Day(NamedTuple):
    """One person's day, as far as a limit sees it."""

    window: list
    """The slots that the limit concerns."""
    open: list
    """Those of them that are no break, and in which the person is available."""
    lessons: list
    marked: list
    """The lessons tagged with the limit's `after`."""

    @property
    def busy(self):
        return sorted({slot for lesson in self.lessons for slot in lesson.slots})

    @property
    def idle(self):
        busy = self.busy
        return [slot for slot in self.open if busy and busy[0] < slot < busy[-1] and slot not in busy]

    @property
    def site_changes(self):
        """For each, the slots between the two lessons."""
        sited = [lesson for lesson in self.lessons if any(lesson.sites)]
        return [b.slots[0] - a.slots[-1] - 1 for a, b in pairwise(sited) if len({*a.sites, *b.sites} - {None}) > 1]

    @property
    def room_changes(self):
        return self._replace(lessons=[lesson._replace(sites=lesson.rooms) for lesson in self.lessons]).site_changes


def limit_breaches(instance, limit, lessons):
    """Over all whom it holds for, and for each semester the mean over its weeks."""
    people = held(instance, limit)
    if not any(word in limit.rule for word in ("lessons", "site", "room", "after")):
        people = [*map(with_electives, people)]
    return sum(
        week.share * week_breaches(limit, list(days_of(instance, limit, who, week)))
        for week in weeks(instance, lessons)
        for who in people
        if any(attends(who, course) and selects(limit, course) and is_taught(course) for course in week.courses)
    )


def held(instance, limit):
    if limit.teachers is None and limit.cohorts is None:  # as if someone attended everything
        return [Students(None, None, [course.id for course in instance.courses], ())]
    teachers = [who for who in staff(instance) if limit.teachers == "all" or who.id in (limit.teachers or ())]
    everyone = list(students(instance))
    if limit.cohorts == "all":
        return teachers + everyone
    names = set(limit.cohorts or ())
    short = names - {name for who in everyone for name in full_names(who)}
    return teachers + [
        who
        for who in everyone
        if names & set(full_names(who)) or short & {who.cohort.curriculum, who.group and who.group.id}
    ]


def selects(limit, course):
    return limit.tag is None or limit.tag in course.tags


def days_of(instance, limit, who, week):
    slots, this_week = range(len(instance.calendar.slots)), [(week.semester, week.number)]
    for day, own in visits(instance, who, week).items():
        window = [slot for slot in slots if limit.times is None or among(instance, limit.times, (day, slot))]
        away = [slot for slot in window if among(instance, who.unavailable, (day, slot), this_week)]
        cut = [visit._replace(slots=inside) for visit in own if (inside := [s for s in visit.slots if s in window])]
        if window:
            yield Day(
                window,
                [slot for slot in window if slot not in away and not is_break(instance, day, slot)],
                [visit for visit in cut if selects(limit, visit.course)],
                [visit for visit in cut if limit.after in visit.course.tags],
            )


def runs(slots):
    """The lengths of the stretches of consecutive slots."""
    return [len(list(run)) for inside, run in groupby(range(max(slots, default=0) + 1), slots.__contains__) if inside]


def week_breaches(limit, days):
    n = limit.n
    match limit.rule:
        case "max_gaps_weekly":
            return sum(len(day.idle) for day in days) > n
        case "max_hours_weekly":
            return sum(len(day.busy) for day in days) > n
        case "max_days":
            return sum(bool(day.lessons) for day in days) > n
        case "min_days":
            return sum(bool(day.lessons) for day in days) < n
        case "max_site_changes_weekly":
            return sum(len(day.site_changes) for day in days) > n
        case "max_room_changes_weekly":
            return sum(len(day.room_changes) for day in days) > n
        case "early_start":
            missed = [sum(slot < day.busy[0] for slot in day.open) for day in days if day.lessons]
            return max(missed, default=0) > 1 or missed.count(1) > n
    return sum(day_breaches(limit.rule, n, day) for day in days)


def day_breaches(rule, n, day):
    busy = day.busy
    pauses = [[late.slots[0] - early.slots[-1] - 1 for early in day.marked] for late in day.lessons]
    return {
        "max_hours_daily": lambda: len(busy) > n,
        "max_lessons_daily": lambda: len(day.lessons) > n,
        "min_hours_daily": lambda: 0 < len(busy) < n,
        "min_hours_every_day": lambda: len(busy) < n,
        "max_span_daily": lambda: bool(busy) and busy[-1] - busy[0] + 1 > n,
        "max_in_a_row": lambda: sum(length > n for length in runs(busy)),
        "max_gaps_daily": lambda: len(day.idle) > n,
        "max_site_changes_daily": lambda: len(day.site_changes) > n,
        "min_gap_site_change": lambda: sum(gap < n for gap in day.site_changes),
        "max_room_changes_daily": lambda: len(day.room_changes) > n,
        "min_gap_room_change": lambda: sum(gap < n for gap in day.room_changes),
        "max_at_once": lambda: sum(sum(slot in lesson.slots for lesson in day.lessons) > n for slot in busy),
        "free": lambda: max(runs([slot for slot in day.window if slot not in busy]), default=0) < n,
        "max_lessons_after": lambda: sum(any(pause >= 0 for pause in own) for own in pauses) > n,
        "min_gap_after": lambda: sum(any(0 <= pause < n for pause in own) for own in pauses),
    }[rule]()
