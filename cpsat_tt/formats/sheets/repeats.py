"""Errors that have one cause, said once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from cpsat_tt.validation.errors import InputError
from cpsat_tt.validation.wording import listed, when

_FEW = 5  # errors, which are each said in full
_NAME_OR_NUMBER = re.compile(r"""('[^']*'|"[^"]*")|(?<![\w!])\d+(?:[.,:]\d+)?\b""")


def said_once(errors: Iterable[InputError], cures: Mapping[str, str]) -> Iterator[InputError]:
    """Errors of one sheet have one cause if they differ only in numbers, or if their cells have the same cure."""
    errors = list(errors)
    alike: dict[tuple[str, str], list[InputError]] = defaultdict(list)
    for error in errors:
        cause = cures.get(error.path) or _NAME_OR_NUMBER.sub(r"\1", error.message)
        alike[error.path.rpartition("!")[0], cause].append(error)
    others = {first: rest for (sheet, _), (first, *rest) in alike.items() if sheet and len(rest) >= _FEW}
    unsaid = {error for rest in others.values() for error in rest}
    for error in (error for error in errors if error not in unsaid):
        if rest := others.get(error):
            cells, cure = listed(dict.fromkeys(other.path.rpartition("!")[2] for other in rest)), cures.get(error.path)
            end = when(not error.message.endswith("?"), ".")
            yield InputError(error.path, f"{error.message}{end} Likewise in {cells}{when(cure, f'; {cure}')}")
        else:
            yield error
