"""What a weighted choice costs. A hard one has already removed placements and rooms."""

from cpsat_tt.encoding.logic import Expr, Lit, weigh
from cpsat_tt.encoding.model import Model, Option
from cpsat_tt.problem.plan import Booking
from cpsat_tt.rules.shapes import Choice


def breaches(model: Model, choice: Choice) -> Expr:
    return weigh(
        (model.all_of([there, room]), times)
        for option in model.lessons(choice.courses)
        for lesson, there in model.placed(option)
        if (times := choice.catches(lesson.mask, lesson.length, lesson.weeks))
        for room in _rooms(model, choice, option, lesson)
    )


def _rooms(model: Model, choice: Choice, option: Option, lesson: Booking) -> list[Lit]:
    """Where rooms are only counted, a channel is known to be in the choice's rooms only if it can use no other."""
    if not choice.rooms:
        return [True]
    if option.rooms:
        own = (rooms for channel, rooms in enumerate(option.rooms) if choice.channel in (None, channel))
        return [
            model.any_of((x for room, x in rooms.items() if choice.rooms >> room & 1), exclusive=True) for rooms in own
        ]
    usable = enumerate(model.domains.rooms(lesson))
    return [not rooms & ~choice.rooms for channel, rooms in usable if choice.channel in (None, channel)]
