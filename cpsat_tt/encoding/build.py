"""Puts a model together, and reads timetables out of it."""

from collections.abc import Callable, Mapping, Sequence

from ortools.sat.python.cp_model import IntVar

from cpsat_tt.encoding import links, person, rooms, rules
from cpsat_tt.encoding.day_patterns import add_day_patterns
from cpsat_tt.encoding.lessons import add_lessons
from cpsat_tt.encoding.logic import Expr, Lit, add_up, no, weigh
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.encoding.students import read_sectioning
from cpsat_tt.encoding.symmetry import order_like_days
from cpsat_tt.encoding.timings import add_timings
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import run


class Encoding(Model):
    """A model with all the hard rules, to which costs can be added. Terms say themselves in its methods."""

    add_up, weigh, no = staticmethod(add_up), staticmethod(weigh), staticmethod(no)
    breaches, idle_slots, open_rooms = rules.breaches, person.idle_slots, rooms.open_rooms

    def __init__(
        self, domains: Domains, scope: Scope, form: Form, abandoned: Callable[[int], bool] = lambda _: False
    ) -> None:
        super().__init__(domains, scope, form, abandoned)
        self._costs: dict[Term, Expr] = {}
        self._clashes: dict[tuple[int, int], Lit] = {}
        self._hinted: set[int] = set()
        for course in scope.free:
            (add_timings if course in self.problem.timings else add_lessons)(self, course)
            if Form.DAY_PATTERNS in form:
                add_day_patterns(self, course)
        for rule in rules.RULES:
            rule(self)

    def cost(self, weights: Mapping[Term, int]) -> Expr:
        """A sum of terms. It is never below the checker's, and equals it when minimised with rooms chosen."""
        for term in weights:
            if term not in self._costs:
                self.count_step()
                self._costs[term] = term.encode(self)
        return weigh((self._costs[term], weight) for term, weight in weights.items())

    def clash(self, one: int, other: int) -> Lit:
        """As a cost: whether nobody can attend both of two courses."""
        if (one, other) not in self._clashes:
            self._clashes[one, other] = links.clash(self, one, other)
        return self._clashes[one, other]

    def sites_by_time(self, courses: Sequence[int]) -> tuple[rooms.Sites, rooms.Sites]:
        """Where these courses, which never overlap, end their lessons, and where they start them."""
        channels = {course: range(len(self.problem.courses[course].channels)) for course in courses}
        return rooms.sites_by_time(self, channels, self.scope.roomed, self.problem.sites)

    def break_symmetry(self) -> None:
        """Call this once all costs are added."""
        order_like_days(self, self._costs)

    def hint(self, plan: Plan) -> None:
        """Suggest the plan's lessons as a start."""
        for course, timings in self.timings.items():
            taken = self.problem.timing_of(plan.lessons[course])
            for timing, literal in timings.items():
                self._suggest(literal, timing == taken)
        for student, attended in enumerate(plan.sectioning.individuals() if self.attends else ()):
            for section, literal in self.attends.get(student, {}).items():
                self._suggest(literal, section in attended)
        for course, options in self.options.items():
            waiting = [lesson for lesson in plan.lessons[course] if lesson not in self.held.lessons[course]]
            for option in options:
                lesson = next((x for x in waiting if any(map(x.coincides, option.placements))), None)
                self._suggest(option.present, lesson is not None)
                if lesson is not None:
                    waiting.remove(lesson)
                    self._hint_lesson(option, lesson)

    def _hint_lesson(self, option: Option, lesson: Booking) -> None:
        self._suggest(option.start, lesson.start)
        self._suggest(option.length, lesson.length)
        for offered, room in zip(option.rooms, lesson.rooms, strict=False):
            if len(offered) > 1 and room in offered:  # a lone room shares the lesson's literal, which has its hint
                self._suggest(offered[room], True)

    def _suggest(self, variable: Expr, value: int) -> None:
        if isinstance(variable, IntVar) and variable.index not in self._hinted:
            self._hinted.add(variable.index)
            self.cp.add_hint(variable, value)

    def read(self, values: Sequence[int]) -> Plan:
        """The held lessons, and those of a solution. Where rooms were only counted, the new ones have none."""

        def value(variable: IntVar | Lit | int) -> int:
            return variable if isinstance(variable, int) else values[variable.index]

        lessons = []
        for option in (option for options in self.options.values() for option in options):
            if value(option.present):
                start, length = value(option.start), value(option.length)
                rooms = tuple(room for choice in option.rooms for room, literal in choice.items() if value(literal))
                weeks = option.placements[0].weeks
                lessons.append(Booking(option.course, start, length, run(start, length), rooms, weeks))
        return self.held.adding(lessons).attended(read_sectioning(self, value))
