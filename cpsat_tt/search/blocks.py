"""Blocks: the pieces whose bounds add up to a bound on the whole.

A block is some of a goal's terms, with only the courses that they concern. Leaving the other courses
out relaxes the problem, so its bound is true. A block that is solved, but for less than it costs in
the timetable, grows: it joins the block that it is most entangled with, becomes a whole component,
and has its rooms chosen instead of counted. In the end it is the problem itself, so the search is exact.
"""

from collections import defaultdict
from collections.abc import Callable

from attrs import define

from cpsat_tt.encoding.scope import Scope
from cpsat_tt.parameters import Parameters
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.search.jobs import Job
from cpsat_tt.search.stage import Stage
from cpsat_tt.search.styles import Style


@define(eq=False)
class Block:
    weights: dict[Term, int]
    courses: int
    bound: int = 0
    roomed: int = 0
    """The days on which its rooms are chosen."""
    short_of_rooms: int = 0
    """The days on which its last solution could not be given rooms."""
    clashes: int = 0
    """The other courses that its last solution ran into."""
    within: "Block | None" = None
    """The block of which this is a single term, solved only for its floor."""
    tries: int = 0
    effort: float = 0.0
    solved: bool = False
    running: bool = False
    too_large: bool = False

    def join(self, other: "Block") -> None:
        self.weights |= other.weights
        self.courses |= other.courses
        self.bound += other.bound
        self.roomed |= other.roomed
        self.effort += other.effort
        self.too_large |= other.too_large


def components(stage: Stage) -> list[Block]:
    blocks = (Block(stage.goal.touching(bits(courses)), courses) for courses in stage.problem.components)
    return [block for block in blocks if block.weights]


def smallest_blocks(stage: Stage, parameters: Parameters) -> list[Block]:
    """Terms that share courses go together, those that share most first, as long as the block stays small.

    One that depends on who attends what stays alone, so that the others are bounded without any students.
    """

    def is_small(courses: int) -> bool:
        return courses.bit_count() <= parameters.first_courses and stage.domains.size(courses) <= parameters.first_block

    ages: dict[Block, int] = {}
    having: dict[int, set[Block]] = defaultdict(set)
    terms = sorted((term for term in stage.goal.weights if not term.sees_students), key=lambda term: -len(term.courses))
    for age, term in enumerate(terms):
        block = Block({term: stage.goal.weights[term]}, courses := mask_of(term.courses))
        met = ages.keys() & set[Block]().union(*(having[course] for course in term.courses))
        for other in sorted(met, key=lambda other: (-(other.courses & courses).bit_count(), ages[other])):
            inside = not block.courses & ~other.courses and len(block.weights) == 1
            is_whole = other.courses == whole_components(stage.problem, courses)
            if (inside and not is_whole) or is_small(block.courses | other.courses):
                for course in bits(block.courses & ~other.courses):
                    having[course].add(other)
                other.join(block)
                del ages[block := other]
        ages[block] = age
        for course in term.courses:
            having[course].add(block)
    of_students = {term: weight for term, weight in stage.goal.weights.items() if term.sees_students}
    blocks = [*ages, *(Block({term: weight}, mask_of(term.courses)) for term, weight in of_students.items())]
    for block in blocks:  # an earlier goal's cap shows only in the terms whose courses are all there
        terms = [term for cap in stage.caps for term in cap.goal.touching(bits(block.courses))]
        for term in sorted(terms, key=lambda term: (mask_of(term.courses) & ~block.courses).bit_count()):
            if stage.domains.size(wider := block.courses | mask_of(term.courses)) <= parameters.first_block:
                block.courses = wider
        block.bound = stage.floors.within(block.weights)
    return blocks


def size_of(block: Block, stage: Stage) -> int:
    """Its placements and, if it places students, the sections that they might attend."""
    size = stage.domains.size(block.courses)
    if not any(term.sees_students for term in block.weights):
        return size
    subjects = stage.problem.subjects
    return size + sum(len(subjects.takers[x]) * len(subjects[x].sections) for x in subjects.choosable)


def job_of(block: Block, stage: Stage, effort: float, style: Style) -> Job:
    """A floor may have been proved with rooms chosen. Where they are only counted, their costs can be below it."""
    free = dict.fromkeys(bits(block.courses), -1)
    caps, floors = [cap.on(free) for cap in stage.caps], list(stage.floors.of_parts(block.weights))
    for cap, (weights, _) in zip(stage.caps, caps, strict=True):
        floors += cap.floors.of_parts(weights)
    sees_students = any(
        term.sees_students for weights in (block.weights, *(cap[0] for cap in caps)) for term in weights
    )
    subjects = stage.problem.subjects.choosable if sees_students else ()
    return Job(
        Scope(stage.problem.empty, free, block.roomed, stage.partial, ~block.courses, subjects),
        dict(block.weights),
        effort,
        style,
        caps=[cap for cap in caps if cap[0]],
        floors=[floor for floor in floors if not any(term.is_lower_with_counted_rooms for term in floor[0])],
    )


def whole_components(problem: Problem, courses: int) -> int:
    """The components that these courses are in."""
    return union(component for component in problem.components if component & courses)


def grow(block: Block, blocks: list[Block], stage: Stage, is_open: Callable[[Block], bool]) -> bool:
    """Make a block less of a relaxation. False if it has to wait for another that is running, or still open."""
    problem = stage.problem
    whole, everything = whole_components(problem, block.courses), union(problem.components)
    others = [other for other in blocks if other is not block]
    partners = []
    if neighbours := [other for other in others if other.courses & whole]:
        partners = [max(neighbours, key=lambda other: _entanglement(problem, block, other))]
    elif block.courses != whole:
        block.courses = whole
    elif block.short_of_rooms & ~block.roomed:
        block.roomed |= block.short_of_rooms
    elif stage.caps and whole != everything:  # components share what a cap leaves
        partners = others
        if not any(other.running or is_open(other) for other in others):
            block.courses = everything
    else:
        block.roomed = problem.week.all
    if any(other.running or is_open(other) for other in partners):
        return False
    for other in partners:
        blocks.remove(other)
        block.join(other)
    block.solved, block.tries = False, 0
    return True


def _entanglement(problem: Problem, block: Block, other: Block) -> float:
    """Shared courses, then clashes seen, then rivals, for each course that joining would add."""
    rivals = sum((problem.rivals[course] & other.courses).bit_count() for course in bits(block.courses))
    links = 10 * (other.courses & block.courses).bit_count() + 5 * (other.courses & block.clashes).bit_count() + rivals
    return (links + 0.1) / other.courses.bit_count()
