"""A cell of teachers. Unless they are listed in their sheet, every name in it makes a person."""

import re
from collections.abc import Container, Sequence
from itertools import pairwise, starmap

from cpsat_tt.data.names import is_nobody, unmarked
from cpsat_tt.formats.sheets import cells
from cpsat_tt.formats.sheets.cells import Cell
from cpsat_tt.formats.sheets.context import Context

_LETTER = r"[^\W\d_]"
_INITIALS = re.compile(rf"(?:{_LETTER}(?:[a-z]{{1,2}}\.|\.|(?=-))[ -]?)+(?:{_LETTER}\.?)?|Jr|Sr|Ph\.?D\.?")
_BETWEEN = re.compile(r"\s*[/&+|]\s*|\s+(?:and|und|with)\s+")
_AFTER_INITIALS = re.compile(rf"(,\s*(?:{_LETTER}\.[ -]?)*{_LETTER}\.)(?:{_BETWEEN.pattern})")
_PARTICLE = re.compile(r"(?i)(?:v[ao]n|d[aeiou]s?|de[lnr]|dell[aoe]|dal|l[aeo]|te[nr]?|[ae]l|ma?c|st\.?) ")
_BROKEN_LINE = re.compile(r"(?:(?<=[,;/&+|])|(?<= and)) *\n\s*|\n *(?=[,;/&+|])")
_ADVICE = "list teachers in their sheet to be sure"


def read(cell: Cell, context: Context) -> list[list[str]]:
    """For each channel, its teachers. A line break ends a channel, unless a comma or the like stands beside it."""
    text, listed = cells.raw(cell), context.directory("teacher")
    if cells.plainly(text) != text and not all(word in listed for word in re.split(r" *[,;\n]\s*", text)):
        text = cells.plainly(text)
    channels = [_of_channel(part, context) for part in cells.split(_BROKEN_LINE.sub(" ", text), ";\n")]
    return channels if any(channels) else []


def _of_channel(text: str, context: Context) -> list[str]:
    listed = context.directory("teacher")
    if '"' not in text and not all(word in listed for word in cells.words(text, listed)):
        text = _AFTER_INITIALS.sub(r"\1, ", text)  # Alpha, M. and Beta, K.
    words: list[str] = []
    for word in _with_whole_marks(cells.words(text, listed), listed):
        if word in listed or word.startswith('"'):
            words.append(word)
        elif is_nobody(word):
            if sum(map(str.isalpha, word.removeprefix(unmarked(word)))) > 2:  # TBA (Green)
                context.doubt_once(f"{word} is read as nobody; if it is somebody, put it in double quotes")
        elif _INITIALS.fullmatch(word) and words and _is_surname(words[-1]) and words[-1] not in listed:
            words[-1] += f", {word}"
        elif all(part in listed or is_nobody(part) for part in _BETWEEN.split(word)):
            words += [part for part in _BETWEEN.split(word) if part in listed]
        else:
            words.append(word)
    if not context.known["teacher"]:
        _doubt(words, context)
    return [context.name("teacher", word) for word in words]


def _with_whole_marks(words: Sequence[str], listed: Container[str]) -> list[str]:
    """The comma of Lee (P, 50%) parts no teachers."""
    whole: list[str] = []
    for at, word in enumerate(words):
        is_open = whole and whole[-1] not in listed and re.search(r'^[^"].*[(\[][^)\]]*$', whole[-1])
        if is_open and re.match(r"[^(\[]*[)\]]", ", ".join(words[at:])):
            whole[-1] += f", {word}"
        else:
            whole.append(word)
    return whole


def _is_surname(word: str) -> bool:
    return not (word.startswith('"') or "," in word or _INITIALS.fullmatch(word) or any(map(str.isdigit, word)))


def _may_be_one(first: str, second: str) -> bool:
    """Rossi, Mario and De Luca, Maria Grazia may be, but Mario Rossi, Anna Verdi are two."""
    given = second.partition(",")[0]
    if not (_is_surname(first) and _is_surname(given) and len(first) > 1):
        return False
    is_whole = " " in first and " " in given and not _PARTICLE.match(first)
    return not is_whole and (given[0].isupper() or min(len(first), len(given)) > 2)


def _doubt(words: Sequence[str], context: Context) -> None:
    if any(starmap(_may_be_one, pairwise(words))):
        context.doubt(f"{', '.join(words)} is read as {'two' if len(words) == 2 else len(words)} teachers; {_ADVICE}")
    for word in (word for word in words if _BETWEEN.search(word) and not word.startswith('"')):
        context.doubt(f"{word} is read as one teacher; put commas between co-teachers, or {_ADVICE}")


def written(channels: Sequence[Sequence[str]]) -> str | None:
    def word(name: str) -> str:
        is_special = is_nobody(name) or _INITIALS.fullmatch(name) or _BETWEEN.search(name)
        return cells.quoted(name, ',;"', always=bool(is_special))

    return "; ".join(", ".join(map(word, names)) for names in channels) if any(channels) else None
