"""A draft, read as a workbook is: its instance, or else its errors, each at its cell."""

from collections.abc import Sequence

from attrs import frozen

from cpsat_tt.data.doubts import warn_of_doubts
from cpsat_tt.data.instance import Instance
from cpsat_tt.formats.sheets import instances
from cpsat_tt.formats.sheets.tables import UNREAD
from cpsat_tt.page import wording
from cpsat_tt.page.tables.draft import TITLES, Draft, Place
from cpsat_tt.page.uploads import collected_warnings
from cpsat_tt.validation.errors import InputError, InvalidInput


@frozen
class Remark:
    """An error, or a warning. One that is about the data as a whole has no place."""

    place: Place | None
    message: str
    is_error: bool


def read(draft: Draft) -> tuple[Instance | None, Sequence[Remark]]:
    instance, remarks = None, []
    with collected_warnings() as warnings:
        try:
            instance = warn_of_doubts(instances.read(draft.as_sheets()))
        except InvalidInput as error:
            remarks = [*dict.fromkeys(_remark(draft, fault, is_error=True) for fault in error.errors)]

    def position(remark: Remark) -> tuple[int, int]:
        return (TITLES.index(remark.place.sheet), remark.place.row) if remark.place else (-1, 0)

    unsaid = (line for line in warnings if UNREAD not in line)  # which was said when the file was opened
    doubts = (InputError(*line.partition(": ")[::2]) for line in unsaid)
    return instance, [*sorted(remarks, key=position), *(_remark(draft, doubt, is_error=False) for doubt in doubts)]


def _remark(draft: Draft, fault: InputError, *, is_error: bool) -> Remark:
    place, message = draft.place(fault.path), fault.message
    if place and (key := draft.stand_in(place.sheet, place.key)) != place.key:
        place = place._replace(key=key)
        message = f"{draft.column(place).title} is empty" if draft.cell(place) is None else message
    if place is None and (table := wording.table_of(fault.path)):
        place = Place(table[0], 0, table[1] or draft.columns(table[0])[0].key)
    words = wording.sentence(message, place) if place else wording.line(str(fault))
    return Remark(place, draft.reworded(words), is_error)
