"""What the scripts send to change a table, or to have the data as a file."""

from collections.abc import Sequence
from typing import Annotated, Literal

from attrs import frozen

from cpsat_tt.data.instance import Semester, Weight
from cpsat_tt.page.requests import Index, Request
from cpsat_tt.page.tables.draft import TITLES
from cpsat_tt.validation.fields import Among, Distinct, Items


@frozen(kw_only=True)
class DataFile(Request):
    what: Literal["instance", "template"] = "instance"
    form: Literal[".xlsx", ".json"] = ".xlsx"


@frozen(kw_only=True)
class OfSheet(Request):
    sheet: Annotated[str, Among("table", TITLES)]


@frozen(kw_only=True)
class OfRow(OfSheet):
    row: Index


@frozen(kw_only=True)
class OfRows(OfSheet):
    rows: Annotated[Sequence[Index], Items(1, 1_000_000), Distinct()]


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
