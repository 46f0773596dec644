"""The library's errors and warnings, said without the keys of files and the options of commands."""

import re

from cpsat_tt.page.tables import plain
from cpsat_tt.validation.errors import InputError
from cpsat_tt.views.scores import TITLES

_FIELDS = {
    **dict.fromkeys(["time_limit", "seconds", "front_seconds"], "Time limit"),
    **dict.fromkeys(["download", "objectives", "order", "hold", "instance", "lesson", "move", "point"], ""),
    "as_of": "From",
    "first_day": "First day",
    "last_day": "Last day",
}
"""Those of requests, by their labels. The empty ones are what the user has just asked for, and need no naming."""
_OF_OBJECTIVES = ("objectives", "order", "hold", "weights")
_PATH = re.compile(r"(?:^|(?<=[:;] ))(?P<path>(?P<key>[a-z_]+)(?:\.[a-z_]+|\[\d+\])*): ")
_OBJECTIVE = re.compile(rf"'[^']*'|\b(?:{'|'.join(TITLES)})\b")
_PHRASES = {
    r",? (or|as) [^,;]*--[a-z][^,;]*": "",
    r"the class lists \(\.personal\.xlsx\)": "the Class lists",
    r"(write|use) \.json": "download the JSON",
    r"(?<= )(the )?\.json\b": "the JSON",
    r"\bgive words\b": "give your own under Words",
    r"\b(the|an) instance\b": "the data",
}


def plainly(line: str) -> str:
    """Users' own names stay as they are, so a key is taken for one only where the library puts its keys."""
    path = _PATH.match(line)
    if path and path["key"] in _OF_OBJECTIVES:
        line = _OBJECTIVE.sub(_title, line)
    line = _PATH.sub(_place, line)
    for phrase, words in _PHRASES.items():
        line = re.sub(phrase, words, line)
    line = plain.sentence(line)
    return line[:1].upper() + line[1:] if path and not _place(path) else line


def plain_error(error: InputError) -> InputError:
    return InputError("", plainly(str(error) if error.path else error.message))


def _place(found: re.Match[str]) -> str:
    table, _ = plain.table_of(found["path"]) or (found["path"], None)
    place = _FIELDS.get(found["path"].partition("[")[0], table)
    return place and f"{place}: "


def _title(found: re.Match[str]) -> str:
    title = TITLES.get(found[0].strip("'"))
    return f'"{title}"' if title else found[0]
