"""An instance with its requirements, indexed by the courses that they concern."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from itertools import combinations

from attrs import evolve

from cpsat_tt.memory import building
from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.requirements import requirements
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.rules.shapes import ALWAYS, Choice, DayLimit, Label, Link, Resource, Rule, Syllabus, Wish


class Problem(Facts):
    """All that the checker and the searches know of an instance's rules."""

    @cached_property
    def _requirements(self) -> Sequence[Rule | Wish]:
        with building():
            return list(requirements(self))

    @cached_property
    def rules(self) -> Sequence[Rule]:
        return [rule for rule in self._requirements if isinstance(rule, Rule)]

    @cached_property
    def wishes(self) -> Sequence[Wish]:
        return [wish for wish in self._requirements if isinstance(wish, Wish)]

    def keeping(self, rules: Sequence[Rule]) -> "Problem":
        """The same courses and rooms under these rules alone, with no wishes and no students."""
        problem = Problem(evolve(self.instance, students=()) if self.instance.students else self.instance)
        problem._requirements = rules
        return problem

    def _by_course(self, rules: Iterable[Rule]) -> list[list[Rule]]:
        found: list[list[Rule]] = [[] for _ in self.courses]
        for rule in rules:
            for course in rule.shape.concerned:
                found[course].append(rule)
        return found

    @cached_property
    def syllabus_rules(self) -> list[list[Rule]]:
        return self._by_course(rule for rule in self.rules if isinstance(rule.shape, Syllabus))

    @cached_property
    def syllabi(self) -> list[Syllabus]:
        """Each course's, all in one.

        With its weekly hours dropped a course may have any. Unless more lessons could help some rule to hold,
        it is then taught only where it is pinned.
        """
        helpful = {course for shape in self.demanding for course in shape.concerned}
        syllabi = []
        for course, rules in enumerate(self.syllabus_rules):
            parts = [rule.shape for rule in rules if isinstance(rule.shape, Syllabus)]
            pins = tuple(pin for part in parts for pin in part.pins)
            values = {key: value for key in _SINGLE for part in parts if (value := getattr(part, key)) is not None}
            whole = Syllabus(course, **values, apart=any(part.apart for part in parts), pins=pins)
            if whole.hours is None and course not in helpful:
                whole = evolve(whole, hours=sum(length for _, length in pins))
            syllabi.append(whole)
        return syllabi

    @cached_property
    def hours(self) -> list[int]:
        """For each course, the least that it must be taught."""
        return [sum(length for _, length in s.pins) if s.hours is None else s.hours for s in self.syllabi]

    @cached_property
    def pins(self) -> list[list[Booking]]:
        """For each course, the lessons that must take place, with their rooms where those are pinned too."""
        return [
            [pin for pin in pinned if (pin.start, pin.length) in syllabus.pins]
            for pinned, syllabus in zip(self.pinned, self.syllabi, strict=True)
        ]

    @cached_property
    def pinned_plan(self) -> Plan:
        return self.empty.adding(pin for pins in self.pins for pin in pins)

    @cached_property
    def choices(self) -> list[list[Rule]]:
        """For each course, all but the closures of rooms."""
        return self._by_course(
            rule for rule in self.rules if isinstance(rule.shape, Choice) and not _closes(rule.shape)
        )

    @cached_property
    def closure_rules(self) -> list[tuple[Choice, Label]]:
        return [(shape, label) for shape, label, _ in self.rules if isinstance(shape, Choice) and _closes(shape)]

    @cached_property
    def _closing(self) -> list[tuple[int, ...]]:
        """For each course, the keys of `_closed` that concern it. Courses of the same semesters have the same."""
        keys: list[tuple[int, ...]] = [()] * len(self.courses)
        for key, shapes in self._closed.items():
            for course in shapes[0].courses:
                keys[course] += (key,)
        return keys

    @cached_property
    def _closed(self) -> dict[int, list[Choice]]:
        closed = defaultdict(list)
        for shape, _ in self.closure_rules:
            closed[id(shape.courses)].append(shape)
        return closed

    @cached_property
    def _closures(self) -> Callable[[tuple[int, ...], tuple[int, ...]], tuple[int, ...]]:
        """For each room, when it is closed in each of some sets of weeks. Equal answers are one object."""
        known: dict[tuple[int, ...], tuple[int, ...]] = {}

        @cache
        def closures(keys: tuple[int, ...], choices: tuple[int, ...]) -> tuple[int, ...]:
            times = [0] * (self.nowhere + 1)
            for shape in (shape for key in keys for shape in self._closed[key]):
                for room in bits(shape.rooms) if all(shape.weeks & weeks for weeks in choices) else ():
                    times[room] |= shape.times
            return known.setdefault(tuple(times), tuple(times))

        return closures

    @cached_property
    def closures(self) -> list[tuple[int, ...]]:
        """For each course and room, when it is closed, whichever weeks the course takes."""
        return [self._closures(keys, tuple(sets)) for keys, sets in zip(self._closing, self.weeks.choices, strict=True)]

    def closures_in(self, course: int, weeks: int) -> tuple[int, ...]:
        """The same, for a lesson of these weeks."""
        return self.closures[course] if weeks == ALWAYS else self._closures(self._closing[course], (weeks,))

    @cached_property
    def relating(self) -> list[list[Rule]]:
        """For each course, its links and limits."""
        return self._by_course(rule for rule in self.rules if isinstance(rule.shape, Link | DayLimit))

    def related(self, courses: Iterable[int]) -> list[Link | DayLimit]:
        """The different links and limits of any of these courses."""
        shapes = (rule.shape for course in courses for rule in self.relating[course])
        return list(dict.fromkeys(shape for shape in shapes if isinstance(shape, Link | DayLimit)))

    @cached_property
    def demanding(self) -> list[Link | DayLimit]:
        """The links and limits that leaving a lesson out can break. Only whole timetables are held to them."""
        return [shape for shape in self.related(range(len(self.courses))) if not shape.monotone]

    @cached_property
    def rooms_interact(self) -> bool:
        """Whether one lesson's room can rule out another's at a different time."""
        return any(shape.sees_rooms for shape in self.related(range(len(self.courses))))

    @cached_property
    def linked(self) -> list[int]:
        """For each course, the others that a link, hard or weighted, relates it to."""
        linked = [0] * len(self.courses)
        for shape in (requirement.shape for requirement in self._requirements):
            if isinstance(shape, Link):
                courses = mask_of(shape.courses)
                for course in shape.courses:
                    linked[course] |= courses ^ 1 << course
        return linked

    @cached_property
    def resources(self) -> list[tuple[tuple[int, ...], Label]]:
        """The sets of courses that have one lesson at a time."""
        return [
            (shape.courses, label) for shape, label, _ in self.rules if isinstance(shape, Resource) and not shape.rooms
        ]

    @cached_property
    def room_sharers(self) -> list[Resource]:
        """The sets of courses that have one lesson at a time in each room."""
        return [shape for shape, _, _ in self.rules if isinstance(shape, Resource) and shape.rooms]

    @cached_property
    def sharings(self) -> list[tuple[int, ...]]:
        """For each course, the `room_sharers` that have it."""
        sharings: list[tuple[int, ...]] = [()] * len(self.courses)
        for index, shape in enumerate(self.room_sharers):
            for course in shape.courses:
                sharings[course] += (index,)
        return sharings

    def sharings_of(self, lesson: Booking) -> tuple[int, ...]:
        own = self.sharings[lesson.course]
        return own if lesson.weeks == ALWAYS else tuple(x for x in own if self.room_sharers[x].weeks & lesson.weeks)

    def cells(self, lesson: Booking) -> int:
        """Its times, repeated for each of its `room_sharers`, laid end to end. Two that share one need two rooms."""
        return union(lesson.mask << index * self.week.size for index in self.sharings_of(lesson))

    @cached_property
    def exclusive_sets(self) -> list[int]:
        return list(dict.fromkeys(mask_of(courses) for courses, _ in self.resources))

    @cached_property
    def rivals(self) -> list[int]:
        """For each course, those that are in hard conflict with it."""
        rivals = [0] * len(self.courses)
        for courses in self.exclusive_sets:
            for course in bits(courses):
                rivals[course] |= courses ^ 1 << course
        return rivals

    @cached_property
    def cliques(self) -> list[int]:
        """Maximal sets of mutual rivals that, together, have every pair of rivals."""
        cliques = []
        uncovered = list(self.rivals)
        for clique in sorted(self.exclusive_sets, key=int.bit_count, reverse=True):
            if not any(uncovered[course] & clique for course in bits(clique)):
                continue
            common = -1
            for course in bits(clique):
                common &= self.rivals[course]
            while common:
                best = max(bits(common), key=lambda c: (self.rivals[c] & common).bit_count())
                clique |= 1 << best
                common &= self.rivals[best]
            for course in bits(clique):
                uncovered[course] &= ~clique
            cliques.append(clique)
        return cliques

    def cliques_among(self, courses: int) -> list[int]:
        """Sets of mutual rivals, largest first, that have each of these courses and each pair of rivals."""
        parts = {clique & courses for clique in self.cliques} | {1 << course for course in bits(courses)}
        kept: list[int] = []
        uncovered = {course: self.rivals[course] & courses | 1 << course for course in bits(courses)}
        for part in sorted(parts, key=lambda part: (-part.bit_count(), part)):
            if any(uncovered[course] & part for course in bits(part)):
                kept.append(part)
                for course in bits(part):
                    uncovered[course] &= ~part
        return kept

    @cached_property
    def soft_rivals(self) -> list[int]:
        """For each course, those that make a soft pair with it."""
        soft = [0] * len(self.courses)
        for audience in self.audiences:
            for these, those in (audience.compulsory, audience.elective), (audience.elective, audience.compulsory):
                others = mask_of(those)
                for course in these:
                    soft[course] |= others & ~self.rivals[course]
        return soft

    def soft_pairs(self, courses: Sequence[int]) -> list[tuple[int, int]]:
        return [(a, b) for a, b in combinations(courses, 2) if self.soft_rivals[a] >> b & 1]


_SINGLE = ("hours", "split", "daily_hours", "daily_lessons")


def _closes(choice: Choice) -> bool:
    """Whether it closes rooms to every channel at some times. There can be many such, each on all courses."""
    return bool(choice.rooms) and choice.channel is None and choice.test == "covers"
