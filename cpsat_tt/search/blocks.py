"""Blocks: the pieces whose bounds add up to a bound on the whole.

A block is some of a goal's terms, with only the courses that they concern. Leaving the other courses
out relaxes the problem, so its bound is true. A block that is solved, but for less than it costs in
the timetable, grows: it joins the block that it is most entangled with, becomes a whole component,
and has its rooms chosen instead of counted. In the end it is the problem itself, so the search is exact.
"""

from attrs import define

from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.terms import Term
from cpsat_tt.rules.bits import bits, mask_of, union
from cpsat_tt.search.stage import Stage

_LARGEST_START = 1500  # the placements up to which terms that share a course start in one block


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

    def join(self, other: "Block") -> None:
        self.weights |= other.weights
        self.courses |= other.courses
        self.bound += other.bound
        self.roomed |= other.roomed
        self.effort += other.effort


def components(stage: Stage) -> list[Block]:
    blocks = (Block(stage.goal.touching(bits(courses)), courses) for courses in stage.problem.components)
    return [block for block in blocks if block.weights]


def smallest_blocks(stage: Stage) -> list[Block]:
    """Terms that share courses go together, those that share most first, as long as the block stays small."""
    blocks: list[Block] = []
    for term in sorted(stage.goal.weights, key=lambda term: -len(term.courses)):
        block = Block({term: stage.goal.weights[term]}, courses := mask_of(term.courses))
        shared = {other: (other.courses & courses).bit_count() for other in blocks if other.courses & courses}
        for other in sorted(shared, key=lambda other: -shared[other]):
            inside = not block.courses & ~other.courses and len(block.weights) == 1
            if inside or stage.domains.size(block.courses | other.courses) <= _LARGEST_START:
                blocks.remove(other)
                other.join(block)
                block = other
        blocks.append(block)
    for block in blocks:  # an earlier goal's limit shows only in the terms whose courses are all there
        terms = [term for limit in stage.limits for term in limit.goal.touching(bits(block.courses))]
        for term in sorted(terms, key=lambda term: (mask_of(term.courses) & ~block.courses).bit_count()):
            if stage.domains.size(wider := block.courses | mask_of(term.courses)) <= _LARGEST_START:
                block.courses = wider
        block.bound = stage.floors.of(frozenset(block.weights).issuperset)
    return blocks


def whole_components(problem: Problem, courses: int) -> int:
    """The components that these courses are in."""
    return union(component for component in problem.components if component & courses)


def grow(block: Block, blocks: list[Block], stage: Stage) -> bool:
    """Make a block less of a relaxation. False if it has to wait for another that is being solved."""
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
    elif stage.limits and whole != everything:  # components share what a limit leaves
        partners = others
        if not any(other.running for other in others):
            block.courses = everything
    else:
        block.roomed = problem.week.all
    if any(other.running for other in partners):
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
