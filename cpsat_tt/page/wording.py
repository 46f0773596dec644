"""The library's errors and warnings, said without the keys of files and the options of commands."""

import re

from cpsat_tt.page.tables.draft import SETTINGS, TITLES, WEEK
from cpsat_tt.validation.errors import InputError
from cpsat_tt.views.scores import TITLES as OBJECTIVE_TITLES

_PLACES = {
    **{title.lower().replace(" ", "_"): title for title in TITLES},
    **dict.fromkeys(["calendar", "language", "words", "weights"], SETTINGS),
    **dict.fromkeys(["calendar.days", "calendar.slots"], WEEK),
    **{f"calendar.{key}": key.capitalize() for key in ("terms", "holidays", "travel", "patterns")},
    **dict.fromkeys(["time_limit", "seconds", "front_seconds"], "Time limit"),
    **dict.fromkeys(["download", "objectives", "order", "hold", "instance", "lesson", "move", "point", "files"], ""),
    "as_of": "From",
    "first_day": "First day",
    "last_day": "Last day",
}
"""Where on the page a key is set. The empty ones are what the user has just asked for, and need no naming."""
_OF_OBJECTIVES = ("objectives", "order", "hold", "weights")
_PATH = re.compile(r"(?:^|(?<=[:;] ))([a-z_]+)(\.[a-z_]+)?(?:\.[a-z_]+|\[\d+\])*: ")
_OBJECTIVE = re.compile(rf"'[^']*'|\b(?:{'|'.join(OBJECTIVE_TITLES)})\b")
_PHRASES = {
    r",? (or|as) [^,;]*--[a-z][^,;]*": "",
    r"the class lists \(\.personal\.xlsx\)": "the Class lists",
    r"(write|use) \.json": "download the JSON",
    r"(?<= )(the )?\.json\b": "the JSON",
    r"\belectives_count \(in a sheet, Electives count\)": "Electives count",
    r"\bslot_minutes\b": "it",
    r"\bgive words\b": "give your own under Words",
    r"\b(the|an) instance\b": "the data",
}


def plainly(line: str) -> str:
    """Users' own names stay as they are, so a key is taken for one only where the library puts its keys."""
    if (path := _PATH.match(line)) and path[1] in _OF_OBJECTIVES:
        line = _OBJECTIVE.sub(_title, line)
    line = _PATH.sub(_place, line)
    for phrase, words in _PHRASES.items():
        line = re.sub(phrase, words, line)
    return line[:1].upper() + line[1:] if path and path[1] in _PLACES else line


def plain_error(error: InputError) -> InputError:
    return InputError("", plainly(str(error) if error.path else error.message))


def _place(path: re.Match[str]) -> str:
    place = _PLACES.get(path[1] + (path[2] or ""), _PLACES.get(path[1]))
    return path[0] if place is None else place and f"{place}: "


def _title(found: re.Match[str]) -> str:
    title = OBJECTIVE_TITLES.get(found[0].strip("'"))
    return f"\N{LEFT DOUBLE QUOTATION MARK}{title}\N{RIGHT DOUBLE QUOTATION MARK}" if title else found[0]
