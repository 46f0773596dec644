import base64
import gzip
import json

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.cli import main
from cpsat_tt.page.uploads import Upload, uploaded_data, uploaded_timetable
from tests import samples
from tests.cli.process import run
from tests.formats.itc2019.files import COST, OPTIMUM, PROBLEM, SOLUTION, saved
from tests.samples import errors_of


@pytest.fixture
def instance(tmp_path):
    return tt.read(saved(tmp_path, PROBLEM, name="problem.xml"))


@pytest.fixture
def read(tmp_path, instance):
    return lambda *changes, **options: tt.read_timetable(saved(tmp_path, SOLUTION, *changes), instance, **options)


def test_a_solution_has_lessons_with_weeks_and_enrolments(read):
    timetable = read()
    assert timetable.lessons[1:4] == (
        tt.Lesson("1", "Wed", "09:00", 10, ["1"]),
        tt.Lesson("2", "Fri", "10:00", 22, [None], weeks=[1, 3]),
        tt.Lesson("3", "Fri", "10:00", 20, [None], weeks=[2, 4]),
    )
    assert timetable.enrolments == (tt.Enrolment("1", ["1", "2", "4"]), tt.Enrolment("2", ["1", "3"]))


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ('weeks="1100"', 'weeks="1111"', "pattern"),
        ('start="108"', 'start="109"', "pattern"),
        ('days="1010000"', 'days="1000000"', "pattern"),
        (' days="1000000" start="120" weeks="1100" room="2"', "", "pattern"),
        ('room="2"', 'room="1"', "permitted_room"),
        ('<student id="2"/>', "", "enrolment"),
    ],
)
def test_a_wrong_solution_is_judged_and_written_as_it_is(tmp_path, instance, read, old, new, rule):
    timetable = read((old, new))
    assert rule in {violation.rule for violation in tt.check(instance, timetable).violations}
    tt.write(timetable, tmp_path / "again.xml", instance)
    assert tt.read_timetable(tmp_path / "again.xml", instance) == timetable


@pytest.mark.parametrize(
    ("old", "new", "line", "words", "is_stale"),
    [
        ('class id="5"', 'class id="6"', 6, "unknown class '6'", True),
        ('room="2"', 'room="3"', 5, "unknown room '3'", True),
        ('student id="2"', 'student id="3"', 2, "unknown student '3'", True),
        ('start="108"', 'start="10"', 2, "the slots in use are 108 to 141", True),
        ('class id="5"', 'class id="4"', 6, "class '4' is already on line 5", False),
        ('student id="2"', 'student id="1"', 2, "student '1' is already on line 2", False),
        (' start="108"', "", 2, "lacks start", False),
        ('weeks="0101"', 'weeks="010"', 4, "weeks must be 4 digits", False),
        ('room="2"', 'rom="2"', 5, "did you mean 'room'", False),
    ],
)
def test_a_slip_gets_its_line_and_cause(read, old, new, line, words, is_stale):
    [(place, cause)] = errors_of(read, (old, new)).items()
    assert place.endswith(f", line {line}")
    assert words in cause
    if is_stale:
        assert read((old, new), strict=False).lessons
    else:
        assert errors_of(read, (old, new), strict=False) == {place: cause}


def test_mixed_up_files_are_named_as_such(tmp_path, instance, read):
    with pytest.warns(tt.InputWarning, match="a solution of 'other', but the instance is 'small'"):
        read(("small", "other"))
    assert "an instance is needed" in str(errors_of(tt.read, tmp_path / "file.xml"))
    assert "a timetable is needed" in str(errors_of(tt.read_timetable, tmp_path / "problem.xml", instance))
    assert "with patterns" in str(errors_of(tt.read_timetable, tmp_path / "file.xml", tt.read(samples.EXAMPLE)))


def test_enrolments_under_another_spelling_are_not_passed_over(tmp_path, instance, read):
    tt.write(read(), tmp_path / "a.json")
    path = saved(tmp_path, (tmp_path / "a.json").read_text(), ("enrolments", "enrollments"), name="b.json")
    assert "did you mean 'enrolments'" in errors_of(tt.read_timetable, path, instance, strict=False)["enrollments"]


def test_names_stay_text(tmp_path, instance, read):
    name, target = "<a> & \"b'\n", tmp_path / "out.xml"
    tt.write(read(), target, evolve(instance, name=name))
    assert tt.read_timetable(target, evolve(instance, name=name)) == read()
    assert "cannot hold the character" in errors_of(tt.write, read(), target, evolve(instance, name="\1"))[str(target)]


def test_what_a_solution_cannot_state_is_refused(tmp_path, instance, read):
    def refusal(timetable=None, **changes):
        target = tmp_path / "out.xml"
        return errors_of(tt.write, timetable or read(), target, evolve(instance, **changes))[str(target)]

    first, second, *_ = read().lessons
    assert "not at one time in one room" in refusal(tt.Timetable([first, evolve(second, rooms=["2"])]))
    assert "states no lengths" in refusal(tt.Timetable([evolve(first, length=9), evolve(second, length=9)]))
    assert "enrolled as 2" in refusal(tt.Timetable([first], enrolments=[tt.Enrolment("1", ["1"], 2)]))
    assert "enrolled as 2" in refusal(tt.Timetable([first], enrolments=[tt.Enrolment("1", [x]) for x in "12"]))
    assert "stands for 3" in refusal(students=[tt.Student("all", ["course 1"], count=3)])
    assert "unlike X" in refusal(courses=[*instance.courses, samples.course("X")])
    assert "multiples of 7 minutes" in refusal(calendar=evolve(instance.calendar, slot_minutes=7))


def test_the_sol_format_refuses_students_and_patterns(tmp_path):
    plain, target = samples.instance(samples.course("A", 1)), tmp_path / "out.sol"
    patterned = tt.Course.with_patterns("A", [tt.Pattern(["Mon"], ["08:00"], 1)], [tt.Channel(1, [])])
    lesson = samples.lesson("A", length=1)
    for words, instance, placed in [
        ("the students attend", evolve(plain, students=[tt.Student("s", ["A"])]), lesson),
        ("the patterns of A", evolve(plain, courses=[patterned]), lesson),
        ("the weeks of a lesson of A", plain, evolve(lesson, weeks="odd")),
    ]:
        assert words in errors_of(tt.write, tt.Timetable([placed]), target, instance)[str(target)]


def test_the_page_takes_both_files_gzipped(instance, read):
    problem, solution = (
        [Upload("x.xml.gz", base64.b64encode(gzip.compress(text.encode())).decode())] for text in (PROBLEM, SOLUTION)
    )
    assert uploaded_data(problem) == instance
    assert uploaded_timetable(solution, instance) == read()


@pytest.fixture
def command(tmp_path, instance, monkeypatch, capsys):
    """Runs one that must succeed without a warning, and gives its document."""
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, SOLUTION, name="given.xml")

    def succeed(words):
        code, (out, err) = main(words.split()), capsys.readouterr()
        assert (code, "warning" in err.lower()) == (0, False), err
        return json.loads(out or "null")

    return succeed


SEARCH = "--deterministic --workers 1 --time-limit 5"


def test_solve_writes_a_solution_that_check_reads(command):
    command(f"solve problem.xml -o found.xml {SEARCH}")
    assert command("check problem.xml found.xml")["total"] == {"value": OPTIMUM}


def test_a_converted_problem_has_the_same_solutions_at_the_same_cost(tmp_path, instance, command, read):
    command("convert problem.xml -o converted.json")
    assert tt.read("converted.json") == instance
    command("export converted.json given.xml -o timetable.json")
    command("export converted.json timetable.json -o again.xml")
    assert tt.read_timetable("again.xml", instance) == read()
    assert command("check converted.json again.xml")["total"] == {"value": COST}
    assert all(x["valid"] for x in command("compare converted.json given.xml timetable.json")["timetables"])


def test_a_repair_keeps_weeks_and_enrolments(instance, command, read):
    command(f"solve problem.xml --from given.xml -o result.json {SEARCH}")
    assert tt.read_timetable("result.json", instance) == read()
    assert command("check problem.xml result.json --from given.xml")["objectives"]["changes"] == {"value": 0}


def test_the_points_of_a_front_keep_them(command):
    command("pareto problem.xml --objectives student_conflicts,preferences --workers 1 -o front.json")
    totals = set()
    for point in "01":
        command(f"export problem.xml front.json#{point} -o point.xml")
        totals.add(command("check problem.xml point.xml")["total"]["value"])
    assert totals == {OPTIMUM, OPTIMUM + 2}


def test_standard_input_and_output_keep_them(tmp_path, instance, read):
    code, timetable, _ = run("export", tmp_path / "problem.xml", "-", stdin=gzip.compress(SOLUTION.encode()))
    (tmp_path / "timetable.json").write_text(json.dumps(timetable))
    assert (code, tt.read_timetable(tmp_path / "timetable.json", instance)) == (0, read())
