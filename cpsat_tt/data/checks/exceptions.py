"""The checks on a timetable's dates."""

from collections.abc import Sequence

from cpsat_tt.data.instance import Date
from cpsat_tt.data.timetable import Lesson, MeetingException, Replacement, Timetable
from cpsat_tt.validation.structure import Checks, Faults, repeats, sound_items


def days_are_ordered(first_day: Date | None, last_day: Date | None) -> Faults:
    if first_day and last_day and first_day > last_day:
        yield ("last_day",), f"the last day ({last_day}) is before the first ({first_day})"


def an_exception_says_which_meeting(date: Date | None, start: str | None, to: Replacement | None) -> Faults:
    if date is not None or start is not None or to is None:
        for key in (key for key, value in (("date", date), ("start", start)) if value is None):
            yield (key,), f"give the {key} of the meeting that is {'cancelled' if to is None else 'changed'}"
        if to == Replacement():
            yield ("to",), "nothing is changed; give a date, start, rooms or teachers, or cancel the meeting"
    else:
        for key in (key for key in ("date", "start", "length") if getattr(to, key) is None):
            yield ("to", key), f"an extra meeting needs a {key}"


def a_meeting_has_one_exception(exceptions: Sequence[MeetingException]) -> Faults:
    named = sound_items(exceptions, "course", "date", "start")
    for index, _ in repeats((index, (x.course, x.date, x.start)) for index, x in named if x.date):
        x = exceptions[index]
        yield ("exceptions", index), f"the meeting of {x.course} on {x.date} at {x.start} has two exceptions"


CHECKS: Checks = {
    Lesson: (days_are_ordered,),
    MeetingException: (an_exception_says_which_meeting,),
    Timetable: (a_meeting_has_one_exception,),
}
