"""How far a timetable is from a previous one: in lessons moved, then in other rooms, then in students moved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING

from cpsat_tt.problem.breaches import Breach
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.parts import CourseCost, Part, Placing, Students, TaughtCourse
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.sectioning import paired
from cpsat_tt.problem.sentences import moment, placed, room_names
from cpsat_tt.problem.terms import Constant, CourseTerm, Objective, Reading, Share, Term
from cpsat_tt.rules.shapes import ALWAYS
from cpsat_tt.validation.wording import plural

if TYPE_CHECKING:
    from cpsat_tt.encoding.build import Encoding
    from cpsat_tt.encoding.logic import Expr, Lit


def _stays(lesson: Placing, old: Sequence[int]) -> bool:
    same_weeks = old[3] == ALWAYS or lesson.weeks == old[3]
    return lesson.placed and lesson.day == old[0] and lesson.slot == old[1] and lesson.length == old[2] and same_weeks


def _time(problem: Problem, old: Booking) -> tuple[int, ...]:
    return *divmod(old.start, problem.week.stride), old.length, old.weeks if old.course in problem.timings else ALWAYS


class Moved(CourseTerm):
    """The previous lessons that have no lesson at their time."""

    mostly_zero = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        kept = False
        for lesson in course.lessons:
            kept |= _stays(lesson, course.numbers)
        return int(not kept)

    def parts(self, problem: Problem) -> Iterator[Part]:
        for old in problem.former.lessons[self.course]:
            yield CourseCost(self.on_course, self.course, _time(problem, old))

    def value(self, problem: Problem, plan: Plan) -> int:
        return sum(not any(map(old.coincides, plan.lessons[self.course])) for old in problem.former.of(self.courses))

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        before, now = problem.former.lessons[self.course], plan.lessons[self.course]
        fresh = [lesson for lesson in now if not any(old.coincides(lesson) for old in before)]
        return (Breach(1, fresh, time=old.start) for old in before if not any(map(old.coincides, now)))

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{problem.title(self.course)} is no longer taught as it was {moment(problem, item.time or 0)}"

    def ceiling(self, problem: Problem) -> int:
        return len(problem.former.lessons[self.course])

    def floor(self, domains: Domains) -> int:
        """Those whose time is no longer open to the course."""
        starts = domains.starts(self.course)
        return sum(not starts.get(old.length, 0) >> old.start & 1 for old in domains.problem.former.of(self.courses))

    def encode(self, model: Encoding) -> Expr:
        return model.add_up(
            model.no(model.any_of((model.is_at(x, old) for x in model.lessons(self.courses, old.mask)), exclusive=True))
            for old in model.problem.former.of(self.courses)
        )


class RoomChanged(CourseTerm):
    """The previous lessons that have a lesson at their time, in other rooms."""

    sees_rooms = True
    mostly_zero = True

    @staticmethod
    def on_course(course: TaughtCourse) -> int:
        old = course.numbers
        for lesson in course.lessons:
            if _stays(lesson, old):
                changed = len(old) != 4 + course.channels
                for channel in range(course.channels):
                    changed = changed or old[4 + channel] != course.rooms[lesson.rooms + channel]
                return int(changed)
        return 0

    def parts(self, problem: Problem) -> Iterator[Part]:
        for old in problem.former.lessons[self.course]:
            yield CourseCost(self.on_course, self.course, (*_time(problem, old), *old.rooms), sees_rooms=True)

    def value(self, problem: Problem, plan: Plan) -> int:
        pairs = product(problem.former.of(self.courses), plan.of(self.courses))
        return sum(old.coincides(new) and old.rooms != new.rooms for old, new in pairs)

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        pairs = product(problem.former.of(self.courses), plan.of(self.courses))
        return (Breach(1, [new]) for old, new in pairs if old.coincides(new) and old.rooms != new.rooms)

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{placed(problem, item.lessons)} has moved to {room_names(problem, item.lessons[0].rooms)}"

    def ceiling(self, problem: Problem) -> int:
        return len(problem.former.lessons[self.course])

    def encode(self, model: Encoding) -> Expr:
        """Where rooms are only counted, a lesson is known to change room only if it may not use its old one."""
        changed: list[Lit] = []
        for old in model.problem.former.of(self.courses):
            possible = model.domains.may_use(old)
            for lesson in model.lessons(self.courses, old.mask):
                if (stays := model.is_at(lesson, old)) is not False:
                    kept = (rooms.get(room, False) for room, rooms in zip(old.rooms, lesson.rooms, strict=False))
                    changed.append(model.penalty([stays, model.no(possible and model.all_of(kept))]))
        return model.add_up(changed)


class SectionChanged(Term):
    """The students who have left a section of a subject that they still take."""

    mostly_zero = True
    of_students = sees_students = True

    def value(self, problem: Problem, plan: Plan) -> int:
        return students_moved(problem, plan)

    def items(self, problem: Problem, plan: Plan) -> Iterator[Breach]:
        yield Breach(self.value(problem, plan), ())

    def words(self, problem: Problem, share: Share, item: Breach) -> str:
        return f"{plural(item.cost, 'student')} changed a section"

    def parts(self, problem: Problem) -> Iterator[Part]:
        yield Students.CHANGES

    def floor(self, domains: Domains) -> int:
        """Those for whom one section no longer has seats, though none of them has left."""
        problem = domains.problem
        bodies = list(zip(problem.former.sectioning.bodies, problem.subjects.counts, strict=True))
        left = sum(max(0, sum(n for _, n in old) - count) for old, count in bodies)
        return max([0, *(n - problem.subjects.seats[x] - left for x, n in problem.former.sectioning.sizes.items())])

    def ceiling(self, problem: Problem) -> int:
        return sum(problem.subjects.counts)

    def encode(self, model: Encoding) -> Expr:
        """The students of a body are alike. So each may be given a past, as long as no more have it than had."""
        costs: list[Expr] = []
        student, held = 0, list(model.held.sectioning.individuals())
        for old, size in zip(model.problem.former.sectioning.bodies, model.problem.subjects.counts, strict=True):
            staying: list[list[Lit]] = []
            for each in range(student, student := student + size):
                attends = model.attends.get(each) or dict.fromkeys(held[each] if held else model.forced(each), True)
                staying.append([model.all_of(attends.get(x, False) for x in before) for before, _ in old])
            costs.append(min(size, sum(count for _, count in old)) - model.matched(staying, [n for _, n in old]))
        return model.add_up(costs)


def students_moved(problem: Problem, plan: Plan) -> int:
    moved = 0
    for old, new in zip(problem.former.sectioning.bodies, plan.sectioning.bodies, strict=False):
        if old != new:
            now = (sections for sections, count in new for _ in range(count))
            moved += sum(not set(before) <= set(after) for before, after in zip(paired(old, new), now, strict=True))
    return moved


def room_weight(problem: Problem) -> int:
    """What a lesson in other rooms adds: more than all students who change a section could."""
    return 1 + (sum(problem.subjects.counts) if problem.former.sectioning.bodies else 0)


def move_weight(problem: Problem) -> int:
    """What a moved lesson adds: more than all of both could."""
    more = sum(problem.at_stake[lesson.course] - 1 for lesson in problem.former)
    return (len(problem.previous or ()) + more + 1) * room_weight(problem)


def _shares(problem: Problem) -> Iterator[Share]:
    moved, room_changed = move_weight(problem), room_weight(problem)
    for index, course in enumerate(problem.courses):
        if problem.former.lessons[index]:
            yield Share(Moved((index,)), moved * problem.at_stake[index], course.id)
            yield Share(RoomChanged((index,)), room_changed * problem.at_stake[index], course.id)
    if lost := len(problem.previous or ()) - sum(map(len, problem.former.lessons)):
        yield Share(Constant((), lost), moved, "courses and times that are gone")
    if problem.former.sectioning.bodies:
        sections = sorted(x for subject in problem.subjects.choosable for x in problem.subjects[subject].sections)
        yield Share(SectionChanged(tuple(sections)), 1, "all students")


OBJECTIVE = Objective(
    "lessons moved, then lessons in other rooms, then students in other sections, against a previous timetable",
    Reading("Changes", "point"),
    _shares,
)
