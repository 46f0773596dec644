"""What must be said of single meetings to somebody who knows the old timetable, and how its weekly lessons change."""

from collections.abc import Iterator

from attrs import define

from cpsat_tt.data.dates import WEEK, dates_between
from cpsat_tt.problem.meetings import Departure, Meeting, Meetings, Moment


@define(eq=False)
class MeetingChange:
    """A meeting as people expect it, and as it is held. Either is None if there is none."""

    before: Meeting | None
    after: Meeting | None
    reason: str | None = None
    usual: Meeting | None = None
    """As the new weekly lessons have it."""
    was_announced: bool = False
    """Whether the old timetable had an exception for it."""

    @property
    def is_news(self) -> bool:
        before, after = (meeting and meeting.without_lesson() for meeting in (self.before, self.after))
        return before != after


def meeting_changes(old: Meetings, new: Meetings) -> list[MeetingChange]:
    """A meeting is not called cancelled if another takes its place, as when an exception follows its lesson."""
    earlier, later, changes = _departures(old), _departures(new), []
    successors: dict[MeetingChange, Meeting | None] = {}
    for key in sorted(earlier.keys() | later.keys()):
        (at, is_extra), was, now = key, earlier.get(key), later.get(key)
        usual = None if is_extra else usual_at(new, at)
        before, after = was.held if was else usual, now.held if now else usual
        changes.append(MeetingChange(before, after, now and now.exception.reason, usual, was is not None))
        if was and was.usual and was.held and not usual:
            free = (x for x in _new_in_week_of(was.usual, old, new) if x not in successors.values())
            successors[changes[-1]] = next(free, None)
    for change in changes:
        _hand_over(change, changes, new)
    for change, successor in successors.items():
        if successor and change.before and not change.after:
            _follow(change, successor, changes, new)
    return [change for change in changes if change.is_news]


def usual_at(meetings: Meetings, at: Moment) -> Meeting | None:
    return next((meeting for meeting in meetings.usual_on(at[0]) if meeting.moment == at), None)


def _hand_over(change: MeetingChange, changes: list[MeetingChange], new: Meetings) -> None:
    """If a meeting is held when a cancelled one was to be, it is the other's former time that falls free."""
    if change.after or not change.before:
        return
    heir = next((x for x in new.on(change.before.date) if x.moment == change.before.moment), None)
    if heir is None:
        return
    other = next((x for x in changes if x.after == heir), None)
    change.after, change.usual = heir, None
    if other:
        change.reason, other.reason = other.reason, change.reason
        _vacate(other, changes, new)


def _follow(change: MeetingChange, successor: Meeting, changes: list[MeetingChange], new: Meetings) -> None:
    """A changed meeting whose lesson has moved becomes that week's meeting of the new lesson."""
    own = next((x for x in changes if x.before == successor), None)
    if own is None and not any(x.after == successor for x in changes):
        change.after = successor
    elif own and own.after:
        change.after, change.reason, own.reason = own.after, own.reason, None
        _vacate(own, changes, new)


def _vacate(change: MeetingChange, changes: list[MeetingChange], new: Meetings) -> None:
    """Another change now tells of its meeting."""
    stays = change.before and change.after and change.before.moment == change.after.moment
    change.before, change.after = None if stays else change.before, None
    _hand_over(change, changes, new)


def _new_in_week_of(meeting: Meeting, old: Meetings, new: Meetings) -> Iterator[Meeting]:
    """The usual meetings of its course that only the new timetable has."""
    first = new.facts.terms_of(meeting.course)[0].week_start(meeting.date)
    for day in dates_between(first, first + WEEK)[:-1]:
        yield from (x for x in new.usual_on(day) if x.course == meeting.course and not usual_at(old, x.moment))


def _departures(meetings: Meetings) -> dict[tuple[Moment, bool], Departure]:
    """By the meeting that each is about, and whether that is an extra one."""
    return {(x.meeting.moment, x.usual is None): x for x in meetings.departures}
