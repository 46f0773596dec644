"""Timetables from FET and for it, in the library and on the command line."""

import json
import warnings

import pytest
from attrs import evolve

import cpsat_tt as tt
from benchmarks import fet as fet_cl
from cpsat_tt.data.instance import Pattern, Student
from cpsat_tt.data.timetable import Enrolment
from cpsat_tt.formats.fet.timetables import has_activities
from tests import samples
from tests.cli.process import run
from tests.formats.fet.cases import APART, TOGETHER
from tests.formats.fet.judge import needs_fet
from tests.formats.fet.small import UNSUPPORTED, activities_xml, fet, rule, saved

TEXT = fet(
    APART,
    rule("SubjectPreferredRooms", Subject="Art", Preferred_Room=["R1", "R2"]),
    rule("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Day="Mon", Preferred_Hour=1),
    rule("MinDaysBetweenActivities", 95, Consecutive_If_Same_Day=False, Activity_Id=[1, 2, 3], MinDays=2),
)
COLLEGE = (samples.ROOT / "instances" / "college.fet").read_text(encoding="utf-8")
LESSONS = tt.Timetable(
    [
        tt.Lesson("1", "Mon", "1", 1, [None]),
        tt.Lesson("2", "Tue", "4", 1, [None]),
        tt.Lesson("3", "Wed", "2", 2, ["R2"]),
    ]
)


@pytest.fixture
def instance(tmp_path):
    return tt.read(saved(tmp_path, "small.fet", TEXT))


def test_the_list_of_activities_goes_both_ways(instance, tmp_path):
    assert tt.read_timetable(saved(tmp_path, "a.xml", activities_xml("Mon1 Tue4 Wed2:R2")), instance) == LESSONS
    tt.write(instance, tmp_path / "converted.json")
    tt.write(LESSONS, tmp_path / "b.xml", tt.read(tmp_path / "converted.json"))
    assert tt.read_timetable(tmp_path / "b.xml", instance) == LESSONS


def test_an_activity_with_no_time_is_missing(instance, tmp_path):
    timetable = tt.read_timetable(saved(tmp_path, "a.xml", activities_xml("Mon1 : Wed2:R2")), instance)
    assert [violation.courses for violation in tt.check(instance, timetable).violations] == [("2",)]


def test_faults_in_a_list_of_activities(instance, tmp_path):
    path = saved(tmp_path, "a.xml", activities_xml("Mon7 Tue4:R9 Wed2 Wed5 Wed6").replace(">5</Id", ">1</Id"))
    with pytest.raises(tt.InvalidInput) as raised:
        tt.read_timetable(path, instance)
    assert [(error.path.split(", ")[1], error.message.split(";")[0]) for error in raised.value.errors] == [
        ("line 5", "unknown hour '7'"),
        ("line 12", "unknown room 'R9'"),
        ("line 21", "unknown activity '4': no active activity has that Id"),
        ("line 27", "activity '1' is already placed on line 3"),
    ]
    earlier = tt.read_timetable(
        saved(tmp_path, "b.xml", activities_xml("Mon1 Tue4:R9 Wed2 Wed5")), instance, strict=False
    )
    assert [lesson.rooms for lesson in earlier] == [(None,), ("R9",), (None,), (None,)]
    with pytest.raises(tt.InvalidInput, match=r"expected FET's timetable .*, found 'html'"):
        tt.read_timetable(saved(tmp_path, "c.xml", "<html/>"), instance)


def test_a_locked_file_allows_only_its_timetable(instance, tmp_path):
    tt.write(LESSONS, tmp_path / "locked.fet", instance)
    locked = tt.read(tmp_path / "locked.fet")
    assert [x.pinned for x in locked.courses] == [(tt.Pin(x.day, x.start, x.length),) for x in LESSONS]
    assert (locked.courses[2].rooms, locked.links) == (("R2",), instance.links)
    tt.write(LESSONS, tmp_path / "again.fet", locked)
    assert (tmp_path / "again.fet").read_text() == (tmp_path / "locked.fet").read_text()


def test_a_locked_file_is_a_timetable(instance, tmp_path):
    tt.write(LESSONS, locked := tmp_path / "locked.fet", instance)
    assert tt.read_timetable(locked, instance) == LESSONS
    fewer = tt.read(saved(tmp_path, "fewer.fet", fet(APART[:2])))
    assert tt.read_timetable(locked, fewer, strict=False) == LESSONS
    with pytest.raises(tt.InvalidInput, match=r"locked\.fet: unknown course '3'"):
        tt.read_timetable(locked, fewer)


def test_a_file_that_leaves_a_choice_is_no_timetable(instance, tmp_path):
    with pytest.raises(tt.InvalidInput, match="found an instance in which activity 2 is not locked to one time"):
        tt.read_timetable(tmp_path / "small.fet", instance)
    roomless = tt.Timetable([evolve(lesson, rooms=[None]) for lesson in LESSONS])
    tt.write(roomless, tmp_path / "times.fet", instance)
    with pytest.raises(tt.InvalidInput, match="activity 3 is not locked to one room"):
        tt.read_timetable(tmp_path / "times.fet", instance)


def test_locks_count_against_rules_that_were_added_later(instance, tmp_path):
    tt.write(LESSONS, locked := tmp_path / "locked.fet", instance)
    later = rule("ActivityPreferredStartingTimes", Activity_Id=2, Preferred_Starting_Time="Wed1")
    text = locked.read_text().replace("</Time_C", f"{later}</Time_C")
    text = text.replace("</Space_C", rule("SubjectPreferredRoom", Subject="Art", Room="R1") + "</Space_C")
    changed = tt.read(saved(tmp_path, "locked.fet", text))
    assert tt.read_timetable(locked, changed) == LESSONS
    assert {x.courses for x in tt.check(changed, LESSONS).violations} == {("2",), ("3",)}
    second = rule("ActivityPreferredStartingTime", Activity_Id=2, Preferred_Day="Wed", Preferred_Hour=1)
    with pytest.raises(tt.InvalidInput, match="activity 2 is not locked to one time"):
        tt.read_timetable(saved(tmp_path, "twice.fet", text.replace(later, second)), changed)


ONE_DAY = rule("ActivitiesSameStartingDay", Activity_Id=[1, 2], Active="False")
SLIPS = {
    "a flag": ("<Active>true<", "<Active>True<", "Active 'True' is read as true, which FET may not do; write true"),
    "a rule that is off": ("</Time_C", f"{ONE_DAY}</Time_C", "Active 'False' is read as false"),
    "days": ("of_Days>3<", "of_Days>5<", "Number_of_Days is '5', but the list has 3"),
    "activities": ("of_Activities>3<", "of_Activities>2<", "Number_of_Activities is '2', but the list has 3"),
    "rooms": ("Rooms>2<", "Rooms>3<", "Number_of_Preferred_Rooms is '3', but the list has 2"),
    "no basic time": (rule("BasicCompulsoryTime"), "", None),
    "no basic space": (rule("BasicCompulsorySpace"), rule("BasicCompulsorySpace", Active=False), None),
}


@pytest.mark.parametrize(("old", "new", "warning"), SLIPS.values(), ids=SLIPS)
def test_a_slip_is_read_past_and_is_mended_in_the_locked_file(old, new, warning, instance, tmp_path):
    assert old in TEXT
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        slipped = tt.read(saved(tmp_path, "slipped.fet", TEXT.replace(old, new)))
        tt.write(LESSONS, locked := tmp_path / "locked.fet", slipped)
        tt.read(locked)
    assert slipped == instance
    assert [warning in str(x.message) for x in said] == [True] * bool(warning)
    if fet_cl.installed():
        assert fet_cl.solve(locked, 5).soft_total == pytest.approx(2 * 0.95)


@needs_fet
def test_fet_finds_the_names_in_our_locks_however_their_accents_were_typed(tmp_path):
    instance = tt.read(saved(tmp_path, "small.fet", TEXT.replace(">Wed<", ">Mie\u0301<")))
    timetable = tt.Timetable([*LESSONS.lessons[:2], evolve(LESSONS.lessons[2], day="Mi\xe9")])
    tt.write(timetable, tmp_path / "locked.fet", instance)
    assert fet_cl.solve(tmp_path / "locked.fet", 5).solved


def test_names_stay_text(tmp_path):
    name, escaped = "</Room><b>&\"é'\r", "&lt;/Room&gt;&lt;b&gt;&amp;\"é'&#13;"
    instance = tt.read(saved(tmp_path, "small.fet", TEXT.replace("R2", escaped)))
    timetable = tt.Timetable([*LESSONS.lessons[:2], evolve(LESSONS.lessons[2], rooms=[name])])
    for target in "a.xml", "a.fet":
        tt.write(timetable, tmp_path / target, instance)
    assert tt.read_timetable(tmp_path / "a.xml", instance) == timetable
    assert tt.read(tmp_path / "a.fet").courses[2].rooms == (name,)


def test_what_fet_cannot_hold_is_refused(instance, tmp_path):
    twice = tt.Timetable([*LESSONS, LESSONS.lessons[0]])
    for timetable, target, of, cause in [
        (twice, "a.xml", instance, "course 1 is not placed as one whole activity"),
        (LESSONS, "a.fet", evolve(instance, name="Changed"), "only if the instance was read from one"),
        (tt.Timetable([]), "a.xml", tt.read(samples.EXAMPLE), "holds only courses of one lesson in one room"),
    ]:
        with pytest.raises(tt.InvalidInput, match=cause):
            tt.write(timetable, tmp_path / target, of)
        assert not (tmp_path / target).exists()
    with pytest.warns(tt.InputWarning, match=r"Maths talk \(1\) is not locked, as its lessons do not make up"):
        tt.write(twice, tmp_path / "a.fet", instance)


@needs_fet
@pytest.mark.parametrize(("text", "total"), [(TEXT, 2 * 0.95), (COLLEGE, 0)], ids=["small", "college"])
def test_fet_accepts_what_solve_writes(text, total, tmp_path):
    source = saved(tmp_path, "small.fet", text)
    assert run("solve", source, "-o", tmp_path / "locked.fet", "--workers", 1)[0] == 0
    assert fet_cl.solve(tmp_path / "locked.fet", 30).soft_total == pytest.approx(total)


@needs_fet
def test_fet_judges_our_timetables(instance):
    assert fet_cl.judge(instance, LESSONS, 30) == fet_cl.Verdict(True, pytest.approx(2 * 0.95))
    in_a_tent = tt.Timetable([*LESSONS.lessons[:2], evolve(LESSONS.lessons[2], rooms=["Tent"])])
    assert not fet_cl.judge(instance, in_a_tent, 1).valid


def test_what_was_left_out_is_listed_wherever_the_instance_goes(tmp_path):
    source, listed = (
        saved(tmp_path, "small.fet", fet(APART, UNSUPPORTED)),
        ["ConstraintTeachersNoTwoConsecutiveDays (1)"],
    )
    code, answer, _ = run("solve", source)
    assert code == 2
    assert "--skip-unsupported" in answer["errors"][0]["message"]
    code, answer, said = run("solve", source, "--skip-unsupported", "--workers", 1)
    assert (code, answer["left_out"]) == (0, listed)
    assert "ConstraintTeachersNoTwoConsecutiveDays" in said
    instance = tt.read(source, skip_unsupported=True)
    timetable = tt.read_timetable(saved(tmp_path, "result.json", json.dumps(answer)), instance)
    for target in "a.json", "a.xlsx", "sheets/":
        tt.write(instance, f"{tmp_path}/{target}")
        assert list(tt.check(tt.read(tmp_path / target), timetable).left_out) == listed
    tt.write(timetable, tmp_path / "locked.fet", instance)
    assert "<ConstraintTeachersNoTwoConsecutiveDays>" in (tmp_path / "locked.fet").read_text()


def test_explain_speaks_in_the_files_names(tmp_path):
    text = fet(
        TOGETHER,
        rule("TeacherMaxDaysPerWeek", Teacher_Name="Bo", Max_Days_Per_Week=1),
        rule("MinDaysBetweenActivities", Consecutive_If_Same_Day=True, Activity_Id=[1, 3], MinDays=1),
    )
    result = tt.explain(tt.read(saved(tmp_path, "small.fet", text)), workers=1)
    said = " ".join(requirement.message for requirement in result.conflict.requirements)
    assert "Maths talk (1) and Art lab (3) are at least 1 day apart" in said
    assert "Bo, who teaches Maths talk (1) and Art lab (3), has lessons on at most 1 day" in said


@pytest.mark.parametrize(
    ("first", "words"),
    [("Mon1", ["is pinned on Mon at 1", "may start only on Wed"]), ("Mon", ["may start only on Mon", "unavailable"])],
)
def test_explain_names_the_starts_that_contradict_each_other(first, words, tmp_path):
    rules = [rule("ActivityPreferredStartingTimes", Activity_Id=1, Preferred_Starting_Time=x) for x in (first, "Wed")]
    result = tt.explain(tt.read(saved(tmp_path, "small.fet", fet(APART, *rules))), workers=1)
    said = " ".join(requirement.message for requirement in result.conflict.requirements)
    assert [word for word in words if word not in said] == []


def test_the_weeks_of_a_lesson_are_not_dropped(instance, tmp_path):
    timetable = tt.Timetable([evolve(lesson, weeks="odd") for lesson in LESSONS])
    with pytest.raises(tt.InvalidInput, match="cannot hold the weeks of a lesson, as of course 1; write"):
        tt.write(timetable, tmp_path / "a.xml", instance)
    assert not (tmp_path / "a.xml").exists()
    with pytest.warns(tt.InputWarning, match="will not have the weeks of teaching of Maths talk"):
        tt.write(timetable, tmp_path / "a.fet", instance)


@pytest.mark.parametrize("cause", ["holds only courses with patterns", "cannot hold which student attends which"])
def test_patterns_and_students_are_refused_before_there_is_a_timetable(instance, tmp_path, cause):
    first, *others = instance.courses
    if "patterns" in cause:
        first = tt.Course.with_patterns("1", [Pattern(["Mon"], ["1"], 1)], first.channels)
    changed = evolve(instance, courses=[first, *others], students=[] if first.patterns else [Student("s", ["1"])])
    assert not has_activities(changed)
    with pytest.raises(tt.InvalidInput, match=cause):
        tt.write(tt.Timetable([]), tmp_path / "a.xml", changed)
    with pytest.raises(tt.InvalidInput, match="only if the instance was read from one"):
        tt.write(tt.Timetable([]), tmp_path / "a.fet", changed)


@pytest.mark.parametrize("target", ["a.xml", "a.fet"])
def test_enrolments_are_not_dropped(instance, tmp_path, target):
    timetable = tt.Timetable(LESSONS.lessons, enrolments=[Enrolment("s", ["1"])])
    with pytest.raises(tt.InvalidInput, match="unknown student 's'"):
        tt.write(timetable, tmp_path / target, instance)


def test_a_file_with_no_wishes_draws_no_warning(tmp_path):
    with warnings.catch_warnings(action="error", category=tt.InputWarning):
        assert tt.solve(tt.read(saved(tmp_path, "a.fet", fet(APART))), workers=1).timetable is not None
