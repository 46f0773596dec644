"""A model's variables, and the views of them that rules and objectives are written in."""

import copy
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Self

from attrs import define, evolve, field
from ortools.sat.python.cp_model import Domain, IntervalVar, IntVar

from cpsat_tt.encoding.logic import Expr, Lit, Logic, add_up, no, weigh
from cpsat_tt.encoding.scope import Form, Scope
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.plan import Booking
from cpsat_tt.rules.bits import bits, first, mask_of, run
from cpsat_tt.rules.shapes import ALWAYS, Timing


@define(eq=False)
class Option:
    """A lesson that may take place: one of `placements`, which are all on one day."""

    course: int
    placements: Sequence[Booking]
    reach: int
    present: Lit
    start: IntVar | int
    length: IntVar | int
    end: IntVar | int
    rooms: list[dict[int, Lit]] = field(factory=list)
    """For each channel, a literal for each room that it might get. Empty where rooms are only counted."""

    @classmethod
    def at(cls, lesson: Booking, present: Lit) -> "Option":
        end = lesson.start + lesson.length
        return cls(lesson.course, (lesson,), lesson.mask, present, lesson.start, lesson.length, end)


class Model(Logic):
    """The variables for a scope."""

    def __init__(self, domains: Domains, scope: Scope, form: Form, abandoned: Callable[[int], bool]) -> None:
        super().__init__(abandoned)
        self.domains = domains
        self.problem = domains.problem
        self.week = self.problem.week
        self.scope = evolve(scope, roomed=self.week.all) if scope.roomed and self.problem.timings else scope
        self.held = scope.held
        self.form = form
        self.has_placements = Form.PLACEMENTS in form
        self.has_intervals = Form.INTERVALS in form
        self.free = mask_of(scope.free)
        self.options: dict[int, list[Option]] = {}
        self.day_patterns: dict[int, list[tuple[int, Lit]]] = {}
        """For the courses that have them: the times of each, and its literal. A day has at most one."""
        self.timings: dict[int, dict[Timing, Lit]] = {}
        """For each free course with patterns, a literal for each that it might take."""
        self.course_rooms: dict[int, list[dict[int, Lit]]] = {}
        """And where rooms are chosen, for each of its channels and rooms."""
        self.attends: dict[int, dict[int, Lit]] = {}
        """For each student who is placed anew, a literal for each section that they might attend."""
        self._views: dict[int, Self] = {}
        self._covering: dict[int, dict[int, list[Lit]]] = {}
        self._busy: dict[int, dict[int, Lit]] = {}
        self._within: dict[tuple[int, int], Lit] = {}

    def during(self, weeks: int) -> Self:
        """The same model, in which only the lessons of these weeks are seen. Call it once they have their rooms."""
        if weeks == ALWAYS:
            return self
        if weeks not in self._views:
            view = self._views[weeks] = copy.copy(self)
            view.held = self.held.during(weeks, range(len(self.problem.courses)))
            view.options = {c: [x for x in some if x.placements[0].weeks & weeks] for c, some in self.options.items()}
            vars(view).update(day_patterns={}, _covering={}, _busy={}, count_step=self.count_step)
        return self._views[weeks]

    def takes_a_pattern(self, course: int) -> Lit:
        return bool(self.held.lessons[course]) or self.any_of(self.timings.get(course, {}).values(), exclusive=True)

    def forced(self, student: int) -> list[int]:
        """Their sections in the subjects that leave no choice."""
        subjects = self.problem.subjects
        own = (subjects[subject] for subject in subjects.individuals[student].subjects)
        return [section for subject in own if not subject.has_choice for section in subject.sections]

    def lessons(self, courses: Iterable[int], times: int = -1) -> list[Option]:
        """The held and the optional lessons of these courses that may fall on these times."""
        lessons = []
        for course in courses:
            for lesson in self.held.lessons[course]:
                if lesson.mask & times:
                    lessons.append(Option.at(lesson, True))
                    if lesson.mask & self.scope.roomed:
                        lessons[-1].rooms = [{room: True} for room in lesson.rooms]
            lessons += [option for option in self.options.get(course, ()) if option.reach & times]
        return lessons

    def covers(self, option: Option, time: int) -> Lit:
        """Whether the lesson takes place at this time, which is in its reach."""
        if isinstance(option.start, int):
            return option.present
        return self.all_of([option.present, self.within(option.start, 0, time), no(self.within(option.end, 0, time))])

    def placed(self, option: Option) -> list[tuple[Booking, Lit]]:
        """Each of the lesson's placements, with the literal that puts it there."""
        if isinstance(option.start, int):
            return [(option.placements[0], option.present)]
        return [(lesson, self.is_at(option, lesson)) for lesson in option.placements]

    def is_at(self, option: Option, lesson: Booking) -> Lit:
        """Whether the lesson takes place with exactly this start and length."""
        start, length, weeks = lesson.start, lesson.length, option.placements[0].weeks
        if weeks != lesson.weeks and ALWAYS not in (weeks, lesson.weeks):
            return False
        return self.all_of(
            [
                self.within(option.start, start, start),
                self.within(option.length, length, length),
                option.present,
            ]
        )

    def within(self, value: IntVar | int, low: int, high: int) -> Lit:
        if isinstance(value, int):
            return low <= value <= high
        key = value.index, run(low, high - low + 1)
        if key not in self._within:
            inside = self._within[key] = self.boolean()
            self.cp.add_linear_constraint(value, low, high).only_enforce_if(inside)
            self.cp.add_linear_expression_in_domain(value, Domain(low, high).complement()).only_enforce_if(~inside)
        return self._within[key]

    def covering(self, course: int) -> dict[int, list[Lit]]:
        """For each time, the literals that would put a free lesson of the course there. At most one is true."""
        if course not in self._covering:
            literals = defaultdict(list)
            for option in self.options.get(course, ()):
                self.count_step(option.reach.bit_count() // 16)
                for time in bits(option.reach):
                    literals[time].append(self.covers(option, time))
            self._covering[course] = dict(literals)
        return self._covering[course]

    def newly_busy(self, courses: Sequence[int]) -> dict[int, Lit]:
        """For each time at which one might be: whether a free lesson of any of the courses is taught."""
        free = mask_of(courses) & self.free
        if free not in self._busy:
            exclusive = all(not free & ~self.problem.rivals[course] ^ 1 << course for course in bits(free))
            literals: dict[int, list[Lit]] = defaultdict(list)
            for course in bits(free):
                for time, more in self.covering(course).items():
                    literals[time] += more
            self._busy[free] = {time: self.any_of(some, exclusive=exclusive) for time, some in literals.items()}
        return self._busy[free]

    def busy(self, courses: Sequence[int]) -> list[Lit]:
        """For each time, whether any of the courses is taught. The unused times are False."""
        busy: list[Lit] = [False] * self.week.size
        for time, literal in self.newly_busy(courses).items():
            busy[time] = literal
        for time in bits(self.held.times(courses)):
            busy[time] = True
        return busy

    def has_day_pattern(self, course: int, some: int, none: int = 0) -> Lit:
        """Whether the course is taught at one of `some` times, which are on one day, and at none of the others."""
        fitting = (literal for times, literal in self.day_patterns[course] if times & some and not times & none)
        return self.any_of(fitting, exclusive=True)

    def is_taught(self, course: int, day: int) -> Lit:
        if course in self.day_patterns:
            return self.has_day_pattern(course, day)
        return self.any_of(self.busy([course])[first(day) : day.bit_length()])

    def stays(self, courses: Iterable[int]) -> Iterator[tuple[Option, int, int, Lit]]:
        """Where rooms are chosen: each lesson, channel and room, with the literal that puts them together."""
        for lesson in self.lessons(courses, self.scope.roomed):
            for channel, rooms in enumerate(lesson.rooms):
                for room, literal in rooms.items():
                    yield lesson, channel, room, literal

    def hours_in(self, lesson: Option, room: Lit) -> list[tuple[int, Lit]]:
        """For each time in the lesson's reach: whether it is taught then, with this literal of a room true."""
        if isinstance(lesson.start, int):
            return [(time, room) for time in bits(lesson.reach)]
        return [(time, self.all_of([room, self.covers(lesson, time)])) for time in bits(lesson.reach)]

    def by_day(self, by_time: list[Lit]) -> list[list[Lit]]:
        return [by_time[start : start + self.week.slots] for start in range(0, self.week.size, self.week.stride)]

    def hours(self, option: Option) -> Expr:
        """The lesson's length, or 0 if it does not take place."""
        return self.if_present(option, option.length, 0)

    def if_present(self, option: Option, value: IntVar | int, otherwise: int) -> Expr:
        if isinstance(value, int):
            return otherwise + (value - otherwise) * option.present
        result = self.integer(0, self.week.size)
        self.cp.add(result == value).only_enforce_if(option.present)
        self.cp.add(result == otherwise).only_enforce_if(no(option.present))
        return result

    def first_and_end(self, lessons: Sequence[Option], day: int) -> tuple[IntVar, IntVar]:
        """The slot in which the first lesson starts, and the one after the last. With none: `slots` and 0."""
        day_start, slots = first(day), self.week.slots
        start, end = self.integer(0, slots), self.integer(0, slots)
        self.cp.add_min_equality(start + day_start, [self.if_present(x, x.start, day_start + slots) for x in lessons])
        self.cp.add_max_equality(end + day_start, [self.if_present(x, x.end, day_start) for x in lessons])
        return start, end

    def no_overlap(self, lessons: Sequence[tuple[Option, Lit]]) -> None:
        """Of the lessons whose literal is true, no two share a time."""
        if self.has_intervals:
            self.cp.add_no_overlap([self._interval(option, literal) for option, literal in lessons])
        if self.has_placements:
            starts = sorted({option.placements[0].start for option, _ in lessons})  # two that overlap do so at one
            literals: list[list[Lit]] = [[] for _ in starts]
            for option, literal in lessons:
                begins, ends = option.placements[0].start, option.reach.bit_length()
                for some in literals[bisect_left(starts, begins) : bisect_left(starts, ends)]:
                    some.append(literal)
            for some in literals:
                self.at_most_one(some)

    def _interval(self, option: Option, literal: Lit) -> IntervalVar:
        self.count_step()
        return self.cp.new_optional_interval_var(option.start, option.length, option.end, literal, "")

    def taught_hours(self, course: int) -> Expr:
        return add_up(map(self.hours, self.lessons([course])))

    def pinned_hours(self, course: int) -> Expr:
        """Those of its pinned lessons that take place."""
        pins = self.problem.pins[course]
        return weigh((self.is_at(x, pin), pin.length) for pin in pins for x in self.lessons([course], pin.mask))
