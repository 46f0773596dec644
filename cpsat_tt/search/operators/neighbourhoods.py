"""Ways to choose what to free. Each takes the walk and a size, and gives courses with the times open to them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random

from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.search.walk import Walk

Neighbourhood = Callable[[Walk, Term, int, Random], dict[int, int]]
"""Starts from a term whose cost might be lowered, and frees about so many courses."""

_MANY = 20  # a term with so many courses, such as capacity, does not say where to start


def _start(term: Term, rng: Random) -> Sequence[int]:
    return term.courses if len(term.courses) < _MANY else [rng.choice(term.courses)]


def _spread(start: Iterable[int], near: Callable[[int], int], walk: Walk, rng: Random) -> Iterator[int]:
    """All courses, each one likely to be near several that came before."""
    queue = list(start)
    rng.shuffle(queue)
    seen, frontier = 0, list[int]()
    while seen.bit_count() < len(walk.problem.courses):
        if queue:
            course = queue.pop()
        elif frontier:
            course = frontier.pop(rng.randrange(len(frontier)))
        else:
            course = rng.choice([c for c in range(len(walk.problem.courses)) if not seen >> c & 1])
        if not seen >> course & 1:
            seen |= 1 << course
            frontier += bits(near(course) & ~seen)
            if linked := list(bits(walk.problem.linked[course] & ~seen)):  # often neither can move without the other
                queue.append(rng.choice(linked))
            yield course


def _related(walk: Walk, term: Term, rng: Random) -> Iterator[int]:
    problem = walk.problem
    return _spread(_start(term, rng), lambda course: problem.rivals[course] | problem.soft_rivals[course], walk, rng)


def rivals(walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
    """Courses that get in each other's way."""
    return dict.fromkeys(islice(_related(walk, term, rng), size), -1)


def cohorts(walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
    """Whole cohorts, or teachers' courses, that are linked by the courses that they share."""
    chosen = dict.fromkeys(islice(_related(walk, term, rng), min(size, len(term.courses), _MANY)), -1)
    while len(chosen) < size:
        have = mask_of(chosen)
        linked = [courses for courses in walk.problem.exclusive_sets if courses & have and courses & ~have]
        if not linked:
            break
        more = list(bits(rng.choice(linked) & ~have))
        chosen |= dict.fromkeys(rng.sample(more, min(len(more), size - len(chosen))), -1)
    return chosen


def _taught_at(times: int, walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
    own = term.courses if len(term.courses) < _MANY else ()
    courses = (c for c in _related(walk, term, rng) if walk.plan.masks[c] & times or c in own)
    return dict.fromkeys(islice(courses, size), times)


def _own_time(walk: Walk, term: Term, rng: Random) -> int:
    return rng.choice(list(bits(walk.plan.times(term.courses) or walk.problem.week.all)))


def days(count: int) -> Neighbourhood:
    """The lessons that many related courses have on so many days."""

    def some_days(walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
        own = walk.problem.week.day_of(_own_time(walk, term, rng))
        others = [day for day in walk.problem.week.days if day != own]
        return _taught_at(own | union(rng.sample(others, min(count - 1, len(others)))), walk, term, size, rng)

    return some_days


def _room_mates(walk: Walk, term: Term, rng: Random) -> Iterator[int]:
    """The term's courses, then the users of their rooms and of one more, then those of ever more rooms."""
    plan, seats = walk.plan, walk.problem.seats[:-1]
    start = _start(term, rng)
    own = sorted({room for lesson in plan.of(start) for room in lesson.rooms} - {walk.problem.nowhere})
    size = seats[rng.choice(own)] + 1 if own else 1
    others = sorted(range(len(seats)), key=lambda room: rng.random() * (0.3 + abs(seats[room] + 1 - size) / size))
    users: dict[int, list[int]] = {}
    for lesson in plan:
        for room in lesson.rooms:
            users.setdefault(room, []).append(lesson.course)
    rng.shuffle(own)
    courses = dict.fromkeys(start)
    for room in (*own, *others):
        courses |= dict.fromkeys(rng.sample(users.get(room, []), len(users.get(room, []))))
    return iter(courses)


def room_mates(walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
    """Courses that share a few rooms."""
    return dict.fromkeys(islice(_room_mates(walk, term, rng), size), -1)


def rooms_only(walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
    """The same, but their times stay, so that many more can be freed."""
    return {course: walk.plan.masks[course] for course in islice(_room_mates(walk, term, rng), size)}


def uncapped(walk: Walk, term: Term, size: int, rng: Random) -> dict[int, int]:
    """Related courses that the first cap does not concern, such as electives once flow is settled."""
    capped = walk.stage.caps[0].goal.courses
    return dict.fromkeys(islice((c for c in _related(walk, term, rng) if not capped >> c & 1), size), -1)


NEIGHBOURHOODS: dict[str, Neighbourhood] = {
    "rivals": rivals,
    "cohorts": cohorts,
    "one day": days(1),
    "two days": days(2),
    "three days": days(3),
    "room mates": room_mates,
    "rooms only": rooms_only,
    "uncapped": uncapped,
}
