"""The fields that many types of constraint have: a weight, times, and the activities or people that they are on."""

import re
from collections.abc import Callable, Iterable, Sequence

from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.demands import Demand
from cpsat_tt.formats.fet.records import Record
from cpsat_tt.rules.bits import union
from cpsat_tt.validation.wording import quote


class Unsupported(Exception):
    """We have the constraint's type, but not this use of it. The argument goes on from the type's name."""


class Constraint:
    def __init__(self, record: Record, contents: Contents) -> None:
        self.record, self.contents, self.week = record, contents, contents.week
        self.weight = self._weight()

    def _weight(self) -> float | None:
        if (field := self.record.one("Weight_Percentage")) is None:
            return None
        text = field.text.strip().replace(",", ".")  # a comma is a slip, which is warned of
        if not re.fullmatch(r"\+?([0-9]*\.?[0-9]+|[0-9]+\.)([eE][-+]?[0-9]+)?", text) or float(text) > 100:
            field.fail(f"{field.tag} must be a number from 0 to 100, such as 99.5, not {quote(field.text)}")
            return None
        return None if float(text) == 100 else float(text) / 100

    def require_hard(self) -> None:
        if self.weight is not None:
            raise Unsupported("with a weight below 100")

    def times(self, tag: str) -> int:
        week = self.week
        return union(week.at(x.name("Day", week.days), x.name("Hour", week.hours)) for x in self.record.all(tag))

    def interval(self) -> int:
        """Of every day. With no end, it lasts as long as the day."""
        hours = self.week.hours
        start = self.record.name("Interval_Start_Hour", hours)
        end = self.record.name_if_given("Interval_End_Hour", hours)
        if start in hours and end is not None and end in hours and hours[end] <= hours[start]:
            self.record.fail(f"the interval ends at {quote(end)}, which is not after its start, {quote(start)}")
            return self.week.whole
        return self.week.daily(hours.get(start, 0), hours.get(end or "", len(hours)))

    def new_tag(self, tag: str) -> str:
        """One that the file does not have."""
        while tag in self.contents.tags:
            tag += "*"
        return tag

    def teacher(self) -> list[str]:
        return [self.record.name("Teacher", self.contents.teachers)]

    def teachers(self) -> list[str]:
        return list(self.contents.teachers)

    def students_set(self) -> list[str]:
        students = self.contents.students
        return students.leaves.get(self.record.name("Students", students.names), [])

    def students(self) -> list[str]:
        return list(self.contents.students.year_of)

    def activity(self, tag: str = "Activity_Id") -> list[str]:
        """The activity that it names, unless that is inactive."""
        field = self.record.one(tag)
        return self._active([field] if field else [], is_list=False)

    def listed(self, within: str | None = None) -> list[str]:
        """The active ones of its list, or of the list that it has `within` a field."""
        fields = self.record.within(within, "Activity_Id") if within else self.record.all("Activity_Id")
        return self._active(fields, is_list=True)

    def _active(self, fields: Iterable[Record], *, is_list: bool) -> list[str]:
        names = []
        for field in fields:
            faults = len(field.log.errors)
            names.append(name := str(field.as_number()))
            if name in self.contents.ids or len(field.log.errors) > faults:
                continue
            if is_list:
                field.warn("an Id that no activity has is left out of a constraint's list, as in FET", name)
            else:
                field.fail(f"unknown activity {name}: no activity has that Id")
        return [name for name in dict.fromkeys(names) if name in self.contents.activities]

    def matching(self, **traits: Sequence[object] | None) -> list[str]:
        """The activities that have, of each trait that is given, one of the values."""
        having, chosen = self.contents.having, None
        for trait, values in traits.items():
            if values is not None:
                found = [name for value in values for name in having.get((trait, value), ())]
                self.record.log.spend(len(found))
                chosen = set(found) if chosen is None else chosen.intersection(found)
        return list(self.contents.activities) if chosen is None else sorted(chosen, key=int)

    def selected(self, component: int | None = None) -> list[str]:
        """The activities that fit every field that is given. Students fit if they share a leaf."""
        record, contents = self.record, self.contents
        students = record.name_if_given("Students", contents.students.names, selects=True)
        traits = {
            "teacher": record.name_if_given("Teacher", contents.teachers, selects=True),
            "subject": record.name_if_given("Subject", contents.subjects, selects=True),
            "tag": record.name_if_given("Activity_Tag", contents.tags, selects=True),
            "duration": field.as_number(1) if (field := record.given("Duration")) and field.text.strip() else None,
            "component": component,
        }
        return self.matching(
            leaf=None if students is None else contents.students.leaves.get(students, []),
            **{trait: None if value is None else [value] for trait, value in traits.items()},
        )

    def selected_components(self) -> list[str]:
        return self.selected(self.record.number("Component_Number", least=1))


Select = Callable[[Constraint], list[str]]
Meaning = Callable[[Constraint], Iterable[Demand]]
Meanings = dict[str, Meaning]
"""By the name of the type, without the "Constraint" that all begin with."""
