"""The sheets and their columns. Reading, writing, the notes and the drop-down lists all follow this."""

from collections.abc import Mapping

from attrs import evolve

from cpsat_tt.formats.sheets import kinds
from cpsat_tt.formats.sheets.columns import Column, Kind, Sheet
from cpsat_tt.formats.sheets.kinds import NUMBER, SLOTS, TEXT, TIMES, YES, name_of, names_of
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.rules.measures import MEASURES, Measure
from cpsat_tt.rules.relations import RELATIONS, Relation

_PEOPLE = r"(?<=\d) ?(seats?|places?|students?|people|persons?|pax|posti|studenti|plätze|plazas)\b\.?"
_DAYS = r"(?<=\d) ?days?\b( (a|per) week|/week)?"
_WEEKLY = r" ?(/ ?|a |per )w(eek|k)?$"
_ONLY = r"(^|(?<=;))\s*only\s+|\s+only$"  # under Unavailable and Avoid, it stands for all the other times


def _id(title: str, note: str) -> Column:
    return Column(title, "id", TEXT, note, True, also=["Name"])


def _rule(kind: str, rules: Mapping[str, Relation | Measure]) -> Column:
    return Column("Rule", "rule", kinds.rule_of(kind, rules), "The sheet Kinds of rule says what each means.", True)


def _kind_of_n(name: str, words: str) -> Kind:
    """By the unit that the rule's sentence gives its number."""
    if "hours}" in words:
        return kinds.NAMED_HOURS if "hours" in name else kinds.SPAN if "span" in name else SLOTS
    return next((kinds.count_of(unit) for unit in ("day", "lesson", "room", "time") if f"{{{unit}s}}" in words), NUMBER)


def _n(rules: Mapping[str, Relation | Measure], *, required: bool) -> Column:
    by_rule = {name: _kind_of_n(name, rule.words) for name, rule in rules.items()}
    note = "The rule's number. Where that is a time:"
    return Column("N", "n", NUMBER, note, required, varies=lambda row: by_rule.get(row.get("rule", ""), NUMBER))


def _rooms(note: str) -> Column:
    """A dash here could mean any room or none, so it is not taken for an empty cell."""
    return Column("Rooms", "rooms", evolve(names_of("room"), names=""), note, also=["Room"])


_UNAVAILABLE = Column(
    "Unavailable",
    "unavailable",
    TIMES,
    "Times that are ruled out, as in: Mon 08:00-10:00; Fri (semester 2); Tue (odd weeks)",
    also=["Not available", "Unavailability", "Unavailable times"],
)
_AWAY = evolve(
    _UNAVAILABLE,
    kind=kinds.AWAY,
    note="Times that are ruled out, or dates away: Mon 08:00-10:00; Fri (semester 2); Tue (odd weeks); 19-23 Oct",
)
_AVOID = Column(
    "Avoid",
    "avoid",
    kinds.WEIGHTED_TIMES,
    "Times that cost in the objective preferences, with a weight if not 1: Fri 16:00-18:00 *3",
)
_YEAR = Column("Year", "year", kinds.YEAR, "Its year of study, or - if it has none.", True)
_COHORT = (Column("Curriculum", "curriculum", name_of("curriculum"), "As in the sheet Cohorts.", True), _YEAR)
_HEAD_COUNT = Column(
    "Students", "students", kinds.HEAD_COUNTS, "One number, or one for each semester: 138; 128", True, needless=_PEOPLE
)
_COURSE = Column("Course", "course", name_of("course"), "As in the sheet Courses.", True)
_WEIGHT = Column("Weight", "weight", NUMBER, "Empty for a hard rule. With a weight, it is a wish.")
_LESSON = (
    _COURSE,
    Column("Day", "day", kinds.DAY, "As in the sheet Week.", True),
    Column("Start", "start", kinds.SLOT, "The first slot.", True, also=["Start time", "Begin", "From"]),
    Column("Length", "length", SLOTS, "How long it lasts.", True, ["end"], also=["Duration"]),
)
_WHEN = ("course", "day", "start")
_END = Column("End", "end", kinds.CLOCK, "When it ends.", also=["End time", "Until", "To", "Finish"])
_FIRST, _LAST = ("From", "Start", "Start date", "First day"), ("To", "Until", "End", "End date")
_EACH_CHANNEL = "One for each channel, with commas, and - for a channel with no room."

SETTINGS = Sheet(
    "Settings",
    [
        Column("Setting", "setting", TEXT, "Leave these names as they are.", True),
        Column("Value", "value", TEXT, "Empty means the default.", True),
    ],
    identity=["setting"],
)
SETTING_ROWS = (
    Column("Name", "name", TEXT, "A title for reports."),
    Column("Lunch", "lunch", kinds.LUNCH, "The lunch slot, if there is one, or several: 12:00-14:00"),
    Column("Reserve days", "reserve_days", kinds.DAYS, "Days that only some courses may use, as in: Sat"),
    Column("Slot minutes", "slot_minutes", kinds.MINUTES, "How long a slot lasts. If empty, the sheet Week decides."),
    Column("Time zone", "timezone", kinds.TIME_ZONE, "For calendars, as in: Europe/Rome"),
    Column(
        "Objectives",
        "objectives",
        kinds.keywords_of("objective", OBJECTIVES),
        "Most important first. If empty: flow, conflicts, elective_overlaps (with no traffic), preferences, smoothing",
    ),
    Column("Weights", "weights", kinds.WEIGHTS, "Instead of an order, as in: flow=1; conflicts=50"),
    Column(
        "Soft rules",
        "soft_rules",
        kinds.keywords_of("soft rule", ["capacity", "unsuitable_room"]),
        "Rules that are only costs: capacity, unsuitable_room",
    ),
    Column(
        "Breaks",
        "breaks",
        TIMES,
        "Times in which nothing is taught, and nobody is idle: Wed 14:00-18:00",
        needless=_ONLY,
    ),
    Column(
        "Longest pause",
        "longest_pause",
        kinds.MINUTES_OR_ANY,
        "The most minutes between two slots of one lesson, or: any. 30 if empty.",
    ),
    Column(
        "Weeks",
        "weeks",
        NUMBER,
        "How many weeks a semester has, if the sheet Terms does not say. 14 if empty.",
        needless=r"(?<=\d) ?weeks$",
    ),
    Column(
        "Count weeks",
        "count_weeks",
        kinds.WEEK_COUNTING,
        "teaching: a week that is all holidays has no number. calendar, or empty: every week has one.",
    ),
    Column("Language", "language", TEXT, "Of the students' edition and calendars, as in: it. English if empty."),
    Column("Words", "words", kinds.WORDS, "Your own words there, as in: group=Turma; odd weeks=semanas A"),
)
WEEK = "Week"
WEEK_CORNER = "Slot"
WEEK_CORNERS = ("slot", "time")  # as read, in any case
WEEK_ENDS = "End"
WEEK_END = "End of day"
WEEK_NOTE = (
    "A column for each day and a row for each slot, as in 08:30 or 08:30-10:00. "
    "For classes of 50 and 75 minutes, one row will do: 08:00-18:00 every 5 min. "
    "The numbers say how heavy traffic is then; leave all empty if it does not matter."
)
ROOMS = Sheet(
    "Rooms",
    [
        _id("Room", "Its name."),
        Column("Capacity", "capacity", NUMBER, "Its seats.", True, also=["Seats"], needless=_PEOPLE),
        Column("Site", "site", TEXT, "Its building or campus, for the sheet Travel."),
        Column("Features", "features", names_of("feature"), "What it has, as in: projector, computers"),
        _AWAY,
        Column("Reserved", "reserved", YES, "Is it only for courses that list it, or need one of its features?"),
        _AVOID,
    ],
    True,
)
TEACHERS = Sheet(
    "Teachers",
    [
        _id("Teacher", "List all teachers, or none."),
        _AWAY,
        _AVOID,
        Column("Max daily", "max_daily", SLOTS, "The most on one day."),
        Column("Max days", "max_days", NUMBER, "Most days in a week.", needless=_DAYS),
    ],
)
_LESSONS, _LENGTHS = ("lessons", "patterns"), ("lessons", "lengths", "patterns")
COURSES = Sheet(
    "Courses",
    [
        _id("Course", "Its name or code, by which other sheets know it."),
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
            needless=_PEOPLE,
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
        _UNAVAILABLE,
        _AVOID,
        Column("Needs", "needs", names_of("feature"), "Features that its rooms must have."),
        _rooms("The only rooms that it may use. Any, if empty."),
        Column("Unsuitable rooms", "unsuitable_rooms", names_of("room"), "Rooms that it should not use."),
        Column("Adjacent allowed", "adjacent_allowed", YES, "May two of its lessons follow each other with no gap?"),
        Column("Min days", "min_days", NUMBER, "Days to spread over, for the objective min_days.", needless=_DAYS),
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
        evolve(_COURSE, note="In place of Pattern, if only this course has these times.", required=False),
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
    alternatives=[_END],
)
_STUDENT = Column(
    "Student ID",
    "student_id",
    kinds.STUDENT,
    "A number, or the name of a body of students. Rows with the same one add up.",
    True,
    also=[
        *("Student number", "Student no", "Student nr", "Student code", "EMPLID", "Banner ID", "Matriculation number"),
        *("Matric no", "Registration number", "Roll number", "Roll no", "Matricola", "Matrikelnummer", "ID", "Student"),
    ],
)
_COUNT = Column(
    "Count", "count", NUMBER, "How many such students there are. 1 if empty.", also=["Head count"], needless=_PEOPLE
)
STUDENTS = Sheet(
    "Students",
    [
        _STUDENT,
        Column(
            "Takes",
            "takes",
            names_of("subject"),
            "One subject of the sheet Courses, or several with commas.",
            True,
            may_be_empty=True,
            also=[
                *("Course code", "Course codes", "Course ID", "Subject code", "Module code", "Unit code", "Subjects"),
                *(
                    "Subject",
                    "Courses",
                    "Course",
                    "Modules",
                    "Module",
                    "Requests",
                    "Course number",
                    "Sections",
                    "Section",
                ),
            ],
        ),
        Column(
            "Pinned", "pinned", names_of("course"), "Sections that the student must be in.", also=["Pinned sections"]
        ),
        _COUNT,
    ],
    identity=["student_id"],
    alternatives=[
        Column(
            "Course number",
            "number",
            TEXT,
            "The 101 of CS 101, where Takes has only CS.",
            also=["Catalog number", "Catalog nbr", "Catalogue number", "Course no"],
        )
    ],
)
CHANNELS = Sheet(
    "Channels",
    [
        _COURSE,
        Column("Channel", "channel", NUMBER, "1 for the first number under Students in Courses. All, if empty."),
        Column("Name", "name", TEXT, "What people see, as in: A-L"),
        Column("Needs", "needs", names_of("feature"), "Features that its room must have, beyond the course's."),
        _rooms("The only rooms that it may use. Any of the course's, if empty."),
        Column("Roomless", "roomless", YES, "Does it take no room, being online or elsewhere?"),
        Column("Room optional", "room_optional", YES, "May it do without a room?"),
    ],
    identity=["course", "channel"],
)
COHORTS = Sheet(
    "Cohorts",
    [
        Column("Curriculum", "curriculum", TEXT, "The degree programme.", True),
        _YEAR,
        _HEAD_COUNT,
        Column("Max daily", "max_daily", SLOTS, "The most on one day. See Electives count."),
        _AVOID,
        Column("Min load", "min", SLOTS, "With Max load: what a day should have, for the objective student_load."),
        Column("Max load", "max", SLOTS, "See Min load."),
        _AWAY,
        Column("Electives count", "electives_count", YES, "Do limits, travel times and idle hours see its electives?"),
    ],
    True,
    identity=["curriculum", "year"],
)
GROUPS = Sheet(
    "Groups",
    [*_COHORT, _id("Group", "Its name, such as A. Its own courses are in Curricula."), _HEAD_COUNT, _AWAY],
    identity=["curriculum", "year", "id"],
)
CURRICULA = Sheet(
    "Curricula",
    [
        *_COHORT,
        _COURSE,
        Column("Kind", "kind", kinds.ATTENDANCE, "compulsory or elective.", True, also=["Type"]),
        Column("Group", "groups", names_of("group"), "The groups that attend it. The whole cohort, if empty."),
    ],
    True,
    identity=["curriculum", "year", "course"],
)
LINKS = Sheet(
    "Links",
    [
        _rule("link", RELATIONS),
        Column("Courses", "courses", names_of("course"), "With commas, and in order if the rule has one.", True),
        _n(RELATIONS, required=False),
        _WEIGHT,
        Column("Any order", "any_order", YES, "May courses that are back to back come in any order?"),
        Column("Gap", "gap", kinds.PAUSE, "For max_breaks and max_block: the longest pause that is no break."),
        Column(
            "Factor", "factor", NUMBER, "For a wish on days: its weekly mean is multiplied by this, and rounded down."
        ),
    ],
    identity=["rule", "courses"],
)
LIMITS = Sheet(
    "Limits",
    [
        _rule("limit", MEASURES),
        _n(MEASURES, required=True),
        Column("Teachers", "teachers", kinds.all_or_names_of("teacher"), "Their names, or: all", also=["Teacher"]),
        Column(
            "Cohorts",
            "cohorts",
            kinds.all_or_names_of("audience"),
            "all, or cohorts and groups: Engineering year 1, Physics year 2 group A",
            also=["Cohort"],
        ),
        Column("Tag", "tag", name_of("tag"), "Only the courses with this tag count. All, if empty."),
        Column("After", "after", name_of("tag"), "For the rules on what comes after a lesson: that lesson's tag."),
        Column("Times", "times", TIMES, "Only these times count, as in: 12:00-15:00. All, if empty.", needless=_ONLY),
        _WEIGHT,
    ],
    identity=["rule", "n", "teachers", "cohorts"],
)
PINS = Sheet(
    "Pins",
    [
        *_LESSON,
        Column("Rooms", "rooms", kinds.ROOMS_OF_LESSON, f"{_EACH_CHANNEL} Any, if empty.", also=["Room"]),
        Column("Weeks", "weeks", kinds.WEEKS, "For a course whose patterns differ in their weeks."),
    ],
    identity=_WHEN,
    alternatives=[_END],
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
FORMER_NAMES = Sheet(
    "Former names",
    [
        Column("Kind", "kind", kinds.RENAMED, "What was renamed.", True),
        Column("Former name", "former", TEXT, "Calendars that were published under it keep their address.", True),
        Column("Current name", "current", TEXT, "What it was renamed to. The oldest change comes first.", True),
    ],
    only_if_filled=True,
    identity=["kind", "former"],
)
LEFT_OUT = Sheet(
    "Left out",
    [Column("Rule", "rule", TEXT, "A rule of the file that this was made from, which no timetable will heed.", True)],
    only_if_filled=True,
    identity=["rule"],
)
LONG_NAMES = Sheet(
    "Long names",
    [
        Column("Day", "days", kinds.DAY, "Fill only one of the first five columns."),
        Column("Slot", "slots", kinds.SLOT, "Of the sheet Week."),
        Column("Teacher", "teachers", name_of("teacher"), "As the courses name them."),
        Column("Room", "rooms", name_of("room"), "Of the sheet Rooms."),
        Column("Students", "students", name_of("audience"), "A cohort or a group."),
        Column("Long name", "long", TEXT, "What calendars and printed grids say in its place.", True),
    ],
    only_if_filled=True,
    identity=["long"],
)
LISTS = (
    *(ROOMS, TEACHERS, COURSES, CHANNELS, PATTERNS, COHORTS, GROUPS, CURRICULA, STUDENTS),
    *(LINKS, LIMITS, PINS, TRAVEL, TERMS, HOLIDAYS, SWAPS, ABSENCES, LONG_NAMES, FORMER_NAMES, LEFT_OUT),
)

LESSONS = Sheet(
    "Lessons",
    [
        *_LESSON,
        Column("Rooms", "rooms", kinds.ROOMS_OF_LESSON, _EACH_CHANNEL, True, may_be_empty=True, also=["Room"]),
        Column(
            "Chosen weeks",
            "weeks",
            kinds.WEEKS,
            "Those of the pattern that its course takes, if that has any.",
            by_title=True,
        ),
        Column("First day", "first_day", kinds.DATE, "If it holds only from a date on."),
        Column("Last day", "last_day", kinds.DATE, "If it holds only until a date."),
    ],
    True,
    identity=_WHEN,
    alternatives=[_END],
    derived=["End (not read)", "Name", "Teachers", "Semester", "Weeks"],
)
EXCEPTIONS = Sheet(
    "Exceptions",
    [
        _COURSE,
        Column("Date", "date", kinds.DATE, "Of the meeting, as in: 19 Oct", True, may_be_empty=True),
        Column("Start", "start", kinds.SLOT, "Of the meeting.", True, may_be_empty=True, also=["Start time", "Time"]),
        Column("Change", "change", kinds.CHANGE, "What happens to it.", also=["Status", "Kind", "Type", "What"]),
        Column("New date", "to.date", kinds.DATE, "If it moves to another day.", also=["Moved to"]),
        Column("New start", "to.start", kinds.SLOT, "If it starts at another time.", also=["New time"]),
        Column("New length", "to.length", SLOTS, "If it differs, and for an extra meeting.", also=["Length"]),
        Column("New rooms", "to.rooms", kinds.NEW_ROOMS, _EACH_CHANNEL, also=["New room"]),
        Column(
            "New teachers",
            "to.teachers",
            kinds.NEW_TEACHERS,
            "All who teach it then, with commas.",
            also=["New teacher", "Stand-in", "Substitute"],
        ),
        Column("Reason", "reason", TEXT, "Such as: Conference. Students see it."),
    ],
    identity=["course", "date", "start"],
)
AS_OF = Sheet(
    "As of",
    [Column("As of", "as_of", kinds.DATE, "Of the last repair. What lies before has happened.", True, also=["Date"])],
    identity=["as_of"],
)
ENROLMENTS = Sheet(
    "Enrolments",
    [
        evolve(_STUDENT, note="As in the sheet Students. A body of students has a row for each of its parts."),
        Column("Sections", "courses", names_of("course"), "All that the student attends.", True, may_be_empty=True),
        _COUNT,
    ],
    identity=["student_id"],
)
OF_TIMETABLES = (LESSONS, EXCEPTIONS, AS_OF, ENROLMENTS)
GRIDS = r"(By (cohort|teacher|room)|Class (sizes|lists)|Own timetables|Clashes|Changed sections)( \d+)?"
"""The titles of the sheets that follow Lessons in an exported workbook. They are never read."""
