"""What a model is of, and in which form. Saying that needs no solver."""

from collections.abc import Mapping, Sequence
from enum import Flag, auto

from attrs import frozen

from cpsat_tt.problem.plan import Plan


class Form(Flag):
    """How lessons are modelled. Each of the first two ways is exact by itself."""

    INTERVALS = auto()
    """Optional intervals, NoOverlap, and min and max for first and last slots. Small, but its bound is weak."""
    PLACEMENTS = auto()
    """A literal for each legal day, start and length, and paths through each cohort's day. Its bound is strong."""
    DAY_PATTERNS = auto()
    """Beside the placements, a literal for each set of lessons that a course may have on a day."""
    TIGHT = INTERVALS | PLACEMENTS


@frozen
class Scope:
    """The part of a problem that a model decides."""

    held: Plan
    """The lessons that stay. A free course may have some too."""
    free: Mapping[int, int]
    """The courses whose other hours are to be placed, each with the times at which it may be."""
    roomed: int = 0
    """The whole days on which rooms are chosen, and held lessons keep theirs. On others they are only counted."""
    partial: bool = False
    """Whether hours may stay unplaced."""
    left_out: int = 0
    """The courses that are neither held nor free. With any, the model is a relaxation."""
    subjects: Sequence[int] = ()
    """Those whose students are placed anew. Unless `held` has students, it is all that have a choice, or none."""
