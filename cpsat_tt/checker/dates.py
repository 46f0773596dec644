"""What a timetable breaks on its dates. Weekly rules are judged period by period, and the rest meeting by meeting."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from attrs import evolve

from cpsat_tt.checker.rules import Violations, choices, one_room, violations
from cpsat_tt.data.dates import date_words
from cpsat_tt.data.outcomes import Requirement, Violation
from cpsat_tt.data.timetable import Timetable, changes_in_term
from cpsat_tt.problem.meetings import Meeting, Meetings
from cpsat_tt.problem.occupancy import Occupancy, Party
from cpsat_tt.problem.periods import Period, during, misses_the_term, periods, weeks_from
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import listed, of_kind, when

_OF_WEEKLY_LESSONS = ("unavailable", "never_meets", "lesson_length", "starts", "reserve_day", "pinned")
"""The choices that do not bind a single meeting. Who is unavailable is judged by its own date and teachers."""


def all_violations(problem: Problem, timetable: Timetable, plan: Plan) -> Violations:
    """`plan` is the timetable's usual week. What lies before its `as_of` has happened, and is not judged."""
    if timetable.as_of and problem.terms and all(term.last_day < timetable.as_of for term in problem.terms.values()):
        cause = "which is after the term, so that no date is left to check; is the year mistyped?"
        yield Violation("as_of", f"The timetable is to be checked from {date_words(timetable.as_of)}, {cause}", [])
    elif problem.terms and changes_in_term(timetable):
        yield from _of_periods(problem, timetable)
    else:
        yield from violations(problem, plan)
    if problem.instance.absences or timetable.exceptions or changes_in_term(timetable):
        occupancy = Occupancy(Meetings(problem, timetable))
        yield from _without_effect(problem, occupancy.meetings)
        found = (x for meeting in in_doubt(occupancy) for x in of_meeting(problem, occupancy, meeting))
        yield from dict.fromkeys(found)


def of_period(problem: Problem, timetable: Timetable, period: Period) -> Violations:
    weekly = during(problem, timetable, period)
    return violations(weekly, weekly.plan(weekly.previous if weekly.previous is not None else ()))


def require_valid_dates(problem: Problem, timetable: Timetable) -> None:
    """The last guard before anyone sees a timetable with its exceptions."""
    if broken := next(all_violations(problem, timetable, problem.plan(timetable)), None):
        raise RuntimeError(f"internal error, a meeting breaks a rule: {broken.message}")


def _of_periods(problem: Problem, timetable: Timetable) -> Violations:
    """A violation that holds for only a part of its term names the dates of that part."""
    every = list(periods(problem, timetable))
    broken: dict[Violation, list[Period]] = defaultdict(list)
    for period in every:
        for violation in of_period(problem, timetable, period):
            broken[violation].append(period)
    for violation, some in broken.items():
        first_day, last_day = some[0].weeks[0].first_day, some[-1].weeks[-1].last_day
        message = f"From {date_words(first_day)} to {date_words(last_day)}: {violation.message}"
        terms = {period.weeks[0].term for period in some}
        is_throughout = len(some) == sum(period.weeks[0].term in terms for period in every)
        yield violation if is_throughout else evolve(violation, message=message, date=first_day)


def _without_effect(problem: Problem, meetings: Meetings) -> Violations:
    """Lessons and exceptions whose dates leave them without any effect."""
    as_of = meetings.timetable.as_of or date.min
    for lesson in meetings.timetable:
        if misses_the_term(problem, lesson) and lesson.holds_after(as_of):
            booking = problem.booking(lesson)
            has_terms = problem.terms_of(booking.course)
            cause = "its dates lie outside the term" if has_terms else "it has dates, but the term has none"
            message = f"{problem.title(booking.course)} {problem.week.when(booking.start)} never meets: {cause}"
            yield Violation("never_meets", message, [lesson.course], lesson.day, lesson.start)
    for x in meetings.strays:
        if x.date and x.date >= as_of:
            title = problem.title(problem.course_index[x.course])
            message = f"{title} has an exception on {date_words(x.date)} at {x.start}, but it does not meet then"
            yield Violation("no_such_meeting", message, [x.course], None, x.start, date=x.date)


def in_doubt(occupancy: Occupancy) -> list[Meeting]:
    """The meetings that a valid weekly timetable does not vouch for, in order. One outside the terms is never past."""
    meetings, as_of = occupancy.meetings, occupancy.meetings.timetable.as_of or date.min
    found = {held for _, held, _ in meetings.departures if held}
    for day in occupancy.absences.keys() & meetings.dates:
        found.update(x for x in meetings.on(day) if occupancy.absences_of(x))
    whole_weeks_begin = min((week.first_day for week in weeks_from(meetings.facts, as_of)), default=date.max)
    found.update(x for day in meetings.dates if as_of <= day < whole_weeks_begin for x in meetings.on(day))
    terms = meetings.facts.terms.values()
    judged = (meeting for meeting in found if meeting.date >= as_of or not any(meeting.date in x for x in terms))
    return sorted(judged, key=Meeting.without_lesson)


def of_meeting(problem: Problem, occupancy: Occupancy, meeting: Meeting) -> Violations:
    """A meeting that is one of the occupancy's keeps the rules of one place at a time, of availability and of rooms."""
    lessons = occupancy.meetings.timetable.lessons
    for fault in _faults(problem, occupancy, meeting):
        every = sorted([meeting, *fault.others], key=lambda x: x.moment)
        courses, start = dict.fromkeys(x.course for x in every), problem.week.calendar.slots[every[-1].slot]
        yield Violation(
            fault.rule,
            f"{listed(map(problem.title, courses))} on {date_words(meeting.date)} at {start}: {fault.words}",
            [problem.courses[course].id for course in courses],
            start=start,
            room=fault.room,
            date=meeting.date,
            lessons=[lessons[x.lesson] for x in every if x.lesson is not None],
            requirement=fault.requirement,
        )


def if_held(problem: Problem, occupancy: Occupancy, meeting: Meeting) -> list[Violation]:
    """The same, for one that is not yet among them."""
    occupancy.add(meeting)
    broken = list(of_meeting(problem, occupancy, meeting))
    occupancy.remove(meeting)
    return broken


class _Fault(NamedTuple):
    rule: str
    words: str
    room: str | None = None
    others: Sequence[Meeting] = ()
    requirement: Requirement | None = None


def _faults(problem: Problem, occupancy: Occupancy, meeting: Meeting) -> Iterator[_Fault]:
    if (teaching := occupancy.teaching_day(meeting.course, meeting.date)) is None:
        yield _Fault("no_teaching", _why_no_teaching(problem, meeting))
        return
    if meeting.slot + meeting.length > problem.week.slots:
        yield _Fault("lesson_length", "the day ends during the meeting")
    yield from _absences(occupancy, meeting)
    yield from _clashes(occupancy, meeting)
    for party in occupancy.parties(meeting):
        if occupancy.unavailable(party, meeting.date) & meeting.slots:
            words = "it is not to be taught then" if party.kind == "course" else f"{party} is unavailable then"
            yield _Fault("unavailable", words, _room(party))
    alone, own = problem.empty.adding([occupancy.booking(meeting, teaching[1])]), [meeting.course]
    for broken in one_room(problem, alone, own):
        yield _Fault(broken.rule, "it needs one room for each channel that takes one", broken.room)
    for broken in choices(problem, alone, own):
        if broken.rule not in _OF_WEEKLY_LESSONS and broken.requirement:
            words = when(broken.room, f"it is in {broken.room}, but ") + broken.requirement.message
            yield _Fault(broken.rule, words, broken.room, requirement=broken.requirement)


def _why_no_teaching(problem: Problem, meeting: Meeting) -> str:
    if not any(meeting.date in term for term in problem.terms_of(meeting.course)):
        return "that is outside the course's term"
    is_holiday = meeting.date in problem.instance.calendar.holidays
    return "that is a holiday" if is_holiday else "the week has no such day"


def _absences(occupancy: Occupancy, meeting: Meeting) -> Iterator[_Fault]:
    for party, away in occupancy.absences_of(meeting):
        who = {"room": f"{party} is booked", "course": "its students are away"}.get(party.kind, f"{party} is away")
        words = who + when(away.absence.reason, f" ({away.absence.reason})")
        yield _Fault(
            "absent", words, _room(party), requirement=Requirement("absent", party.name, words, entry=away.entry)
        )


def _clashes(occupancy: Occupancy, meeting: Meeting) -> Iterator[_Fault]:
    """Two meetings that share several people clash once."""
    shared: dict[tuple[Meeting, str | None], list[Party]] = defaultdict(list)
    for party in dict.fromkeys(occupancy.parties(meeting)):
        others = list(occupancy.on(meeting.date)[party])
        others.remove(meeting)
        for other in (other for other in others if other.slots & meeting.slots):
            shared[other, _room(party)].append(party)
    for (other, room), parties in shared.items():
        if room is not None:
            yield _Fault("room_clash", f"{of_kind('room', room)} is used twice", room, [other])
        elif other.course == meeting.course:
            yield _Fault("conflict", "two of its meetings overlap", others=[other])
        else:
            yield _Fault("conflict", f"{min(parties)} must be at both, but they overlap", others=[other])


def _room(party: Party) -> str | None:
    return party.name if party.kind == "room" else None
