"""A change of a lesson or of one meeting, in a sentence that can be sent to whom it concerns."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from cpsat_tt.data.dates import date_words
from cpsat_tt.data.names import WEEKDAYS
from cpsat_tt.problem.meetings import Departure, Meeting
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import listed, plural, when
from cpsat_tt.views.captions import Captions


class Weekly(NamedTuple):
    """A lesson by its names, which the instance may no longer have. Its `weeks` are in words."""

    day: str
    start: str
    length: int
    rooms: tuple[str | None, ...]
    weeks: str


class WeeklyChange(NamedTuple):
    """A lesson gives way to another: for the whole term, unless there is a first or a last day."""

    course: str
    before: Weekly | None
    after: Weekly | None
    first_day: date | None = None
    last_day: date | None = None
    first_meeting: date | None = None
    changes_the_count: bool = False
    """Whether the one meets more often in that time than the other."""
    free_days: Sequence[date] = ()
    """On which the new lesson does not meet, since they are holidays or follow another day."""
    swapped_days: Sequence[date] = ()
    """Other weekdays on which it does."""


class Sentences:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._captions = problem, Captions(problem)
        calendar, weekdays = problem.instance.calendar, self._captions.weekdays()
        days = [f"{WEEKDAYS[weekday]}s" for weekday in weekdays] if weekdays else self._captions.days
        self._days = dict(zip(calendar.days, days, strict=True))
        self._starts = dict(zip(calendar.slots, self._captions.starts, strict=True))

    def exception(self, departure: Departure) -> str:
        """Such as: Algebra on Mon 19 Oct 2026 at 09:00 is cancelled (Conference)."""
        return self.meeting(departure.usual, departure.held, departure.exception.reason)

    def meeting(self, before: Meeting | None, after: Meeting | None, reason: str | None = None) -> str:
        if before is not None:
            news = self._differences(before, after) if after else "is cancelled"
            return _sentence(f"{self._subject(before)} {news}", reason)
        assert after is not None
        teachers = when(after.staff != self._problem.staff[after.course], f", taught by {self._teachers(after)}")
        news = f"has an extra meeting on {self._moment(after)} for {self._problem.size(after.length)}"
        news += self._within(self._where(after)) + teachers
        return _sentence(f"{self._captions.course(after.course)} {news}", reason)

    def skipped(self, usual: Meeting, reason: str | None) -> str:
        """A meeting of a new lesson, which nobody has counted on."""
        return _sentence(f"{self._captions.course(usual.course)} does not meet on {self._moment(usual)}", reason)

    def total(self, course: int, before: int, after: int) -> str:
        return _sentence(f"In all, {self._captions.course(course)} has {plural(after, 'meeting')} instead of {before}")

    def reinstated(self, usual: Meeting, held: Meeting, reason: str | None) -> str:
        """A meeting that was cancelled, and is now changed in another way."""
        return _sentence(f"{self._subject(usual)} is no longer cancelled, but {self._differences(usual, held)}", reason)

    def taken_back(self, usual: Meeting, announced: Meeting | None) -> str:
        """A meeting is as usual again. What was `announced` is None for a cancellation."""
        news = f"{self._subject(usual)} takes place as usual after all"
        news += when(any(self._where(usual)), f", in {self._place(usual)}")
        if announced and announced.staff != usual.staff:
            news += f", taught by {self._teachers(usual)}"
        if announced and announced.begins != usual.begins:
            news += f", and not on {self._moment(announced)}"
        return _sentence(news)

    def weekly(self, change: WeeklyChange) -> str:
        index, before, after = self._problem.course_index.get(change.course), change.before, change.after
        opening = f"{self._period(change)}{change.course if index is None else self._captions.course(index)}"
        if after is None:
            assert before is not None
            return _sentence(f"{opening} is {'not' if change.last_day else 'no longer'} on {self._times(before)}")
        if before and before._replace(rooms=after.rooms) == after:
            rooms = f"{self._rooms(after.rooms)}, instead of {self._rooms(before.rooms)}"
            return _sentence(f"{opening} on {self._times(after)} is in {rooms}")

        def in_full(lesson: Weekly) -> str:
            length = when(not before or before.length != after.length, f" for {self._problem.size(lesson.length)}")
            return f"{self._times(lesson)}{length}{self._within(lesson.rooms)}"

        news = (
            f"is on {in_full(after)}, instead of {in_full(before)}"
            if before
            else f"has a new lesson on {in_full(after)}"
        )
        if after.weeks and change.first_meeting:
            news += f". It first meets on {date_words(change.first_meeting)}"
        for verb, days in ("does not meet", change.free_days), ("also meets", change.swapped_days):
            news += when(days, f". That lesson {verb} on {listed(map(date_words, days), most=len(days))}")
        return _sentence(f"{opening} {news}")

    def _period(self, change: WeeklyChange) -> str:
        first, last = (day and date_words(day) for day in (change.first_day, change.last_day))
        if first or last:
            return f"From {first}{when(last, f' to {last}')}, " if first else f"Until {last}, "
        problem, index = self._problem, self._problem.course_index.get(change.course)
        own = () if index is None else problem.courses[index].semesters
        return when(0 < len(own) < len(problem.semesters), f"In semester {listed(map(str, own))}, ")

    def _differences(self, before: Meeting, after: Meeting) -> str:
        size, found = self._problem.size, []
        if before.begins != after.begins:
            found.append(f"is moved to {self._moment(after)}{self._within(self._where(after))}")
        elif before.rooms != after.rooms:
            found.append(f"is in {self._place(after)} instead of {self._place(before)}")
        if before.length != after.length:
            found.append(f"lasts {size(after.length)} instead of {size(before.length)}")
        if before.staff != after.staff:
            found.append(f"is taught by {self._teachers(after)} instead of {self._teachers(before)}")
        return listed(found) or "takes place as usual"

    def _subject(self, meeting: Meeting) -> str:
        return f"{self._captions.course(meeting.course)} on {self._moment(meeting)}"

    def _moment(self, meeting: Meeting) -> str:
        return f"{date_words(meeting.date)} at {self._captions.starts[meeting.slot]}"

    def _times(self, lesson: Weekly) -> str:
        weeks = when(lesson.weeks, f" of {lesson.weeks}")
        return f"{self._days.get(lesson.day, lesson.day)}{weeks} at {self._starts.get(lesson.start, lesson.start)}"

    def _where(self, meeting: Meeting) -> list[str | None]:
        return [self._problem.room_names[room] for room in meeting.rooms]

    def _place(self, meeting: Meeting) -> str:
        return self._rooms(self._where(meeting))

    def _within(self, rooms: Sequence[str | None]) -> str:
        return when(any(rooms), f" in {self._rooms(rooms)}")

    def _rooms(self, names: Iterable[str | None]) -> str:
        return self._all("rooms", filter(None, names)) or "no room"

    def _teachers(self, meeting: Meeting) -> str:
        return self._all("teachers", meeting.teachers) or "nobody"

    def _all(self, kind: str, names: Iterable[str]) -> str:
        shown = [self._captions.of(kind, name) for name in names]
        return listed(shown, most=len(shown))


def _sentence(words: str, reason: str | None = None) -> str:
    """On one line, whatever the names and the reason have."""
    reason = (reason or "").strip()
    return " ".join(f"{words}{when(reason, f' ({reason})')}.".split())
