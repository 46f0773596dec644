"""What the report and the page draw, as plain data. All that is judged is judged here; the scripts only lay it out."""

from collections.abc import Iterable, Mapping, Sequence

from attrs import astuple

from cpsat_tt.analysis.moves import is_pinned
from cpsat_tt.checker.report import report
from cpsat_tt.data.clock import holes
from cpsat_tt.data.instance import Course, Room
from cpsat_tt.data.languages import ENGLISH
from cpsat_tt.data.outcomes import TOTAL, Report, Result, Score, scores_of
from cpsat_tt.data.sections import seats_of, subject_of
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front
from cpsat_tt.problem.intake import has_fingerprint
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.problem.requirements.common import holds_in, weeks_in
from cpsat_tt.problem.weeks import kinds_of_week
from cpsat_tt.rules.bits import bits, run, union
from cpsat_tt.rules.shapes import Rational
from cpsat_tt.validation.structure import Data, unstructure
from cpsat_tt.validation.wording import when
from cpsat_tt.views.captions import Band, Captions
from cpsat_tt.views.colours import hues
from cpsat_tt.views.items import Itemiser, PlaceOf
from cpsat_tt.views.labels import lesson_weeks_label, pause_at, weeks_label
from cpsat_tt.views.scores import (
    TITLES,
    asked_in,
    figures_of,
    has_traffic,
    in_units,
    item_unit,
    shown_objectives,
    telling,
    unit_of,
)
from cpsat_tt.views.sections import clashes, sectioned
from cpsat_tt.views.series import movements
from cpsat_tt.views.subjects import absences, in_rooms, subjects
from cpsat_tt.views.term import exception_lines, hours_in_term, lasting_change_lines
from cpsat_tt.views.words import impersonal, is_first, meaning, proof_words, score_words, students_moved_words

_LOST_MEETINGS = "lost_meetings"


def of_grids(problem: Problem, words: Mapping[str, str] = ENGLISH) -> Data:
    """What a grid needs of the instance. Anyone may see it."""
    week, captions = problem.week, Captions(problem)
    return {
        "name": problem.instance.name,
        "words": words,
        "days": captions.days,
        "slots": captions.starts,
        "bands": list(map(_band, captions.bands)),
        "minutes": captions.minutes if captions.is_fine else None,
        "ends": captions.ends or None,
        "durations": [end - start for start, end in captions.minutes] or None,
        "holes": holes(week.calendar),
        "pauses": [[pause_at(week, time) for time in bits(day)] for day in week.days],
        "unit": problem.unit,
        "courses": [_course(course, hue) for course, hue in zip(problem.courses, hues(problem), strict=True)],
        "rooms": [{"id": room.id} for room in problem.rooms],
    }


def _band(band: Band) -> Data:
    return {"slot": band.slots.start, "length": len(band.slots), "label": band.label}


def _course(course: Course, hue: int) -> Data:
    return {
        "id": course.id,
        "name": None if course.name == course.id else course.name,
        "hue": hue,
        "semesters": course.semesters,
        "channels": [{"name": channel.name, "teachers": channel.teachers} for channel in course.channels],
    }


def of_weeks(problem: Problem, plan: Plan, words: Mapping[str, str] = ENGLISH) -> Data:
    """What a grid needs of the timetable. Anyone may see it."""
    position = {id(lesson): index for index, lesson in enumerate(plan)}
    return {
        "lessons": [of_lesson(problem, lesson, words) for lesson in plan],
        "subjects": [
            {
                "kind": subject.kind,
                "name": subject.name,
                "semester": subject.semester,
                "cohort": subject.cohort,
                "entries": [
                    [position[id(lesson)], role.channel, int(role.elective), overlaps]
                    for lesson, role, overlaps in subject.entries
                ],
            }
            for subject in subjects(problem, plan)
        ],
    }


def of_lesson(problem: Problem, lesson: Booking, words: Mapping[str, str] = ENGLISH) -> Data:
    """One that is not of every week has its `weeks` in words, and as bits in a string, which a script reads exactly."""
    day, slot = divmod(lesson.start, problem.week.stride)
    time = {"day": day, "slot": slot, "length": lesson.mask.bit_count()}
    label = lesson_weeks_label(problem, lesson, words)
    weeks = {"weeks": label, "weekBits": str(problem.weeks_of(lesson))} if label else {}
    return {"course": lesson.course, **time, "rooms": lesson.rooms, **weeks}


def of_instance(problem: Problem) -> Data:
    """With what is for the office alone."""
    week, shown, away = problem.week, of_grids(problem), dict[str, list[Data]]()
    for (kind, name, semester), some in absences(problem).items():
        key = f"{kind} {semester} {name}"
        away[key] = [{"state": x.state, "weeks": weeks_label(x.weeks), "times": list(bits(x.times))} for x in some]
    for course, own in zip(problem.courses, shown["courses"], strict=True):
        own |= {"hasPatterns": True} if course.patterns else {}
        own |= {"subject": subject_of(course), "seats": seats_of(course)} if problem.instance.students else {}
    return shown | {
        "forOffice": True,
        "leftOut": problem.instance.left_out,
        "titles": TITLES,
        "hasStudents": bool(problem.instance.students),
        "sectioned": sectioned(problem) if problem.instance.students else [],
        "teachingBands": list(map(_band, Captions(problem).teaching_bands())),
        "weeksDiffer": any(course.weeks for course in problem.courses)
        or any(pattern.weeks for some in problem.timings.values() for pattern in some.values()),
        "needsDates": not week.calendar.terms and len(problem.semesters) == 1,
        "hasTraffic": has_traffic(problem),
        "congestion": [level / week.congestion_scale for level in week.congestion],
        "rooms": [{"id": room.id, "capacity": room.capacity} for room in problem.rooms],
        "absences": away,
    }


def of_timetable(
    problem: Problem,
    plan: Plan,
    result: Result | None = None,
    names: Sequence[str] = (),
    *,
    personal: bool = False,
    timetable: Timetable | None = None,
    place_of: PlaceOf | None = None,
) -> Data:
    """`plan` is the usual week of the `timetable`, and `names` are objectives that were asked for.

    Only if it is `personal` do its violations name students.
    """
    scored = [x for x in (*(result.objectives if result else ()), *names) if x in OBJECTIVES.keys() - {"changes"}]
    lost = [_LOST_MEETINGS] if problem.terms and problem.instance.calendar.holidays else []
    checked = report(problem, plan, [*shown_objectives(problem), *scored, *lost], problem.instance.weights, timetable)
    result = result if result and _speaks_of(result, problem, checked) else None
    scores = scores_of(checked) | (scores_of(result) if result else {})
    shown_scores = dict(telling(problem, scores, [*names, *(asked_in(problem, result) if result else ())]))
    messages = [x.message if personal else impersonal(problem, x) for x in checked.violations]
    itemiser = Itemiser(problem, plan, place_of)
    broken: dict[tuple[str, str | None, str | None], list[int]] = {}
    for number, violation in enumerate(checked.violations):
        for course in violation.courses:
            broken.setdefault((course, violation.day, violation.start), []).append(number)
    weeks = of_weeks(problem, plan)
    for lesson, shown in zip(plan, weeks["lessons"], strict=True):
        shown["pinned"] = is_pinned(problem, plan, lesson)
        shown["broken"] = _violations_of(problem, lesson, broken) if broken else []
    arrivals, departures = movements(problem, plan)
    return weeks | {
        "valid": checked.valid,
        "violations": messages,
        "faults": itemiser.of_violations(checked.violations, messages),
        "lessonsHold": all(x.rule in ("enrolment", "seats") for x in checked.violations),
        "objectives": [_objective(problem, name, scores, result, itemiser) for name in shown_scores],
        "breakdown": _by_cohort(problem, checked, shown_scores),
        "term": _of_term(problem, timetable or problem.timetable(plan)) if problem.terms else None,
        "arrivals": arrivals,
        "departures": departures,
        "roomUse": _room_use(problem, plan),
        "sizes": [plan.sectioning.sizes[course] for course in range(len(problem.courses))],
        "clashes": [[*pair, students] for pair, students in clashes(problem, plan).items()],
    }


def _speaks_of(result: Result, problem: Problem, checked: Report) -> bool:
    """A result's bounds are shown only where it is of this instance and has this timetable's values."""
    same = (result.objectives.get(name, score).value == score.value for name, score in checked.objectives.items())
    return checked.valid and all(same) and has_fingerprint(problem.instance, result.run.fingerprint)


def _objective(
    problem: Problem, name: str, scores: Mapping[str, Score], result: Result | None, itemiser: Itemiser
) -> Data:
    score = scores[name]
    figure, unit = in_units(problem, name, score.value)
    if name == "changes" and result and result.changes:
        figure, rooms = result.changes.moved, result.changes.room_changed
        unit = f"lesson{when(figure != 1, 's')} moved" + when(rooms, f", and {rooms} only to another room")
        unit += when(result.changes.students or result.changes.displaced, f"; {students_moved_words(result.changes)}")
        items = itemiser.of_changes(result.changes)
    elif name == TOTAL:
        weighted = result if result and result.weights else None
        weights, origin = (weighted.weights, weighted.origin) if weighted else (problem.instance.weights, None)
        items = itemiser.of_total(scores, weights or {}, origin or {})
    else:
        items = itemiser.of_objective(name, score)
    return {
        "name": name,
        "value": score.value,
        "title": TITLES[name],
        "figure": figure,
        "unit": unit,
        "meaning": meaning(name, "hour" if item_unit(problem, name) == "h" else problem.unit),
        "proof": proof_words(problem, name, score, is_first=is_first(result, name)),
        "items": items,
    }


def _of_term(problem: Problem, timetable: Timetable) -> Data:
    meetings = Meetings(problem, timetable)
    hours = hours_in_term(problem, meetings)
    return {
        "unit": "hours" if Captions(problem).minutes else "slots",
        "hours": [[course, *(round(x, 2) for x in (*astuple(own), own.held))] for course, own in hours.items()],
        "exceptions": exception_lines(problem, meetings.departures),
        "lastingChanges": list(lasting_change_lines(problem, meetings)),
    }


def _by_cohort(problem: Problem, checked: Report, names: Iterable[str]) -> Data:
    cohorts = {(who.name, who.semester) for who in problem.audiences}
    parts = {name: [x for x in checked.breakdown.get(name, ()) if (x.subject, x.semester) in cohorts] for name in names}
    return {name: {"parts": unstructure(some), "unit": item_unit(None, name)} for name, some in parts.items() if some}


def _violations_of(
    problem: Problem, lesson: Booking, broken: Mapping[tuple[str, str | None, str | None], list[int]]
) -> list[int]:
    name, times = problem.courses[lesson.course].id, list(map(problem.week.names, bits(lesson.mask)))
    keys = [(name, None, None), (name, times[0][0], None), *((name, day, slot) for day, slot in times)]
    return [number for key in keys for number in broken.get(key, ())]


def _room_use(problem: Problem, plan: Plan) -> list[Data]:
    """For each room, adding up each semester's mean week: its taught slots, their share, and how full it then is."""
    week = problem.week
    hours, heads = [0.0] * len(problem.rooms), [0.0] * len(problem.rooms)
    for (room, semester), held in in_rooms(problem, plan).items():
        for lesson, role in held:
            taught = lesson.length * problem.weeks.share(problem.weeks_of(lesson), semester)
            hours[room] += taught
            heads[room] += taught * sum(channel.students for channel in role.channels(problem, lesson.course))

    def open_slots(room: Room, semester: int) -> Rational:
        closures = [(weeks_in(x), week.mask([x])) for x in room.unavailable if holds_in(x, semester)]
        kinds = kinds_of_week(run(0, problem.weeks.lengths[semester]), (weeks for weeks, _ in closures))
        closed = {kind: union(times for weeks, times in closures if weeks & kind) for kind in kinds}
        return sum(problem.weeks.share(x, semester) * (week.all & ~week.breaks & ~closed[x]).bit_count() for x in kinds)

    return [
        {
            "hours": used,
            "share": used / (sum(open_slots(room, semester) for semester in problem.semesters) or 1),
            "filled": seated / (used * room.capacity or 1),
        }
        for room, used, seated in zip(problem.rooms, hours, heads, strict=True)
    ]


def of_front(problem: Problem, front: Front) -> Data:
    """Its values are in the units of the scores."""
    values = [figures_of(problem, {k: s.value for k, s in point.objectives.items()}) for point in front.points]
    return {
        "order": front.order,
        "titles": {name: TITLES[name] for name in front.order},
        "units": {name: unit_of(problem, name) for name in front.order},
        "complete": front.complete,
        "among": [score_words(problem, name, value) for name, value in (front.held or {}).items()],
        "ideal": figures_of(problem, front.ideal),
        "closest": front.closest.index if front.closest else None,
        "points": [{"values": own, "proven": point.proven} for own, point in zip(values, front.points, strict=True)],
    }
