"""Calendars on the term's real dates, and through changes and renames."""

import io
import random
import zipfile
from datetime import date, timedelta

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.data.renames import with_renames
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.views.addresses import Addresses, calendar_path
from cpsat_tt.views.export import Exporter
from cpsat_tt.views.notices import list_changes
from tests.samples import cohort, course, errors_of, instance, lesson
from tests.views.client import Client

TERM = {"terms": [tt.TermDates(1, date(2026, 10, 5), date(2026, 11, 27))], "timezone": "Europe/Rome"}
FACULTY = instance(
    course("A", 2, 1, teacher="Ada"),
    course("B", 1, teacher="Bob", weeks="odd"),
    course("C", 1, teacher="Ada"),
    cohorts=[cohort(["A"], ["C"], groups=[tt.Group("x", 5, ["B"]), tt.Group("y", 5, [])])],
    calendar=TERM,
)
USUAL = tt.Timetable(
    [lesson("A", "Mon", 9, 1), lesson("A", "Tue", 9, 1), lesson("B", "Mon", 8, 1, ["small"]), lesson("C", "Tue", 8, 1)]
)
ADA, BOB = calendar_path("teacher", "Ada"), calendar_path("teacher", "Bob")


@pytest.fixture
def publish(monkeypatch):
    """Each calendar of an edition. A subscriber takes no notice of SEQUENCE, so there is no need to wait for it."""
    monkeypatch.setattr("cpsat_tt.views.calendars.sleep", lambda _: None)

    def publish(timetable=USUAL, problem=FACULTY):
        with zipfile.ZipFile(io.BytesIO(Exporter.checked(problem, ".zip", "x").dump(timetable))) as archive:
            return {name: archive.read(name) for name in archive.namelist() if name.endswith(".ics")}

    return publish


def on_19_october(**to):
    change = tt.Replacement(**to) if to else None
    return evolve(USUAL, exceptions=[tt.MeetingException("A", date(2026, 10, 19), "09:00", to=change)])


def days(content, summary):
    return [f"{meeting.start:%m-%d}" for meeting in Client(content).meetings() if meeting.summary == summary]


def drawn(draw):
    """A short term with every kind of date and exception. Its timetable need not keep the rules."""
    first = date(2026, 10, 4) + timedelta(draw.randrange(7))
    dates, week = (
        [first + timedelta(n) for n in range(35)],
        draw.choice([("Mon", "Tue"), ("Sun", "Mon"), ("Sat", "Tue")]),
    )
    recess = dates[7:21] if draw.random() < 0.4 else draw.sample(dates, 4)
    calendar = {
        "terms": [tt.TermDates(1, first, dates[-1])],
        "holidays": recess,
        "swaps": [tt.Swap(day, draw.choice(week)) for day in draw.sample(dates, 3) if day not in recess],
        "count_weeks": draw.choice(["calendar", "teaching"]),
        "timezone": draw.choice([None, "Europe/Rome"]),
    }
    problem = instance(*FACULTY.courses, days=week, cohorts=FACULTY.cohorts, calendar=calendar)
    timetable = tt.Timetable([evolve(x, day=week[x.day == "Tue"]) for x in USUAL])
    return problem, repaired(draw, problem, timetable, dates[3:]), dates


def repaired(draw, problem, timetable, dates):
    """One lesson changes from the first of these dates on, and some meetings on them."""
    lessons, week = list(timetable), problem.calendar.days
    old = lessons[at := draw.choice([at for at, x in enumerate(lessons) if x.last_day is None])]
    lessons[at] = evolve(old, last_day=dates[0] - timedelta(1))
    other = {"day": draw.choice(week), "rooms": [draw.choice(["big", "small"])], "first_day": dates[0]}
    free = {"08:00", "09:00", "10:00", "11:00"} - {x.start for x in lessons if x.course == old.course}
    timetable = evolve(timetable, lessons=[*lessons, evolve(old, start=min(free), **other)])
    taken, exceptions = {(x.course, x.date, x.start) for x in timetable.exceptions}, list(timetable.exceptions)
    meetings = Meetings(Problem(problem), timetable)
    usual = [x for day in dates for x in meetings.usual_on(day)]
    for meeting in draw.sample(usual, min(4, len(usual))):
        which = problem.courses[meeting.course].id, meeting.date, problem.calendar.slots[meeting.slot]
        to = {"date": draw.choice(dates), "start": "10:00", "length": 2, "rooms": ["small"]}
        to = dict(draw.sample([*to.items(), ("teachers", [draw.choice(["Ada", "Bob", "Cy"])])], draw.randrange(4)))
        if which not in taken:
            exceptions.append(tt.MeetingException(*which, to=tt.Replacement(**to) if to else None))
    extra = tt.Replacement(date=draw.choice(dates), start="11:00", length=1, rooms=["big"])
    return evolve(timetable, exceptions=[*exceptions, tt.MeetingException(draw.choice("ABC"), to=extra)])


CONCERNS = {
    ("cohort", "P year 1"): lambda x: True,
    ("group", "P year 1 group y"): lambda x: x.course != 1,
    ("group-compulsory", "P year 1 group x"): lambda x: x.course != 2,
    ("elective", "C"): lambda x: x.course == 2,
    ("room", "big"): lambda x: x.rooms == (0,),
    ("room", "small"): lambda x: x.rooms == (1,),
    **{("teacher", name): lambda x, name=name: name in x.teachers for name in ("Ada", "Bob", "Cy")},
}


@pytest.mark.parametrize("seed", range(12))
def test_each_calendar_has_exactly_its_meetings_and_a_repair_leaves_the_past_with_its_uids(publish, seed):
    problem, first, dates = drawn(draw := random.Random(seed))
    second = repaired(draw, problem, first, dates[20:])
    before, after = publish(first, problem), publish(second, problem)
    meetings = list(Meetings(Problem(problem), second))

    def past(occurrences):
        return {
            (uid, x.start.replace(tzinfo=None), *x[2:])
            for (uid, _), x in occurrences.items()
            if x.start.date() < dates[20]
        }

    moved_back = any(x.date and x.to and x.to.date and x.to.date < dates[20] <= x.date for x in first.exceptions)
    for whose, concerns in CONCERNS.items():
        own = list(filter(concerns, meetings))
        if (path := calendar_path(*whose)) not in after:
            assert not own
            continue
        assert b"CANCELLED" not in after[path]
        shown = Client(after[path]).occurrences()
        assert sorted(
            (x.start.date(), x.start.hour, x.end.hour, x.summary[0], x.location) for x in shown.values()
        ) == sorted(
            (x.date, 8 + x.slot, 8 + x.slot + x.length, "ABC"[x.course], problem.rooms[x.rooms[0]].id) for x in own
        )
        if path in before and not moved_back:  # a meeting that was brought forward goes with the lesson that it is of
            assert past(shown) == past(Client(before[path]).occurrences())


@pytest.mark.parametrize("seed", range(12))
def test_every_teacher_whose_meetings_differ_is_told(seed):
    problem, first, dates = drawn(draw := random.Random(seed))
    second = repaired(draw, problem, first, dates[20:])
    one, other = ({x._replace(lesson=None) for x in Meetings(Problem(problem), each)} for each in (first, second))
    for old, new in (first, second), (second, first):
        told = {notice.name for notice in list_changes(problem, old, new) if notice.kind == "teacher"}
        assert told >= {name for meeting in one ^ other for name in meeting.teachers} != set()


def test_a_format_without_dates_has_the_usual_week_and_warns(tmp_path):
    lessons = [
        evolve(USUAL.lessons[0], last_day=date(2026, 11, 1)),
        evolve(USUAL.lessons[1], first_day=date(2026, 11, 2)),
    ]
    for timetable, name in (on_19_october(), "x.csv"), (tt.Timetable(lessons), "x.sol"):
        with pytest.warns(tt.InputWarning, match="not every change that has a date"):
            tt.write(timetable, tmp_path / name, FACULTY)
    assert (tmp_path / "x.sol").read_text().splitlines() == ["A big 1 1"]


def test_a_moved_meeting_keeps_its_event(publish):
    before, after = (Client(publish(x)[ADA]).occurrences() for x in (USUAL, on_19_october(date=date(2026, 10, 30))))
    [(key, meeting)] = after.items() - before.items()
    assert before.keys() == after.keys()
    assert (f"{before[key].start:%d %H}", f"{meeting.start:%d %H}") == ("19 09", "30 09")


def test_an_import_replaces_an_earlier_one_also_where_changes_are_taken_back(tmp_path):
    changed = on_19_october(teachers=["Bob"])
    lessons = [*USUAL.lessons[:2], evolve(USUAL.lessons[2], last_day=date(2026, 11, 1)), USUAL.lessons[3]]
    changed = evolve(changed, lessons=[*lessons, evolve(USUAL.lessons[2], day="Tue", first_day=date(2026, 11, 2))])
    for name, timetable in ("first", changed), ("second", USUAL):
        for teacher in "Bob", None:
            tt.write(timetable, tmp_path / f"{name}-{teacher}.ics", FACULTY, teacher=teacher)
    assert days(tmp_path / "first-Bob.ics", "A") == ["10-19"]
    for teacher in "Bob", None:
        first, second = (tmp_path / f"{name}-{teacher}.ics" for name in ("first", "second"))
        assert Client(first, second).times() == Client(second).times() != Client(first).times()


def test_a_stand_in_whom_the_instance_does_not_know_has_a_calendar(tmp_path):
    tt.write(on_19_october(teachers=["Cy"]), path := tmp_path / "x.ics", FACULTY, teacher="Cy")
    assert Client(path).times() == ["10-19 07:00-08:00"]
    assert "unknown teacher" in errors_of(tt.write, USUAL, path, FACULTY, teacher="Cy")["teacher"]


def test_a_week_from_sunday_is_one_week(publish):
    courses = course("INTRO", 1, weeks=[1]), course("BLOCK", 1, weeks=[1, 2]), course("LAB", 1, weeks="odd")
    term = {"terms": [tt.TermDates(1, date(2027, 9, 5), date(2027, 9, 30))]}
    lessons = [lesson("INTRO", "Tue", 9, 1), lesson("BLOCK", "Mon", 9, 1), lesson("LAB", "Mon", 10, 1)]
    files = publish(tt.Timetable(lessons), instance(*courses, days=("Sun", "Mon", "Tue"), calendar=term))
    found = [days(files[calendar_path("room", "big")], x.id) for x in courses]
    assert found == [["09-07"], ["09-06", "09-13"], ["09-06", "09-20"]]


def test_teaching_weeks_pass_over_a_recess_and_the_event_says_its_dates(publish):
    term = {
        "terms": [tt.TermDates(1, date(2027, 9, 6), date(2027, 10, 22))],
        "holidays": [date(2027, 9, day) for day in range(20, 25)],
        "count_weeks": "teaching",
    }
    content = publish(USUAL, evolve(FACULTY, calendar=evolve(FACULTY.calendar, **term)))[BOB]
    assert days(content, "B") == ["09-06", "09-27", "10-11"]
    [event] = Client(content).events.values()
    assert event.description.value == "Bob; odd weeks: 2027-09-06, 2027-09-27, 2027-10-11"


def test_given_dates_that_span_more_than_a_year_are_refused(tmp_path):
    span = {"first_day": date(2026, 10, 5), "last_day": date(2207, 1, 1)}
    assert "longer than a year" in errors_of(tt.write, USUAL, tmp_path / "x.zip", FACULTY, **span)["last_day"]


def test_every_calendar_keeps_its_address_and_its_events_through_renames(publish):
    renames = [
        ("faculty", "sample", "Science"),
        ("teacher", "Ada", "Ada L"),
        ("teacher", "Ada L", "Ada K"),
        ("room", "big", "hall"),
        ("course", "C", "Cello"),
        ("group", "P year 1 group x", "P year 1 group z"),
        ("cohort", "P year 1", "Q year 1"),
    ]
    problem = instance(
        course("A", 2, 1, teacher="Ada K"),
        FACULTY.courses[1],
        course("Cello", 1, teacher="Ada K"),
        rooms=[tt.Room("hall", 50), tt.Room("small", 20)],
        cohorts=[cohort(["A"], ["Cello"], "Q", groups=[tt.Group("z", 5, ["B"]), tt.Group("y", 5, [])])],
        calendar=TERM,
        former_names=[tt.FormerName(*rename) for rename in renames],
    )
    names = {"C": "Cello", "big": "hall"}
    later = [
        evolve(x, course=names.get(x.course, x.course), rooms=[names.get(x.rooms[0], "small")], length=2) for x in USUAL
    ]
    before, after = publish(), publish(tt.Timetable(later), evolve(problem, name="Science"))
    for path, content in before.items():
        assert Client(after[path]).uids() == Client(content).uids() != set()
        assert {x.end - x.start for x in Client(after[path]).meetings()} == {timedelta(hours=2)}
    assert after[ADA] == after[calendar_path("teacher", "Ada L")] == after[calendar_path("teacher", "Ada K")]


@pytest.mark.parametrize(
    ("edits", "once_ada", "once_bob"),
    [
        ([{"Ada": "Eve"}, {"Eve": "Ada"}], "Ada", "Bob"),
        ([{"Ada": "Eve"}, {"Bob": "Ada"}], "Eve", "Ada"),
        ([{"Bob": "Ada", "Ada": "Eve"}], "Eve", "Ada"),
        ([{"Ada": "Bob", "Bob": "Ada"}], "Bob", "Ada"),
        ([{"Ada": "Eve"}], "Ada", "Bob"),  # renamed back in the file, with no record
    ],
)
def test_an_address_stays_with_its_owner_when_the_name_comes_back_or_passes_on(publish, edits, once_ada, once_bob):
    former_names = []
    for edit in edits:
        former_names = with_renames(former_names, [tt.FormerName("teacher", *pair) for pair in edit.items()])
    staff = zip(FACULTY.courses, (once_ada, once_bob, once_ada), strict=True)
    courses = [evolve(x, channels=[tt.Channel(10, [name])]) for x, name in staff]
    problem = evolve(FACULTY, courses=courses, former_names=former_names)
    before, after, addresses = publish(), publish(USUAL, problem), Addresses(Problem(problem), USUAL)
    for path, name in (ADA, once_ada), (BOB, once_bob):
        assert after[path] == after[addresses.of("teacher", name)]
        assert Client(after[path]).times() == Client(before[path]).times()


def test_a_new_course_under_a_former_name_has_events_of_its_own(publish):
    courses = [evolve(FACULTY.courses[0], id="Z"), evolve(FACULTY.courses[1], id="A")]
    problem = instance(
        *courses, cohorts=[cohort("ZA")], calendar=TERM, former_names=[tt.FormerName("course", "A", "Z")]
    )
    timetable = tt.Timetable([evolve(x, course={"A": "Z", "B": "A"}[x.course]) for x in USUAL.lessons[:3]])
    path = calendar_path("cohort", "P year 1")
    before, after = Client(publish()[path]), Client(publish(timetable, problem)[path])
    assert sorted(after.events[uid].summary.value for uid in after.uids() & before.uids()) == ["Z", "Z"]
    assert len(after.uids()) == 3


def test_the_address_of_someone_who_was_renamed_and_has_left_is_emptied(publish):
    files = publish(USUAL, evolve(FACULTY, former_names=[tt.FormerName("teacher", "Di", "Diana")]))
    assert Client(files[calendar_path("teacher", "Di")]).meetings() == []
