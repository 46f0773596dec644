"""A .fet file with the changes that were made to its instance."""

from typing import NamedTuple

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.formats.fet.instances import read_instance
from cpsat_tt.formats.fet.timetables import write_locked


class FetFile(NamedTuple):
    content: bytes
    unsaid: list[str]


def write_fet(original: bytes | None, instance: Instance, timetable: Timetable | None, name: str) -> FetFile:
    content = write_locked(timetable or Timetable([]), original, name)
    is_changed = original and read_instance(original, name, skip_unsupported=True) != instance
    return FetFile(content, ["The changes to the data are not in the file."] if is_changed else [])
