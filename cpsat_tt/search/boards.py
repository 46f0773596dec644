"""Which of the two local searches a stage gets, and the boards for it."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from random import Random

from cpsat_tt.local.blueprint import Blueprint
from cpsat_tt.local.board import Board
from cpsat_tt.local.event_blueprint import EventBlueprint
from cpsat_tt.local.event_board import EventBoard
from cpsat_tt.memory import building
from cpsat_tt.parameters import Odds, Parameters
from cpsat_tt.problem.breaches import breaches
from cpsat_tt.problem.domains import Domains
from cpsat_tt.problem.goals import Goal
from cpsat_tt.problem.plan import Plan
from cpsat_tt.rules.shapes import Link
from cpsat_tt.search.local_jobs import AnyBoard


def _strict_blocks(domains: Domains) -> Iterator[Link]:
    """What the letter of ITC-2019 adds to `max_block`: no other lesson lies within one that is too long by itself."""
    links = (
        shape for shape, _, _ in domains.problem.rules if isinstance(shape, Link) and shape.relation == "max_block"
    )
    for link in links:
        long = {course for course in link.courses if min(domains.lengths(course), default=0) > link.n}
        yield from (Link("no_overlap", pair) for pair in combinations(link.courses, 2) if long.intersection(pair))


class Boards:
    """Patterns and students need the search over events. Anything else gets that over lessons, which can cut them.

    If it is `strict`, the search over events also keeps the stricter reading of `max_block`, wherever its start does.
    """

    def __init__(
        self, domains: Domains, goals: Sequence[Goal], parameters: Parameters, rng: Random, *, strict: bool = True
    ) -> None:
        of_students = any(kind.of_students for goal in goals for kind in goal.kinds)
        self.of_events = bool(domains.problem.timings) or of_students
        self._domains = domains
        self._goals = goals
        self._stricter = list(_strict_blocks(domains)) if strict and self.of_events else []
        self._parameters = parameters
        self._rng = rng
        self._blueprint: Blueprint | None = None

    def blueprint(self, plan: Plan) -> Blueprint:
        known = self._blueprint
        if known is None or (isinstance(known, EventBlueprint) and not known.fits(plan, self._rng)):
            given = self._domains, self._goals
            kept = [link for link in self._stricter if not any(breaches(self._domains.problem, plan, link))]
            with building():
                known = EventBlueprint(*given, plan, self._rng, kept) if self.of_events else Blueprint(*given)
            self._blueprint = known
        return known

    def maker(self, plan: Plan, caps: Sequence[int] = (), odds: Odds | None = None) -> Callable[[], AnyBoard]:
        """For a worker to call."""
        blueprint, seed = self.blueprint(plan), self._rng.getrandbits(30)
        if isinstance(blueprint, EventBlueprint):
            return partial(EventBoard, blueprint, plan, seed, self._parameters.events, caps)
        return partial(Board, blueprint, plan, seed, odds or self._parameters.odds, caps)
