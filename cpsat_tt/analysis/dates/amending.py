"""Changes to a timetable that leave its other dates as they are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from attrs import evolve

from cpsat_tt.data.dates import DAY, TermCalendar
from cpsat_tt.data.timetable import Lesson, MeetingException, Timetable
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings
from cpsat_tt.problem.occupancy import Occupancy
from cpsat_tt.problem.periods import misses_the_term, undated

Alteration = tuple[Meeting | None, Meeting | None, str | None]
"""A meeting as it is held, or was to be, unless it is a new one; as it is to be held, if at all; and the reason."""
LessonChange = tuple[Lesson | None, Lesson | None]
"""One of the timetable's lessons, and what takes its place, and perhaps others' too. Either may be missing."""


def with_meetings(meetings: Meetings, changes: Iterable[Alteration]) -> tuple[Timetable, list[MeetingException]]:
    """The timetable, and its new exceptions. A meeting that is put back needs none, nor an extra one that goes."""
    exceptions, made = list(meetings.timetable.exceptions), []
    departures: dict[Meeting | None, list[Departure]] = defaultdict(list)
    for departure in meetings.departures:
        departures[departure.held or departure.usual].append(departure)
    for old, new, reason in changes:
        usual = old
        if departures[old]:
            usual, _, exception = departures[old].pop()
            exceptions.remove(exception)
            reason = reason or exception.reason
        if usual != new:
            made.append(meetings.exception(usual, new, reason))
    return evolve(meetings.timetable, exceptions=[*exceptions, *made]), made


def with_lessons(
    facts: Facts, timetable: Timetable, changes: Sequence[LessonChange], first_day: date, last_day: date | None = None
) -> Timetable:
    """The timetable with other lessons for some whole weeks, or for the rest of the term."""
    lessons, successors = list(timetable.lessons), dict[Lesson, Lesson | None]()
    for old, new in changes:
        terms = facts.terms_of(facts.course_index[course_of(old, new)])
        since = first_day if any(term.week_starts[0] < first_day for term in terms) else None
        until = early_end(terms, last_day) if last_day else None
        heir = evolve(new, first_day=since, last_day=until) if new else None
        between = [heir] if heir and heir not in successors.values() else []
        if old:
            before, after = _remnants(facts, old, since, until)
            at = lessons.index(old)
            lessons[at : at + 1] = [*before, *between, *after]
            successors[old] = heir
        else:
            lessons += between
    changed = Meetings(facts, evolve(timetable, lessons=lessons, exceptions=()))
    exceptions = _following(Meetings(facts, timetable), changed, successors)
    return evolve(timetable, lessons=_joined(lessons), exceptions=list(exceptions))


def early_end(terms: Iterable[TermCalendar], last_day: date) -> date | None:
    """The `last_day` that a lesson is given: none, if it lasts as long as its terms."""
    return last_day if any(term.last_day > last_day for term in terms) else None


def course_of(old: Lesson | None, new: Lesson | None) -> str:
    return next(lesson.course for lesson in (old, new) if lesson)


def _remnants(facts: Facts, lesson: Lesson, since: date | None, until: date | None) -> list[list[Lesson]]:
    """What is left of a lesson before the one date, and after the other."""
    before = [evolve(lesson, last_day=since - DAY)] if since and lesson.holds_before(since) else []
    after = [evolve(lesson, first_day=until + DAY)] if until and lesson.holds_after(until) else []
    return [[x for x in remnant if not misses_the_term(facts, x)] for remnant in (before, after)]


def successions(facts: Facts, old: Sequence[Lesson], new: Sequence[Lesson]) -> list[LessonChange]:
    """Of one course. Each old lesson gives way to the new one whose day is nearest."""
    days = facts.instance.calendar.days
    heirs = [min(new, key=lambda heir: abs(days.index(heir.day) - days.index(lesson.day))) for lesson in old]
    return [*zip(old, heirs, strict=True), *((None, lesson) for lesson in new if lesson not in heirs)]


def lineage(timetable: Timetable, lesson: Lesson) -> list[Lesson]:
    """It, with those that it took the place of in mid-term, and those that take its place."""
    own = [other for other in timetable if other.course == lesson.course]
    found = [lesson]
    while earlier := _ending_last_before(own, found[0].first_day or date.min):
        found.insert(0, _nearest(own, earlier, found[0]))
    while later := _beginning_first_after(own, found[-1].last_day or date.max):
        found.append(_nearest(own, later, found[-1]))
    return found


def _ending_last_before(lessons: Sequence[Lesson], day: date) -> list[Lesson]:
    end = max((x.last_day for x in lessons if x.last_day and x.last_day < day), default=None)
    return [x for x in lessons if end and x.last_day == end]


def _beginning_first_after(lessons: Sequence[Lesson], day: date) -> list[Lesson]:
    start = min((x.first_day for x in lessons if x.first_day and x.first_day > day), default=None)
    return [x for x in lessons if start and x.first_day == start]


def _nearest(lessons: Sequence[Lesson], candidates: Sequence[Lesson], to: Lesson) -> Lesson:
    """By their places in the list, since `with_lessons` puts a lesson beside the one that it succeeds."""
    return min(candidates, key=lambda candidate: abs(lessons.index(candidate) - lessons.index(to)))


def _following(old: Meetings, new: Meetings, successors: dict[Lesson, Lesson | None]) -> Iterator[MeetingException]:
    """The exceptions, with those of a lesson that has changed put on its successor's meeting of the same week.

    A meeting that was placed by itself stays where it is. If its week has no such meeting, it becomes an extra one.
    """
    yield from old.strays
    occupancy, spoken_for = Occupancy(old), set[Meeting]()
    for usual, held, exception in old.departures:
        if usual is None:  # an extra meeting names its rooms, or else it would follow its course's lesson into others
            yield old.exception(None, held, exception.reason)
            continue
        lesson = None if usual.lesson is None else old.timetable.lessons[usual.lesson]
        if lesson not in successors or _still_meets(new, usual):
            yield exception
            continue
        heir = next((x for x in _in_week_of(new, successors[lesson], usual) if x not in spoken_for), None)
        if heir is None:
            if held:
                yield new.exception(None, held, exception.reason)
            continue
        spoken_for.add(heir)
        if held and held.begins == usual.begins != heir.begins:
            held = heir._replace(staff=held.staff)  # its other room was for that time only
        has_lost_its_cause = held is None and occupancy.absences_of(usual) and not occupancy.absences_of(heir)
        if not has_lost_its_cause and (held is None or held.without_lesson() != heir.without_lesson()):
            yield new.exception(heir, held, exception.reason)


def _still_meets(meetings: Meetings, usual: Meeting) -> bool:
    return any(x.without_lesson() == usual.without_lesson() for x in meetings.usual_on(usual.date))


def _in_week_of(meetings: Meetings, lesson: Lesson | None, meeting: Meeting) -> Iterator[Meeting]:
    if lesson is not None:
        term = next(term for term in meetings.facts.terms_of(meeting.course) if meeting.date in term)
        own = meetings.usual_of(meetings.timetable.lessons.index(lesson))
        yield from (x for x in own if term.week_start(x.date) == term.week_start(meeting.date))


def _joined(lessons: Sequence[Lesson]) -> list[Lesson]:
    """A lesson that is changed back is one again."""
    joined: list[Lesson] = []
    ending: dict[tuple[Lesson, int], int] = {}
    for lesson in lessons:
        at = ending.pop((undated(lesson), lesson.first_day.toordinal() - 1), None) if lesson.first_day else None
        if at is None:
            at = len(joined)
            joined.append(lesson)
        else:
            joined[at] = evolve(joined[at], last_day=lesson.last_day)
        if lesson.last_day:
            ending[undated(lesson), lesson.last_day.toordinal()] = at
    return joined
