"""What the page's scripts send with each action."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

from attrs import frozen

from cpsat_tt.data.instance import Order, Semester, Weight
from cpsat_tt.page.tables.draft import TITLES
from cpsat_tt.page.uploads import Upload
from cpsat_tt.search.settings import DEFAULT_TIME_LIMIT
from cpsat_tt.validation.fields import Among, Between, Items

Index = Annotated[int, Between(0, 1_000_000)]


@frozen(kw_only=True)
class Request:
    revision: int = 0
    """That of the state which the page was showing."""
    confirmed: bool = False
    """Whether the losses that it brings have been seen."""


@frozen(kw_only=True)
class Files(Request):
    files: Annotated[Sequence[Upload], Items(0, 50)] = ()
    skip_unsupported: bool = False


@frozen(kw_only=True)
class Search(Request):
    objectives: Order | None = None
    time_limit: Annotated[float, Between(1, 86_400)] = DEFAULT_TIME_LIMIT


@frozen(kw_only=True)
class OfSheet(Request):
    sheet: Annotated[str, Among("table", TITLES)]


@frozen(kw_only=True)
class OfRow(OfSheet):
    row: Index


@frozen(kw_only=True)
class OfCell(OfRow):
    key: str


@frozen(kw_only=True)
class Typed(OfCell):
    text: str


@frozen(kw_only=True)
class Pasted(OfSheet):
    text: str
    rows: Sequence[Index] = ()
    keys: Sequence[str] = ()


@frozen(kw_only=True)
class Stroke(OfCell):
    slots: Sequence[Annotated[Sequence[Index], Items(2, 2)]]
    weight: Weight
    semesters: Sequence[Semester] = ()


@frozen(kw_only=True)
class OfPoint(Request):
    point: Index


@frozen(kw_only=True)
class OfLesson(Request):
    lesson: Index


@frozen(kw_only=True)
class OfChannel(OfLesson):
    channel: Index


@frozen(kw_only=True)
class Destination(OfLesson):
    day: Index
    slot: Index
    rooms: Sequence[Index] | None = None
    timing: Index | None = None
    """For a course with patterns, its place among those that the course may take."""


@frozen(kw_only=True)
class OfStudents(Request):
    query: str = ""
    sections: Sequence[Index] = ()
    most: Index = 50


@frozen(kw_only=True)
class Download(Request):
    what: Literal["instance", "timetable", "front", "template"] = "timetable"
    form: Literal[
        ".json", ".html", ".xlsx", ".csv", ".ics", ".zip", ".xml", ".fet", ".personal.xlsx", ".personal.zip"
    ] = ".json"
    cohort: str | None = None
    teacher: str | None = None
    room: str | None = None
    first_day: date | None = None
    last_day: date | None = None
