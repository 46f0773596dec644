"""Cuts a cell of times into its words, and tells what part each plays. `times` puts them together."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cpsat_tt.data.names import is_weekday_among, weekday_of
from cpsat_tt.formats.sheets.cells import DASHES, QUOTED, Unclear, as_time
from cpsat_tt.formats.sheets.context import Context, resolved
from cpsat_tt.validation.spelling import likeness

# One letter for each part, so that a phrase can be matched by a regular expression.
DAY, TIME, WEIGHT, SEMESTERS, AND, TO, ONLY, EXCEPT = "d", "s", "*", "m", ",", "t", "y", "x"
MORNING, AFTERNOON, WEEKDAYS, WEEKEND, FILLER, WEEKS = "M", "A", "W", "E", "_", "k"
_WORDS = {
    AND: "and or & + / e und et y",
    TO: "to through thru",
    "u": "until till til bis alle hasta",
    "f": "from von ab dalle desde",
    "a": "after > dopo nach apres",
    "b": "before < vor avant",
    "w": "between",
    "o": "onwards onward",
    ONLY: "only available solo nur seulement",
    EXCEPT: "except tranne ausser sauf excepto",
    MORNING: "am a.m. morning mornings mattina mattino vormittag vormittags matin manana manha",
    AFTERNOON: "pm p.m. afternoon afternoons pomeriggio nachmittag nachmittags apres-midi tarde",
    WEEKDAYS: "weekday weekdays",
    WEEKEND: "weekend weekends",
    FILLER: "always on at in the every each all whole day days daily week uhr h o'clock",
}
KEYWORDS = {word: part for part, words in _WORDS.items() for word in words.split()}
_REFUSED = {
    **dict.fromkeys(["no", "not", "never"], "leave it out, or write except for all the other times"),
    "lunch": "give its times, as in: after 14:00",
    "evening": "say when it begins, as in: after 18:00",
}
_END = rf'(?![^\s,"*@{DASHES[1:]}-])'
_SEMESTER = r"(?:sem(?:est(?:ers?|re)|\.)?|terms?)"
_TOKEN = re.compile(
    rf"(?P<marker>@)|\*\s*(?P<weight>\S+)|(?P<comma>,)|(?P<dash>[{DASHES}])"
    rf"|\(\s*(?P<semesters>(?:{_SEMESTER}|s(?=\d))[^()]+|[^()]+{_SEMESTER})\s*\)"
    rf"|(?P<bare>{_SEMESTER}\s+(?:\d\d?|i+)|(?:\d(?:st|nd|rd|th)|first|second)\s+{_SEMESTER}){_END}"
    r"|\(\s*(?P<weeks>(?:weeks?|wks?)\s*\d[^()]*|(?:odd|even)(?:\s+weeks?)?)\s*\)"
    rf"|(?P<parity>odd|even)\s+weeks?{_END}"
    rf'|(?P<word>{QUOTED}|apr[eè]s-midi|[^\s,"*@{DASHES[1:]}-]+(?:(?<=\d)\s[ap]\.?m\.?{_END}|[ -]feiras?{_END})?)'
    r"|(?P<stray>\S)",
    re.IGNORECASE,
)
_PARTS = {"weight": WEIGHT, "comma": AND, "dash": TO, "weeks": WEEKS, "parity": WEEKS}
_DATE = re.compile(r'(?<![\w"])(\d\d?[/.]\d\d?[/.]\d{4}|\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d\d)(?![\w"])')
_WHERE_DATES_GO = (
    "dates go in the sheet Absences, or under Unavailable of a teacher, room, cohort or group, as in: Fri; 19-23 Oct"
)


class Token(NamedTuple):
    part: str
    text: str
    typed: str = ""
    """The line from here on."""


def tokens(text: str, context: Context) -> list[Token]:
    """The name of a day or slot is itself, whatever else the word could mean. After an @, every name is a slot's."""
    if (date := _DATE.search(text)) and not any(date[0] in name for name in (*context.days, *context.slots)):
        raise Unclear(f"{date[0]} is a date, which cannot stand here; {_WHERE_DATES_GO}")
    for day in (day for day in context.days if " " in day and '"' not in text and weekday_of(day) is not None):
        text = text.replace(day, f'"{day}"')
    found: list[Token] = []
    slots_only = False
    for token in _TOKEN.finditer(text):
        kind, rest = token.lastgroup or "", text[token.start() :]
        if kind == "stray":
            raise Unclear(f"cannot read {rest!r}; write times as in: Mon 08:00-10:00; Fri")
        if kind == "marker":
            slots_only = True
        elif kind == "word":
            is_unit = bool(found) and found[-1].part == TIME
            found += (each._replace(typed=rest) for each in _word(token[0], context, slots_only, after_time=is_unit))
        else:
            found.append(Token(_PARTS.get(kind, SEMESTERS), token[kind], rest))
    return _without_dashes_of_lists(found)


def _without_dashes_of_lists(found: Sequence[Token]) -> list[Token]:
    """M-W-F is no range, but those three days."""
    shape = "".join("-" if token.part == TO and token.text in DASHES else token.part for token in found)
    lists = {at for match in re.finditer(r"d(-d){2,}", shape) for at in range(*match.span())}
    return [token for at, token in enumerate(found) if at not in lists or token.part == DAY]


def binds(name: str) -> bool:
    """Whether a name could be taken together with the word beside it, as in: sem 2."""
    return re.fullmatch(rf"(?i){_SEMESTER}|feiras?|[ap]\.?m\.?|odd|even", name) is not None


def _word(word: str, context: Context, slots_only: bool, *, after_time: bool = False) -> Iterator[Token]:
    look, days = likeness(word), () if slots_only else context.days
    if word.startswith('"'):
        yield Token(DAY if resolved(word, days) else TIME, word)
    elif word in days or word in context.slots:
        yield Token(DAY if word in days else TIME, word)
    elif word == "H" and days and not after_time and (named := context.days_named(word)):  # but 14 H is a time
        yield Token(DAY, named[0])
    elif look in KEYWORDS and look not in map(likeness, (*days, *context.slots)):
        if is_weekday_among(word, days):  # in Danish, to is Thursday and on is Wednesday
            raise Unclear(f"{word!r} could be a day; write the day in full, and a range with a dash")
        yield Token(KEYWORDS[look], word)
    elif resolved(word, context.slots) and not resolved(word, days):
        yield Token(TIME, word)
    elif days and (named := context.days_named(word)):
        yield from (Token(DAY, day) for day in named)
    elif advice := _REFUSED.get(look.removesuffix("s")):
        raise Unclear(f"{word!r} has no one meaning here; {advice}")
    elif re.fullmatch(r"\d[^+]*\+", word):
        yield from (Token(TIME, as_time(word[:-1])), Token(KEYWORDS["onwards"], "+"))
    elif (pieces := [piece for piece in re.split(r"([/&+<>])|:$", word) if piece]) and pieces != [word]:
        for piece in pieces:
            yield from _word(piece, context, slots_only)
    else:
        yield Token(TIME, word)
