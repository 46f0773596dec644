"""The one step that turns an instance into labelled requirements. After it, nothing knows the rules by name."""

from collections.abc import Iterator

from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements import courses, dates, links, people, places
from cpsat_tt.rules.shapes import Rule, Wish


def requirements(facts: Facts) -> Iterator[Rule | Wish]:
    """The general come first: an explanation tries to do without them before it does without the specific."""
    for part in places, dates, courses, people, links:
        yield from part.requirements(facts)
