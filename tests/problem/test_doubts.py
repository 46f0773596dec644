"""What is valid but likely not meant is said wherever an instance comes in, and once."""

import datetime
import warnings

import pytest
from attrs import evolve

import cpsat_tt as tt
from cpsat_tt.cli import main
from tests.samples import cohort, course, instance, lesson

SOUND = instance(course("A", 1), cohorts=[cohort("A")])
TIMETABLE = tt.Timetable([lesson("A", length=1)])
STEPS_OF_90 = ["08:00", "09:30", "11:00"]
SLOT = "a slot is taken to last 60 minutes, but most begin 90 minutes apart"
TERMS = "semesters 1 and 2 overlap"


def with_calendar(**keys):
    return evolve(SOUND, calendar=evolve(SOUND.calendar, **keys))


def terms(second_begins):
    days = [datetime.date(2027, 3, day) for day in (1, 14, second_begins, 28)]
    return [tt.TermDates(1, *days[:2]), tt.TermDates(2, *days[2:])]


DOUBTFUL = with_calendar(slots=STEPS_OF_90, terms=terms(14))


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tt.write(DOUBTFUL, "in.json")
        tt.write(TIMETABLE, "lessons.json")


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    "words",
    [
        "solve",
        "explain",
        "payoff",
        "pareto",
        "convert",
        "check lessons.json",
        "compare lessons.json",
        "export lessons.json -o out.html",
        "plot lessons.json -o out.svg",
    ],
)
def test_every_command_says_each_doubt_once(words, capsys):
    command, *more = words.split()
    assert main([command, "in.json", *more]) == 0
    said = capsys.readouterr().err
    assert (said.count(SLOT), said.count(TERMS)) == (1, 1)


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    "use", [lambda: tt.read("in.json"), lambda: tt.check(DOUBTFUL, TIMETABLE)], ids=["a file", "in code"]
)
def test_the_library_warns(use):
    with pytest.warns(tt.InputWarning) as caught:
        use()
    assert [sum(words in str(each.message) for each in caught) for words in (SLOT, TERMS, "")] == [1, 1, 2]


@pytest.mark.parametrize(
    "keys",
    [
        {"terms": terms(15)},
        {"slots": STEPS_OF_90, "slot_minutes": 90},
        {"slots": STEPS_OF_90, "slot_minutes": 80},
        {"slots": STEPS_OF_90, "ends": ["09:00", "10:30", "12:00"]},
    ],
)
def test_what_is_said_outright_is_not_doubted(keys, recwarn):
    assert tt.check(with_calendar(**keys), TIMETABLE).valid
    assert list(recwarn) == []


def with_years(*semesters, terms=()):
    courses = [evolve(course(f"C{year}", 1), semesters=[at]) for year, at in enumerate(semesters, 1)]
    cohorts = [tt.Cohort("G", year, 10, [f"C{year}"]) for year in range(1, len(courses) + 1)]
    return evolve(with_calendar(terms=terms), courses=courses, cohorts=cohorts)


@pytest.mark.parametrize("semesters", [(1, 3), (2, 4, 6)])
def test_semesters_that_are_counted_through_a_degree_are_doubted(semesters):
    with pytest.warns(tt.InputWarning, match="number the semesters of every year 1 and 2"):
        tt.check(with_years(*semesters), tt.Timetable([]))


@pytest.mark.filterwarnings("error")
def test_semesters_of_the_calendar_are_not():
    first, second = terms(15)
    for sound in with_years(1, 1), with_years(1, 2), with_years(1, 3, terms=[first, evolve(second, semester=3)]):
        tt.check(sound, tt.Timetable([]))
