"""The constraints on the days of teachers and students, which become limits."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from attrs import evolve, frozen

from cpsat_tt.formats.fet.constraints.fields import Constraint, Meanings, Select, Unsupported
from cpsat_tt.formats.fet.demands import Demand, Kind, Limited, Tagged
from cpsat_tt.validation.wording import plural


@frozen
class _Type:
    """A limit's rule, and the fields that have its `n`, `tag` and `after`."""

    rule: str
    n: str
    tag: str | None = None
    after: str | None = None
    in_interval: bool = False


_WHOSE: dict[str, tuple[Kind, Select]] = {
    "Teacher": ("teachers", Constraint.teacher),
    "Teachers": ("teachers", Constraint.teachers),
    "StudentsSet": ("cohorts", Constraint.students_set),
    "Students": ("cohorts", Constraint.students),
}
TYPES = {
    "MaxHoursDaily": _Type("max_hours_daily", "Maximum_Hours_Daily"),
    "MaxHoursDailyInInterval": _Type("max_hours_daily", "Maximum_Hours_Daily", in_interval=True),
    "ActivityTagMaxHoursDaily": _Type("max_hours_daily", "Maximum_Hours_Daily", "Activity_Tag"),
    "MinHoursDaily": _Type("min_hours_daily", "Minimum_Hours_Daily"),
    "ActivityTagMinHoursDaily": _Type("min_hours_daily", "Minimum_Hours_Daily", "Activity_Tag"),
    "MaxHoursContinuously": _Type("max_in_a_row", "Maximum_Hours_Continuously"),
    "ActivityTagMaxHoursContinuously": _Type("max_in_a_row", "Maximum_Hours_Continuously", "Activity_Tag"),
    "MaxSpanPerDay": _Type("max_span_daily", "Max_Span"),
    "MaxGapsPerDay": _Type("max_gaps_daily", "Max_Gaps"),
    "MaxGapsPerWeek": _Type("max_gaps_weekly", "Max_Gaps"),
    "MaxDaysPerWeek": _Type("max_days", "Max_Days_Per_Week"),
    "IntervalMaxDaysPerWeek": _Type("max_days", "Max_Days_Per_Week", in_interval=True),
    "MinDaysPerWeek": _Type("min_days", "Minimum_Days_Per_Week"),
    "EarlyMaxBeginningsAtSecondHour": _Type("early_start", "Max_Beginnings_At_Second_Hour"),
    "MinGapsBetweenActivityTag": _Type("min_gap_after", "MinGaps", "Activity_Tag", "Activity_Tag"),
    "MinGapsBetweenOrderedPairOfActivityTags": _Type(
        "min_gap_after", "MinGaps", "Second_Activity_Tag", "First_Activity_Tag"
    ),
    "MaxBuildingChangesPerDay": _Type("max_site_changes_daily", "Max_Building_Changes_Per_Day"),
    "MaxBuildingChangesPerDayInInterval": _Type(
        "max_site_changes_daily", "Max_Building_Changes_Per_Day", in_interval=True
    ),
    "MaxBuildingChangesPerWeek": _Type("max_site_changes_weekly", "Max_Building_Changes_Per_Week"),
    "MinGapsBetweenBuildingChanges": _Type("min_gap_site_change", "Min_Gaps_Between_Building_Changes"),
    "MaxRoomChangesPerDay": _Type("max_room_changes_daily", "Max_Room_Changes_Per_Day"),
    "MaxRoomChangesPerDayInInterval": _Type("max_room_changes_daily", "Max_Room_Changes_Per_Day", in_interval=True),
    "MaxRoomChangesPerWeek": _Type("max_room_changes_weekly", "Max_Room_Changes_Per_Week"),
    "MinGapsBetweenRoomChanges": _Type("min_gap_room_change", "Min_Gaps_Between_Room_Changes"),
}


def _limit(kind: Kind, select: Select, of: _Type, constraint: Constraint) -> Iterator[Demand]:
    record, contents, rule = constraint.record, constraint.contents, of.rule
    if rule == "min_hours_daily" and not record.flag("Allow_Empty_Days", default=kind == "teachers" or bool(of.tag)):
        rule = "min_hours_every_day"
    if rule == "max_span_daily" and record.flag("Allow_One_Day_Exception_of_Plus_One", default=False):
        raise Unsupported("with an exception on one day")
    tag, after = (record.name(field, contents.tags, selects=True) if field else None for field in (of.tag, of.after))
    times = constraint.interval() if of.in_interval else None
    limit = Limited(select(constraint), constraint.weight, kind, rule, record.number(of.n), tag, after, times)
    days = record.number("Minimum_Days_With_Tag", 0) if of.rule == "min_hours_daily" and of.tag else 0
    if all(name is None or ("tag", name) in contents.having for name in (tag, after)):  # else it selects no lesson
        yield limit
        yield from [evolve(limit, rule="min_days", n=days)] if days else ()


def _rest(kind: Kind, select: Select, constraint: Constraint) -> Iterator[Demand]:
    """A night is too short if, for some k, lessons are in a day's last k hours and in the next's first n + 1 - k."""
    constraint.require_hard()
    record, week, people = constraint.record, constraint.week, select(constraint)
    n, hours, days = record.number("Minimum_Resting_Hours"), len(week.hours), [*map(week.day, week.days)]
    nights = [*pairwise([*days, days[0]] if record.assumed_flag("Circular") else days)]
    if n > hours:
        record.fail(f"Minimum_Resting_Hours is {n}, but a day has only {plural(hours, 'hour')}")
    elif nights and len(days) == 1:
        raise Unsupported("that is circular in a week of one day")
    for k in range(1, min(n, hours) + 1):
        late, early = week.daily(hours - k, hours), week.daily(0, min(n, hours) + 1 - k)
        yield from (Limited(people, None, kind, "max_days", 1, times=eve & late | day & early) for eve, day in nights)


def _ends_the_day(kind: Kind, select: Select, constraint: Constraint) -> Iterator[Demand]:
    constraint.require_hard()
    activities = [constraint.contents.activities[name] for name in select(constraint)]
    tag = constraint.new_tag("ends the teachers' day" if kind == "teachers" else "ends the students' day")
    yield Tagged([activity.id for activity in activities], None, tag)
    for activity in activities:
        people = activity.teachers if kind == "teachers" else activity.leaves
        yield Limited(people, None, kind, "max_lessons_after", 0, after=tag)


MEANINGS: Meanings = {
    **{f"{whose}{name}": partial(_limit, *who, of) for whose, who in _WHOSE.items() for name, of in TYPES.items()},
    **{f"{whose}MinRestingHours": partial(_rest, *who) for whose, who in _WHOSE.items()},
    "ActivityEndsStudentsDay": partial(_ends_the_day, "cohorts", Constraint.activity),
    "ActivitiesEndStudentsDay": partial(_ends_the_day, "cohorts", Constraint.selected),
    "ActivityEndsTeachersDay": partial(_ends_the_day, "teachers", Constraint.activity),
    "ActivitiesEndTeachersDay": partial(_ends_the_day, "teachers", Constraint.selected),
}
