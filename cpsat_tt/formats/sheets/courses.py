"""Courses, to and from the sheets Courses, Channels and Pins. `patterns` adds their patterns."""

from collections.abc import Iterator, Sequence

from attrs import evolve

from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.columns import Sheet
from cpsat_tt.formats.sheets.ends import settle_length
from cpsat_tt.formats.sheets.tables import Book, Record
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import plural, unknown

_IN_COURSES = ("students", "teachers")  # of a channel's keys
_OF_SECTIONS = ("patterns", "subject", "part", "track", "parent")


def read_courses(book: Book) -> list[Data]:
    courses: list[Data] = []
    for record in book.records(_sheet(book)):
        _split_into_channels(book, record)
        book.put(courses, "courses", record)
    book.context.known["course"] = {course["id"] for course in courses if "id" in course}
    book.context.known["tag"] = {tag for course in courses for tag in course.get("tags", ())}
    for index, record in _by_course(book, layout.CHANNELS, courses):
        _describe_channels(book, record, courses[index], f"courses[{index}]")
    for index, record in _by_course(book, layout.PINS, courses):
        settle_length(book, record)
        for pin in record.daily():
            book.put(courses[index].setdefault("pinned", []), f"courses[{index}].pinned", pin)
    return courses


def _sheet(book: Book) -> Sheet:
    """Whether a course needs its hours is known only once the sheet Patterns has been read.

    Where there is no such sheet and there are no students, a column such as Subject is one of the user's own.
    """
    if not (book.find(layout.PATTERNS.title) or book.has_rows(layout.STUDENTS)):
        return evolve(layout.COURSES, columns=[x for x in layout.COURSES.columns if x.key not in _OF_SECTIONS])
    if not book.has_rows(layout.PATTERNS):
        return layout.COURSES
    columns = [evolve(column, required=False) if column.unless else column for column in layout.COURSES.columns]
    return evolve(layout.COURSES, columns=columns)


def _split_into_channels(book: Book, record: Record) -> None:
    values, places = record.values, record.places
    sizes = values.pop("students", None)
    staff = values.pop("teachers", [])
    if sizes is None:  # which has been reported
        sizes = [0] * max(1, len(staff))
    while len(staff) > len(sizes) and not staff[-1]:
        staff.pop()
    if staff and len(staff) != len(sizes):
        cause = f"names teachers for {plural(len(staff), 'channel')}, but Students has {len(sizes)}"
        book.fail(
            places["teachers"],
            f"{cause}; a semicolon or a line break ends a channel, so put commas between co-teachers",
        )
    values["channels"] = [
        {"students": size, "teachers": staff[n] if n < len(staff) else []} for n, size in enumerate(sizes)
    ]
    places |= {f"channels[{n}].{key}": places.get(key, places[""]) for n in range(len(sizes)) for key in _IN_COURSES}


def _by_course(book: Book, sheet: Sheet, courses: Sequence[Data]) -> Iterator[tuple[int, Record]]:
    index = {course["id"]: position for position, course in enumerate(courses) if "id" in course}
    for record in book.records(sheet):
        if (name := record.values.pop("course", None)) in index:
            yield index[name], record
        elif name is not None:
            book.fail(record.places["course"], unknown("course", name, index, after=len(book.errors)))


def _describe_channels(book: Book, record: Record, course: Data, path: str) -> None:
    channels, number = course["channels"], record.values.pop("channel", None)
    if number is not None and number not in range(1, len(channels) + 1):
        cause = f"{course['id']} has {plural(len(channels), 'channel')}, one for each number under its Students"
        book.fail(record.places["channel"], f"there is no channel {number:g}: {cause}")
        return
    for index in range(len(channels)) if number is None else [int(number) - 1]:
        for key, value in record.values.items():
            if channels[index].setdefault(key, value) != value:
                earlier = book.place(f"{path}.channels[{index}].{key}")
                book.fail(record.places[key], f"{earlier} says otherwise for the same channel")
            book.places.setdefault(f"{path}.channels[{index}].{key}", record.places[key])


def course_records(courses: Sequence[Data]) -> dict[str, list[Data]]:
    return {
        layout.COURSES.title: [_course_record(course) for course in courses],
        layout.CHANNELS.title: [
            channel | {"course": course["id"], "channel": number}
            for course in courses
            for number, channel in enumerate(course["channels"], 1)
            if channel.keys() - _IN_COURSES
        ],
        layout.PINS.title: [pin | {"course": course["id"]} for course in courses for pin in course.get("pinned", ())],
    }


def _course_record(course: Data) -> Data:
    """What follows from Lessons is left out, so that they can be changed in one cell."""
    record = course | {key: [channel[key] for channel in course["channels"]] for key in _IN_COURSES}
    if lessons := course.get("lessons"):
        implied = {"weekly_hours": sum(lessons), "min_lesson": min(lessons), "max_lesson": max(lessons)}
        return {key: value for key, value in record.items() if key not in implied or implied[key] != value}
    return record
