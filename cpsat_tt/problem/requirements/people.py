"""What teachers, cohorts and groups demand: to be in one place at a time (17), their times, and their limits."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

from attrs import evolve, field, frozen

from cpsat_tt.data import instance as given
from cpsat_tt.data.sections import is_taught
from cpsat_tt.data.students import audiences_by_name, sees_electives
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements.common import (
    availability,
    avoided,
    by_period,
    closing,
    filled,
    holds_in,
    label,
    one_at_a_time,
    times_words,
    titles,
    weeks_in,
    weight_of,
)
from cpsat_tt.problem.weeks import Taught, kinds_of_week
from cpsat_tt.rules.measures import MEASURES, Day
from cpsat_tt.rules.shapes import ALWAYS, DayLimit, Kind, Label, Rule, Wish
from cpsat_tt.validation.wording import listed, of_kind, when

Channels = Mapping[int, Sequence[int]]
"""For each course, the channels whose rooms someone must be able to reach."""


class _Cap(NamedTuple):
    """A limit, the name of the rule that it is reported as, and its position if the instance lists it."""

    limit: given.Limit
    rule: str
    entry: int | None = None


@frozen
class _Person:
    """A teacher, or students with their compulsory courses: someone who must be at lessons."""

    subject: str
    kind: Kind
    unavailable: Sequence[given.Times]
    limits: list[_Cap] = field(factory=list)
    semesters: dict[int, Channels] = field(factory=dict)
    with_electives: dict[int, Channels] = field(factory=dict)
    """The same with the electives, for students whose electives count."""

    @property
    def teaches(self) -> bool:
        return self.kind == "teacher"

    @property
    def courses(self) -> list[int]:
        return sorted({course for channels in self.semesters.values() for course in channels})

    def named(self, facts: Facts, shown: Collection[int]) -> str:
        taught = self.teaches and titles(facts, self.courses, shown)
        return f"{self.subject}, who teaches {taught}," if taught else self.subject


def requirements(facts: Facts) -> Iterator[Rule | Wish]:
    people = [*_students(facts), *_teachers(facts)]
    journeys = list(_journeys(facts)) if people else []
    for person in people:
        who = of_kind("teacher", person.subject) if person.teaches else person.subject
        present = Label("conflict", person.subject, partial(_presence_words, facts, person), who, kind=person.kind)
        yield from _absences(facts, person)
        choosing = evolve(person, semesters=person.with_electives) if person.with_electives else None
        for limit, rule, entry in person.limits:
            own = Label(rule, person.subject, partial(_words, facts, person, limit), kind=person.kind, entry=entry)
            if choosing and sees_electives(limit):
                yield from _limits(facts, choosing, limit, own, None)
            else:
                yield from _limits(facts, person, limit, own, present)
        yield from _elective_journeys(facts, person, journeys)
        together = _fullest(facts, person.semesters)
        for ((courses, weeks), channels), (way, journey) in product(together.items(), journeys):
            yield Rule(evolve(way, courses=courses, channels=_of(channels, courses), weeks=weeks), journey, present)
        yield from one_at_a_time(facts, together, present)
    for entry, limit in enumerate(facts.instance.limits):
        if limit.tag and limit.teachers is None and limit.cohorts is None:
            yield from _pooled(facts, limit, limit.tag, entry)
    for duty in facts.duties:
        yield from avoided(facts, duty.teacher.avoid, duty.channels, "teacher", duty.teacher.id, duty.semester)
    for audience in facts.audiences:
        yield from avoided(facts, audience.cohort.avoid, audience.courses, "cohort", audience.name, audience.semester)


def _fullest(facts: Facts, semesters: Mapping[int, Channels]) -> dict[Taught, Channels]:
    return {kind: channels for s, channels in semesters.items() for kind in facts.weeks.fullest(s, channels)}


def _teachers(facts: Facts) -> Iterator[_Person]:
    people: dict[str, _Person] = {}
    for duty in facts.duties:
        teacher = duty.teacher
        if teacher.id not in people:
            limits = _own_limits(teacher.max_daily, teacher.max_days)
            people[teacher.id] = _Person(teacher.id, "teacher", teacher.unavailable, limits)
        people[teacher.id].semesters[duty.semester] = {course: [channel] for course, channel in duty.channels.items()}
    for entry, limit in enumerate(facts.instance.limits):
        for name in people if limit.teachers == "all" else limit.teachers or ():
            if name in people:
                people[name].limits.append(_Cap(limit, limit.rule, entry))
    yield from people.values()


def _students(facts: Facts) -> Iterator[_Person]:
    people: dict[str, _Person] = {}
    members: dict[str, set[str]] = defaultdict(set)
    for audience in (audience for audience in facts.audiences if audience.counted):
        name, cohort = audience.name, audience.cohort
        if name not in people:
            away = [*cohort.unavailable, *(audience.group.unavailable if audience.group else ())]
            people[name] = _Person(name, "cohort", away, _own_limits(cohort.max_daily, None))
            members[name].add(name)
            members[cohort.name].add(name)
        every = {course: range(len(facts.courses[course].channels)) for course in audience.counted}
        if audience.compulsory:
            people[name].semesters[audience.semester] = {course: every[course] for course in audience.compulsory}
        if cohort.electives_count and cohort.elective:
            people[name].with_electives[audience.semester] = every
    meant = audiences_by_name(facts.instance.cohorts) if facts.instance.limits else {}
    for entry, limit in enumerate(facts.instance.limits):
        names = () if limit.cohorts == "all" else limit.cohorts or ()
        for name in people if limit.cohorts == "all" else set().union(*(members[meant[name][0]] for name in names)):
            people[name].limits.append(_Cap(limit, limit.rule, entry))
    yield from people.values()


def _pooled(facts: Facts, limit: given.Limit, tag: str, entry: int) -> Iterator[Rule | Wish]:
    """A limit on nobody sees all the lessons with its tag, as if someone had them."""
    everyone = _Person("the timetable", "tag", ())
    for semester, courses in facts.semesters.items():
        everyone.semesters[semester] = {course: () for course in courses if tag in facts.courses[course].tags}
    own = Label(limit.rule, tag, partial(_words, facts, everyone, limit), kind="tag", entry=entry)
    return _limits(facts, evolve(everyone, subject=tag), limit, own, None)


def _own_limits(max_daily: int | None, max_days: int | None) -> list[_Cap]:
    limits = ("daily_cap", "max_hours_daily", max_daily), ("max_days", "max_days", max_days)
    return [_Cap(given.Limit(measure, n), rule) for rule, measure, n in limits if n is not None]


def _presence_words(facts: Facts, person: _Person, shown: Collection[int]) -> str:
    if person.teaches:
        return f"{person.named(facts, shown)} can be in only one place at a time"
    return f"{person.subject} must attend {titles(facts, person.courses, shown)}"


def _absences(facts: Facts, person: _Person) -> Iterator[Rule]:
    def words(entries: Sequence[given.Times], shown: Collection[int]) -> str:
        attends = when(not person.teaches, f", which attends {titles(facts, person.courses, shown)},")
        return f"{person.named(facts, shown)}{attends} {availability(facts, entries)}"

    for entries in by_period(person.unavailable):
        if (closed := closing(facts, entries, person.courses)).courses:
            yield Rule(closed, Label("unavailable", person.subject, partial(words, entries), kind=person.kind))


def _words(facts: Facts, person: _Person, limit: given.Limit, shown: Collection[int]) -> str:
    demand = filled(facts, MEASURES[limit.rule].words, limit.n, after=limit.after)
    within = "" if limit.times is None else f" {times_words(facts, facts.week.mask(limit.times))}"
    counted = f", counting only {'lessons' if limit.tag is None else f'those tagged {limit.tag}'}{within}"
    return f"{person.named(facts, shown)} {demand}{counted if limit.tag else when(within, f', looking only{within}')}"


def _periods(facts: Facts, person: _Person) -> Iterator[tuple[int, int, int]]:
    """Each semester, with each set of its weeks in which someone is away at the same times, and those times."""
    for semester in person.semesters:
        entries = [entry for entry in person.unavailable if holds_in(entry, semester)]
        for weeks in kinds_of_week(ALWAYS, map(weeks_in, entries)):
            yield semester, weeks, facts.week.mask(entry for entry in entries if weeks_in(entry) & weeks)


def _limits(
    facts: Facts, person: _Person, limit: given.Limit, own: Label, present: Label | None
) -> Iterator[Rule | Wish]:
    """A limit holds in each week in which it selects any of the person's courses."""
    week, measure, seen = facts.week, MEASURES[limit.rule], set()
    window = week.all if limit.times is None else week.mask(limit.times)
    n = min(limit.n, week.size)
    empty_days = (Day(0, 0, 0, 0, window & day, 0) for day in week.days if window & day)
    hopeless = measure.monotone and any(measure.function(day, n) > 0 for day in empty_days)

    def tagged(courses: Sequence[int], tag: str | None) -> tuple[int, ...]:
        return tuple(c for c in courses if tag is None or tag in facts.courses[c].tags)

    fullest_only = limit.weight is None and measure.monotone
    for semester, period, away in _periods(facts, person):
        within = period & facts.window(semester) if limit.weight is None else period
        channels, excused = person.semesters[semester], week.breaks | away | week.all & ~window
        taught = [course for course in channels if is_taught(facts.courses[course])]
        having = facts.weeks.having(semester, taught, within)
        for kind in facts.weeks.fullest(semester, taught, within) if fullest_only else having:
            courses, weeks = kind
            selected, marked = tagged(courses, limit.tag), tagged(courses, limit.after) if measure.after else ()
            if not selected or (measure.after and not marked):
                continue
            rooms = _of(channels, selected) if measure.sites else ()
            shape = DayLimit(limit.rule, n, selected, window, excused, marked, rooms, hopeless=hopeless, weeks=weeks)
            if limit.weight is not None:
                share = facts.weeks.share(having[kind], semester)
                yield Wish(shape, weight_of(limit.weight) * share, own, semester, having[kind])
            elif shape not in seen:
                seen.add(shape)
                yield Rule(shape, own, present)


def _of(channels: Channels, courses: Sequence[int]) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(channels[course]) for course in courses)


def _journeys(facts: Facts) -> Iterator[tuple[DayLimit, Label]]:
    """For each travel time, a limit that has no courses yet."""
    ways: dict[int, list[Sequence[str]]] = defaultdict(list)
    for way in facts.instance.calendar.travel:
        ways[way.slots].append(way.between)
    roomless = any(channel.roomless or channel.room_optional for course in facts.courses for channel in course.channels)
    sites = set(facts.sites if roomless else facts.sites[:-1])
    for slots, pairs in ((slots, pairs) for slots, pairs in ways.items() if slots):
        far = frozenset((a, b) for pair in pairs for a, b in permutations(pair))
        detours = slots > 1 and any((a, via) not in far and (via, b) not in far for a, b in far for via in sites)
        limit = DayLimit("min_gap_site_change", slots, (), facts.week.all, 0, journeys=far, detours=detours)
        entry = [way.slots for way in facts.instance.calendar.travel].index(slots)
        yield limit, label("travel_time", pairs[0][0], partial(_journey_words, facts, pairs, slots), entry=entry)


def _elective_journeys(facts: Facts, person: _Person, journeys: Sequence[tuple[DayLimit, Label]]) -> Iterator[Rule]:
    """Where a journey takes several slots, a lesson that overlaps both its ends can stand between them."""
    for (kind, channels), (way, journey) in product(_fullest(facts, person.with_electives).items(), journeys):
        shape = evolve(way, courses=kind.courses, channels=_of(channels, kind.courses), weeks=kind.weeks)
        yield Rule(evolve(shape, detours=way.n > 1, overlapping=True), journey)


def _journey_words(facts: Facts, pairs: Sequence[Sequence[str]], slots: int) -> str:
    return f"getting {listed(f'between {a} and {b}' for a, b in pairs)} takes {facts.size(slots, kind='free')}"
