"""The sheets of the term's dates."""

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Sheet
from cpsat_tt.formats.sheets.kinds import TEXT, name_of

_FIRST, _LAST = ("From", "Start", "Start date", "First day"), ("To", "Until", "End", "End date")
TERMS = Sheet(
    "Terms",
    [
        Column("Semester", "semester", kinds.SEMESTER, "Its number.", True),
        Column(
            "First day", "first_day", kinds.DATE, "Of teaching, with its year, as in: 27 Sep 2027", True, also=_FIRST
        ),
        Column("Last day", "last_day", kinds.DATE, "Of teaching.", True, also=_LAST),
    ],
    identity=["semester"],
)
HOLIDAYS = Sheet(
    "Holidays",
    [Column("Date", "date", kinds.DATES, "With no lessons, as in: 1 Nov, or 19-23 Oct", True, also=_FIRST)],
    identity=["date"],
    alternatives=[Column("Last day", "last_day", kinds.DATE, "Of a range that Date begins.", also=_LAST)],
)
SWAPS = Sheet(
    "Swapped days",
    [
        Column("Date", "date", kinds.DATE, "A date that has the lessons of another day of the week.", True),
        Column("Follows", "as", kinds.DAY, "The day whose lessons it has, as in: Mon", True, also=["Timetable of"]),
    ],
    identity=["date"],
    also=["Swaps"],
)
_FROM_TIME = Column("Start time", "from_time", kinds.CLOCK, "In place of Times.", also=["From", "Start", "Begin"])
ABSENCES = Sheet(
    "Absences",
    [
        Column(
            "Teacher",
            "teacher",
            name_of("teacher"),
            "Who is away. A row is about one teacher, room, cohort or group.",
            also=["Lecturer", "Instructor", "Staff", "Person", "Who"],
        ),
        Column("Room", "room", name_of("room"), "A room that is booked or closed.", also=["Venue"]),
        Column("Cohort", "cohort", name_of("audience"), "Students who are away, as in: Engineering year 1"),
        Column("Group", "group", name_of("audience"), "One group of that cohort, as in: A"),
        Column(
            "First day",
            "first_day",
            kinds.SPANS,
            "A date or a range, as in: 19 Oct, or 19-23 Oct",
            True,
            also=["Start date", "From date", "Date", "Dates", "From", "Start", "When", "Day"],
        ),
        Column(
            "Last day",
            "last_day",
            kinds.DATE,
            "Empty for a single day.",
            also=["End date", "To date", *_LAST],
            gives_way_to=_FROM_TIME,
        ),
        Column(
            "Times",
            "slots",
            kinds.TIMES_OF_A_DAY,
            "On each of those days, as in: 09:00-11:00. The whole day, if empty.",
            also=["Time", "Slot", "Hours"],
        ),
        Column("Reason", "reason", TEXT, "Such as: Conference. Students may see it.", also=["Purpose", "Event", "Why"]),
    ],
    identity=["teacher", "room", "cohort", "group", "first_day"],
    alternatives=[
        _FROM_TIME,
        Column("End time", "to_time", kinds.CLOCK, "With Start time.", also=["To", "Until", "End"]),
    ],
    also=["Absence", "Bookings", "Room bookings", "Leave"],
)
