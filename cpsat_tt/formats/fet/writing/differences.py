"""The guard: whatever the written file, when it is read back, has otherwise than the instance, as sentences."""

from collections import defaultdict
from collections.abc import Iterator

from cpsat_tt.data.instance import Instance
from cpsat_tt.data.students import head_count
from cpsat_tt.formats.fet.contents import Contents
from cpsat_tt.formats.fet.demands import Closed, Demand, Limited, Linked, Starts, Tagged
from cpsat_tt.formats.fet.writing.claims import Claims
from cpsat_tt.formats.fet.writing.shaping import title
from cpsat_tt.formats.fet.writing.wanted import attendance, teachers_of
from cpsat_tt.rules.measures import MEASURES
from cpsat_tt.rules.relations import RELATIONS
from cpsat_tt.validation.wording import listed, plural, when


def differences(instance: Instance, read_back: Instance, contents: Contents) -> Iterator[str]:
    """Both are in FET's shape."""
    given, found = _listings(instance), _listings(read_back)
    yield from (f"The file differs in {what}." for what in given | found if given.get(what) != found.get(what))
    wanted, held = Claims(instance, contents), Claims(read_back, contents)
    titles = {course.id: title(course) for course in (*read_back.courses, *instance.courses)}
    for opening, one, other in ("FET cannot be told", wanted, held), ("FET will also keep", held, wanted):
        whom: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        for demand in one.demands:
            for piece in other.lacks(demand, one):
                if one is wanted or demand.weight is None or one.cost(piece) > other.cost(piece):
                    of_courses = not isinstance(piece, Closed | Limited) or piece.kind == "courses"
                    names = [titles[name] for name in piece.on] if of_courses else list(piece.on)
                    kind = "rule" if demand.weight is None else "wish"
                    whom[kind, _words(piece, names)] |= dict.fromkeys(() if isinstance(piece, Linked) else names)
        for (kind, words), some in whom.items():
            who = when(len(some) > 1 and words.startswith("{who}"), "each of ") + listed(some)
            yield f"{opening} this {kind}: {words.replace('{who}', who, 1)}."


def _listings(instance: Instance) -> dict[str, object]:
    """All but the rules, by the words for it."""
    leaves = attendance(instance)
    found: dict[str, object] = {"its days": instance.calendar.days, "its hours": instance.calendar.slots}
    found |= {f"the teacher {teacher.id}": True for teacher in instance.teachers or ()}
    found |= {f"the room {room.id}": (room.capacity, room.site) for room in instance.rooms}
    for cohort in instance.cohorts:
        found[f"the cohort {cohort.name}"] = head_count(cohort, 1), {x.id: head_count(x, 1) for x in cohort.groups}
    for course in instance.courses:
        heads = [channel.students for channel in course.channels]
        found[f"activity {course.id}"] = course.weekly_hours, heads, teachers_of(course), set(leaves[course.id])
    return found


def _words(piece: Demand, names: list[str]) -> str:
    """With a place for `who` it is on, so that those with the same words share a sentence."""
    match piece:
        case Linked():
            return _filled(RELATIONS[piece.rule].words, piece.n or 0, courses=listed(names), order=_order(piece))
        case Limited():
            scope = when(piece.tag, f", counting lessons tagged {piece.tag}") + when(piece.times, ", at certain times")
            whom = "the timetable of {who}" if piece.kind == "courses" else "{who}"
            return f"{whom} {_filled(MEASURES[piece.rule].words, piece.n, after=piece.after)}{scope}"
        case Closed():
            return "the breaks" if piece.kind == "calendar" else "the times that are closed to {who}"
        case Starts():
            return "the starting times of {who}"
        case Tagged():
            return "{who} must end the day"
    return "the rooms of {who}"


def _order(link: Linked) -> str:
    return "any" if link.any_order else "that"


def _filled(words: str, n: int, **more: object) -> str:
    sizes = {f"{kind}_hours".lstrip("_"): plural(n, f"{kind} hour".strip()) for kind in ("", "idle", "free")}
    sizes |= {f"{noun}s": plural(n, noun) for noun in ("day", "lesson", "room", "time")}
    return words.format(n=n, **sizes, **more)
