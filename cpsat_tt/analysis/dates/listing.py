"""The library's `meetings`."""

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import HeldMeeting, Timetable
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.intake import validated, validated_timetable
from cpsat_tt.problem.meetings import Meeting, Meetings
from cpsat_tt.validation.errors import invalid
from cpsat_tt.validation.wording import listed


def meetings(instance: Instance, timetable: Timetable) -> list[HeldMeeting]:
    """All that take place, in order of time: the lessons on their dates, with holidays, swaps and exceptions.

    Raises `InvalidInput` unless the days are weekdays and every semester has its dates.
    """
    facts = Facts(validated(instance))
    if undated := listed(str(semester) for semester in facts.semesters if semester not in facts.terms):
        raise invalid("calendar.terms", f"meetings need the dates of semester {undated}, and days named as weekdays")

    def named(meeting: Meeting) -> HeldMeeting:
        course, start = facts.courses[meeting.course].id, facts.instance.calendar.slots[meeting.slot]
        rooms = [facts.room_names[room] for room in meeting.rooms]
        return HeldMeeting(course, meeting.date, start, meeting.length, rooms, meeting.teachers)

    return list(map(named, Meetings(facts, validated_timetable(timetable, facts.instance))))
