"""The sheets of what is taught, by whom and where."""

from attrs import evolve

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Sheet
from cpsat_tt.formats.sheets.kinds import NUMBER, SLOTS, TEXT, YES, name_of, names_of
from cpsat_tt.formats.sheets.layout.shared import (
    AVOID,
    AWAY,
    COURSE,
    DAYS,
    END,
    PEOPLE,
    UNAVAILABLE,
    id_column,
)

_WEEKLY = r" ?(/ ?|a |per )w(eek|k)?$"


def _rooms(note: str) -> Column:
    """A dash here could mean any room or none, so it is not taken for an empty cell."""
    return Column("Rooms", "rooms", evolve(names_of("room"), names=""), note, also=["Room"])


ROOMS = Sheet(
    "Rooms",
    [
        id_column("Room", "Its name."),
        Column("Capacity", "capacity", NUMBER, "Its seats.", True, also=["Seats"], needless=PEOPLE),
        Column("Site", "site", TEXT, "Its building or campus, for the sheet Travel."),
        Column("Features", "features", names_of("feature"), "What it has, as in: projector, computers"),
        AWAY,
        Column("Reserved", "reserved", YES, "Is it only for courses that list it, or need one of its features?"),
        AVOID,
    ],
    True,
)
TEACHERS = Sheet(
    "Teachers",
    [
        id_column("Teacher", "List all teachers, or none."),
        AWAY,
        AVOID,
        Column("Max daily", "max_daily", SLOTS, "The most on one day."),
        Column("Max days", "max_days", NUMBER, "Most days in a week.", needless=DAYS),
    ],
)
_LESSONS, _LENGTHS = ("lessons", "patterns"), ("lessons", "lengths", "patterns")
COURSES = Sheet(
    "Courses",
    [
        id_column("Course", "Its name or code, by which other sheets know it."),
        Column(
            "Weekly hours",
            "weekly_hours",
            SLOTS,
            "Or fill in Lessons, or Patterns.",
            True,
            _LESSONS,
            also=["Weekly slots"],
            needless=_WEEKLY,
        ),
        Column("Min lesson", "min_lesson", SLOTS, "Its shortest lesson. Or fill in Lessons.", True, _LENGTHS),
        Column("Max lesson", "max_lesson", SLOTS, "Its longest lesson. Or fill in Lessons.", True, _LENGTHS),
        Column(
            "Students",
            "students",
            kinds.NUMBERS,
            "One number for each parallel channel: 120; 115. Of a section, its seats.",
            True,
            also=["Seats"],
            needless=PEOPLE,
        ),
        Column(
            "Teachers",
            "teachers",
            kinds.STAFF,
            "Semicolons between channels, commas between co-teachers: t1, t2; t3",
            also=["Teacher", "Lecturers", "Lecturer", "Instructors", "Instructor"],
        ),
        Column("Semesters", "semesters", kinds.SEMESTERS, "1 if empty. An annual course: 1; 2", also=["Semester"]),
        Column("Max daily", "max_daily", SLOTS, "The most on one day. If empty, its longest lesson."),
        Column("Lunch allowed", "lunch_allowed", YES, "May a lesson begin or end with lunch?"),
        Column("Reserve days allowed", "reserve_days_allowed", YES, "May it use the reserve days?"),
        UNAVAILABLE,
        AVOID,
        Column("Needs", "needs", names_of("feature"), "Features that its rooms must have."),
        _rooms("The only rooms that it may use. Any, if empty."),
        Column("Unsuitable rooms", "unsuitable_rooms", names_of("room"), "Rooms that it should not use."),
        Column("Adjacent allowed", "adjacent_allowed", YES, "May two of its lessons follow each other with no gap?"),
        Column("Min days", "min_days", NUMBER, "Days to spread over, for the objective min_days.", needless=DAYS),
        Column("Double lectures", "double_lectures", YES, "For the objective double_lectures."),
        Column("Name", "name", TEXT, "What people see, if Course is a code."),
        Column("Lessons", "lessons", kinds.SPLIT, "The exact length of each lesson of a week, as in 3+1."),
        Column("Lengths", "lengths", kinds.LENGTHS, "The only lengths that a lesson may have, as in 3; 6."),
        Column("Weeks", "weeks", kinds.WEEKS, "odd, even, or week numbers, as in: 1-7, 10. Every week, if empty."),
        Column("Tags", "tags", names_of("tag"), "Any words, such as lab, for the sheet Limits to select by."),
        Column("Starts", "starts", kinds.STARTS, "The only times at which a lesson may start: 08:00, 14:00"),
        Column("Preferred starts", "preferred_starts", kinds.PREFERRED_STARTS, "Any other costs: Mon; Tue 10:00 *3"),
        Column("Preferred rooms", "preferred_rooms", kinds.PREFERRED_ROOMS, "Any other costs: Hall A, Hall B *3"),
        Column(
            "Patterns",
            "patterns",
            names_of("pattern"),
            "Of the sheet Patterns. It takes one of their times.",
            also=["Pattern"],
        ),
        Column("Subject", "subject", TEXT, "What students ask for, of which this is a section. Course, if empty."),
        Column("Part", "part", TEXT, "Such as lecture or lab. A student attends one section of each part."),
        Column("Track", "track", TEXT, "If the subject is taught in several ways. A student follows one of them."),
        Column("Parent", "parent", name_of("course"), "A section that this one's students must attend too."),
    ],
    True,
)
PATTERNS = Sheet(
    "Patterns",
    [
        Column(
            "Pattern",
            "name",
            TEXT,
            "A name for Courses to use, such as MWF 50. Several rows may share it.",
            also=["Name"],
        ),
        evolve(COURSE, note="In place of Pattern, if only this course has these times.", required=False),
        Column("Days", "days", kinds.PATTERN_DAYS, "It meets on all of them: MWF, TTh or Mon, Wed", also=["Day"]),
        Column(
            "Starts",
            "starts",
            kinds.PATTERN_STARTS,
            "It takes one of them: 09:00, 10:00. A range such as 09:00-09:50 gives the Length too.",
            also=["Start", "Start time", "Start times", "Begin", "Begin time", "From", "Time", "Times"],
        ),
        Column("Length", "length", SLOTS, "Of each lesson.", also=["Duration"], by_unit=True),
        Column("Weeks", "weeks", kinds.WEEKS, "odd, even, or week numbers: 1-7, 10. The course's own, if empty."),
        Column("Weight", "weight", NUMBER, "What taking it costs, in the objective preferences. 0 if empty."),
    ],
    identity=["name", "course", "days"],
    alternatives=[END],
)
CHANNELS = Sheet(
    "Channels",
    [
        COURSE,
        Column("Channel", "channel", NUMBER, "1 for the first number under Students in Courses. All, if empty."),
        Column("Name", "name", TEXT, "What people see, as in: A-L"),
        Column("Needs", "needs", names_of("feature"), "Features that its room must have, beyond the course's."),
        _rooms("The only rooms that it may use. Any of the course's, if empty."),
        Column("Roomless", "roomless", YES, "Does it take no room, being online or elsewhere?"),
        Column("Room optional", "room_optional", YES, "May it do without a room?"),
    ],
    identity=["course", "channel"],
)
TRAVEL = Sheet(
    "Travel",
    [
        Column("From", "from", name_of("site"), "A site of the sheet Rooms.", True),
        Column("To", "to", name_of("site"), "Another. The time holds both ways.", True),
        Column(
            "Travel time",
            "slots",
            kinds.PAUSE,
            "What must be free between lessons on the two.",
            True,
            also=["Time"],
            by_unit=True,
        ),
    ],
    identity=["from", "to"],
)
