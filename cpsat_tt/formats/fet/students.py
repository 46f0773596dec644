"""FET's years, groups and subgroups. Only the leaves of that tree clash or have limits, so they become the groups."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from operator import and_

from cpsat_tt.formats.fet.records import Names, Record
from cpsat_tt.formats.fet.week import Week
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import quote

_LEVELS = ("Year", "Group", "Subgroup")


class Students:
    """One name under two parents is one set."""

    def __init__(self, root: Record) -> None:
        self.names = Names("set of students")
        self.sizes: dict[str, int] = {}
        self.records: dict[str, Record] = {}
        self._parts: dict[str, dict[str, None]] = {}
        years = [self._read(year, 0) for year in root.within("Students_List", "Year")]
        self.leaves = {name: list(dict.fromkeys(self._leaves(name))) for name in self.names}
        self.year_of: dict[str, str] = {}
        """For each leaf, the first year that has it, which becomes its cohort."""
        self._cohorts: dict[str, list[str]] = {}
        for year in years:
            for leaf in self.leaves[year]:
                if leaf not in self.year_of:
                    self.year_of[leaf] = year
                    self._cohorts.setdefault(year, []).append(leaf)

    def _read(self, record: Record, level: int) -> str:
        name = field.text if (field := record.one("Name")) else ""
        first = self.records.setdefault(name, record)
        self.names.add(name)
        self.sizes.setdefault(name, record.number("Number_of_Students", 0))
        parts = self._parts.setdefault(name, {})
        if first is not record and (first.tag != record.tag or level == 0):
            record.fail(f"{quote(name)} is already the name of the {first.tag.lower()} on line {first.element.line}")
        elif below := next(iter(_LEVELS[level + 1 :]), None):
            read = [self._read(part, level + 1) for part in record.all(below)]
            parts |= dict.fromkeys(part for part in read if self.records[part].tag == below)
        return name

    def _leaves(self, name: str) -> Iterator[str]:
        self.records[name].log.spend(1)
        if not self._parts[name]:
            yield name
        for part in self._parts[name]:
            yield from self._leaves(part)

    def shortest(self, leaves: Collection[str]) -> list[str]:
        """Names for these leaves: a cohort's, where it has no others."""
        by_year: dict[str, list[str]] = {}
        for leaf in sorted(leaves, key=self.names.__getitem__):
            by_year.setdefault(self.year_of[leaf], []).append(leaf)
        whole = {year for year, some in by_year.items() if len(some) == len(self._cohorts[year])}
        return [name for year, some in by_year.items() for name in ([year] if year in whole else some)]

    def covering(self, leaves: Collection[str], preferred: Sequence[str] = ()) -> list[str]:
        """Sets that have just these leaves between them: the `preferred` that fit, and then the largest."""
        left, chosen = set(leaves), []
        for name in (*preferred, *self.names):
            if not left:
                break
            if left.issuperset(self.leaves[name]):
                left.difference_update(self.leaves[name])
                chosen.append(name)
        return chosen

    def cohorts(self, courses: Mapping[str, Sequence[str]], closed: Mapping[str, int], week: Week) -> Iterator[Data]:
        """From each leaf's courses and unavailable times. What all its leaves have is said once, of the cohort."""
        for year, leaves in self._cohorts.items():
            common = set.intersection(*(set(courses[leaf]) for leaf in leaves))
            away = reduce(and_, (closed[leaf] for leaf in leaves))
            yield {
                "curriculum": year,
                "year": None,
                "students": self.sizes[year],
                "compulsory": [course for course in courses[leaves[0]] if course in common],
                "unavailable": week.times(away),
                "groups": [
                    {
                        "id": leaf,
                        "students": self.sizes[leaf],
                        "compulsory": [course for course in courses[leaf] if course not in common],
                        "unavailable": week.times(closed[leaf] & ~away),
                    }
                    for leaf in leaves
                    if leaf != year
                ],
            }
