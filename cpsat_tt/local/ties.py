"""Turns the links on every two lessons into ties between events. There can be millions, so it works on arrays."""

from collections.abc import Container, Sequence

import numpy as np

from cpsat_tt.local.event_layout import Event, Tie
from cpsat_tt.local.fields import NONE
from cpsat_tt.local.layout import HARD, Kind, Term, dtype_of
from cpsat_tt.local.store import Array, Store
from cpsat_tt.rules.relations import RELATIONS, Pairing

_NAMES = list(RELATIONS)
_NEAR = ("same_attendees", "no_overlap")
"""They are broken only by two that are close in time, and the first whenever the second is."""


def ties_of(
    events: Sequence[Event], terms: Sequence[Term], store: Store, patterned: Container[int]
) -> tuple[Array, int]:
    """Each event's stand together, and it is told where. Also gives the number of pairs."""
    of_course: dict[int, list[int]] = {}
    for number, event in enumerate(events):
        of_course.setdefault(event.course, []).extend([number] * (event.first < event.last))
    courses = np.array([event.course for event in events], np.int32)
    pairs = [np.zeros((3, 0), np.int32)]
    for number, term in enumerate(terms):
        if term.kind is Kind.TIE:
            members = np.array([x for course in store.items(term.courses) for x in of_course[course]], np.int32)
            one, other = members[np.array(np.triu_indices(len(members), 1))]
            asked = slice(None) if term.pairing == Pairing.EVERY_TWO.value else courses[one] != courses[other]
            pairs.append(np.stack([one, other, np.full_like(one, number)])[:, asked])
    one, other, term = _without_repeats(np.concatenate(pairs, axis=1), terms, len(events))
    is_once = np.array([event.course in patterned for event in events], bool)
    ties = np.zeros(2 * len(one), dtype_of(Tie))
    ties["other"], ties["reverse"] = np.concatenate([other, one]), np.arange(len(ties)) >= len(one)
    far = np.array([x.kind is Kind.TIE and _NAMES[x.function] not in _NEAR for x in terms], bool)[term]
    for name, values in (
        ("term", term),
        ("weight", np.arange(len(one))),
        ("far", far),
        ("once", is_once[one] | is_once[other]),
    ):
        ties[name] = np.tile(values, 2)
    owners, goals = np.concatenate([one, other]), np.array([x.goal for x in terms], np.int32)
    order = np.lexsort((~ties["far"], goals[ties["term"]] != HARD, owners))
    ties, limits = ties[order], np.searchsorted(owners[order], np.arange(len(events) + 1)).tolist()
    same_room = np.array([x.kind is Kind.TIE and _NAMES[x.function] == "same_room" for x in terms], bool)[ties["term"]]
    for event, start, end in zip(events, limits, limits[1:], strict=False):
        event.first_tie, event.last_tie = start, end
        event.room_tie = start + int(same_room[start:end].argmax()) if same_room[start:end].any() else NONE
    return ties, len(one)


def _without_repeats(pairs: Array, terms: Sequence[Term], events: int) -> Array:
    """Of the rules that keep two events apart, one is enough."""
    names = (_NAMES[x.function] if x.kind is Kind.TIE and x.goal == HARD else "" for x in terms)
    ranks = np.array([_NEAR.index(name) if name in _NEAR else len(_NEAR) for name in names], np.int32)[pairs[2]]
    pairs, apart = pairs[:, np.argsort(ranks, kind="stable")], int((ranks < len(_NEAR)).sum())
    keys = pairs[:2, :apart].min(axis=0).astype(np.int64) * events + pairs[:2, :apart].max(axis=0)
    return np.concatenate([pairs[:, np.unique(keys, return_index=True)[1]], pairs[:, apart:]], axis=1)
