"""The page's words for what files and the command line call by a keyword, a path or a flag."""

import re
from collections.abc import Mapping

from cpsat_tt.data.languages import ENGLISH
from cpsat_tt.formats.sheets import layout
from cpsat_tt.formats.sheets.cells import folded
from cpsat_tt.page.tables.draft import SETTINGS, TITLES, WEEK, Place
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from cpsat_tt.validation.errors import InputError
from cpsat_tt.views import scores


def spaced(keyword: str) -> str:
    """Sheets read a keyword in this spelling too."""
    return keyword.replace("_", " ")


_OBJECTIVES = {name: scores.TITLES[name] for name in OBJECTIVES}
_RULES = {rule: spaced(rule) for rule in (*RELATIONS, *MEASURES)}
_KEYWORDS = {
    (layout.LINKS.title, "rule"): _RULES,
    (layout.LIMITS.title, "rule"): _RULES,
    (SETTINGS, "objectives"): _OBJECTIVES,
    (SETTINGS, "weights"): _OBJECTIVES,
    (SETTINGS, "soft_rules"): {"unsuitable_room": "unsuitable room"},
}
"""The columns whose cells hold keywords, with the words for each."""
_COLUMNS = [*layout.SETTING_ROWS, *(column for sheet in reversed(layout.LISTS) for column in sheet.columns)]
_KEYS = _RULES | {column.key: column.title for column in _COLUMNS}
_RULE_NOTE = "Choose one from the list, which says what each means."
_NOTES = {
    (layout.LINKS.title, "rule"): _RULE_NOTE,
    (layout.LIMITS.title, "rule"): _RULE_NOTE,
    (layout.COURSES.title, "students"): "How many attend, or a section's seats. For parallel classes: 120; 115",
    (layout.COURSES.title, "teachers"): "Co-teachers with commas, and parallel classes with semicolons: Ada, Bob; Eva",
    (layout.TEACHERS.title, "id"): "Either list all who teach, or leave this table empty and name them in Courses.",
    (SETTINGS, "objectives"): "What matters most comes first. The order is easier to change under Solve.",
    (
        SETTINGS,
        "weights",
    ): f"Instead of an order, as in: {_OBJECTIVES['preferences']} = 1; {_OBJECTIVES['windows']} = 5",
}
"""In place of those of a workbook."""
_PHRASES = {
    r"--skip-unsupported, or the tick on the page,": "the tick “Skip the unsupported rules”",
    r"electives_count \(in a sheet, Electives count\)": "Electives count",
    r"\b([Tt]he) sheet(?= [A-Z])": r"\1 table",
    r",? (or|as) [^,;]*--[a-z][^,;]*": "",
    r"^previous timetable: it ": "The timetable ",
    r"^previous timetable: its ": "The timetable's ",
    r"^previous timetable: ": "",
    r"\bgive words\b": "give your own under Words",
    r"\bunknown word '[^']*'$": rf"\g<0>; the words are: {', '.join(sorted(ENGLISH))}",
    r"\b(an|the) instance\b": "the data",
    r"\bother sheets\b": "other tables",
}
_DOWNLOADS = {
    r"the class lists \(\.personal\.xlsx\)": "the Class lists",
    r"(write|use) \.json": "download the JSON",
    r"(?<= )(the )?\.json\b": "the JSON",
}
"""What is to be written goes by its button. What is to be opened keeps its extension."""
_PATH = re.compile(r"[a-z_]+(\[\d+\]|\.[^.\[\s]+)*")
_FIELDS = {
    **dict.fromkeys(["time_limit", "seconds", "front_seconds"], "Time limit"),
    **dict.fromkeys(["download", "objectives", "order", "hold", "instance", "lesson", "move", "point"], ""),
    "as_of": "From",
    "first_day": "First day",
    "last_day": "Last day",
}
"""Those of requests, by their labels. The empty ones are what the user has just asked for, and need no naming."""
_OF_OBJECTIVES = ("objectives", "order", "hold", "weights")
_LEADING_PATH = re.compile(r"(?:^|(?<=[:;] ))(?P<path>(?P<key>[a-z_]+)(?:\.[a-z_]+|\[\d+\])*): ")
_OBJECTIVE = re.compile(rf"'[^']*'|\b(?:{'|'.join(scores.TITLES)})\b")
_SHEETS = {folded(title): title for title in TITLES} | {"swaps": layout.SWAPS.title}
_SETTINGS = {setting.key: setting for setting in layout.SETTING_ROWS}


def _replaced(text: str, words: Mapping[str, str]) -> str:
    return re.sub(r"\w+", lambda word: words.get(word[0], word[0]), text)


def cell(sheet: str, key: str, text: str) -> str:
    words = _KEYWORDS.get((sheet, key))
    return _replaced(text, words) if words else text


def keywords(place: Place, text: str) -> str:
    """What a cell must hold for the words that were typed into it. The inverse of `cell`."""
    if _KEYWORDS.get((place.sheet, place.key)) is _OBJECTIVES:
        for name, title in sorted(_OBJECTIVES.items(), key=lambda pair: -len(pair[1])):
            text = re.sub(rf"(?i)\b{re.escape(title)}\b", name, text)
    return text


def sentence(text: str, place: Place | None = None) -> str:
    """What stands in quotes is what somebody typed, and stays, unless it is in a cell of keywords."""
    for phrase, plain in _PHRASES.items():
        text = re.sub(phrase, plain, text)
    if place and (place.sheet, place.key) in _KEYWORDS:
        text = cell(place.sheet, place.key, text)

    def plain_word(found: re.Match[str]) -> str:
        if found["objective"] in _OBJECTIVES:
            return f"the score “{_OBJECTIVES[found['objective']]}”"
        return _KEYS.get(found[0]) or _OBJECTIVES.get(found[0], found[0]) if found["key"] else found[0]

    return re.sub(r"(?<!\w)'[^']*'|the objective (?P<objective>\w+)|(?P<key>\b[a-z]+(_[a-z]+)+\b)", plain_word, text)


def note(sheet: str, key: str, text: str) -> str:
    """What a column means."""
    return _NOTES.get((sheet, key)) or sentence(text, Place(sheet, 0, key))


def table_of(path: str) -> tuple[str, str | None] | None:
    """The table that a path of the JSON format is in, with the key if it is a setting."""
    if path in TITLES:
        return path, None
    if not _PATH.fullmatch(path):
        return None
    first = re.split(r"[.\[]", path.removeprefix("calendar."))[0]
    if first in _SETTINGS:
        return SETTINGS, first
    title = _SHEETS.get(folded(first), WEEK if path.startswith("calendar") else None)
    return (title, None) if title else None


def path_words(path: str) -> str:
    """courses[2].weekly_hours is: Courses, number 3, Weekly hours. A file's name or a cell stays as it is."""
    if not _PATH.fullmatch(path) or not (table_of(path) or "[" in path or "." not in path):
        return path
    steps = re.findall(r"\[(\d+)\]|([^.\[]+)", path.removeprefix("calendar."))
    return ", ".join(f"number {int(at) + 1}" if at else spaced(key).capitalize() for at, key in steps)


def line(text: str) -> str:
    """A warning about a file, which begins with its place."""
    path, colon, message = text.partition(": ")
    return path_words(path) + colon + sentence(message) if colon else sentence(text)


def plainly(text: str) -> str:
    """An error or a warning about a request.

    Users' own names stay as they are, so a key is taken for one only where the library puts its keys.
    """
    path, is_of_previous = _LEADING_PATH.match(text), text.startswith("previous timetable: ")
    if path and path["key"] in _OF_OBJECTIVES:
        text = _OBJECTIVE.sub(_title, text)
    text = _LEADING_PATH.sub(_place, text)
    for phrase, words in _DOWNLOADS.items():
        text = re.sub(phrase, words, text)
    text = sentence(text)
    return text[:1].upper() + text[1:] if is_of_previous or (path and not _place(path)) else text


def plain_error(error: InputError) -> InputError:
    return InputError("", plainly(str(error) if error.path else error.message))


def _place(found: re.Match[str]) -> str:
    table, _ = table_of(found["path"]) or (found["path"], None)
    place = _FIELDS.get(found["path"].partition("[")[0], table)
    return place and f"{place}: "


def _title(found: re.Match[str]) -> str:
    title = scores.TITLES.get(found[0].strip("'"))
    return f'"{title}"' if title else found[0]
