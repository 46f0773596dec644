"""What names mean, where they are weekdays or times, or stand for nobody. The solver never asks."""

import functools
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from babel import Locale

from cpsat_tt.validation.spelling import likeness

LANGUAGES = re.findall(
    r"\w+",
    "en it de fr es pt nl pl cs sk hu ro sl hr bs sr sr_Latn mk bg ru uk be el tr az sq sv da nb nn fi is et lv lt "
    "ca gl eu ga cy mt af sw id ms fil vi th zh zh_Hant ja ko hi bn ta ur fa ar he ka hy kk uz",
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_SUNDAY = 6
_CODES = {code: n for n, day in enumerate(WEEKDAYS) for code in (day[:2].lower(), day[:3].lower(), "mtwrfsu"[n])}
_CODE = re.compile("|".join(sorted(_CODES, key=len, reverse=True)))
_FORMS = _USUAL, _CLIPPED, _TWO_LETTERS = range(3)
_CUSTOMARY = {"en": {"weds": 2}, "pl": {"pn": 0, "sb": 5, "nd": 6}}  # which the locale data lacks
_MARK = re.compile(r"(?<=\S)(?: ?(?:[(\[\uff08](?:[^()\[\]\d\uff08\uff09]|\d+ ?%)+[)\]\uff09]|[*†])){1,4}$")
_SHORT = 2  # letters of a day's name
_MOST_INITIALS = 3
_INITIAL = re.compile(r"\b([^\W\d_])\.")
_PREFIXED_AND = re.compile(r" [\u0648\u05d5](?=\w)")  # Arabic and Hebrew
_NOBODY = re.compile(
    r"t\.?b\.?[acd]\.?|n\.?n\.?|n[./][ad]\.?|[-?]+|none|nobody|unknown|unassigned|vacant|staff"
    r"|tobe(announced|appointed|assigned|confirmed|decided|defined|determined|hired|named)"
    r"|da(definire|assegnare|nominare)|a(definir|determiner|confirmer)|por(asignar|definir|determinar)"
    r"|nochoffen|unbekannt|vakat"
)


def weekday_of(name: str, among: Sequence[str] = (), *, english: bool = False) -> int | None:
    """0 for Monday, from a weekday's name or its abbreviation in any of the `LANGUAGES`.

    Two letters may be different days in different languages. The days that the name stands `among` settle which is
    meant: by their language, or else by having only one of those days. Without them, a language's usual form counts
    before a clipped one: Do is Donnerstag, not domingo. One letter is a day only in a week such as M T W R F.
    """
    word = name.casefold().removesuffix(".")
    if len(word) >= 3 and (days := [n for n, day in enumerate(WEEKDAYS) if day.lower().startswith(word)]):
        return days[0]
    if english or any(map(str.isdigit, name)):
        return None
    if name in among and word in _CODES and _is_coded(tuple(among)):
        return _CODES[word]
    return _weekday(_key(name), tuple(among))


def weekdays_in(code: str, among: Sequence[str]) -> list[int]:
    """Those of an American code such as MWF, TR or TuTh, if the days that it stands `among` are English.

    A lone letter must be a capital, since the t/m of a Dutch range is no Tuesday and Monday.
    """
    is_code = (len(code) > 1 or code.isupper()) and "en" in _languages_of(tuple(among))
    code = re.sub(r"^(M?T?W?R?F?)(?<=.)SU$", r"\1SaSu", code)  # among single letters, these are two more
    return _decoded(code.casefold()) if is_code else []


def _decoded(word: str) -> list[int]:
    codes = _CODE.findall(word)
    return [_CODES[code] for code in codes] if "".join(codes) == word and _are_in_order(codes) else []


def _are_in_order(codes: Sequence[str]) -> bool:
    """Sunday may come first. In S M T W T, the letters do not mean what they do in a code."""
    days = [_CODES[code] for code in codes]
    rising = days[1:] if days[:1] == [_SUNDAY] else days
    return len(set(days)) == len(days) and all(day < then for day, then in pairwise(rising))


def _is_coded(days: tuple[str, ...]) -> bool:
    """Whether most are codes, as in M T W R F."""
    codes = [word for word in map(_key, days) if word in _CODES]
    return 2 * len(codes) > max(2, len(days)) and any(len(code) == 1 for code in codes) and _are_in_order(codes)


def is_foreign(name: str, days: Sequence[str]) -> bool:
    """Whether a weekday's name is neither English nor of a language that these days are written in."""
    if weekday_of(name, english=True) is not None or (name in days and _is_coded(tuple(days))):
        return False
    return not _meanings(_key(name), _languages_of(tuple(days)), _FORMS)


def guessed_days(days: Sequence[str]) -> dict[str, int]:
    """What short names are taken for in a week of no one language. Loading every language is slow, and comes last."""
    short = [day for day in days if len(day.rstrip(".")) <= _SHORT]
    if not short or (not _is_coded(tuple(days)) and _needs_no_guess([*map(_key, days)])):
        return {}
    weekdays = {day: weekday for day in days if (weekday := weekday_of(day, days)) is not None}
    is_week = len(set(weekdays.values())) == len(days)
    return {day: weekdays[day] for day in short if is_week and is_foreign(day, days)}


def _needs_no_guess(words: Sequence[str]) -> bool:
    """Days such as A or D1 are no weekdays, and the first language that has all of a week is enough."""
    if any(re.fullmatch(r"[a-z]|.*\d.*", word) for word in words):
        return True
    return any(all(_meanings(word, [language], (_USUAL, _CLIPPED)) for word in words) for language in LANGUAGES)


def is_weekday_among(word: str, days: Sequence[str]) -> bool:
    """Whether it is a weekday in a language that these days are written in."""
    return any(_has(language, _key(word), _CLIPPED) for language in _languages_of(tuple(days)))


def _has(language: str, word: str, loosest: int) -> bool:
    return any(word in _days(language, form) for form in _FORMS[: loosest + 1])


def _key(name: str) -> str:
    return re.sub(r"[.-]", "", likeness(name))


@functools.lru_cache(maxsize=4096)
def _weekday(word: str, among: tuple[str, ...]) -> int | None:
    spoken = _languages_of(among)
    days = _meanings(word, spoken, _FORMS)
    is_letter = len(word) == 1 and word.isascii()  # days A, B and C are no weekdays
    if not days and not is_letter and len(_decoded(word)) < 2:  # TR is not the Lithuanian for Wednesday
        days = _meanings(word, LANGUAGES, (_USUAL, _CLIPPED))
        if days and spoken and len(word) == 2:  # Ma is Monday in Dutch, and Tuesday in Spanish
            week = {day for name in among for day in _meanings(_key(name), spoken, _FORMS)}
            days |= week & {day for form in (_USUAL, _CLIPPED) for day in _meanings(word, LANGUAGES, [form])}
    return days.pop() if len(days) == 1 else None


def _meanings(word: str, languages: Sequence[str], forms: Sequence[int]) -> set[int]:
    """In the first of the forms in which it has any."""
    found = ({day for each in languages if (day := _days(each, form).get(word)) is not None} for form in forms)
    return next(filter(None, found), set())


@functools.lru_cache(maxsize=64)
def _languages_of(days: tuple[str, ...]) -> tuple[str, ...]:
    """Those in which all of these are weekdays. Most weeks are English, which spares loading the others."""
    words = [*map(_key, days)]

    def having_all(languages: Sequence[str], loosest: int) -> tuple[str, ...]:
        return tuple(language for language in languages if all(_has(language, word, loosest) for word in words))

    if not days or any(character.isdigit() for word in words for character in word):
        return ()
    if _is_coded(days):
        return ("en",)
    strictly = having_all(["en"], _CLIPPED) or having_all(LANGUAGES, _CLIPPED)
    return strictly or having_all(LANGUAGES if len(days) > 2 else (), _TWO_LETTERS)


@functools.cache
def _days(language: str, form: int) -> Mapping[str, int | None]:
    """By spelling. One that two days share means neither."""
    days: dict[str, int | None] = {}
    for word, day in _spellings(language, form):
        days[word] = day if days.get(word, day) == day else None
    return days


def _spellings(language: str, form: int) -> Iterator[tuple[str, int]]:
    if form == _TWO_LETTERS:
        yield from ((word[:2], day) for word, day in _spellings(language, _USUAL))
        return
    clipped = form == _CLIPPED
    for widths in Locale.parse(language).days.values():
        for width in ("short",) if clipped else ("wide", "abbreviated"):
            yield from ((_key(name), day) for day, name in widths[width].items())
        for day, name in widths["wide"].items() if clipped else ():
            word = _key(name)
            yield from ((word[:length], day) for length in range(3, len(word)))
            yield f"{word}s", day  # Fridays, montags
    yield from _CUSTOMARY.get(language, {}).items()


def minutes_of(name: str) -> int | None:
    """The minutes since midnight, from 08:00, 8.00, 8h00, 08:00:00, 8:00 AM or 8am."""
    match = re.fullmatch(r"([0-9]{1,2})(?:[:.h]([0-5][0-9])(?::00)?)?\s?([ap]m)?", name.casefold())
    if match is None or not (match[2] or match[3]) or int(match[1]) > (12 if match[3] else 24):
        return None
    hour = int(match[1]) % 12 + 12 * (match[3] == "pm") if match[3] else int(match[1])
    return 60 * hour + int(match[2] or 0)


def unmarked(name: str) -> str:
    """A teacher's name without what is noted after it, as in Green (P), Green [50%] and Green*."""
    return _MARK.sub("", name)


def people_in(name: str) -> list[str]:
    """Who may be meant, if it has a mark or a title, or is two full names with any small word between them."""
    words = unmarked(name).split()
    words = words[1:] if len(words) > 2 and re.fullmatch(r"[^\W\d_]{2,}\.", words[0]) else words
    parts = [[*part] for is_small, part in groupby(words, str.islower) if not is_small]
    people = [" ".join(part) for part in (parts if len(parts) > 1 and min(map(len, parts)) > 1 else [words])]
    return [] if people == [name] else [person for person in people if not is_nobody(person)]


def spelled_out(names: Collection[str]) -> dict[str, str]:
    """For each name with initials, such as T. Green or Green, T., the first that it may stand for."""
    full: dict[tuple[str, str], str] = {}
    for name in names:
        words = re.findall(r"[^\s,.]+", unmarked(name))
        for n in range(1, min(len(words), _MOST_INITIALS + 1)):
            for given, surname in (words[:n], words[n:]), (words[-n:], words[:-n]):
                if any(len(word) > 1 for word in given):
                    full.setdefault(_signature([word[0] for word in given], " ".join(surname)), name)
    bare = {name: unmarked(name) for name in names if _INITIAL.search(name)}
    signatures = {name: _signature(_INITIAL.findall(text), _INITIAL.sub("", text)) for name, text in bare.items()}
    return {name: full[signature] for name, signature in signatures.items() if signature in full}


def _signature(initials: Sequence[str], surname: str) -> tuple[str, str]:
    return likeness("".join(initials)), re.sub(r"[,.-]", "", likeness(surname))


def joined_names(names: Collection[str]) -> dict[str, list[str]]:
    """For each name with an "and" that is written as a part of the next word, the others on its two sides."""
    sides = {
        name: [side for at in _PREFIXED_AND.finditer(name) for side in (name[: at.start()], name[at.end() :])]
        for name in names
    }
    return {name: known for name, some in sides.items() if (known := [side for side in some if side in sides])}


def is_nobody(name: str) -> bool:
    """Whether it only holds the place of a teacher, as TBA does."""
    return _NOBODY.fullmatch(likeness(unmarked(name)).strip("()[]")) is not None
