"""A demand as constraints, in the spelling that every FET reads."""

from collections.abc import Iterable, Iterator, Sequence
from xml.etree.ElementTree import Element

from cpsat_tt.formats.fet import xml
from cpsat_tt.formats.fet.constraints import links, people, selections
from cpsat_tt.formats.fet.constraints.reading import ONE_FOR_EACH
from cpsat_tt.formats.fet.demands import Closed, Demand, InRooms, InVirtualRoom, Limited, Linked, Starts, Tagged
from cpsat_tt.formats.fet.writing.claims import HEAVIEST, Claims
from cpsat_tt.formats.fet.writing.document import Document, set_text, text_of
from cpsat_tt.rules.bits import bits, count, first
from cpsat_tt.validation.wording import when

Fields = dict[str, str | list[str]]
_PREFIXES = {
    "Break_Time": "",
    "Not_Available_Time": "",
    "Preferred_Time_Slot": "Preferred_",
    "Preferred_Starting_Time": "Preferred_Starting_",
    "Selected_Time_Slot": "Selected_",
}
"""Of the fields Day and Hour, in each kind of list of times."""
_WISHFUL = ("max_hours_daily", "max_in_a_row")
"""The only limits that FET takes as wishes."""


def constraint(name: str, weight: float | None, fields: Fields, times: Iterable[Element] = ()) -> xml.Element:
    percentage = 100 if weight is None else 100 * (weight if weight < 1 else HEAVIEST)
    element = xml.entry(f"Constraint{name}", Weight_Percentage=f"{percentage:.8g}", **fields)
    element.extend([*times, *xml.entry("", Active="true", Comments="")])
    return xml.laid_out(element)


def start_lock(activity: str, day: str, hour: str, *, permanent: bool) -> xml.Element:
    fields: Fields = {"Activity_Id": activity, "Preferred_Day": day, "Preferred_Hour": hour}
    return constraint("ActivityPreferredStartingTime", None, fields | {"Permanently_Locked": _flag(permanent)})


def room_lock(activity: str, room: str, real: list[str], *, permanent: bool) -> xml.Element:
    """A virtual room may have its `real` ones."""
    fields: Fields = {"Activity_Id": activity, "Room": room} | (_list("Real_Room", real) if real else {})
    return constraint("ActivityPreferredRoom", None, fields | {"Permanently_Locked": _flag(permanent)})


def _flag(value: bool) -> str:
    return "true" if value else "false"


def _list(tag: str, names: Sequence[str]) -> Fields:
    return {"Number_of_Activities" if tag == "Activity_Id" else f"Number_of_{tag}s": str(len(names)), tag: list(names)}


def _subject(element: Element) -> tuple[str, ...]:
    """What a constraint is, and what it is on."""
    fields = (text_of(element, tag) for tag in ("Teacher", "Students", "Room"))
    return element.tag, *fields, *(field.text or "" for field in element if field.tag.endswith("Activity_Id"))


class Speller:
    """A new constraint has the comments of the `outdated` one that it replaces."""

    def __init__(self, document: Document, wanted: Claims, outdated: Iterable[Element]) -> None:
        self._document, self._wanted = document, wanted
        self._contents, self._week = document.contents, document.contents.week
        self._comments = {_subject(element): text_of(element, "Comments") for element in outdated}
        self._only = {_subject(x): x for x in reversed(document.constraints()) if x.tag in ONE_FOR_EACH}
        self._implied: set[Demand] = set()
        self.notes: list[str] = []

    def add(self, demand: Demand) -> bool:
        """False if FET has no way to say it."""
        elements = list(self._spelled(demand))
        for element in elements:
            subject = _subject(element)
            set_text(element, "Comments", self._comments.get(subject, ""))
            if element.tag in ONE_FOR_EACH and (earlier := self._only.setdefault(subject, element)) is not element:
                self._supersede(earlier, element)
                self._only[subject] = element
            self._document.add(element)
        return bool(elements)

    def _supersede(self, earlier: Element, later: Element) -> None:
        """FET heeds only the first list of someone's closed times, even if that is inactive."""
        self._document.remove([earlier])
        if text_of(earlier, "Active") == "false":
            whose = "".join(_subject(earlier)[1:])
            self.notes.append(f"The inactive {earlier.tag}{when(whose, f' of {whose}')} gives way to the new one.")
            return
        own = {(text_of(time, "Day"), text_of(time, "Hour")) for time in later}
        later[-2:-2] = [x for x in earlier if len(x) and (text_of(x, "Day"), text_of(x, "Hour")) not in own]
        tag = later[-3].tag
        set_text(later, f"Number_of_{tag}s", len(later.findall(tag)))
        set_text(later, "Comments", text_of(earlier, "Comments"))
        xml.laid_out(later)

    def _spelled(self, demand: Demand) -> Iterable[Element]:
        match demand:
            case Closed():
                return self._closed(demand)
            case Starts():
                return (self._starts(name, demand) for name in demand.on)
            case InRooms() if demand.rooms:
                return (self._in_rooms(name, demand) for name in demand.on)
            case InVirtualRoom():
                real = [room for rooms in demand.sets for room in rooms]
                is_fixed = len(real) == len(demand.sets)
                return (room_lock(x, demand.name, real if is_fixed else [], permanent=True) for x in demand.on)
            case Tagged():
                name = f"ActivityEnds{'Teachers' if demand.tag == 'teachers' else 'Students'}Day"
                return (constraint(name, None, {"Activity_Id": number}) for number in demand.on)
            case Linked():
                return self._linked(demand)
            case Limited():
                return self._on_selection(demand) if demand.kind == "courses" else self._limited(demand)
        return ()

    def _at_times(self, name: str, weight: float | None, fields: Fields, tag: str, mask: int) -> Element:
        day, hour = (f"{_PREFIXES[tag]}{unit}" for unit in ("Day", "Hour"))
        times = [xml.entry(tag, **{day: at[0], hour: at[1]}) for at in map(self._week.names_of, bits(mask))]
        return constraint(name, weight, fields | {f"Number_of_{tag}s": str(len(times))}, times)

    def _closed(self, demand: Closed) -> Iterator[Element]:
        weight, others = demand.weight, self._week.whole & ~demand.times
        if demand.kind == "calendar":
            yield self._at_times("BreakTimes", weight, {}, "Break_Time", demand.times)
        elif demand.kind == "courses":
            for which, fields in self._selections(demand.on):
                yield self._at_times(f"{which}PreferredTimeSlots", weight, fields, "Preferred_Time_Slot", others)
        else:
            field = {"teachers": "Teacher", "cohorts": "Students", "rooms": "Room"}[demand.kind]
            is_set = demand.kind == "cohorts"
            for name in self._contents.students.covering(demand.on) if is_set else demand.on:
                kind = f"{field}{when(is_set, 'Set')}NotAvailableTimes"
                yield self._at_times(kind, weight, {field: name}, "Not_Available_Time", demand.times)

    def _selections(self, activities: Sequence[str]) -> list[tuple[str, Fields]]:
        """Each by itself, unless they are just those of one teacher."""
        contents = self._contents
        for teacher in contents.activities[activities[0]].teachers if len(activities) > 1 else ():
            if set(contents.having["teacher", teacher]) == set(activities):
                anyone: Fields = {"Students_Name": "", "Subject_Name": "", "Activity_Tag_Name": ""}
                return [("Activities", {"Teacher_Name": teacher, **anyone})]
        return [("Activity", {"Activity_Id": number}) for number in activities]

    def _starts(self, activity: str, demand: Starts) -> Element:
        if demand.weight is None and count(demand.times) == 1:
            return start_lock(activity, *self._week.names_of(first(demand.times)), permanent=True)
        name, tag = "ActivityPreferredStartingTimes", "Preferred_Starting_Time"
        return self._at_times(name, demand.weight, {"Activity_Id": activity}, tag, demand.times)

    def _in_rooms(self, activity: str, demand: InRooms) -> Element:
        if demand.weight is None and len(demand.rooms) == 1:
            return room_lock(activity, demand.rooms[0], [], permanent=True)
        fields: Fields = {"Activity_Id": activity} | _list("Preferred_Room", demand.rooms)
        return constraint("ActivityPreferredRooms", demand.weight, fields)

    def _linked(self, link: Linked) -> Iterator[Element]:
        on, weight = tuple(link.on), link.weight
        listed = _list("Activity_Id", on)
        touching, two_a_day = Linked(on, None, "adjacent_if_same_day"), Linked(on, None, "max_per_day", 2)
        whole = Linked(on, weight, link.rule, link.n)
        if link.rule == "min_days_apart" or (whole in (touching, two_a_day) and whole not in self._implied):
            # The last two are what is hard in a wish for days apart, even in one that weighs nothing.
            must_touch = whole != two_a_day and touching in self._wanted.bans
            weight, days = (weight, link.n) if link.rule == "min_days_apart" else (0, 1)
            self._implied.update([] if weight is None else [touching if must_touch else two_a_day])
            fields: Fields = {"Consecutive_If_Same_Day": _flag(must_touch), **listed, "MinDays": str(days)}
            yield constraint("MinDaysBetweenActivities", weight, fields)
        elif link.rule == "same_start" and (weight is None or len(on) == 2):
            yield constraint("ActivitiesSameStartingTime", weight and 2 * weight, listed)
        elif (name := links.NAMED.get((link.rule, len(on), link.any_order))) and (weight is None or len(on) == 2):
            yield constraint(name, weight, {f"{x}_Activity_Id": y for x, y in zip(links.ORDINALS, on, strict=False)})
        elif link.rule in links.LISTED and (weight is None or "room" not in link.rule):
            name, number = links.LISTED[link.rule]
            yield constraint(name, weight, listed | ({number: str(link.n)} if number else {}))

    def _on_selection(self, limit: Limited) -> Iterator[Element]:
        if limit.rule in selections.TYPES and limit.weight is None:
            name, number = selections.TYPES[limit.rule]
            fields = _list("Activity_Id", limit.on) | {number: str(limit.n)}
            yield self._at_times(name, None, fields, "Selected_Time_Slot", limit.times or self._week.whole)

    def _limited(self, limit: Limited) -> Iterator[Element]:
        if (found := self._type_of(limit)) is None:
            return
        name, fields = found
        if limit.kind == "cohorts":
            students = self._contents.students
            everyone, field, names = set(students.year_of), "Students", students.covering(limit.on)
        else:
            everyone, names = set(self._contents.teachers), list(limit.on)
            field = "Teacher" if "Between" in name or "Changes" in name else "Teacher_Name"
        one, every = ("StudentsSet", "Students") if limit.kind == "cohorts" else ("Teacher", "Teachers")
        if everyone == set(limit.on):
            yield constraint(every + name, limit.weight, fields)
        else:
            yield from (constraint(one + name, limit.weight, {field: each} | fields) for each in names)

    def _type_of(self, limit: Limited) -> tuple[str, Fields] | None:
        """Its name after whose it is, and its fields."""
        is_staff = limit.kind == "teachers"
        rule = "min_hours_daily" if limit.rule == "min_hours_every_day" else limit.rule
        interval = self._interval(limit.times) if limit.times else {}
        if interval is None or (limit.weight is not None and rule not in _WISHFUL):
            return None
        if limit.rule in (("early_start", "min_hours_every_day") if is_staff else ("min_days",)):
            return None
        for name, of in people.TYPES.items():
            shape = of.rule, of.in_interval, bool(of.tag), bool(of.after) and of.after == of.tag
            if shape != (rule, bool(interval), bool(limit.tag), bool(limit.after) and limit.after == limit.tag):
                continue
            if name.endswith("InInterval") and not self._document.is_of_fet_7:
                return None
            tags = {field: tag for field, tag in ((of.after, limit.after), (of.tag, limit.tag)) if field and tag}
            if not set(tags.values()) <= self._contents.tags.keys():
                return None
            if is_staff and name.startswith("ActivityTag"):
                tags = {"Activity_Tag_Name": tags["Activity_Tag"]}
            fields: Fields = {**tags, **interval, of.n: str(limit.n)}
            if rule == "min_hours_daily":
                fields["Allow_Empty_Days"] = _flag(limit.rule == rule)
            return name, fields
        return None

    def _interval(self, times: int) -> Fields | None:
        """None unless these are the same run of hours on every day."""
        hours = list(self._week.hours)
        start = first(times) % len(hours)
        end = start + count(times) // len(self._week.days)
        if end > len(hours) or times != self._week.daily(start, end):
            return None
        return {"Interval_Start_Hour": hours[start], "Interval_End_Hour": hours[end] if end < len(hours) else ""}
