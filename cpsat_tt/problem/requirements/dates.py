"""What the term's dates demand: that every lesson meets at least once."""

from collections.abc import Iterator
from functools import partial

from cpsat_tt.problem.facts import Facts
from cpsat_tt.problem.requirements.common import label
from cpsat_tt.rules.bits import union
from cpsat_tt.rules.shapes import Choice, Rule
from cpsat_tt.validation.wording import listed, when


def requirements(facts: Facts) -> Iterator[Rule]:
    week = facts.week
    for index, course in enumerate(facts.courses if facts.terms else ()):
        if len(terms := facts.terms_of(index)) < len(course.semesters):
            continue
        taught = [union(term.weeks_with[day] for term in terms) for day in range(len(week.days))]
        days = [day for day, weeks in enumerate(taught) if not all(own & weeks for own in facts.weeks.choices[index])]
        meets = label("never_meets", course.id, partial(_words, facts, index, days))
        for day in days:
            spared = taught[day] if index in facts.weeks.choosers else 0
            yield Rule(Choice((index,), "covers", week.days[day], spared=spared), meets)


def _words(facts: Facts, course: int, days: list[int]) -> str:
    names, some = listed((facts.week.calendar.days[day] for day in days), joined="or"), course in facts.weeks.choosers
    weeks = f"{when(some, 'some of its choices of weeks have')}{when(not some, 'its weeks have')}"
    return f"{facts.title(course)} would never meet on {names}, since {weeks} no such teaching day in the term"
