"""An instance, to and from sheets."""

from collections.abc import Mapping
from itertools import islice

from cpsat_tt.data.doubts import vet_names
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.sections import is_taught
from cpsat_tt.formats.sheets import glossary, layout, numbers, own, week
from cpsat_tt.formats.sheets.absences import read_absences
from cpsat_tt.formats.sheets.cells import Rows, folded
from cpsat_tt.formats.sheets.cohorts import cohort_records, read_cohorts
from cpsat_tt.formats.sheets.context import Context
from cpsat_tt.formats.sheets.courses import course_records, read_courses
from cpsat_tt.formats.sheets.long_names import long_name_records, read_long_names
from cpsat_tt.formats.sheets.patterns import pattern_records, read_patterns
from cpsat_tt.formats.sheets.settings import read_settings, settings_table
from cpsat_tt.formats.sheets.students import read_students, student_records
from cpsat_tt.formats.sheets.tables import Book, Table, without_users_own
from cpsat_tt.formats.sheets.terms import read_terms, survey_dates
from cpsat_tt.problem.intake import instance_from
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.validation.spelling import likeness, nearest
from cpsat_tt.validation.structure import Data, unstructure
from cpsat_tt.validation.wording import listed, quote, unknown

TITLES = (layout.SETTINGS.title, layout.WEEK, *(sheet.title for sheet in layout.LISTS))
_ENDS = ("from", "to")
_BETWEEN_COURSES = (Pairing.PARTNERS, Pairing.FIRSTS, Pairing.CHAIN, Pairing.IN_ORDER)
_LIKELY_UNITS = (layout.COURSES, "weekly_hours", "hours", "h", 3), (layout.PATTERNS, "length", "minutes", "min", 50)
_MOST_STRAYS = 50  # each is compared with every site


def read(sheets: Mapping[str, Rows], *, from_file: bool = False) -> Instance:
    """Only a file's headings are ones that somebody saw while typing under them."""
    sheets = _without_users_own(sheets)
    book = Book(sheets, says_once=from_file)
    _warn_of_other_sheets(Book(sheets))
    calendar, typed_ends = week.read_week(book)
    data: Data = {"name": "", "calendar": calendar}
    read_settings(book, data, typed_ends)
    book.context.language = data.get("language", "")
    survey_dates(book.context, sheets, layout.LISTS, from_file=from_file)
    read_terms(book, calendar)
    known = book.context.known
    data["rooms"] = book.items(layout.ROOMS, "rooms")
    known["room"] = {room["id"] for room in data["rooms"] if "id" in room}
    known["site"] = {room["site"] for room in data["rooms"] if "site" in room}
    known["feature"] = {feature for room in data["rooms"] for feature in room.get("features", ())}
    data["teachers"] = book.items(layout.TEACHERS, "teachers") or None
    known["teacher"] = {teacher["id"] for teacher in data["teachers"] or () if "id" in teacher}
    data["courses"] = read_courses(book)
    read_patterns(book, calendar, data["courses"])
    if not data["teachers"]:
        known["teacher"] = {name for c in data["courses"] for channel in c["channels"] for name in channel["teachers"]}
    data["cohorts"] = read_cohorts(book)
    data["students"] = read_students(book, data["courses"])
    data["links"] = book.items(layout.LINKS, "links")
    data["limits"] = book.items(layout.LIMITS, "limits")
    data["absences"] = read_absences(book, data)
    data["long_names"] = read_long_names(book)
    data["former_names"] = book.items(layout.FORMER_NAMES, "former_names")
    for record in book.records(layout.LEFT_OUT):
        book.put(data.setdefault("left_out", []), "left_out", record, record.values.get("rule"))
    _travel(book, calendar)
    data["own_columns"] = own.collected(book)
    if any("!" not in error.path or error.message.startswith("the column") for error in book.errors):
        # With a whole sheet unread, every name in it would be called unknown.
        raise book.refusal()
    instance = book.build(lambda: instance_from(data))
    _warn_of_stray_sites(book, instance)
    _warn_of_lone_courses(book, instance)
    _warn_of_courses_without_cohort(book, instance)
    if from_file:
        _warn_of_bare_hours(book)
    instance.spelling.has_ends = None not in typed_ends
    return vet_names(instance, book.place, placeholders=False)


def _without_users_own(sheets: Mapping[str, Rows]) -> Mapping[str, Rows]:
    """Such as a register of students, which says nothing of what they take."""
    if Book(sheets).has_rows(layout.COHORTS):
        sheets = without_users_own(sheets, layout.STUDENTS)
    sheets = without_users_own(sheets, layout.ABSENCES, ("Teacher", "Room", "Cohort", "Group"))
    return without_users_own(without_users_own(sheets, layout.SWAPS), layout.FORMER_NAMES)


def _warn_of_other_sheets(book: Book) -> None:
    others = (title for sheet in (*layout.LISTS, *layout.OF_TIMETABLES) for title in (sheet.title, *sheet.also))
    known = {found[0] for title in (*TITLES, *others, glossary.TITLE) if (found := book.find(title))}
    for name in (name for name, rows in book.sheets.items() if rows and name not in known):
        book.warn(name, f"this sheet is not read: {unknown('sheet', name, TITLES)}")


def _travel(book: Book, calendar: Data) -> None:
    for record in book.records(layout.TRAVEL):
        record.values["between"] = [record.values.pop(end, None) for end in _ENDS]
        record.places.update({f"between[{index}]": record.places[end] for index, end in enumerate(_ENDS)})
        book.put(calendar.setdefault("travel", []), "calendar.travel", record)


def _warn_of_stray_sites(book: Book, instance: Instance) -> None:
    """A misspelled site would be a new one, which takes no time to reach."""
    linked = {site for way in instance.calendar.travel for site in way.between}
    strays = {room.site: at for at, room in enumerate(instance.rooms) if room.site and room.site not in linked}
    for site, at in islice(strays.items(), _MOST_STRAYS):
        if (meant := nearest(site, linked)) and likeness(meant) != likeness(site):  # else `vet_names` warns
            cause = f"{quote(site)} is read as a site of its own, with no travel time; did you mean {quote(meant)}?"
            book.warn(book.place(f"rooms[{at}].site"), cause)


def _warn_of_lone_courses(book: Book, instance: Instance) -> None:
    for at, link in enumerate(instance.links):
        if len(link.courses) == 1 and RELATIONS[link.rule].pairing in _BETWEEN_COURSES:
            cause = f"{link.rule} relates different courses, so with one it is read as no rule; list them all here"
            book.warn(book.place(f"links[{at}].courses"), cause)


def _warn_of_courses_without_cohort(book: Book, instance: Instance) -> None:
    """A row of Curricula is easily forgotten. With no cohorts at all, students are not meant to count.

    A course with a subject is a section, and is for the sheet Students.
    """
    attended = {name for cohort in instance.cohorts for name in (*cohort.compulsory, *cohort.elective)}
    attended |= {name for cohort in instance.cohorts for group in cohort.groups for name in group.compulsory}
    taken = {subject for student in instance.students for subject in student.takes}
    attended |= {course.id for course in instance.courses if course.subject or course.id in taken}
    alone = {at: c.id for at, c in enumerate(instance.courses) if is_taught(c) and c.id not in attended}
    if alone and instance.cohorts:
        cause = f"no curriculum has {listed(alone.values())}, so nothing keeps their students from a clash"
        book.warn(book.place(f"courses[{min(alone)}].id"), f"{cause}; list each course in the sheet Curricula")


def _warn_of_bare_hours(book: Book) -> None:
    context = book.context
    for sheet, key, meant, unit, example in _LIKELY_UNITS:
        place, heading, below = book.columns.get((sheet.title, key), ("", None, []))
        has_unit = "slots" in folded(heading) or any(column.unit_in(heading, context) for column in sheet.columns)
        if any(map(numbers.is_bare, below)) and not (context.slots_are_hours or context.in_minutes or has_unit):
            cure = f"add (slots) or ({unit}) to the heading, or give the numbers their unit, as in {example} {unit}"
            book.warn(place, f"a bare number here is read as slots, not {meant}; {cure}")


def _records(data: Data) -> dict[str, list[Data]]:
    """For each sheet of `layout.LISTS`, its rows' values by the columns' keys, from an instance's plain data."""
    calendar = data["calendar"]
    courses, patterns = pattern_records(calendar, data["courses"])
    return {
        **course_records(courses),
        layout.PATTERNS.title: patterns,
        layout.STUDENTS.title: student_records(data.get("students", ()), data.get("own_columns", ())),
        **cohort_records(data["cohorts"]),
        layout.ROOMS.title: data["rooms"],
        layout.TEACHERS.title: data.get("teachers", []),
        layout.LINKS.title: data.get("links", []),
        layout.LIMITS.title: data.get("limits", []),
        layout.TRAVEL.title: [w | dict(zip(_ENDS, w["between"], strict=True)) for w in calendar.get("travel", ())],
        layout.LONG_NAMES.title: long_name_records(data.get("long_names", {})),
        layout.LEFT_OUT.title: [{"rule": rule} for rule in data.get("left_out", ())],
        layout.TERMS.title: calendar.get("terms", []),
        layout.HOLIDAYS.title: [{"date": day} for day in calendar.get("holidays", ())],
        layout.SWAPS.title: calendar.get("swaps", []),
        layout.ABSENCES.title: data.get("absences", []),
        layout.FORMER_NAMES.title: data.get("former_names", []),
    }


def tables(instance: Instance) -> list[Table]:
    data, context, kept = unstructure(instance), Context.of(instance), instance.own_columns
    rows, settings = _records(data), [{"setting": setting.title} for setting in layout.SETTING_ROWS]
    return [
        own.beside(settings_table(data, context), layout.SETTINGS, settings, kept),
        week.week_table(instance.calendar, context, kept),
        *(
            own.whole_table(sheet, rows[sheet.title], context, kept)
            for sheet in layout.LISTS
            if rows[sheet.title] or not sheet.only_if_filled
        ),
    ]
