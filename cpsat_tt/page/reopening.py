"""Opening a file over work in progress: which pins and former names are kept, and which edits would be lost."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from attrs import evolve

from cpsat_tt.checker.rules import violations
from cpsat_tt.data.instance import Instance, Pin
from cpsat_tt.data.timetable import Lesson
from cpsat_tt.formats.fet.kinship import continues
from cpsat_tt.formats.sheets import layout
from cpsat_tt.page import wording
from cpsat_tt.page.carrying import lack_of, rooms_gone
from cpsat_tt.page.tables.draft import SETTINGS, TITLES, WEEK, Draft, Row, draft_of, text_of
from cpsat_tt.page.tables.names import identity
from cpsat_tt.problem.plan import Booking, Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.wording import quote

_Pinned = tuple[str, Pin]


def _pins_of(instance: Instance | None) -> dict[_Pinned, None]:
    return dict.fromkeys((course.id, pin) for course in (instance.courses if instance else ()) for pin in course.pinned)


def _words(pinned: _Pinned) -> str:
    return f"{pinned[0]}: the pin on {pinned[1].day} at {pinned[1].start}"


def _time(pinned: _Pinned) -> tuple[str, str, str, int]:
    return pinned[0], pinned[1].day, pinned[1].start, pinned[1].length


def _as_lesson(pinned: _Pinned) -> Lesson:
    return Lesson(*_time(pinned), pinned[1].rooms or (), weeks=pinned[1].weeks)


def pins(base: Instance | None, current: Instance, new: Instance) -> tuple[Instance, list[str]]:
    """The new file's pins, without those that were taken off here, and with those that were set here and fit.

    The file was made from `base`. Where a pin was moved both here and in the file, the file has its way.
    """
    before, now, given = _pins_of(base), _pins_of(current), _pins_of(new)
    kept = {_time(pinned): pinned for pinned in given if pinned in now or pinned not in before}
    left_by_both = Counter(pinned[0] for pinned in before if pinned not in now and pinned not in given)
    moved_by_both = left_by_both & Counter(pinned[0] for pinned in given if pinned not in before and pinned not in now)
    problem, losses = Problem(new), []
    for pinned in (pinned for pinned in now if pinned not in given and pinned not in before):
        if _time(pinned) in kept:
            losses += [f"{_words(pinned)} takes the file's rooms"] if pinned[1].rooms else []
            moved_by_both[pinned[0]] -= 1
            continue
        if moved_by_both[pinned[0]] > 0:
            losses.append(f"{_words(pinned)} is dropped, as the file has moved that pin elsewhere")
            moved_by_both[pinned[0]] -= 1
            continue
        timed = pinned[0], evolve(pinned[1], rooms=None)
        if cause := _misfit(problem, timed, kept.values()):
            losses.append(f"{_words(pinned)} is dropped, as {cause}")
        elif reason := _misfit(problem, pinned, kept.values()):
            losses.append(f"{_words(pinned)} keeps its time but not its room, as {reason}")
            kept[_time(pinned)] = timed
        else:
            kept[_time(pinned)] = pinned
    if list(kept.values()) == list(given):
        return new, losses
    courses = [evolve(c, pinned=[pin for name, pin in kept.values() if name == c.id]) for c in new.courses]
    return evolve(new, courses=courses), losses


def _misfit(problem: Problem, pinned: _Pinned, others: Iterable[_Pinned]) -> str | None:
    """Why no timetable could have this pin beside the others, as far as the checker can tell."""
    lesson = _as_lesson(pinned)
    if lack := lack_of(problem, lesson):
        return lack
    if gone := rooms_gone(problem, lesson.rooms):
        return f"there is no room {gone[0]}"
    booking, plan = problem.pin_booking(*pinned), problem.empty.adding(problem.pin_booking(*x) for x in others)
    course = booking.course
    if lesson.rooms and len(lesson.rooms) != len(problem.courses[course].channels):
        return "the course has other channels"
    if course in problem.timings:
        return _misfit_in_pattern(problem, plan, booking)
    if lesson.weeks is not None:
        return "the course has no patterns to choose its weeks"
    if sum(other.length for other in plan.lessons[course]) + lesson.length > problem.courses[course].weekly_hours:
        return f"the course has too few {problem.unit}s"
    return _breach(problem, plan, booking)


def _misfit_in_pattern(problem: Problem, plan: Plan, pin: Booking) -> str | None:
    pins, timings = [*plan.lessons[pin.course], pin], problem.timings[pin.course]
    ways = (problem.lessons_of(pin.course, timing) for timing in timings)
    if not any(all(any(map(each.coincides, lessons)) for each in pins) for lessons in ways):
        return "none of the course's patterns has it"
    return _breach(problem, plan, pin)


def _breach(problem: Problem, plan: Plan, pin: Booking) -> str | None:
    """A pin need not have rooms, nor the other lessons of its pattern."""
    anyway = set(violations(problem, plan, [pin.course], partial=True))
    excused = ("pattern",) if pin.rooms else ("pattern", "one_room")
    broken = (x for x in violations(problem, plan.adding([pin]), [pin.course], partial=True) if x not in anyway)
    return next((x.message for x in broken if x.rule not in excused), None)


def former_names(base: Instance | None, current: Instance, new: Instance) -> Instance:
    """With the renames that were made here and that the file does not know of, since calendars may be out."""
    known = Counter(new.former_names) | Counter(base.former_names if base else ())
    added = []
    for rename in current.former_names if continues(current, new) else ():
        known[rename] -= 1
        if known[rename] < 0:
            added.append(rename)
    return evolve(new, former_names=[*new.former_names, *added]) if added else new


def overwritten(base: Instance, current: Instance, new: Instance) -> Iterator[str]:
    """The changes that were made here since the new file's `base`, and that the new file does not have."""
    drafts = [draft_of(evolve(instance, own_columns=())) for instance in (base, current, new)]
    for sheet in (sheet for sheet in TITLES if sheet not in (layout.PINS.title, layout.FORMER_NAMES.title)):
        before, now, given = (_by_name(draft, sheet) for draft in drafts)
        if sheet == WEEK:
            yield from ["Week: the changes that were made here are lost"] if before != now != given else []
            continue
        titles = {column.key: column.title for column in drafts[1].columns(sheet)}
        yield from (f"{name} was removed here, and comes back" for name in before if name in given and name not in now)
        for name, row in now.items():
            if row != before.get(name) and name not in given:
                yield f"{name} was {'changed' if name in before else 'added'} here, and is lost"
            elif row != before.get(name):
                for key, title in titles.items():
                    rows = before.get(name, {}), row, given[name]
                    was, own, other = (wording.cell(sheet, key, text_of(each.get(key))) for each in rows)
                    if was != own != other:
                        yield f"{name}: {title} was {_shown(own, 'set to')} here, and is {_shown(other)} in the file"


def of_another_copy(downloaded: Instance, current: Instance, new: Instance, opened: Instance) -> list[str]:
    """The edits that came in when a copy of a download was `opened`, and that a `new` copy of it does not have.

    A copy that has some of them is likely the same file, edited further, so its newer values are no loss.
    What it has as it was downloaded always is, since nothing tells an edit that was taken back from one never made.
    """
    edits, lacking = ([*overwritten(downloaded, opened, each)] for each in (downloaded, new))
    if len(lacking) < len(edits):
        lacking = [line for line in lacking if line in edits]
    at_stake = {*overwritten(downloaded, current, new)} if lacking else set()
    first, then, now, given = map(_pins_of, (downloaded, opened, current, new))
    moved = {x[0] for x in given if x not in first and x not in then} if len(lacking) < len(edits) else set()
    lost = (x for x in then if x in now and x not in first and x not in given and x[0] not in moved)
    back = (x for x in first if x in given and x not in then and x not in now)
    return [
        *(line for line in lacking if line in at_stake),
        *(f"{_words(pinned)} was set here, and is lost" for pinned in lost),
        *(f"{_words(pinned)} was removed here, and comes back" for pinned in back),
    ]


def _shown(text: str, verb: str = "") -> str:
    return f"{verb} {quote(text)}".strip() if text else "emptied" if verb else "empty"


def _by_name(draft: Draft, sheet: str) -> dict[str, Row]:
    """A row that has no name goes by all that it says."""

    def name(row: Row) -> Sequence[str]:
        return identity(sheet, row) or [wording.cell(sheet, key, text_of(cell)) for key, cell in row.items()]

    rows = draft.sheets[sheet]
    return {sheet: rows[0]} if sheet == SETTINGS else {f"{sheet}, {' '.join(name(row))}": row for row in rows}
