"""Numbers and outcomes in plain words, for every view."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from cpsat_tt.data.dates import date_words
from cpsat_tt.data.outcomes import Change, Changes, Conflict, Progress, Result, Score, Status, Violation, WayOut
from cpsat_tt.data.timetable import Lesson
from cpsat_tt.data.tradeoffs import Compared
from cpsat_tt.problem.objectives import OBJECTIVES
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import listed, plural, when
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import weeks_label
from cpsat_tt.views.scores import TITLES, figures_of, in_units, item_unit

_MOST_UNDER_A_CAUSE = 8
_STOPPED = {
    "proved": "",
    "finished": "",
    "time_limit": "the time ran out",
    "interrupted": "the search was stopped",
    "error": "an error ended the search",
}


def number(value: float) -> str:
    return f"{value:,.0f}" if value == int(value) else f"{value:,.2f}".rstrip("0").removesuffix(".")


def score_words(problem: Problem, objective: str, value: float) -> str:
    """Such as "Wishes not met: 325 points"."""
    figure, unit = in_units(problem, objective, value)
    return f"{TITLES[objective]}: {number(figure)} {unit}"


def proof_words(problem: Problem, objective: str, score: Score, *, is_first: bool = True) -> str:
    """What is proved about a value, if it was minimised. A bound is rounded down, so that it stays true."""
    if score.bound is None:
        return ""
    given = when(score.bound and not is_first, ", given the scores that rank higher")
    if not score.gap:
        return f"Proved best{given}."
    least = math.floor(10 * figures_of(problem, {objective: score.bound})[objective] + 1e-9) / 10
    if least <= 0 or objective == "changes":
        return "Not proved best: more time may improve it."
    return f"Not proved best: no timetable has less than {number(least)}{given}."


def is_first(result: Result | None, objective: str) -> bool:
    """Whether nothing was minimised before it."""
    return not (result and result.history) or result.history[0].objective == objective


def verdict(result: Result) -> str:
    stopped = _STOPPED[result.run.stopped]
    if result.status == "optimal" and result.changes and not result.changes.lessons and not result.history:
        return "A valid timetable, in which no weekly lesson had to change"  # nothing else was searched, or is proved
    return {
        "optimal": "A valid timetable, " + when(result.rearranged, "whose weekly lessons are ") + "proved best",
        "feasible": f"A valid timetable, not proved best: {stopped}" if stopped else "A valid timetable exists",
        "infeasible": "No timetable exists: this is proved",
        "unknown": f"No timetable was found, and none is proved impossible: {stopped}",
    }[result.status]


def unexpected(error: BaseException) -> str:
    return f"An unexpected error, which is no verdict on the data: {type(error).__name__}: {error}"


def nothing_found(status: Status) -> str:
    return "No timetable exists; explain says why." if status == "infeasible" else "No timetable was found in the time."


def progress_words(now: Progress, problem: Problem) -> str:
    left = f"{now.seconds_left:.0f} s left."
    if now.score is None or now.objective not in TITLES:
        return f"{now.doing}. {left}"
    standing = "Still improving" if now.score.gap else "Proved best"
    return f"{now.doing}. {score_words(problem, now.objective, now.score.value)}. {standing}. {left}"


def is_said_by_counting(conflict: Conflict) -> bool:
    """Whether the requirements would only repeat the causes, or bury them."""
    messages = [requirement.message for requirement in conflict.requirements]
    return messages == list(conflict.causes) or (bool(conflict.causes) and len(messages) > _MOST_UNDER_A_CAUSE)


def minimality(conflict: Conflict) -> str:
    """What stands between the causes and the requirements."""
    if is_said_by_counting(conflict):
        return "Counting alone shows this."
    if conflict.minimal:
        return "These requirements cannot hold together, but they can if any one of them is dropped:"
    return "These requirements cannot hold together. The search ended before each was shown to be needed:"


def meaning(objective: str, unit: str) -> str:
    words = OBJECTIVES[objective].meaning if objective in OBJECTIVES else "the sum of the scores, each times its weight"
    return re.sub(r"\bhour", unit, words)


def way_out_words(way_out: WayOut, problem: Problem) -> str:
    """What it costs, and how much of that is proved to be needed. The relaxations are listed after this."""
    missing, least = int(way_out.unplaced_hours.value), int(way_out.unplaced_hours.bound or 0)
    rules, unit = Counter(relaxation.rule for relaxation in way_out.relaxations), problem.unit
    pins, broken = rules["pinned"], rules.total() - rules["pinned"] - rules["weekly_hours"] - rules["pattern"]
    costs = [
        when(missing, f"leaving out {problem.size(missing)}"),
        when(pins and not missing, f"giving up {plural(pins, 'pin')}"),
        when(broken, f"breaking {plural(broken, 'rule')}"),
    ]
    lead = f"All other rules can be kept by {listed(filter(None, costs))}"
    ways = [when(pins, "a pin is moved"), when(broken, "rules are broken further")]
    unless = when(any(ways), f" unless {' or '.join(filter(None, ways))}")
    if missing > least:
        needed = f"only {least} {'is' if least == 1 else 'are'} proved to be needed" if least else "none may be needed"
        lead += f". That is the best that was found, not a proved least: of those {unit}s, {needed}"
    elif missing:
        lead += f", and no fewer{when(broken, f' {unit}s')} will do{unless}"
    elif broken:
        lead += f", with no {unit} left out. Breaking other rules, or fewer, may do as well"
    elif pins > 1:
        lead += ". Giving up other pins, or fewer, may do as well"
    return f"{lead}. That is not a valid timetable:"


def impersonal(problem: Problem, violation: Violation) -> str:
    """Its message, for a file that may be passed on and so names no student."""
    if violation.rule != "enrolment":
        return violation.message
    titles = listed(problem.title(problem.course_index[name]) for name in violation.courses)
    return when(titles, f"{titles}: ") + "some students are not in the sections that they need"


def students_moved_words(changes: Changes) -> str:
    lost = when(changes.displaced, f", and {changes.displaced} lost a section that is gone")
    return f"{plural(changes.students, 'student')} changed a section{lost}"


def change_lines(problem: Problem, changes: Iterable[Change]) -> Iterator[str]:
    """One for each lesson, or for all those of a course with patterns. Old ones may name what is gone."""
    captions, together = Captions(problem), defaultdict[tuple[str, int], list[Change]](list)
    for position, change in enumerate(changes):
        name = next(lesson.course for lesson in (change.old, change.new) if lesson)
        together[name, -1 if problem.course_index.get(name) in problem.timings else position].append(change)
    for (name, _), some in together.items():
        title = problem.title(problem.course_index[name]) if name in problem.course_index else name
        old, new = [x.old for x in some if x.old], [x.new for x in some if x.new]
        last_day = old[0].last_day if old else None
        period = period_words(new[0]) if new else f" after {date_words(last_day)}" if last_day else ""
        places = f"from {_places(problem, captions, old)} to {_places(problem, captions, new)}"
        yield f"{title}: {places}{when(period, ',')}{period}"


def period_words(lesson: Lesson) -> str:
    """Such as " from Mon 9 Nov 2026", unless it holds all term."""
    ends = ("from", lesson.first_day), ("until", lesson.last_day)
    return "".join(f" {word} {date_words(day)}" for word, day in ends if day)


def _places(problem: Problem, captions: Captions, lessons: Sequence[Lesson]) -> str:
    slots, days = problem.instance.calendar.slots, defaultdict(list)
    for lesson in lessons:
        time = f"{lesson.start} for {problem.size(lesson.length)}"
        if lesson.start in slots:
            time = captions.span(range(slot := slots.index(lesson.start), slot + lesson.length))
        rooms = ", ".join(filter(None, lesson.rooms)) or "no room"
        days[f"{time}{when(lesson.weeks, f' ({weeks_label(lesson.weeks)})')} in {rooms}"].append(lesson.day)
    return "; ".join(f"{', '.join(some)} {place}" for place, some in days.items()) or "nothing"


def gains_and_losses(timetable: Compared) -> Iterator[str]:
    for name in timetable.objectives:
        for verb, parts in ("gains", timetable.gains), ("loses", timetable.losses):
            for part in parts.get(name, ())[:1]:
                semester = "" if part.semester is None else f", semester {part.semester},"
                amount = f"{number(abs(part.value))} {item_unit(None, name, abs(part.value))}"
                yield f"{TITLES[name]}: {part.subject}{semester} {verb} most ({amount})"
