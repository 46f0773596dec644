"""How bad input is reported: every fault at once, each with its place."""

import difflib
from collections.abc import Collection, Iterable

from attrs import frozen

MOST_ERRORS = 1000


@frozen
class InputError:
    """One fault in the input: where it is, and what is wrong."""

    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}"


class InvalidInput(ValueError):
    """The input cannot be used. `errors` lists every fault that was found."""

    def __init__(self, errors: Iterable[InputError]) -> None:
        self.errors = tuple(errors)
        if (more := len(self.errors) - MOST_ERRORS - 1) > 0:
            rest = InputError(self.errors[MOST_ERRORS].path, f"and at least {more + 1} more errors from here on")
            self.errors = (*self.errors[:MOST_ERRORS], rest)
        super().__init__(self.errors)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class InputWarning(UserWarning):
    """A part of the input, such as a column, was not read."""


def invalid(path: str, message: str) -> InvalidInput:
    """The exception for a single fault."""
    return InvalidInput([InputError(path, message)])


def raise_any(errors: Collection[InputError]) -> None:
    if errors:
        raise InvalidInput(errors)


def quote(value: object) -> str:
    """A user's value, short enough for a message and printable in any case."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def unknown(kind: str, name: str, known: Collection[str], *, suggest: bool = True) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    message = f"unknown {kind} {quote(name)}"
    if not suggest:
        return message
    folded = {other.casefold(): other for other in known}
    if nearest := difflib.get_close_matches(name.strip().casefold()[:200], folded, n=1, cutoff=0.5):
        return f"{message}; did you mean {folded[nearest[0]]!r}?"
    return f"{message}; expected one of {', '.join(known)}" if 0 < len(known) <= 24 else message


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[str], most: int = 8) -> str:
    """Names as a sentence has them: "A, B and C"."""
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)
