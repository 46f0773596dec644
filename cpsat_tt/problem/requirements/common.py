"""What the requirements of all kinds of subject are made with."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeVar

from attrs import evolve

from cpsat_tt.data.clock import week_mask
from cpsat_tt.data.instance import Avoid, Times, Weeks
from cpsat_tt.data.names import WEEKDAYS, weekday_of
from cpsat_tt.data.outcomes import Requirement
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.weeks import Taught
from cpsat_tt.rules.shapes import ALWAYS, Choice, Kind, Label, Link, Prices, Rational, Resource, Rule, Timing, Wish
from cpsat_tt.validation.wording import listed, plural, when

Key = TypeVar("Key", Timing, int)
_AVOIDS = {
    "course": "{} should preferably not be taught",
    "teacher": "{} would rather not teach",
    "cohort": "{} would rather have no lessons",
    "room": "{} should preferably stay empty",
}


def label(
    rule: str, subject: str, words: Callable[[], str], kind: Kind | None = None, entry: int | None = None
) -> Label:
    """A label whose sentence names no courses of its subject. It is worded only if it is ever shown."""
    return Label(rule, subject, lambda _: words(), kind=kind, entry=entry)


def requirement_of(label: Label, shown: Collection[int]) -> Requirement:
    """As users get it, in words that name only these courses."""
    subject = label.subject_among(shown) if label.subject_among else label.subject
    return Requirement(label.rule, subject, label.words(shown), kind=label.kind, entry=label.entry)


def titles(facts: Facts, courses: Iterable[int], shown: Collection[int]) -> str:
    return listed(facts.title(course) for course in courses if course in shown)


def weight_of(number: float) -> Rational:
    return int(number) if number == int(number) else Fraction(f"{number:.6f}")


def amounts(facts: Facts, n: int) -> dict[str, str]:
    """A number with each noun that the sentence of a measure or a relation can give it."""
    sizes = {f"{kind}_hours".lstrip("_"): facts.size(n, kind=kind) for kind in ("", "idle", "free")}
    return sizes | {f"{noun}s": plural(n, noun) for noun in ("day", "lesson", "room", "time")} | {"n": str(n)}


def filled(facts: Facts, words: str, n: int, **more: object) -> str:
    """The sentence of a measure or a relation, with its number."""
    return words.format(**amounts(facts, n), **more)


def day_name(facts: Facts, day: int) -> str:
    """In full, if the instance has a long name for it or it is short for an English weekday."""
    name = facts.instance.calendar.days[day]
    weekday = weekday_of(name, english=True)
    return (facts.instance.long_names or {}).get("days", {}).get(name, name if weekday is None else WEEKDAYS[weekday])


def times_words(facts: Facts, times: int, *, in_full: bool = False) -> str:
    names = {name: day_name(facts, at) if in_full else name for at, name in enumerate(facts.instance.calendar.days)}
    entries = ((listed(names[day] for day in x.days or ()), listed(x.slots or ())) for x in facts.week.entries(times))
    words = ((when(days, f"on {days}") + when(slots, f" at {slots}")).strip() for days, slots in entries)
    return "; ".join(words) or "at any time"


def availability(facts: Facts, entries: Sequence[Times]) -> str:
    """Of someone who is unavailable at these times, which are all confined to the same semesters and weeks."""
    closed, every = facts.week.mask(entries), facts.week.all
    period = weeks_words(entries[0].weeks)
    period += when(entries[0].semesters, f" in semester {listed(map(str, entries[0].semesters or ()))}")
    if closed == every:
        return f"is never available{period}"
    if 2 * closed.bit_count() > every.bit_count():
        return f"is only available {times_words(facts, every & ~closed)}{period}"
    return f"is unavailable {times_words(facts, closed)}{period}"


def weeks_words(weeks: Weeks | None) -> str:
    """To be put after what happens in them."""
    if weeks is None or isinstance(weeks, str):
        return when(weeks, f" in {weeks} weeks")
    return f" in week{when(len(weeks) > 1, 's')} {listed(map(str, weeks))}"


def by_period(entries: Iterable[Times]) -> Iterable[list[Times]]:
    """The entries that hold in the same semesters and weeks, together."""
    together: dict[object, list[Times]] = {}
    for entry in entries:
        together.setdefault((entry.semesters, entry.weeks), []).append(entry)
    return together.values()


def holds_in(entry: Times, semester: int) -> bool:
    return entry.semesters is None or semester in entry.semesters


def weeks_in(entry: Times) -> int:
    return ALWAYS if entry.weeks is None else week_mask(entry.weeks)


def taught_during(facts: Facts, entry: Times, courses: Iterable[int]) -> tuple[int, ...]:
    """An annual course has the same times in each semester, so what closes them in one closes them in all."""
    return tuple(c for c in courses if any(holds_in(entry, semester) for semester in facts.courses[c].semesters))


def closing(facts: Facts, entries: Sequence[Times], courses: Iterable[int]) -> Choice:
    """For entries of one period: their times, closed to those of these courses that it can concern."""
    weeks = weeks_in(entries[0])
    concerned = tuple(c for c in taught_during(facts, entries[0], courses) if facts.weeks.of[c] & weeks)
    return Choice(concerned, "covers", facts.week.mask(entries), weeks=weeks)


def in_each_week(facts: Facts, shape: Choice, weight: float, wish: Label, semester: int) -> Iterator[Wish]:
    """A wish on one course's lessons, at the share of the weeks in which they are caught."""
    for taught, weeks in facts.weeks.having(semester, shape.courses, shape.weeks).items():
        own = shape if shape.weeks == taught.weeks else evolve(shape, weeks=taught.weeks)
        yield Wish(own, weight_of(weight) * facts.weeks.share(weeks, semester), wish, semester, weeks)


def avoided(
    facts: Facts, entries: Sequence[Avoid], courses: Collection[int], kind: Kind, subject: str, semester: int
) -> Iterator[Wish]:
    def words(times: int) -> str:
        who = facts.title(facts.course_index[subject]) if kind == "course" else subject
        return f"{_AVOIDS[kind].format(who)} {times_words(facts, times, in_full=True)}"

    rooms = 1 << facts.room_index[subject] if kind == "room" else 0
    for entry in (entry for entry in entries if holds_in(entry, semester)):
        times, weeks = facts.week.mask([entry]), weeks_in(entry)
        wish = label("avoid", subject, partial(words, times), kind)
        for course in courses:
            shape = Choice((course,), "covers", times, rooms, weeks=weeks)
            yield from in_each_week(facts, shape, entry.weight, wish, semester)


def one_at_a_time(facts: Facts, kinds: Iterable[Taught], own: Label) -> Iterator[Rule]:
    """A resource has the courses that are sure to share a week. Those that may not are linked two by two."""
    pairs: dict[tuple[int, int], None] = {}
    for courses, weeks in kinds:
        sure = courses if weeks == ALWAYS else tuple(c for c in courses if facts.weeks.is_sure(c, weeks))
        if sure:
            yield Rule(Resource(sure), own)
        for course in sorted(set(courses).difference(sure)):
            pairs |= {(min(course, other), max(course, other)): None for other in courses if other != course}
    yield from (Rule(Link("no_overlap", pair), own) for pair in pairs)


def priced(course: int, amounts: Mapping[Key, Rational], otherwise: Rational = 0) -> tuple[Prices, Rational]:
    """In whole numbers, with the weight that makes them these amounts again."""
    scale = math.lcm(otherwise.denominator, *{amount.denominator for amount in amounts.values()})
    whole = tuple((key, int(amount * scale)) for key, amount in amounts.items() if amount != otherwise)
    return Prices(course, whole, int(otherwise * scale)), 1 if scale == 1 else Fraction(1, scale)
