"""For each type of constraint, a small file with a timetable that keeps it and one that breaks it."""

from attrs import frozen

from tests.formats.fet.small import ROOMS, activity, element, fet, rule

_LESSONS = [{"tags": ["talk"]}, {"tags": ["lab"]}, {"tags": ["lab"], "duration": 2, "subject": "Art"}]
TOGETHER = [activity(n, "Ada Bo", "Y1 Y2", **lesson) for n, lesson in enumerate(_LESSONS, 1)]
APART = [
    activity(n, *who, **x)
    for n, who, x in zip((1, 2, 3), [("Ada", "A"), ("Bo", "B"), ("", "Y2")], _LESSONS, strict=True)
]
SPLIT = [activity(n, Activity_Group_Id=1, Total_Duration=3) for n in (1, 2, 3)]
ANY_ROOM = [rule("ActivityPreferredRooms", Activity_Id=n, Preferred_Room=list(ROOMS)) for n in (1, 2, 3)]
BREAK = [rule("BreakTimes", Break_Time="Mon2")]


@frozen
class Case:
    type: str
    fields: dict
    keeps: str
    breaks: str
    breaches: int | None = None
    """How often `breaks` pays as a wish, if FET lets the type be one."""
    activities: list = TOGETHER
    others: list = ()
    parts: list = ()
    judged: bool = True
    """Whether FET 6 has the type, and a lock does not override it."""

    def file(self, weight):
        return fet(self.activities, *self.others, rule(self.type, weight, *self.parts, **self.fields))


def _of_people():
    interval = {"Interval_Start_Hour": 3, "Interval_End_Hour": 5}
    for whose, count in ("Teacher", 1), ("Teachers", 2), ("StudentsSet", 2), ("Students", 4):
        staff = whose.startswith("Teacher")
        lab = {"Activity_Tag_Name" if staff else "Activity_Tag": "lab"}

        def case(name, keeps, breaks, breaches=None, others=(), whose=whose, **fields):
            teacher = "Teacher" if "Between" in name or "Changes" in name else "Teacher_Name"
            who = {"Teacher": {teacher: "Ada"}, "StudentsSet": {"Students": "A"}}.get(whose, {})
            return Case(whose + name, who | fields, keeps, breaks, breaches, others=others, judged="InInt" not in name)

        yield case("MaxHoursDaily", "Mon1 Mon2 Tue1", "Mon1 Mon2 Mon4", count, Maximum_Hours_Daily=2)
        yield case("MaxHoursDailyInInterval", "Mon1 Mon2 Mon4", "Mon1 Mon3 Mon4", **interval, Maximum_Hours_Daily=1)
        yield case("ActivityTagMaxHoursDaily", "Mon1 Tue1 Mon2", "Tue1 Mon1 Mon2", count, **lab, Maximum_Hours_Daily=2)
        some_days = {"Minimum_Hours_Daily": 2, "Allow_Empty_Days": True}
        yield case("MinHoursDaily", "Mon1 Mon5 Tue1", "Mon1 Tue5 Tue1", **some_days)
        yield case("ActivityTagMinHoursDaily", "Mon1 Tue5 Tue1", "Mon1 Mon5 Tue1", **lab, **some_days)
        two = {"Maximum_Hours_Continuously": 2}
        yield case("MaxHoursContinuously", "Mon1 Tue1 Mon3", "Tue1 Tue2 Tue3", count, BREAK, **two)
        yield case("ActivityTagMaxHoursContinuously", "Mon2 Mon1 Mon3", "Mon1 Mon2 Mon3", count, **lab, **two)
        exact = {"Allow_One_Day_Exception_of_Plus_One": False} if staff else {}
        yield case("MaxSpanPerDay", "Mon1 Mon3 Tue1", "Mon1 Mon4 Tue1", Max_Span=3, **exact)
        yield case("MaxGapsPerDay", "Mon1 Mon4 Tue1", "Tue1 Tue4 Mon3", others=BREAK, Max_Gaps=1)
        yield case("MaxGapsPerWeek", "Mon1 Mon3 Mon4", "Mon1 Mon3 Mon5", Max_Gaps=1)
        yield case("MaxDaysPerWeek", "Mon1 Mon2 Tue1", "Mon1 Wed1 Tue1", Max_Days_Per_Week=2)
        yield case("IntervalMaxDaysPerWeek", "Mon3 Wed5 Tue1", "Mon3 Wed5 Tue2", **interval, Max_Days_Per_Week=1)
        yield case("MinGapsBetweenActivityTag", "Mon2 Mon1 Mon4", "Tue2 Mon1 Mon3", Activity_Tag="lab", MinGaps=2)
        pair = {"First_Activity_Tag": "talk", "Second_Activity_Tag": "lab", "MinGaps": 2}
        yield case("MinGapsBetweenOrderedPairOfActivityTags", "Mon2 Mon1 Mon5", "Mon2 Mon1 Mon4", **pair)
        once, twice = "Mon1:R1 Mon2:Tent Mon3:R3", "Mon1:R1 Mon2:R3 Mon3:R2"
        yield case("MaxBuildingChangesPerDay", once, twice, others=ANY_ROOM, Max_Building_Changes_Per_Day=1)
        yield case("MaxBuildingChangesPerWeek", once, twice, others=ANY_ROOM, Max_Building_Changes_Per_Week=1)
        yield case("MinGapsBetweenBuildingChanges", once, twice, others=ANY_ROOM, Min_Gaps_Between_Building_Changes=1)
        inside = {"others": ANY_ROOM, **interval, "Max_Building_Changes_Per_Day": 0}
        yield case("MaxBuildingChangesPerDayInInterval", "Mon2:R3 Mon3:R1 Mon4:R2", "Mon2:R3 Mon3:R3 Mon4:R2", **inside)
        once, twice = "Mon1:R1 Mon2:R1 Mon4:R2", "Mon1:R1 Mon2:R2 Mon3:R1"
        yield case("MaxRoomChangesPerDay", once, twice, others=ANY_ROOM, Max_Room_Changes_Per_Day=1)
        yield case("MaxRoomChangesPerWeek", once, twice, others=ANY_ROOM, Max_Room_Changes_Per_Week=1)
        yield case("MinGapsBetweenRoomChanges", once, twice, others=ANY_ROOM, Min_Gaps_Between_Room_Changes=1)
        inside = {"others": ANY_ROOM, **interval, "Max_Room_Changes_Per_Day": 0}
        yield case("MaxRoomChangesPerDayInInterval", "Mon2:R1 Mon3:R2 Mon4:R2", "Mon2:R1 Mon3:R1 Mon4:R2", **inside)
        yield case("MinRestingHours", "Mon5 Tue3 Wed5", "Mon5 Tue2 Wed5", Minimum_Resting_Hours=3, Circular=False)
        yield case("MinRestingHours", "Mon3 Tue3 Wed4", "Mon3 Tue3 Wed5", Minimum_Resting_Hours=3, Circular=True)
        if staff:
            yield case("MinDaysPerWeek", "Mon1 Mon2 Tue1", "Mon1 Mon2 Mon3", Minimum_Days_Per_Week=2)
        else:
            yield case(
                "MinHoursDaily", "Mon1 Wed1 Tue1", "Mon1 Mon2 Tue1", Minimum_Hours_Daily=1, Allow_Empty_Days=False
            )
            for late in "Tue2 Wed2 Wed3", "Tue3 Wed1 Wed3":
                early = {"others": [rule("BreakTimes", Break_Time="Mon1")], "Max_Beginnings_At_Second_Hour": 1}
                yield case("EarlyMaxBeginningsAtSecondHour", "Mon2 Tue2 Wed1", late, **early)


def selecting(**given):
    return dict.fromkeys(["Teacher_Name", "Students_Name", "Subject_Name", "Activity_Tag_Name"], "") | given


def _of_times():
    away, spread = {"Not_Available_Time": "Mon2 Mon3"}, "Mon1 Tue1 Wed1"
    yield Case("BreakTimes", {"Break_Time": "Mon2"}, spread, "Wed1 Tue1 Mon1")
    yield Case("TeacherNotAvailableTimes", {"Teacher": "Ada", **away}, "Mon1 Mon2 Mon2", "Mon2 Mon1 Mon2", None, APART)
    yield Case(
        "StudentsSetNotAvailableTimes", {"Students": "A1", **away}, "Mon1 Mon2 Mon2", "Mon3 Mon1 Mon2", None, APART
    )
    at = {"Activity_Id": 3, "Preferred_Day": "Wed", "Preferred_Hour": 1}
    yield Case("ActivityPreferredStartingTime", at, spread, "Mon1 Tue1 Mon3", 1)
    yield Case("ActivityPreferredStartingTime", {"Activity_Id": 3, "Preferred_Hour": 1}, spread, "Mon1 Tue1 Wed2", 1)
    yield Case("ActivityPreferredDay", {"Activity_Id": 3, "Day": "Wed"}, spread, "Mon1 Tue1 Mon3", 1, judged=False)
    for kind, field, long in ("TimeSlots", "Preferred_Time_Slot", 2), ("StartingTimes", "Preferred_Starting_Time", 1):
        wednesday = {field: "Wed"}
        yield Case(f"ActivityPreferred{kind}", {"Activity_Id": 3, **wednesday}, spread, "Mon1 Tue1 Mon3", long)
        for traits in {"Subject_Name": "Art"}, {"Activity_Tag_Name": "lab", "Duration": 2}:
            yield Case(f"ActivitiesPreferred{kind}", selecting(**traits, **wednesday), spread, "Mon1 Tue1 Mon3", long)
        for traits in {"Teacher_Name": "Ada"}, {"Students_Name": "A2"}:
            yield Case(
                f"ActivitiesPreferred{kind}", selecting(**traits, **wednesday), "Wed1 Tue1 Mon1", spread, 1, APART
            )
        second = {"Component_Number": 2, **selecting(**wednesday)}
        yield Case(f"SubactivitiesPreferred{kind}", second, "Mon1 Wed1 Tue1", spread, 1, SPLIT)
    for whose in "Students", "Teachers":
        yield Case(f"ActivityEnds{whose}Day", {"Activity_Id": 3}, "Mon1 Tue5 Mon2", "Mon1 Mon6 Mon2")
        yield Case(f"ActivitiesEnd{whose}Day", selecting(Activity_Tag_Name="lab"), "Mon1 Tue5 Mon2", "Mon1 Mon6 Mon2")


def _of_links():
    every = {"Activity_Id": [1, 2, 3]}
    two = {"First_Activity_Id": 1, "Second_Activity_Id": 3}

    def case(name, fields, keeps, breaks, breaches=None, **more):
        return Case(name, fields, keeps, breaks, breaches, APART, **more)

    days = {"Consecutive_If_Same_Day": False, **every, "MinDays": 1}
    yield case("MinDaysBetweenActivities", days, "Mon1 Tue1 Wed1", "Mon1 Mon3 Wed1", 1)
    yield case(
        "MinDaysBetweenActivities", days | {"Activity_Id": [1, 2], "MinDays": 2}, "Mon1 Wed1 Wed1", "Mon1 Mon3 Wed1", 2
    )
    yield case("MaxDaysBetweenActivities", every | {"MaxDays": 1}, "Mon1 Tue1 Tue1", "Mon1 Wed1 Wed1", 2)
    yield case("MinGapsBetweenActivities", every | {"MinGaps": 2}, "Mon1 Tue1 Mon4", "Tue1 Mon3 Tue2", 2, others=BREAK)
    yield case("ActivitiesNotOverlapping", every, "Mon1 Mon2 Mon3", "Mon3 Mon4 Mon3", 2)
    yield case("ActivitiesSameStartingDay", every, "Mon1 Mon2 Mon3", "Mon1 Mon2 Tue3", 2)
    yield case("ActivitiesSameStartingHour", every, "Mon1 Tue1 Wed1", "Mon1 Mon2 Mon3", 3)
    yield case("ActivitiesSameStartingTime", every, "Mon1 Mon1 Mon1", "Mon1 Mon1 Tue1", 2)
    yield case("TwoActivitiesOrdered", two, "Mon6 Mon1 Tue1", "Mon2 Mon1 Mon2", 1)
    sets = [
        element(f"{which}_Activities_Ids_Set", Number_of_Activities=len(ids), Activity_Id=ids)
        for which, ids in (("First", [1, 2]), ("Second", [3]))
    ]
    yield case("TwoSetsOfActivitiesOrdered", {}, "Mon2 Mon1 Mon3", "Tue1 Wed1 Mon3", 2, parts=sets)
    yield case("TwoActivitiesConsecutive", two, "Mon1 Tue1 Mon3", "Mon5 Tue1 Mon3", 1, others=BREAK)
    yield case("TwoActivitiesGrouped", two, "Mon5 Tue1 Mon3", "Mon6 Tue1 Mon3", 1)
    yield case(
        "ThreeActivitiesGrouped", two | {"Third_Activity_Id": 2}, "Mon5 Mon1 Mon3", "Mon6 Mon1 Mon3", others=BREAK
    )
    mornings = every | {"Selected_Time_Slot": "Mon1 Mon2 Tue1"}
    occupied = mornings | {"Max_Number_of_Occupied_Time_Slots": 2}
    yield case("ActivitiesOccupyMaxTimeSlotsFromSelection", occupied, "Mon1 Mon3 Mon1", "Mon1 Tue1 Mon2")
    at_once = mornings | {"Max_Number_of_Simultaneous_Activities": 2}
    yield case("ActivitiesMaxSimultaneousInSelectedTimeSlots", at_once, "Mon3 Mon3 Mon2", "Mon2 Mon2 Mon1")
    yield case("TwoActivitiesOrderedIfSameDay", two, "Tue1 Mon1 Mon1", "Mon2 Mon1 Mon2", 1)
    for name, fields in (
        ("SameRoomIfConsecutive", every),
        ("OccupyMaxDifferentRooms", every | {"Max_Number_of_Different_Rooms": 2}),
    ):
        yield case(f"Activities{name}", fields, "Mon1:R1 Mon2:R1 Mon4:R2", "Mon1:R1 Mon2:R3 Mon4:R2", others=ANY_ROOM)


def _of_rooms():
    closed = {"Room": "R1", "Not_Available_Time": "Wed1 Wed2"}
    yield Case(
        "RoomNotAvailableTimes", closed, "Mon1:R1 Tue1:R1 Wed1:R2", "Mon1:R1 Tue1:R1 Wed1:R1", 2, others=ANY_ROOM
    )
    for plural, rooms in ("", {"Room": "R1"}), ("s", {"Preferred_Room": ["R1", "R2"]}):
        for which, fields in {
            "Activity": {"Activity_Id": 3},
            "Subject": {"Subject": "Art"},
            "SubjectActivityTag": {"Subject": "Art", "Activity_Tag": "lab"},
        }.items():
            yield Case(f"{which}PreferredRoom{plural}", fields | rooms, "Mon1 Tue1 Wed1:R1", "Mon1 Tue1 Wed1:R3", 1)
        lab = {"Activity_Tag": "lab", **rooms}
        yield Case(f"ActivityTagPreferredRoom{plural}", lab, "Mon1 Tue1:R1 Wed1:R1", "Mon1 Tue1:R3 Wed1:R3", 2)
        for whose, who in ("Teacher", {"Teacher": "Ada"}), ("StudentsSet", {"Students": "A"}):
            mixed = [activity(1, "Ada", "A"), activity(2, "Ada Bo", "A B"), activity(3, "Bo", "A1")]
            yield Case(
                f"{whose}HomeRoom{plural}", who | rooms, "Mon1:R1 Tue1 Wed1", "Mon1 Tue1 Wed1", 1, mixed, judged=False
            )


CASES = [*_of_times(), *_of_links(), *_of_rooms(), *_of_people()]
