"""Small synthetic files in FET's format, in the spelling of FET 6."""

import re
from xml.sax.saxutils import escape

DAYS, HOURS = ["Mon", "Tue", "Wed"], ["1", "2", "3", "4", "5", "6"]
ROOMS = {"R1": ("North", 50), "R2": ("North", 50), "R3": ("South", 50), "Tent": ("", 50), "Cell": ("North", 12)}
STUDENTS = {"Y1": {"A": ["A1", "A2"], "B": []}, "Y2": {}}
SIZES = {"Y1": 30, "A": 20, "A1": 10, "A2": 10, "B": 10, "Y2": 15}
_TIMES = {
    "Not_Available_Time": "",
    "Break_Time": "",
    "Selected_Time_Slot": "Selected_",
    "Preferred_Time_Slot": "Preferred_",
    "Preferred_Starting_Time": "Preferred_Starting_",
}
_COUNTS = {tag: f"Number_of_{tag}s" for tag in (*_TIMES, "Preferred_Room")} | {"Activity_Id": "Number_of_Activities"}


def element(tag, *parts, **fields):
    """A list as a field's value repeats the field."""
    lines = [
        f"<{key}>{escape(str(value).lower() if isinstance(value, bool) else str(value))}</{key}>\n"
        for key, values in fields.items()
        for value in (values if isinstance(values, list) else [values])
    ]
    return f"<{tag}>\n{''.join([*lines, *parts])}</{tag}>\n"


def activity(number, teachers="Ada", students="Y1", duration=1, subject="Maths", tags=(), **more):
    fields = {"Teacher": teachers.split(), "Subject": subject, "Activity_Tag": list(tags), "Students": students.split()}
    fields |= {"Duration": duration, "Total_Duration": duration, "Id": number, "Activity_Group_Id": 0, "Active": True}
    return element("Activity", **fields | more)


def times(words):
    """From "Mon1 Tue", which is the first hour of Monday and all of Tuesday."""
    return [(word[:3], hour) for word in words.split() for hour in word[3:] or HOURS]


def rule(name, weight=100, *parts, **fields):
    written, parts = {}, list(parts)
    for key, value in fields.items():
        if key in _TIMES:
            written[_COUNTS[key]] = len(times(value))
            parts += [element(key, **{f"{_TIMES[key]}Day": d, f"{_TIMES[key]}Hour": h}) for d, h in times(value)]
        else:
            written |= ({_COUNTS[key]: len(value)} if isinstance(value, list) else {}) | {key: value}
    return element(f"Constraint{name}", *parts, Weight_Percentage=weight, **written)


UNSUPPORTED = rule("TeachersNoTwoConsecutiveDays")
"""Of a type that is not supported."""


def _set(name, parts, levels):
    below = parts.items() if isinstance(parts, dict) else [(part, []) for part in parts]
    inner = [_set(*part, levels[1:]) for part in below]
    return element(levels[0], *inner, Name=name, Number_of_Students=SIZES.get(name, 1))


def _named(outer, tag, names, **fields):
    return element(outer, *(element(tag, Name=name) for name in names), **fields)


def fet(activities, *rules, students=STUDENTS):
    in_space = [x for x in rules if "Room" in x.split(">")[0] or "Building" in x.split(">")[0]]
    rooms = [element("Room", Name=name, Building=site, Capacity=seats) for name, (site, seats) in ROOMS.items()]
    parts = [
        "<Mode>Official</Mode>\n<Institution_Name>Small College</Institution_Name>\n",
        _named("Days_List", "Day", DAYS, Number_of_Days=len(DAYS)),
        _named("Hours_List", "Hour", HOURS, Number_of_Hours=len(HOURS)),
        _named("Subjects_List", "Subject", ["Maths", "Art"]),
        _named("Activity_Tags_List", "Activity_Tag", ["lab", "talk"]),
        _named("Teachers_List", "Teacher", ["Ada", "Bo"]),
        element("Students_List", *(_set(*year, ["Year", "Group", "Subgroup"]) for year in students.items())),
        element("Activities_List", *activities),
        _named("Buildings_List", "Building", ["North", "South"]),
        element("Rooms_List", *rooms),
        element("Time_Constraints_List", rule("BasicCompulsoryTime"), *(x for x in rules if x not in in_space)),
        element("Space_Constraints_List", rule("BasicCompulsorySpace"), *in_space),
    ]
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">\n{"".join(parts)}</fet>\n'


def with_virtual_room(text, *sets, name="V", **fields):
    parts = (element("Set_of_Real_Rooms", Number_of_Real_Rooms=len(x.split()), Real_Room=x.split()) for x in sets)
    room = element("Room", *parts, Name=name, **fields, Virtual=True, Number_of_Sets_of_Real_Rooms=len(sets))
    return text.replace("</Rooms_List>", f"{room}</Rooms_List>")


def activities_xml(words):
    """From "Mon1 Tue3:R1 Wed1:V:R1:R2": where the activities 1, 2 and so on are. The last is in a virtual room."""
    places = [word.split(":") for word in words.split()]
    listed = [
        element("Activity", Id=n, Day=at[:3], Hour=at[3:], Room=rooms[:1] or "", Real_Room=rooms[1:])
        for n, (at, *rooms) in enumerate(places, 1)
    ]
    return element("Activities_Timetable", *listed)


def saved(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def in_fet_7(text):
    text = re.sub(r"(Teacher|Students|Subject|Activity_Tag)_Name>", r"\1>", text)
    text = re.sub(r"(Preferred|Preferred_Starting|Selected)_(Day|Hour)>", r"\2>", text)
    text = text.replace("</Name>\n", "</Name>\n<Long_Name></Long_Name>\n<Code></Code>\n")
    text = text.replace("</Year>", "<First_Category_Is_Permanent>false</First_Category_Is_Permanent>\n</Year>")
    return text.replace("Number_Of_Students", "Number_of_Students").replace("6.8.5", "7.5.1")
