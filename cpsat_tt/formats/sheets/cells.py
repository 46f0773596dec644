"""What one cell says. People's spellings are read leniently; text in double quotes is taken to the letter.

Writing puts in quotes whatever reading would change, so nothing is lost on the way there and back.
"""

import json
import re
from collections.abc import Container, Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from unicodedata import normalize

from attrs import frozen

from cpsat_tt.data.names import minutes_of
from cpsat_tt.validation.wording import quote


@frozen
class Faulty:
    """A cell that has no usable value, such as a formula that was never calculated."""

    cause: str
    shown: str | None = None


Cell = str | float | bool | datetime | date | time | timedelta | Faulty | None
Rows = dict[int, dict[int, Cell]]
"""The cells that are not empty, by row and column, both from 1."""

QUOTED = r'"(?:[^"\\]|\\.)*"'
DASHES = "-\u2013\u2014"
_BLANK = r"[\s\0\ufeff\u200b]"
_MARKS = dict.fromkeys("\uff0c\u3001\u060c\ufe50\ufe51\uff64\u055d\u1363", ", ") | dict.fromkeys(
    "\uff1b\u061b\ufe54", "; "
)
"""The commas and semicolons of Chinese, Japanese, Arabic, Armenian and Ethiopic."""
_MARK = re.compile(rf"{QUOTED}|([{''.join(_MARKS)}]) *")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_MOST_COMMAS = 8  # in a name that needs no quotes
_YES = {"yes", "y", "x", "true", "1", "✓", "✔", "si", "sì", "vero", "ja", "wahr", "oui", "vrai"}
_YES |= {"sí", "verdadero", "sim", "verdadeiro", "waar", "tak", "prawda"}
_NO = {"no", "n", "false", "0", "-", "falso", "nein", "falsch", "non", "faux", "não", "nee", "onwaar", "nie", "fałsz"}
_ERRORS = re.compile(
    r"#[¡¿]?[^\W\d_][\w/. ]*[!?]|#[^\W\d_]/[^\W\d_]|#{3,}|(Err|Error|Errore|Erro|Fehler|Fout) ?: ?5\d\d"
    r"|#(NV|YOK|HIÁNYZIK|NIEDOSTĘPNE|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA|ÉRTÉK|ΟΝΟΜΑ;)"  # noqa: RUF001
)
"""As spreadsheets show them in any language: #REF!, #¡VALOR!, #NOME?, #N/D. A CSV file has no more than that text."""
_TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|total[ei]|totaal|sum|summe|suma|somma|gesamt|razem)( ?:)?")
_LINE_BREAK = re.compile(r"(?:\r|_x000D_)\n?|[\v\u2028]|_x000[AB]_")  # Excel's escapes get into CSV files too


class Unclear(ValueError):
    """A cell cannot be understood. The message says why."""


class Consequence(Unclear):
    """It is so only because of a fault elsewhere, which has been reported."""


def spreadsheet_error(shown: str) -> Faulty:
    return Faulty(f"holds the error {shown}", shown)


def tidy(cell: Cell) -> Cell:
    """Without stray spaces, with accents composed, and None if that leaves nothing."""
    if not isinstance(cell, str):
        return cell
    text = _LINE_BREAK.sub("\n", normalize("NFC", cell)).replace("\xa0", " ")
    text = re.sub(rf"^{_BLANK}+|(?<!{_BLANK}){_BLANK}+$", "", text)
    return spreadsheet_error(text) if _ERRORS.fullmatch(text) else text or None


def raw(cell: Cell) -> str:
    """The cell as typed, quotes and all."""
    if type(cell) is str:
        return cell
    if isinstance(cell, Faulty):
        raise Unclear(cell.cause)
    if isinstance(cell, timedelta):
        cell = (datetime.min + cell % timedelta(days=1)).time()
    if isinstance(cell, datetime) and cell.year <= 1904:  # how some programs store a time of day
        cell = cell.time()
    if isinstance(cell, time):
        seconds = cell.hour * 3600 + cell.minute * 60 + cell.second + 30
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
    if isinstance(cell, date):
        raise Unclear(
            f"holds the date {cell:%Y-%m-%d}; if that was typed as a name, format the cell as text and type it again"
        )
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def unquoted(word: str) -> str:
    if word.startswith('"') and re.fullmatch(QUOTED, word):
        try:
            return str(json.loads(word, strict=False))
        except ValueError:
            raise Unclear(f"{word} has a backslash that means nothing; inside quotes, write it twice") from None
    return word


@lru_cache(4096)
def quoted(name: str, special: str = "", *, always: bool = False) -> str:
    """The name, in quotes if it has one of the special characters or would otherwise not come back the same."""
    fragile = (
        tidy(name) != name or name.startswith('"') or not name.isprintable() or re.search(r"_x[0-9A-Fa-f]{4}_", name)
    )
    splits = any(character in name for character in special) or (special and any(mark in name for mark in _MARKS))
    if not (always or fragile or means_total(name) or splits):
        return name
    plain = str.isprintable if normalize("NFC", name) == name else re.compile("[ -~]").match
    escaped = "".join(c if plain(c) and c not in '"\\' else json.dumps(c)[1:-1] for c in name)
    return '"' + re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", r"\\u005f", escaped) + '"'


def plainly(text: str) -> str:
    """With the commas and semicolons of other scripts as plain ones, outside quotes."""
    return text if text.isascii() else _MARK.sub(lambda match: _MARKS.get(match[1], match[0]), text)


def split(text: str, separators: str) -> list[str]:
    """Cut at the separators that are outside quotes. Empty parts are kept."""
    if '"' not in text:
        return [part.strip() for part in re.split(f"[{re.escape(separators)}]", text)]
    parts = [""]
    for token in re.findall(rf"{QUOTED}|.", text, re.DOTALL):
        if len(token) == 1 and token in separators:
            parts.append("")
        else:
            parts[-1] += token
    return [part.strip() for part in parts]


def text(cell: Cell) -> str:
    return unquoted(raw(cell))


def narrow(text: str) -> str:
    """With the full-width letters, digits and signs of East Asian keyboards as plain ones."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


@lru_cache(4096, typed=True)
def folded(title: Cell) -> str:
    """A title or keyword without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", narrow(title)).casefold() if isinstance(title, str) else ""


def words(cell: Cell, known: Container[str] = ()) -> list[str]:
    """A list's items as typed. A known name such as Rossi, Mario is one item, unless its parts are known too."""
    found: list[str] = []
    for part in split(raw(cell), ";\n"):
        pieces, at = [piece for piece in split(part, ",") if piece], 0
        while at < len(pieces):
            runs = (pieces[at : at + size] for size in range(min(_MOST_COMMAS + 1, len(pieces) - at), 1, -1))
            whole = (run for run in runs if ", ".join(run) in known and not all(unquoted(x) in known for x in run))
            run = next(whole, pieces[at : at + 1])
            word = raw(tidy(", ".join(run)))  # which refuses an error among the items
            found += [word] if plainly(word) == word or word in known else words(plainly(word), known)
            at += len(run)
    return found


def joined(items: Iterable[str]) -> str:
    return ", ".join(quoted(item, ',;"') for item in items)


def means_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold().strip(DASHES) in ("", "none", "n/a", "n.a.", "/")


def means_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.fullmatch(cell) is not None


def yes(cell: Cell) -> bool:
    word = narrow(raw(cell)).casefold()
    if word not in _YES | _NO:
        raise Unclear(f"expected yes or no, found {quote(word)}")
    return word in _YES


def as_time(word: str) -> str:
    """0900, 12:15P, 14h, 2 p.m. and noon, as `minutes_of` knows them. Any other word stays as it is."""
    if word.casefold() in ("noon", "midday"):
        return "12:00"
    word = re.sub(r"(?i)^([01]?\d|2[0-4])([0-5]\d)(?=h?$| ?[ap]\.?m?\.?$)", r"\1:\2", word)
    word = re.sub(r"(?i)^(\d\d?)h$", r"\1:00", word)
    word = re.sub(r"(?i)^(\d\d?[:.]\d\d ?[ap])$", r"\1m", word)
    return re.sub(r"(?i)^([\d:.]+)(?:h|( ?[ap])\.?(m)\.?)$", r"\1\2\3", word)


def minutes_in(word: str) -> int | None:
    """Since midnight, from any spelling of a time or from a bare hour."""
    word = as_time(word)
    return minutes_of(f"{word}:00" if word.isdigit() else word)


def clock_text(cell: Cell) -> str:
    """The cell as typed, but with a time that a spreadsheet took for a number, 8.3 or 0.354, as one again."""
    if isinstance(cell, float) and not cell.is_integer():
        return raw(timedelta(days=cell)) if 0 < cell < 1 else f"{cell:.2f}"
    return raw(cell)
