"""Names that are likely one teacher's, and days that are likely not the days meant. The names are synthetic."""

import warnings

import pytest

import cpsat_tt as tt
from cpsat_tt.data import names
from cpsat_tt.data.doubts import warn_of_doubts


def doubts(teachers=(), days=("Mon",), *, listed=False, long=()):
    instance = tt.Instance(
        "",
        tt.Calendar(days, ["09:00"]),
        [],
        [tt.Course("X", 1, 1, 1, [tt.Channel(1, teachers)])],
        [],
        [tt.Teacher(name) for name in teachers] if listed else None,
        long_names={"days": dict(zip(days, long, strict=False))},
    )
    with warnings.catch_warnings(record=True, action="always") as caught:
        warn_of_doubts(instance)
    return [str(each.message).partition(": ")[2] for each in caught]


@pytest.mark.parametrize(
    ("full", "short"),
    [
        ("Tom Green", "T. Green"),
        ("Tom Green", "Green, T."),
        ("Green, Tom", "T.Green (P)"),
        ("Tom J. Green", "T. J. Green"),
        ("Émile van Dijk", "É. van Dijk"),
        ("Иванов Пётр Ильич", "Иванов П.И."),
    ],
)
def test_initials_may_stand_for_another_teacher(full, short):
    warning = f"{short!r} and {full!r} are read as two teachers; if they are one, spell it one way"
    assert doubts([full, short]) == doubts([short, full]) == [warning]
    assert doubts([full, short], listed=True) == []


@pytest.mark.parametrize(
    "teachers",
    [("Tom Green", "Tina Green"), ("Tom Green", "A. Green"), ("Tom Green", "T. Greene"), ("Teacher Ann", "Teacher A")],
)
def test_other_people_are_not_doubted(teachers):
    assert doubts(teachers) == []


@pytest.mark.parametrize(("one", "other", "both"), [("أحمد", "علي", "أحمد وعلي"), ("דנה", "משה", "דנה ומשה")])
def test_an_and_may_be_written_as_a_part_of_the_next_name(one, other, both):
    [warning] = doubts([one, other, both], listed=True)
    assert warning.startswith(f"{both!r} is read as another teacher than {one!r} and {other!r}")
    [warning] = doubts([other, both])
    assert warning.startswith(f"{both!r} is read as another teacher than {other!r}")


def test_a_name_may_begin_with_the_letter_of_and():
    assert doubts(["أحمد", "أحمد وليد"], listed=True) == []


@pytest.mark.parametrize("long", ["Tuesday", "Dienstag"])
def test_a_long_name_that_is_another_day(long):
    [warning] = doubts(days=["Mon", "Wed"], long=[long])
    assert warning.startswith(f"'Mon' is called {long!r}, so students are shown another day")


@pytest.mark.parametrize(
    ("days", "long"),
    [("Mon Tue", "Lunedì Martedì"), ("D1 D2", "Tuesday Monday"), ("Mon Tue", "First Second"), ("Ma Di", "Mon Tue")],
)
def test_a_long_name_that_does_not_contradict_its_day(days, long):
    assert doubts(days=days.split(), long=long.split()) == []


@pytest.mark.parametrize("days", ["Luni Marti", "Mo Di Mi", "A B C", "D1 D2", "M T W R F", "h k sz"])
def test_a_plain_week_does_not_load_every_language(days, monkeypatch):
    asked, spellings = set(), names._days
    monkeypatch.setattr(names, "_days", lambda language, form: asked.add(language) or spellings(language, form))
    assert doubts(days=days.split()) == []
    assert asked <= {"en", "it", "de"}
