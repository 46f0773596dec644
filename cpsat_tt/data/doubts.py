"""What is valid in an instance, but likely not meant."""

import warnings
from collections.abc import Callable, Iterator
from itertools import chain, islice

from cpsat_tt.data.clock import commonest_step, start_times
from cpsat_tt.data.date_doubts import of_dates
from cpsat_tt.data.instance import Calendar, Instance
from cpsat_tt.data.names import (
    WEEKDAYS,
    guessed_days,
    is_nobody,
    joined_names,
    people_in,
    spelled_out,
    unmarked,
    weekday_of,
)
from cpsat_tt.data.section_doubts import of_sections
from cpsat_tt.data.unmeasured import unmeasured
from cpsat_tt.validation.errors import MOST_ERRORS, InputWarning
from cpsat_tt.validation.spelling import held_names, likeness, words_in
from cpsat_tt.validation.wording import listed, quote

_USUAL_MINUTES = 60


def warn_of_doubts(instance: Instance) -> Instance:
    calendar = instance.calendar
    of_slots = () if instance.spelling.has_ends else _of_slots(calendar)
    of_days = *_of_days(calendar), *_of_long_days(instance)
    for doubt in *of_days, *of_slots, *_of_semesters(instance), *unmeasured(instance):
        warnings.warn(InputWarning(doubt), stacklevel=1)  # from one place, so that Python shows each only once
    if not instance.spelling.is_vetted:
        vet_names(instance)
    return instance


def vet_names(instance: Instance, place: Callable[[str], str] = str, *, placeholders: bool = True) -> Instance:
    """Warn of names that are likely one, or nobody's, and of slips in sections and dates. `place` words a path."""
    doubts = chain(_of_names(instance, placeholders), of_sections(instance), of_dates(instance))
    for path, doubt in islice(doubts, MOST_ERRORS):
        warnings.warn(InputWarning(f"{place(path)}: {doubt}"), stacklevel=1)
    instance.spelling.is_vetted = True
    return instance


def _of_names(instance: Instance, placeholders: bool) -> Iterator[tuple[str, str]]:
    seen: set[tuple[str, str]] = set()
    first: dict[tuple[str, str], str] = {}
    teachers = {name: None for kind, name, _ in _definitions(instance) if kind == "teachers" and not is_nobody(name)}
    held, in_full = held_names(teachers), spelled_out(teachers)
    for name, sides in joined_names(teachers).items():
        held[name] = [*dict.fromkeys([*held.get(name, ()), *sides])]
    for kind, name, path in _definitions(instance):
        if (kind, name) in seen:
            continue
        seen.add((kind, name))
        is_unlisted = kind == "teachers" and instance.teachers is None
        looks = [likeness(name)]
        if is_unlisted and not any(map(str.isdigit, name)):
            looks.append(" ".join(words_in(name)))
        if is_unlisted and name not in held:
            looks += (f"{likeness(person)} as a part" for person in people_in(name))
        others = {first.setdefault((kind, look), name) for look in looks} - {name}
        if is_unlisted and name in in_full:
            others.add(in_full[name])
        if others:
            yield (
                path,
                f"{quote(name)} and {quote(min(others))} are read as two {kind}; if they are one, spell it one way",
            )
        elif (
            kind == "teachers" and name in held and (is_unlisted or len(held[name]) > 1 or unmarked(name) in held[name])
        ):
            yield (
                path,
                f"{quote(name)} is read as another teacher than {listed(map(quote, held[name]))}, so they may teach at "
                "once; spell each teacher one way, and name co-teachers one by one",
            )
        if is_unlisted and placeholders and is_nobody(name):
            yield path, f"{quote(name)} is read as one teacher, whose lessons cannot overlap; for nobody, leave it out"


def _definitions(instance: Instance) -> Iterator[tuple[str, str, str]]:
    """Each name that makes something exist, with its kind and its path."""
    for index, room in enumerate(instance.rooms):
        yield "rooms", room.id, f"rooms[{index}].id"
        yield from (("sites", site, f"rooms[{index}].site") for site in filter(None, [room.site]))
        yield from (("features", feature, f"rooms[{index}].features") for feature in room.features)
    for index, teacher in enumerate(instance.teachers or ()):
        yield "teachers", teacher.id, f"teachers[{index}].id"
    for index, course in enumerate(instance.courses):
        yield "courses", course.id, f"courses[{index}].id"
        yield from (("tags", tag, f"courses[{index}].tags") for tag in course.tags)
        for kind, name in ("subject", course.subject), ("part", course.part), ("track", course.track):
            yield from ((f"{kind}s", name, f"courses[{index}].{kind}") for name in filter(None, [name]))
        for number, channel in enumerate(course.channels):
            yield from (
                ("teachers", name, f"courses[{index}].channels[{number}].teachers") for name in channel.teachers
            )
    for index, cohort in enumerate(instance.cohorts):
        yield "curricula", cohort.curriculum, f"cohorts[{index}].curriculum"


def _of_days(calendar: Calendar) -> Iterator[str]:
    """In a week of no one language, nothing bears out what a short name is taken for."""
    if guessed := guessed_days(calendar.days):
        meanings = listed(f"{quote(day)} as {WEEKDAYS[weekday]}" for day, weekday in guessed.items())
        yield f"calendar.days: they are in no one language, and calendars take {meanings}; write them in full"


def _of_long_days(instance: Instance) -> Iterator[str]:
    days, long_names = instance.calendar.days, (instance.long_names or {}).get("days", {})
    shown = [long_names.get(day, day) for day in days]

    def is_another_day(day: str, long: str) -> bool:
        if likeness(long).startswith(likeness(day)) or (own := weekday_of(day, days)) is None:
            return False
        return weekday_of(long, shown) not in (None, own)

    if odd := [f"{quote(day)} is called {quote(x)}" for day, x in long_names.items() if is_another_day(day, x)]:
        yield f"long_names.days: {listed(odd)}, so students are shown another day; correct the name or the long name"


def _of_slots(calendar: Calendar) -> Iterator[str]:
    """Slots that were declared shorter than their step have pauses between them, which is no doubt."""
    step, minutes = commonest_step(start_times(calendar.slots) or []), calendar.slot_minutes
    if step and calendar.ends is None and (minutes > step or _USUAL_MINUTES == minutes < step):
        yield (
            f"calendar.slot_minutes: a slot is taken to last {minutes} minutes, but most begin {step} minutes apart; "
            "set slot_minutes, or give each slot's end"
        )


def _of_semesters(instance: Instance) -> Iterator[str]:
    """Syllabuses count semesters through a degree, so that the first and the third are the same autumn."""
    semesters = {course.id: course.semesters for course in instance.courses}
    pairs = {(c.year, semester) for c in instance.cohorts for name in c.compulsory for semester in semesters[name]}
    years = {year for year, _ in pairs}
    is_undated = not {semester for _, semester in pairs} <= {term.semester for term in instance.calendar.terms}
    if is_undated and len(years) > 1 and all(year == (semester + 1) // 2 for year, semester in pairs):
        yield (
            "courses: each year of study has semesters of its own, so different years may get one room or teacher at "
            "once; if they are taught side by side, number the semesters of every year 1 and 2"
        )
