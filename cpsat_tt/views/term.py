"""What the dates do to the weekly timetable: each course's hours in the term, and where it departs from its week."""

from collections.abc import Iterable, Iterator
from datetime import date

from attrs import define

from cpsat_tt.data.dates import dates_between
from cpsat_tt.data.timetable import is_dated
from cpsat_tt.problem.meetings import Departure, Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sentences import placed
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.sentences import Sentences
from cpsat_tt.views.words import period_words


@define
class Hours:
    """Of one course in its terms: on the clock or, where slots have no times, in slots."""

    planned: float = 0
    """What its lessons would give if no day were a holiday or swapped."""
    lost: float = 0
    cancelled: float = 0
    extra: float = 0

    @property
    def held(self) -> float:
        return self.planned - self.lost - self.cancelled + self.extra


def hours_in_term(problem: Problem, meetings: Meetings) -> dict[int, Hours]:
    """For each course that has dates. A meeting that is made shorter is partly cancelled, and a longer partly extra."""
    minutes, stride = Captions(problem).minutes, problem.week.stride
    hours = {course: Hours() for course in range(len(problem.courses)) if problem.terms_of(course)}
    counted: dict[object, tuple[int, int]] = {}

    def duration(slot: int, length: int) -> float:
        return sum(end - start for start, end in minutes[slot : slot + length]) / 60 if minutes else length

    for index, booking in meetings.bookings.items():
        if (own := hours.get(booking.course)) is None:
            continue
        lesson, semesters = meetings.timetable.lessons[index], problem.semester_masks[booking.course]
        alike = semesters, lesson.day, problem.weeks_of(booking), lesson.first_day, lesson.last_day
        if alike not in counted:
            counted[alike] = _planned(problem, meetings, index), len(meetings.usual_of(index))
        (planned, usual), each = counted[alike], duration(booking.start % stride, booking.mask.bit_count())
        own.planned += planned * each
        own.lost += max(0, planned - usual) * each
        own.extra += max(0, usual - planned) * each
    for departure in meetings.departures:
        before, after = (duration(x.slot, x.length) if x else 0 for x in (departure.usual, departure.held))
        if own := hours.get(departure.meeting.course):
            own.cancelled += max(0, before - after)
            own.extra += max(0, after - before)
    return hours


def _planned(problem: Problem, meetings: Meetings, index: int) -> int:
    booking, lesson = meetings.bookings[index], meetings.timetable.lessons[index]
    day, weeks = booking.start // problem.week.stride, problem.weeks_of(booking)
    return sum(
        (week := term.week_of(each)) is not None and weeks >> week & 1
        for term in problem.terms_of(booking.course)
        for each in dates_between(term.first_day, term.last_day)
        if each.weekday() == term.weekdays[day] and lesson.holds_on(each)
    )


def exception_lines(problem: Problem, departures: Iterable[Departure]) -> list[str]:
    """In order of time."""
    return [*map(Sentences(problem).exception, sorted(departures, key=lambda each: each.meeting.moment))]


def lasting_change_lines(problem: Problem, meetings: Meetings) -> Iterator[str]:
    """The lessons that end or begin in mid-term, course by course."""
    lessons = meetings.timetable.lessons
    dated = [(x, lessons[at]) for at, x in meetings.bookings.items() if is_dated(lessons[at])]
    for booking, lesson in sorted(dated, key=lambda pair: (pair[0].course, pair[1].first_day or date.min)):
        yield f"{placed(problem, [booking], with_rooms=True)} is taught{period_words(lesson)}."
