"""Says requirements and objectives in the kernel's terms, and gathers the tracks that those measure."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations

from attrs import evolve

from cpsat_tt.local.fields import NONE
from cpsat_tt.local.layout import BITS, COURSE_COSTS, DAY_COSTS, ON_DAYS, Detail, Kind, Term, Test
from cpsat_tt.local.lessons import Cut
from cpsat_tt.local.store import Store
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.parts import CourseCost, DayCost, Part, RoomPrices, Total
from cpsat_tt.problem.weeks import kinds_of_week
from cpsat_tt.rules.bits import bits, run, union
from cpsat_tt.rules.measures import MEASURES, Over
from cpsat_tt.rules.relations import RELATIONS, Pairing
from cpsat_tt.rules.shapes import ALWAYS, Choice, DayLimit, Link, Weighable


def word_of(weeks: int) -> int:
    """No later week can be named, so it is like an earlier one."""
    return weeks if weeks == ALWAYS else weeks & run(0, BITS)


class Terms:
    """Equal terms of one goal become one, with the sum of their weights."""

    def __init__(self, domains: Domains, cuts: Sequence[Cut], store: Store) -> None:
        self.domains = domains
        self.problem = problem = domains.problem
        self.cuts = cuts
        self.store = store
        self.tracks: dict[tuple[tuple[int, ...], int, int], int] = {((c,), NONE, ALWAYS): c for c in range(len(cuts))}
        """By their courses, the list of the channels that count where not all do, and their weeks."""
        self.detailed: set[int] = set()
        self.site_numbers = {site: n for n, site in enumerate(sorted({site for site in problem.sites if site}))}
        self.sites = [self.site_numbers.get(site or "", NONE) for site in problem.sites]

    def of_rules(self, hardened: Sequence[Weighable], *, partial: bool) -> dict[Term, int]:
        """A `partial` plan is not held to what more lessons could mend. A breach weighs as far as it goes."""
        shapes: list[Weighable] = [
            limit for cut in self.cuts if cut.size > 1 and cut.lengths for limit in self._of_syllabus(cut)
        ]
        shapes += (shape for shape in self.problem.related(range(len(self.cuts))) if shape.monotone or not partial)
        return {evolve(term, counted=False): 1 for shape in (*shapes, *hardened) for term in self._of_part(shape)}

    def of_goal(self, goal: Goal) -> dict[Term, int]:
        weights: dict[Term, int] = {}
        for whole, weight in goal.weights.items():
            for term in (term for part in whole.parts(self.problem) for term in self._of_part(part)):
                weights[term] = weights.get(term, 0) + weight
        return weights

    def track(
        self, courses: Sequence[int], channels: int = NONE, detail: Detail = Detail.SLOTS, weeks: int = ALWAYS
    ) -> int:
        number = self.tracks.setdefault((tuple(sorted(courses)), channels, word_of(weeks)), len(self.tracks))
        if detail not in (Detail.SLOTS, Detail.CROWDS):
            self.detailed.add(number)
        return number

    def _of_syllabus(self, cut: Cut) -> Iterator[DayLimit]:
        course, own, domains = cut.course, (cut.course,), self.domains
        syllabus, week = self.problem.syllabi[course], self.problem.week
        if domains.daily_hours(course) < self.problem.hours[course]:
            yield DayLimit("max_hours_daily", domains.daily_hours(course), own, week.all, 0)
        if syllabus.daily_lessons and syllabus.daily_lessons < cut.size:
            yield DayLimit("max_lessons_daily", syllabus.daily_lessons, own, week.all, 0)
        if syllabus.apart and domains.daily_lessons(course) > 1:
            yield DayLimit("min_gap_after", 1, own, week.all, 0, marked=own)

    def _of_part(self, part: Part) -> Iterator[Term]:
        listed = self.store.listed
        match part:
            case DayCost():
                yield self._of_day_cost(part)
            case CourseCost(function, course, numbers, sees_rooms):
                term = Term(Kind.COURSE_COST, listed([course]), sees_rooms, track=course, numbers=listed(numbers))
                yield evolve(term, function=COURSE_COSTS.index(function))
            case RoomPrices(course, channel, prices, weeks):
                yield from self._choice(course, Test.COVERS, self.problem.week.all, prices, channel, weeks)
            case Choice():
                closed = [part.rooms >> room & 1 for room in range(len(self.sites))] if part.rooms else None
                for course in part.courses:
                    yield from self._choice(
                        course, Test[part.test.upper()], part.times, closed, part.channel, part.weeks
                    )
            case Link():
                yield from self._of_link(part)
            case DayLimit():
                yield self._of_limit(part)

    def _of_day_cost(self, cost: DayCost) -> Term:
        detail = Detail.SITES if cost.sees_rooms else Detail.SLOTS
        track = self.track(cost.courses, detail=detail, weeks=cost.weeks)
        return Term(
            Kind.DAY_COST,
            self.store.listed(cost.courses if cost.other is None else (*cost.courses, cost.other)),
            cost.sees_rooms,
            function=DAY_COSTS.index(cost.function),
            track=track,
            total=cost.total,
            n=cost.n,
            other=track if cost.other is None else self.track([cost.other], weeks=cost.weeks),
            detail=detail,
            numbers=self.store.listed(cost.numbers),
        )

    def _choice(
        self, course: int, test: Test, times: int, prices: Sequence[int] | None, channel: int | None, weeks: int
    ) -> Iterator[Term]:
        """Nothing, if no room that the course may use has a price."""
        suitable, store = self.domains.suitable[course], self.store
        if prices is None or any(prices[x] for x in bits(union(suitable) if channel is None else suitable[channel])):
            yield Term(
                Kind.CHOICE,
                store.listed([course]),
                prices is not None,
                track=course,
                times=store.times(times),
                test=test,
                prices=NONE if prices is None else store.table(prices),
                channel=NONE if channel is None else channel,
                weeks=word_of(weeks),
            )

    def _of_link(self, link: Link) -> Iterator[Term]:
        """One on every two lessons is split into a term for each course, and for each two."""
        relation, weeks, store = RELATIONS[link.relation], self.problem.weeks.of, self.store
        orders, parts = NONE, [link.courses]
        if relation.pairing is Pairing.CHAIN:
            orders = store.listed(list(map(store.listed, permutations(link.courses) if link.any_order else parts)))
        if relation.pairing is Pairing.EVERY_TWO:
            parts = [*((c,) for c in link.courses if self.cuts[c].size > 1), *combinations(sorted(link.courses), 2)]
            parts = [part for part in parts if not relation.in_one_week or weeks[part[0]] & weeks[part[-1]]]
        if relation.pairing is Pairing.IN_ORDER:
            parts = [*combinations(link.courses, 2)]
        yield from (evolve(self.link(link, courses), orders=orders) for courses in parts)

    def link(self, link: Link, courses: Sequence[int]) -> Term:
        relation = RELATIONS[link.relation]
        term = Term(Kind.LINK, self.store.listed(courses), relation.sees_rooms, relation.monotone, n=link.n)
        term.function, term.rooms = list(RELATIONS).index(link.relation), relation.rooms.value
        term.pairing = relation.pairing.value
        if relation.on_day:
            kinds = kinds_of_week(
                run(0, link.weeks), (x for course in courses for x in self.problem.weeks.choices[course])
            )
            term.numbers = self.store.listed(n for kind in kinds for n in (word_of(kind), kind.bit_count()))
            term.function, term.weeks = ON_DAYS.index(relation.on_day), link.weeks
            term.gap, term.factor = link.gap, link.factor or 0
        return term

    def _of_limit(self, limit: DayLimit) -> Term:
        measure, store, sites = MEASURES[limit.measure], self.store, self.site_numbers
        detail = Detail.SITES if measure.sites else Detail.LESSONS if measure.lessons else Detail.SLOTS
        detail = Detail.ROOMS if measure.rooms else Detail.CROWDS if measure.crowds else detail
        own = [
            number
            for course, channels in zip(limit.courses, limit.channels, strict=False)
            if len(channels) < len(self.problem.courses[course].channels)
            for number in (course, channels[0])
        ]
        journeys = [sites[s] for pair in sorted(limit.journeys or ()) if sites.keys() >= set(pair) for s in pair]
        weekly = Total.AT_LEAST if measure.least else Total.AT_MOST
        return Term(
            Kind.LIMIT,
            store.listed(limit.concerned),
            measure.sites,
            limit.monotone,
            counted=measure.over is not Over.SPOT,
            function=list(MEASURES).index(limit.measure),
            track=self.track(limit.courses, store.listed(own) if own else NONE, detail, limit.weeks),
            total=weekly if measure.over is Over.WEEK else Total.SUM,
            n=limit.n,
            other=self.track(limit.marked, weeks=limit.weeks) if limit.marked else NONE,
            detail=detail,
            times=store.times(limit.window),
            excused=store.times(limit.excused),
            journeys=NONE if limit.journeys is None else store.listed(journeys),
        )
