"""Reads a file in whichever format its content has."""

import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from cpsat_tt.data.doubts import vet_names, warn_of_doubts
from cpsat_tt.data.instance import Instance
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front, Payoff
from cpsat_tt.formats import json
from cpsat_tt.formats.fet import instances as fet
from cpsat_tt.formats.fet.timetables import read_activities
from cpsat_tt.formats.fet.xml import is_xml
from cpsat_tt.formats.itc.instances import is_instance, read_instance
from cpsat_tt.formats.itc.solutions import read_solution
from cpsat_tt.formats.itc2019 import instances as problems
from cpsat_tt.formats.itc2019 import solutions
from cpsat_tt.formats.itc2019.xml import is_itc2019
from cpsat_tt.formats.sheets import csv, instances, timetables, workbooks
from cpsat_tt.formats.sheets.cells import Rows
from cpsat_tt.formats.text import STANDARD_INPUT, Source, codec_of, decode, extension, name_of, read_bytes, unpacked
from cpsat_tt.validation.errors import InputError, InvalidInput, invalid


def _content(source: Source, code_page: str | None, expected: Collection[str] = ()) -> str | bytes | dict[str, Rows]:
    """A file's text, the sheets of a workbook or folder, or the bytes of XML, which names its own encoding."""
    code_page = None if code_page is None else codec_of(code_page)
    if source != STANDARD_INPUT and _is(Path.is_dir, source):
        return csv.read_folder(source, code_page)
    name = name_of(source)
    data = unpacked(read_bytes(source), name)
    if workbooks.is_workbook(data) or _kind(source) in (".xlsx", ".ods", ".xls"):
        return workbooks.read(data, name)
    if is_xml(data) or is_itc2019(data):
        return data if code_page is None else decode(data, name, code_page).encode()
    text = decode(data, name, code_page, expected)
    return text.encode() if _kind(source) in (".fet", ".xml") and not _is_json(text) else text


def _kind(source: Source) -> str:
    """The extension, which for x.ctt.gz is .ctt."""
    return extension(Path(source).stem if extension(source) == ".gz" else source)


def _is(test: Callable[[Path], bool], source: Source) -> bool:
    try:
        return source != "" and test(Path(source))
    except (OSError, ValueError):  # reading it will say what is wrong with the name
        return False


def _is_json(text: str) -> bool:
    return text.lstrip()[:1] in ("{", "[")


def read(source: Source, *, skip_unsupported: bool = False, code_page: str | None = None) -> Instance:
    """Read an instance from JSON, a workbook, a folder of CSV files, .fet, .ctt, .ectt or a problem of ITC-2019.

    "-" is standard input, and a file may be gzipped.
    Raises `InvalidInput`, which lists every fault. A sheet or column that is not read gives an `InputWarning`.
    The rules of a .fet file that are not supported are faults, or if `skip_unsupported` listed in `left_out`.
    Text that is not Unicode is in `code_page`, such as "windows-1250", or else in the one that its words show.
    """
    return warn_of_doubts(_instance_in(source, skip_unsupported, code_page))


def _instance_in(source: Source, skip_unsupported: bool, code_page: str | None) -> Instance:
    content, name = _content(source, code_page), name_of(source)
    if isinstance(content, bytes):
        if is_itc2019(content):
            return problems.read_instance(content, name)
        return fet.read_instance(content, name, skip_unsupported=skip_unsupported)
    if not isinstance(content, str):
        return instances.read(content, from_file=True)
    if _kind(source) in (".csv", ".tsv"):
        raise invalid(name, "an instance takes several CSV files; give the folder that has them")
    if is_instance(content) or (_kind(source) in (".ctt", ".ectt") and not _is_json(content)):
        return read_instance(content, name)
    return vet_names(json.load(content, name, json.instance_of))


def split_point(source: Source) -> tuple[Source, str | None]:
    """`front.json#3` is that file's point 3, unless a file has that very name."""
    match = re.fullmatch(r"(.+)#(\w+)", str(source))
    return (match[1], match[2]) if match and not _is(Path.exists, source) else (source, None)


def read_timetable(
    source: Source, instance: Instance, *, strict: bool = True, code_page: str | None = None
) -> Timetable:
    """Read a timetable from JSON with `lessons`, a workbook or CSV file, the .xml of FET or ITC-2019, or .sol.

    `front.json#3` and `front.json#closest` are points of a front, and `payoff.json#flow` is a row of a table.
    Unless `strict`, lessons may name what the instance no longer has, as is fine for `solve(previous=...)`.
    """
    return read_saved(source, instance, strict=strict, whole=False, code_page=code_page)[0]


def read_saved(
    source: Source, instance: Instance, *, strict: bool = True, whole: bool = True, code_page: str | None = None
) -> tuple[Timetable, Result | Front | Payoff | None]:
    """The same, and if `whole`, with the answer that the file holds, if any. A front stands for its closest point."""
    source, point = split_point(source)
    expected = [*instance.calendar.days, *(each.id for each in instance.courses), *(each.id for each in instance.rooms)]
    content, name = _content(source, code_page, expected), name_of(source)
    if isinstance(content, bytes):
        reader = solutions.read_solution if is_itc2019(content) else read_activities
        return reader(content, name, instance, strict=strict), None
    if isinstance(content, str):
        kind = _kind(source)
        if _is_json(content) or kind == ".json" or not (content.strip() or kind == ".sol"):
            return _from_json(content, name, instance if strict else None, point, whole)
        if kind not in (".csv", ".tsv") and (kind == ".sol" or not csv.has_header(content)):
            return read_solution(content, name, instance, strict=strict), None
        content = {name: csv.parse(content, name)}
    return timetables.read(content, instance, strict=strict), None


def read_answer(source: Source) -> Result | Front | Payoff:
    answer = json.read(source, json.answer_of)
    if answer is None:
        raise invalid(name_of(source), "is not a result, payoff table or front")
    return answer


def _from_json(
    text: str, name: str, instance: Instance | None, point: str | None, whole: bool
) -> tuple[Timetable, Result | Front | Payoff | None]:
    data = json.load(text, name, json.unchanged)
    try:
        answer = json.answer_of(data) if whole and point is None else None
    except InvalidInput:
        if "lessons" not in data:
            raise
        answer = None  # edited, or written by another program: still a timetable
    if isinstance(answer, Front | Payoff):
        point = "closest" if isinstance(answer, Front) else next(iter(answer.rows), "")
    try:
        return json.timetable_of(json.point_of(data, point), instance), answer
    except InvalidInput as error:
        raise InvalidInput(InputError(fault.path, f"{fault.message} (in {name})") for fault in error.errors) from None


def require_apart(output: str, inputs: Sequence[str | None]) -> None:
    """An input may be a folder of CSV files, or be reached by a link or another spelling."""
    for source in (str(split_point(name)[0]) for name in inputs if name):
        if _is(Path.exists, output) and _is(Path.exists, source):
            inside = csv.files_in(source) if Path(source).is_dir() else []
            if any(Path(output).samefile(path) for path in (Path(source), *inside)):
                raise invalid(name_of(output), "is also an input, and would be overwritten; choose another name")
