"""How a sentence for an office says when and where lessons are, and what breaks a link, a limit or a wish."""

from collections.abc import Iterable, Sequence

from cpsat_tt.data.clock import clock, week_mask
from cpsat_tt.data.instance import Limit
from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.plan import Booking
from cpsat_tt.problem.requirements.common import amounts, day_name, times_words, weeks_words
from cpsat_tt.rules.bits import bits, first, run, union
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from cpsat_tt.rules.shapes import Choice, DayLimit, Label, Link
from cpsat_tt.validation.wording import listed, when

_MIDDAY = range(11 * 60, 14 * 60 + 31)
"""The minutes at which a free slot can begin and be called a lunch break."""
_MOST_LESSONS = 4


def courses_of(lessons: Iterable[Booking]) -> list[int]:
    return list(dict.fromkeys(lesson.course for lesson in lessons))


def day_of(facts: Facts, time: int) -> str:
    return day_name(facts, time // facts.week.stride)


def moment(facts: Facts, time: int) -> str:
    """Such as "on Monday at 10:00"."""
    return f"on {day_of(facts, time)} at {facts.week.names(time)[1]}"


def slot_names(facts: Facts, times: int) -> list[str]:
    return [facts.week.names(time)[1] for time in bits(times)]


def stretch(facts: Facts, times: int) -> str:
    """Of one day, from the first of these times to the end of the last, such as "from 08:15 to 13:15"."""
    calendar, stride = facts.instance.calendar, facts.week.stride
    start, last = first(times) % stride, (times.bit_length() - 1) % stride
    if minutes := facts.week.minutes:
        return f"from {calendar.slots[start]} to {clock(minutes[last][1])}"
    return f"from {calendar.slots[start]} to the end of {calendar.slots[last]}"


def times_of(lessons: Iterable[Booking]) -> int:
    return union(lesson.mask for lesson in lessons)


def room_names(facts: Facts, rooms: Iterable[int]) -> str:
    return listed(dict.fromkeys(facts.room_names[room] or "no room" for room in rooms)) or "no room"


def placed(facts: Facts, lessons: Iterable[Booking], *, with_rooms: bool = False) -> str:
    """Such as "Algebra on Monday at 10:00 and Physics on Friday at 08:00"."""

    def words(lesson: Booking) -> str:
        where = when(with_rooms, f" in {room_names(facts, lesson.rooms)}")
        return f"{facts.title(lesson.course)} {moment(facts, lesson.start)}{where}"

    return listed(map(words, lessons), _MOST_LESSONS)


def some_weeks(facts: Facts, weeks: int, semester: int) -> str:
    """Such as ", in odd weeks", unless they are all of the semester's."""
    length = facts.weeks.lengths[semester]
    if (weeks := weeks & run(0, length)) == run(0, length):
        return ""
    if length > 2 and weeks in (odd := week_mask("odd", length), week_mask("even", length)):
        return f",{weeks_words('odd' if weeks == odd else 'even')}"
    return f",{weeks_words([week + 1 for week in bits(weeks)])}"


def unmet(facts: Facts, label: Label, shape: Choice | Link | DayLimit, breach: Breach) -> str:
    """Of a wish."""
    if isinstance(shape, Link):
        return broken_link(facts, shape, breach)
    if isinstance(shape, DayLimit):
        return broken_limit(facts, label, shape, breach, label.subject)
    (lesson,) = breach.lessons
    what = "it" if label.kind == "course" else facts.title(lesson.course)
    where = "" if breach.room is None else f" in {room_names(facts, [breach.room])}"
    return f"{label.words([lesson.course])}, but {what} is{where} {moment(facts, lesson.start)}"


def broken_link(facts: Facts, link: Link, breach: Breach) -> str:
    relation, courses = RELATIONS[link.relation], listed(map(facts.title, link.courses))
    fields = amounts(facts, link.n) | {
        "courses": courses,
        "these": placed(facts, breach.lessons, with_rooms=relation.sees_rooms),
        "order": "any" if link.any_order else "that",
        "gap": facts.size(link.gap),
        "on_day": "" if breach.day is None else f" on {day_name(facts, breach.day)}",
    }
    return relation.fault.format(**fields, rule=relation.words.format(**fields))


def broken_limit(facts: Facts, label: Label, limit: DayLimit, breach: Breach, who: str) -> str:
    """A limit on the lessons with a tag, whoever has them, is the timetable's."""
    measure, week = MEASURES[limit.measure], facts.week
    is_listed = label.entry is not None and limit.journeys is None
    given = facts.instance.limits[label.entry or 0] if is_listed else Limit(limit.measure, limit.n)
    window = limit.window if breach.day is None else limit.window & week.days[breach.day]
    fields = amounts(facts, given.n) | {
        "after": given.after,
        "on_day": "" if breach.day is None else f" on {day_name(facts, breach.day)}",
        "time": "" if breach.time is None else week.names(breach.time)[1],
        "over": amounts(facts, limit.n + breach.missed_by),
        "under": amounts(facts, max(0, limit.n - breach.missed_by)),
        "these": listed(map(facts.title, courses_of(breach.lessons)), _MOST_LESSONS),
        "pause": _pause(facts, window, given.n),
        "taught": _taught(facts, label, times_of(breach.lessons) & window),
    }
    fault = measure.fault.format(**fields, rule=measure.words.format(**fields))
    counted = "" if given.times is None or "{taught}" in measure.fault else f" {_within(facts, window, breach)}"
    scope = when(given.tag or counted, f", counting only lessons{when(given.tag, f' tagged {given.tag}')}{counted}")
    return f"{'The timetable' if label.kind == 'tag' else who} {fault}{scope}"


def _within(facts: Facts, window: int, breach: Breach) -> str:
    if breach.day is None:
        return times_words(facts, window, in_full=True)
    return "on that day" if window in facts.week.days else f"at {listed(slot_names(facts, window))}"


def _pause(facts: Facts, window: int, length: int) -> str:
    """What free slots within these times are to a person."""
    minutes = facts.week.minutes
    at_midday = minutes and all(minutes[time % facts.week.stride][0] in _MIDDAY for time in bits(window))
    return when(at_midday, "lunch ") + "break" + when(length > 1, f" of {facts.size(length)}")


def _taught(facts: Facts, label: Label, times: int) -> str:
    if not times:
        return "the times that are given for it are too short"
    slots = slot_names(facts, times)
    return f"{'they teach' if label.kind == 'teacher' else 'it is taught'} at {_both(slots)}"


def _both(names: Sequence[str]) -> str:
    return when(len(names) == 2, "both ") + listed(names)
