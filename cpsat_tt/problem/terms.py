"""What an objective is made of: terms, each of which concerns a few courses and knows all about itself.

A term gives its value for a timetable and the items that make it up, says it to CP-SAT, says it to the local search,
and knows a floor that needs no solver. The model is handed to it, so nothing here imports a solver.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from attrs import evolve, frozen

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.parts import (
    COURSE_COSTS,
    DAY_COSTS,
    CourseCost,
    DayCost,
    Part,
    RoomPrices,
    TaughtCourse,
    TaughtDay,
    Total,
)
from cpsat_tt.problem.requirements.common import label
from cpsat_tt.problem.weeks import Taught
from cpsat_tt.rules.shapes import ALWAYS, Label, Rational

if TYPE_CHECKING:
    from cpsat_tt.data.instance import Course
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr
    from cpsat_tt.problem.domains import Domains
    from cpsat_tt.problem.facts import Audience
    from cpsat_tt.problem.plan import Booking, Plan
    from cpsat_tt.problem.problem import Problem

Reasoning = Literal["lp", "sat", "core"]
"""How CP-SAT gets furthest: by the linear relaxation, by clause learning, or by unsatisfiable cores."""


@frozen(cache_hash=True)
class Term:
    """A whole number that is never negative. Equal terms, such as those of two like cohorts, are modelled once."""

    courses: tuple[int, ...]

    reasoning: ClassVar[Reasoning] = "core"
    blind_to_days: ClassVar[bool] = False
    """Whether it stays the same when two days change places."""
    is_maximum: ClassVar[bool] = False
    """The relaxation of a sum of maxima is far below the sum of their optima, so each is first solved alone."""
    mostly_zero: ClassVar[bool] = False
    """Whether few such terms cost anything. Whole components are then easy, and smaller blocks say nothing."""
    wants_day_patterns: ClassVar[bool] = False
    """Whether its encoding has a stronger relaxation where the model has the patterns of each course's day."""
    of_students: ClassVar[bool] = False
    """Whether it counts students who take subjects."""
    sees_students: ClassVar[bool] = False
    """Whether it depends on who attends which section."""

    @property
    def sees_rooms(self) -> bool:
        """Whether it cannot be told from times alone."""
        return False

    @property
    def is_lower_with_counted_rooms(self) -> bool:
        """Whether a model that only counts rooms can give less than any timetable has."""
        return self.sees_rooms

    @property
    def monotone(self) -> bool:
        """Whether one more lesson never lowers it."""
        return False

    def value(self, problem: Problem, plan: Plan) -> int:
        """For any timetable, valid or not."""
        raise NotImplementedError

    def items(self, problem: Problem, plan: Plan) -> Iterable[Breach]:
        """The things that cost, each with its lessons. Their costs add up to `value`, and may be 0."""
        return [Breach(self.value(problem, plan), list(plan.of(self.courses)))]

    def words(self, problem: Problem, share: Share, item: Breach) -> str | None:
        """A plain sentence for an item. Without one, it is called by its subject, its day and the objective's title."""
        return None

    def encode(self, model: Encoding) -> Expr:
        """It is never below `value` where rooms are chosen, and equals it when it is minimised."""
        raise NotImplementedError

    def parts(self, problem: Problem) -> Iterator[Part]:
        """For the local search. They add up to `value` in every valid timetable."""
        raise NotImplementedError

    def floor(self, domains: Domains) -> int:
        """No complete timetable has less. By default, what the pinned lessons cost alone."""
        problem = domains.problem
        if not any(problem.pins[course] for course in self.courses) or problem.timings.keys() & self.courses:
            return 0
        settled = not self.sees_rooms and not any(map(domains.unpinned_hours, self.courses))
        return self.value(problem, problem.pinned_plan) if self.monotone or settled else 0

    def ceiling(self, problem: Problem) -> int:
        """No timetable has more. It may be crude, since it only guards against sums too large to be exact."""
        return problem.week.size * sum(len(problem.courses[course].channels) for course in self.courses) ** 2


class DayTerm(Term):
    """A cost of each day on which any of the courses is taught. `on_day` is compiled into the local search."""

    total: ClassVar[Total] = Total.SUM

    def __init_subclass__(cls) -> None:
        DAY_COSTS.add(cls.on_day)

    @staticmethod
    def on_day(day: TaughtDay) -> int:
        raise NotImplementedError

    def numbers(self, problem: Problem) -> Sequence[int]:
        """What `on_day` finds in `day.numbers`."""
        return ()

    def value(self, problem: Problem, plan: Plan) -> int:
        costs = self._costs(problem, plan).values()
        return max(costs, default=0) if self.total is Total.MAX else sum(costs)

    def _costs(self, problem: Problem, plan: Plan) -> dict[int, int]:
        week, times, numbers, costs = problem.week, plan.times(self.courses), self.numbers(problem), {}
        for day, start in enumerate(range(0, week.size, week.stride)):
            if busy := times >> start & week.days[0]:
                costs[day] = self.on_day(TaughtDay(busy, 0, week.breaks >> start & week.days[0], 0, start, numbers))
        return costs

    def items(self, problem: Problem, plan: Plan) -> Iterable[Breach]:
        """One for each day, or for the worst. A term whose own `value` says otherwise is one item."""
        days = list(self._costs(problem, plan).items())
        if self.total is Total.MAX and days:
            days = [max(days, key=lambda day: day[1])]
        if sum(cost for _, cost in days) != self.value(problem, plan):
            return Term.items(self, problem, plan)
        return [Breach(cost, self.lessons_at(plan, problem.week.days[day]), day) for day, cost in days if cost]

    def lessons_at(self, plan: Plan, times: int) -> list[Booking]:
        """In order of time."""
        return sorted((x for x in plan.of(self.courses) if x.mask & times), key=lambda lesson: lesson.start)

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield DayCost(self.on_day, self.courses, self.total, self.numbers(problem), sees_rooms=self.sees_rooms)

    def days(self, problem: Problem, plan: Plan) -> list[int]:
        """The times at which the courses are taught, for each day that has any."""
        times = plan.times(self.courses)
        return [times & day for day in problem.week.days if times & day]

    def hours(self, plan: Plan, times: int) -> int:
        """Those taught at these times. Courses that overlap each count."""
        return sum((plan.masks[course] & times).bit_count() for course in self.courses)


class CourseTerm(Term):
    """A cost of one course's lessons. `on_course` is compiled into the local search."""

    def __init_subclass__(cls) -> None:
        COURSE_COSTS.add(cls.on_course)

    @property
    def course(self) -> int:
        return self.courses[0]

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        raise NotImplementedError

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield CourseCost(self.on_course, self.course, sees_rooms=self.sees_rooms)


@frozen(cache_hash=True)
class Constant(Term):
    """It concerns no course, so no search sees it."""

    amount: int

    def value(self, problem: Problem, plan: Plan) -> int:
        return self.amount


@frozen(cache_hash=True)
class InWeeks(Term):
    """Another term, of courses that choose their weeks, which sees only the lessons of these."""

    term: Term
    weeks: int

    reasoning = "sat"

    @property
    def sees_rooms(self) -> bool:
        return self.term.sees_rooms

    @property
    def is_lower_with_counted_rooms(self) -> bool:
        return self.term.is_lower_with_counted_rooms

    def value(self, problem: Problem, plan: Plan) -> int:
        return self.term.value(problem, plan.during(self.weeks, self.courses))

    def items(self, problem: Problem, plan: Plan) -> Iterable[Breach]:
        return self.term.items(problem, plan.during(self.weeks, self.courses))

    def words(self, problem: Problem, share: Share, item: Breach) -> str | None:
        return self.term.words(problem, share, item)

    def encode(self, model: Encoding) -> Expr:
        return self.term.encode(model.during(self.weeks))

    def parts(self, problem: Problem) -> Iterator[Part]:
        for part in self.term.parts(problem):
            assert isinstance(part, DayCost | RoomPrices)
            yield part._replace(weeks=self.weeks)

    def ceiling(self, problem: Problem) -> int:
        return self.term.ceiling(problem)


def in_weeks(term: Term, taught: Taught) -> Term:
    term = evolve(term, courses=taught.courses)
    return term if taught.weeks == ALWAYS else InWeeks(taught.courses, term, taught.weeks)


def total(problem: Problem, plan: Plan, weights: Mapping[Term, int]) -> int:
    return sum(weight * term.value(problem, plan) for term, weight in weights.items())


@frozen
class Share:
    """A term's place in an objective: its weight, and whose cost it is."""

    term: Term
    weight: Rational
    subject: str
    semester: int | None = None
    weeks: int = ALWAYS
    """Those of the semester whose share is in the weight."""
    label: Label | None = None
    """What in the instance asked for it, if anything did."""


def weekly(
    problem: Problem, who: Audience, term: Term, weight: Rational = 1, asked: Label | None = None
) -> Iterator[Share]:
    """The term in each kind of week. One with no courses still gives its audience a line in the breakdown."""
    for taught, weeks in (problem.weeks.having(who.semester, term.courses) or {Taught(()): ALWAYS}).items():
        share = problem.weeks.share(weeks, who.semester)
        yield Share(in_weeks(term, taught), weight * share, who.name, who.semester, weeks, asked)


Shares = Callable[["Problem"], Iterable[Share]]


def for_each_audience(kind: type[Term], courses: Callable[[Audience], tuple[int, ...]]) -> Shares:
    return lambda problem: (x for who in problem.audiences for x in weekly(problem, who, kind(courses(who))))


def for_each_course(kind: type[Term], having: str = "id", asks: Callable[[Course], str] | None = None) -> Shares:
    """For those that have this key. `asks` says what a course demands by it."""

    def asked(problem: Problem, index: int) -> Label | None:
        course = problem.courses[index]
        return asks and label(having, course.id, lambda: f"{problem.title(index)} {asks(course)}", "course")

    def shares(problem: Problem) -> Iterator[Share]:
        for index, course in enumerate(problem.courses):
            if getattr(course, having):
                weight = sum(problem.weeks.frequency(index, semester) for semester in course.semesters)
                yield Share(kind((index,)), weight, course.id, label=asked(problem, index))

    return shares


TIME = "time"


class Reading(NamedTuple):
    """How an office reads a value."""

    title: str
    counts: str
    """A noun, or `TIME` for slots."""
    rest: str = ""
    is_mean: bool = False
    """Whether the sum over all cohorts and groups means nothing to a person, and their mean does."""
    with_pauses: bool = False
    """Whether, on the clock, it also lasts through the pause after each slot."""
    ends_with_a_lesson: bool = False
    """Whether each audience's last such pause is not part of it."""


@frozen
class Objective:
    """A weighted sum of terms. Each weight has the share of the weeks in which its term applies."""

    meaning: str
    reading: Reading
    shares: Shares
    sees_counted: bool = False
    """Whether it sees a cohort's electives just if they count."""
