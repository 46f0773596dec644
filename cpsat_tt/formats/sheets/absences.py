"""The sheet Absences, which has the bookings of rooms too."""

from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.tables import Book
from cpsat_tt.validation.structure import Data


def read_absences(book: Book) -> list[Data]:
    absences: list[Data] = []
    for record in book.records(layout.ABSENCES):
        book.put(absences, "absences", record)
    return absences
