"""What the things of a .fet file are called now."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import SequenceMatcher

from cpsat_tt.data.instance import FormerName

Renames = Mapping[str, str]
"""By its name in the file, the name of each thing that there still is."""


def followed(names: Iterable[str], steps: Iterable[FormerName], current: Mapping[str, str]) -> Renames:
    """`current` has what the file is to call each thing of the instance, by every name that it has there."""
    names = list(names)
    origin = {name: name for name in names}
    for step in steps:
        if step.former in origin:
            origin[step.current] = origin.pop(step.former)
    renamed = {current[name]: old for name, old in origin.items() if name in current and name != old}
    kept = {current[name]: name for name in names if name in current and name not in renamed.values()}
    return {old: new for new, old in (kept | renamed).items()}


def by_position(old: Sequence[str], new: Sequence[str]) -> Renames:
    """For days and hours: new names in the very places of names that are gone are those, renamed."""
    renames = {name: name for name in old if name in new}
    for _, first, end, new_first, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if end - first == new_end - new_first:
            pairs = zip(old[first:end], new[new_first:new_end], strict=True)
            renames |= {was: now for was, now in pairs if was not in new and now not in old}
    return renames


def themselves(names: Collection[str]) -> dict[str, str]:
    return {name: name for name in names}
