"""What the requirements of all kinds of subject are made with."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction

from cpsat_tt.data.instance import Avoid, Times
from cpsat_tt.problem.facts import Facts
from cpsat_tt.rules.shapes import Choice, Label, Rational, Wish
from cpsat_tt.validation.wording import listed, plural, when


def label(rule: str, subject: str, words: Callable[[], str]) -> Label:
    """A label whose sentence names no courses of its subject. It is worded only if it is ever shown."""
    return Label(rule, subject, lambda _: words())


def titles(facts: Facts, courses: Iterable[int], shown: Collection[int]) -> str:
    return listed(facts.title(course) for course in courses if course in shown)


def weight_of(number: float) -> Rational:
    return int(number) if number == int(number) else Fraction(f"{number:.6f}")


def filled(facts: Facts, words: str, n: int, **more: object) -> str:
    """The sentence of a measure or a relation, with its number."""
    sizes = {f"{kind}_hours".lstrip("_"): facts.size(n, kind=kind) for kind in ("", "idle", "free")}
    sizes |= {f"{noun}s": plural(n, noun) for noun in ("day", "lesson", "room", "time")}
    return words.format(n=n, **sizes, **more)


def times_words(facts: Facts, times: int) -> str:
    entries = ((listed(entry.days or ()), listed(entry.slots or ())) for entry in facts.week.entries(times))
    words = ((when(days, f"on {days}") + when(slots, f" at {slots}")).strip() for days, slots in entries)
    return "; ".join(words) or "at any time"


def availability(facts: Facts, entries: Sequence[Times]) -> str:
    """Of someone who is unavailable at these times, which are all confined to the same semesters."""
    closed, every = facts.week.mask(entries), facts.week.all
    semesters = when(entries[0].semesters, f" in semester {listed(map(str, entries[0].semesters or ()))}")
    if closed == every:
        return f"is never available{semesters}"
    if 2 * closed.bit_count() > every.bit_count():
        return f"is only available {times_words(facts, every & ~closed)}{semesters}"
    return f"is unavailable {times_words(facts, closed)}{semesters}"


def by_semesters(entries: Iterable[Times]) -> Iterable[list[Times]]:
    """The entries that hold in the same semesters, together."""
    together: dict[Sequence[int] | None, list[Times]] = {}
    for entry in entries:
        together.setdefault(entry.semesters, []).append(entry)
    return together.values()


def holds_in(entry: Times, semester: int) -> bool:
    return entry.semesters is None or semester in entry.semesters


def taught_during(facts: Facts, entry: Times, courses: Iterable[int]) -> tuple[int, ...]:
    """An annual course has the same times in each semester, so what closes them in one closes them in all."""
    return tuple(c for c in courses if any(holds_in(entry, semester) for semester in facts.courses[c].semesters))


def avoided(
    facts: Facts, entries: Sequence[Avoid], courses: Collection[int], subject: str, semester: int, rooms: int = 0
) -> Iterator[Wish]:
    for entry in (entry for entry in entries if holds_in(entry, semester)):
        times, weight = facts.week.mask([entry]), weight_of(entry.weight)
        for course in courses:
            shape = Choice((course,), "covers", times, rooms)
            yield Wish(shape, weight * facts.frequency(course, semester), subject, semester)
