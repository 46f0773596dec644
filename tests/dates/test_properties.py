"""Any instance, with any absences and exceptions, against the oracle."""

from collections import Counter
from datetime import timedelta

import pytest
from attrs import evolve
from hypothesis import given

import cpsat_tt as tt
from tests import strategies
from tests.oracle import holding as oracle
from tests.oracle import is_valid, teachers_of
from tests.oracle.words import weeks_of
from tests.strategies.features import dated
from tests.strategies.instances import times

pytestmark = pytest.mark.filterwarnings("ignore::cpsat_tt.InputWarning")


def in_a_term(rng):
    """A valid timetable with some meetings."""
    while True:
        instance, timetable = strategies.planted_from(rng)
        semesters = sorted({semester for course in instance.courses for semester in course.semesters})
        instance = dated(rng, instance, semesters, max(len(weeks_of(instance.calendar, s)) for s in semesters) + 2)
        if timetable.lessons and is_valid(instance, timetable):
            return instance, timetable


def absence(rng, instance, meetings):
    meeting, cohort = rng.choice(meetings), rng.choice([None, *instance.cohorts])
    choices = [{"teacher": name} for name in meeting.teachers] + [{"room": room.id} for room in instance.rooms]
    choices += [{"cohort": cohort.name, "group": rng.choice([None, *(x.id for x in cohort.groups)])}] if cohort else []
    last_day, slots = meeting.date + timedelta(rng.choice([0, 0, 3, 9])), rng.choice([None, [meeting.start]])
    return tt.Absence(first_day=meeting.date, last_day=last_day, slots=slots, **rng.choice(choices))


def exception(rng, instance, meetings):
    meeting, calendar = rng.choice(meetings), instance.calendar
    course = next(course for course in instance.courses if course.id == meeting.course)
    staff = sorted(set().union(*map(teachers_of, instance.courses)))
    to = {
        "date": rng.choice(meetings).date + timedelta(rng.choice([0, 0, 1])),
        "start": rng.choice(calendar.slots),
        "rooms": strategies.random_rooms(rng, instance, course),
        "teachers": rng.sample(staff, min(1, len(staff))),
    }
    if rng.random() < 0.2:
        return tt.MeetingException(course.id, to=tt.Replacement(**to, length=1))
    some = tt.Replacement(**{key: to[key] for key in rng.sample(list(to), rng.randint(1, 2))})
    return tt.MeetingException(course.id, meeting.date, meeting.start, to=rng.choice([None, some, some, some]))


@given(strategies.randoms)
def test_the_checker_has_the_oracles_meetings_and_verdict(rng):
    instance, timetable = in_a_term(rng)
    usual = oracle.held(instance, timetable)
    for _ in range(4):
        own = evolve(instance, absences=[absence(rng, instance, usual)] * (rng.random() < 0.3))
        changed = evolve(timetable, exceptions=[exception(rng, instance, usual)])
        held = oracle.held(own, changed)
        assert Counter(evolve(x, teachers=sorted(x.teachers)) for x in tt.meetings(own, changed)) == Counter(
            evolve(x, teachers=sorted(x.teachers)) for x in held
        )
        broken = {x.rule for x in tt.check(own, changed).violations} - {"lunch"}
        assert (not broken) == oracle.all_can_be_held(own, held)


@given(strategies.randoms)
def test_repairs_keep_the_past_and_leave_only_meetings_that_can_be_held(rng):
    instance, timetable = in_a_term(rng)
    for as_of in sorted(rng.choices([x.date for x in oracle.held(instance, timetable)], k=2)):
        before, is_lasting = oracle.held(instance, timetable), rng.random() < 0.5
        instance = evolve(instance, absences=[*instance.absences, absence(rng, instance, before)] if before else [])
        if is_lasting:
            more = ([*x.unavailable, *times(rng, instance.calendar, 0.3)] for x in instance.courses)
            courses = [evolve(x, unavailable=own) for x, own in zip(instance.courses, more, strict=True)]
            instance = evolve(instance, courses=courses)
        result = tt.solve(instance, previous=timetable, as_of=as_of, deterministic=True, time_limit=2)
        if result.timetable is None:
            assert (is_lasting, result.status) == (True, "infeasible")
            return
        timetable, after = result.timetable, oracle.held(instance, result.timetable)
        assert Counter(x for x in after if x.date < as_of) == Counter(x for x in before if x.date < as_of)
        assert oracle.all_can_be_held(instance, [x for x in after if x.date >= as_of])
        report = tt.check(instance, timetable, objectives=[name for name in result.objectives if name != "changes"])
        assert report.valid
        assert all(result.objectives[name].value == score.value for name, score in report.objectives.items())
        if not is_lasting:
            assert all(oracle.can_be_held(instance, x) is False for x in set(before) - set(after))
