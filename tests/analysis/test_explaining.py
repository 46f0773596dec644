from itertools import product

import pytest
from attrs import evolve
from hypothesis import assume, given, settings

import cpsat_tt as tt
from cpsat_tt.analysis.explanation import explainer, way_out
from cpsat_tt.cli import main
from tests import oracle, strategies
from tests.analysis.conflicts import assert_minimal_conflict
from tests.samples import LECTURES, cohort, course, instance

ALWAYS = [tt.Times()]


def with_course(problem, old, *more, **changes):
    return evolve(problem, courses=[*(evolve(c, **changes) if c is old else c for c in problem.courses), *more])


def with_teacher(problem, victim, **limits):
    """The course gets one more teacher, who has these limits."""
    staff = [
        *(problem.teachers or map(tt.Teacher, sorted({t for c in problem.courses for t in oracle.teachers_of(c)}))),
        tt.Teacher("new", **limits),
    ]
    channels = [evolve(victim.channels[0], teachers=[*victim.channels[0].teachers, "new"]), *victim.channels[1:]]
    return evolve(with_course(problem, victim, channels=channels), teachers=staff)


def all_week(problem, name, **more):
    """A course that takes every slot."""
    days, slots = len(problem.calendar.days), len(problem.calendar.slots)
    more = {
        "channels": [tt.Channel(0, [])],
        "adjacent_allowed": True,
        "reserve_days_allowed": True,
        "max_daily": slots,
        **more,
    }
    return course(name, days * slots, 1, 1, semesters=[1, 2, 3], **more)


def no_lunch(problem):
    return evolve(problem, calendar=evolve(problem.calendar, lunch=None, breaks=[]))


def far_apart(problem, _):
    day, (first, second, *_) = problem.calendar.days[0], problem.calendar.slots
    courses = [
        course(name, 1, channels=[tt.Channel(0, [])], pinned=[tt.Pin(day, slot, 1, [name])])
        for name, slot in [("x", first), ("y", second)]
    ]
    return evolve(
        problem,
        calendar=evolve(problem.calendar, lunch=None, travel=[tt.Travel(["x", "y"], 1)]),
        rooms=[*problem.rooms, tt.Room("x", 0, site="x"), tt.Room("y", 0, site="y")],
        courses=[*problem.courses, *courses],
        cohorts=[*problem.cohorts, tt.Cohort("new", 1, 1, ["x", "y"])],
    )


CONTRADICTIONS = {
    "capacity": lambda p, c: evolve(
        with_course(p, c, channels=[evolve(h, students=99) for h in c.channels]), soft_rules=[]
    ),
    "unsuitable_room": lambda p, c: evolve(with_course(p, c, unsuitable_rooms=[r.id for r in p.rooms]), soft_rules=[]),
    "room_features": lambda p, c: evolve(
        with_course(p, c, needs=["piano"]), rooms=[*p.rooms, tt.Room("shut", 99, ALWAYS, features=["piano"])]
    ),
    "permitted_room": lambda p, c: evolve(
        with_course(p, c, rooms=["shut"]), rooms=[*p.rooms, tt.Room("shut", 99, ALWAYS)]
    ),
    "course unavailable": lambda p, c: with_course(p, c, unavailable=ALWAYS),
    "teacher unavailable": lambda p, c: with_teacher(p, c, unavailable=ALWAYS),
    "lunch": lambda p, c: evolve(
        with_course(p, c, lunch_allowed=False, unavailable=[tt.Times(slots=p.calendar.slots[1:])]),
        calendar=evolve(p.calendar, lunch=p.calendar.slots[0]),
    ),
    "reserve_day": lambda p, c: evolve(
        with_course(p, c, reserve_days_allowed=False), calendar=evolve(p.calendar, reserve_days=p.calendar.days)
    ),
    "lesson_length": lambda p, c: with_course(p, c, min_lesson=c.weekly_hours + 1, max_lesson=c.weekly_hours + 1),
    "daily_hours": lambda p, c: with_course(p, c, weekly_hours=len(p.calendar.days) + 1, max_daily=1),
    "teacher's cap": lambda p, c: with_teacher(p, c, max_daily=0),
    "max_days": lambda p, c: with_teacher(p, c, max_days=0),
    "cohort's cap": lambda p, c: evolve(p, cohorts=[*p.cohorts, tt.Cohort("new", 1, 1, [c.id], max_daily=0)]),
    "cohort conflict": lambda p, c: evolve(
        with_course(no_lunch(p), None, all_week(p, "x")), cohorts=[*p.cohorts, tt.Cohort("new", 1, 1, [c.id, "x"])]
    ),
    "teacher conflict": lambda p, c: with_course(
        with_teacher(no_lunch(p), c), None, all_week(p, "x", channels=[tt.Channel(0, ["new"])])
    ),
    "room_clash": lambda p, c: with_course(
        no_lunch(p), None, all_week(p, "x", channels=[tt.Channel(0, [])] * len(p.rooms))
    ),
    "pinned": lambda p, c: with_course(p, c, pinned=[tt.Pin(p.calendar.days[0], p.calendar.slots[-1], 2)]),
    "travel_time": far_apart,
}


def exposed(course):
    """With none of the keys that would get round a contradiction, or make it a fault of the input."""
    channels = [evolve(channel, roomless=False, room_optional=False) for channel in course.channels]
    return evolve(course, channels=channels, lessons=None, lengths=None, weeks=None)


@pytest.mark.parametrize("plant", CONTRADICTIONS.values(), ids=CONTRADICTIONS)
@settings(max_examples=4)
@given(strategies.planted())
def test_a_planted_contradiction_is_explained_by_a_minimal_set(plant, case):
    taught = [c for c in case[0].courses if c.weekly_hours]
    assume(taught)
    victim = exposed(taught[0])
    problem = evolve(case[0], courses=[victim if c is taught[0] else c for c in case[0].courses])
    assert_minimal_conflict(plant(problem, victim))


def shortened(problem, by_less_than):
    """With fewer weekly hours. A course with none would free its people of their limits, which the way out does not."""
    least = [min(c.weekly_hours, bool(problem.limits)) for c in problem.courses]
    for hours in product(*(range(low, c.weekly_hours + 1) for low, c in zip(least, problem.courses, strict=True))):
        if sum(c.weekly_hours for c in problem.courses) - sum(hours) < by_less_than:
            yield evolve(
                problem, courses=[evolve(c, weekly_hours=n) for c, n in zip(problem.courses, hours, strict=True)]
            )


def missing_hours(problem, course, lessons):
    """A course that takes none of its patterns lacks the hours of the shortest."""
    taught = sum(lesson.length for lesson in lessons if lesson.course == course.id)
    if course.patterns:
        return 0 if taught else min(len(x.days) * x.length for x in oracle.patterns_of(problem, course))
    return course.weekly_hours - taught


@settings(max_examples=settings.default.max_examples * 2 // 3)
@given(strategies.tiny())
def test_the_way_out_breaks_nothing_but_the_hours_that_it_names(problem):
    if oracle.timetables(problem):
        assert tt.explain(problem).status == "feasible"
        return
    if not oracle.sectionings(problem):
        assert {x.rule for x in tt.explain(problem).conflict.requirements} == {"seats"}
        return
    nearest, problem = assert_minimal_conflict(problem).way_out, evolve(problem, students=[])
    broken = tt.check(problem, tt.Timetable(nearest.lessons)).violations
    assert sorted((x.rule, x.courses[0]) for x in broken) == sorted((x.rule, x.subject) for x in nearest.relaxations)
    missing = sum(missing_hours(problem, c, nearest.lessons) for c in problem.courses)
    assert (
        nearest.unplaced_hours.value
        == missing
        >= nearest.unplaced_hours.bound
        >= all(x.rule in ("weekly_hours", "pattern") for x in broken) * (not any(c.pinned for c in problem.courses))
    )
    if not any(c.lessons or c.pinned for c in problem.courses):
        assert not any(map(oracle.timetables, shortened(problem, by_less_than=nearest.unplaced_hours.bound)))


def test_an_explanation_is_in_the_offices_words():
    days = ["Mon", "Tue", "Wed", "Thu", "Fri"]
    staff = [tt.Teacher("t12", [tt.Times(days[:4])]), tt.Teacher("tLogic")]
    result = tt.solve(
        instance(course("Logic"), course("Algebra", 8, 2, 3, teacher="t12"), days=days, slots=10, teachers=staff)
    )
    assert [requirement.message for requirement in result.conflict.requirements] == [
        "Algebra needs 8 hours a week",
        "Algebra has at most 3 hours a day",
        "t12, who teaches Algebra, is only available on Fri",
    ]
    assert result.way_out.unplaced_hours == tt.Score(5, 5)
    assert [relaxation.message for relaxation in result.way_out.relaxations] == [
        "Algebra loses 5 of its 8 weekly hours"
    ]


def test_a_cap_is_not_padded_with_a_needless_conflict():
    courses = course("A", teacher="x"), course("B", teacher="x")
    conflict = tt.explain(instance(*courses, days=["Mon"], slots=8, teachers=[tt.Teacher("x", max_daily=2)])).conflict
    assert [x.rule for x in conflict.requirements] == ["weekly_hours", "weekly_hours", "daily_cap"]


def test_a_journey_that_a_lesson_in_between_excuses_is_not_blamed():
    rooms = [tt.Room("X", 10, site="a"), tt.Room("Y", 10), tt.Room("Z", 10, site="b")]
    pinned = [course(name, 1, pinned=[tt.Pin("Mon", f"{8 + n:02}:00", 1, [name])]) for n, name in enumerate("XYZ")]
    problem = instance(
        *pinned, days=["Mon"], rooms=rooms, cohorts=[cohort("XYZ")], calendar={"travel": [tt.Travel(["a", "b"], 2)]}
    )
    assert tt.explain(problem).status == "feasible"
    crowded = evolve(problem, courses=[*pinned, course("W")], cohorts=[cohort("XYZW")])
    assert "travel_time" not in [x.rule for x in tt.explain(crowded).conflict.requirements]


def test_with_no_time_to_shrink_nothing_is_called_minimal():
    result = tt.explain(instance(course("A", students=99)), time_limit=0)
    assert (result.status, result.conflict.minimal, result.way_out) == ("infeasible", False, None)


def test_a_cause_that_counting_shows_is_not_buried_under_its_requirements(tmp_path, capsys):
    names = [f"C{number}" for number in range(9)]
    tt.write(instance(*(course(name, 1) for name in names), cohorts=[cohort(names)]), tmp_path / "full.json")
    assert main(["explain", str(tmp_path / "full.json"), "--workers", "1"]) == 1
    answer, said = capsys.readouterr()
    assert "9 hours a week, but they have only 8 open slots" in said.splitlines()[1]
    assert said.splitlines()[2] == "Counting alone shows this."
    assert "needs 1 hour a week" not in said
    assert answer.count("needs 1 hour a week") == 9


def test_the_counted_cause_stands_for_a_list_that_is_not_known_to_be_minimal(monkeypatch):
    monkeypatch.setattr(explainer.Explainer, "_possible", lambda *_: None)
    result = tt.explain(instance(*(course(f"C{number}", 1) for number in range(49))), workers=1)
    cause = "in semester 1, 49 hours a week can be taught only in big and small, with 16 open slots for them"
    assert result.conflict == tt.Conflict(False, [tt.Requirement("room_clash", "big", cause)], [cause])
    assert result.way_out.unplaced_hours == tt.Score(33, 33)


def test_the_way_out_gets_the_time_that_the_conflict_leaves(monkeypatch):
    monkeypatch.setattr(way_out, "_SHARE", 0)
    assert tt.explain(instance(course("A"), course("B", students=99))).way_out.unplaced_hours == tt.Score(2, 2)


def test_a_formulation_decides_what_is_hard():
    lectures = tt.read(LECTURES)
    barred = with_course(lectures, lectures.courses[0], unsuitable_rooms=[room.id for room in lectures.rooms])
    assert tt.explain(barred).status == "feasible"
    assert [x.rule for x in tt.explain(barred, formulation="UD4").conflict.requirements] == [
        "weekly_hours",
        "unsuitable_room",
    ]
