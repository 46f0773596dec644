"""The pieces of which messages are made."""

from collections.abc import Collection, Iterable

from cpsat_tt.validation.spelling import nearest

_MOST_SUGGESTIONS = 50  # each compares a name with all the known ones


def quote(value: object) -> str:
    """A user's value, short enough for a message and printable in any case."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def unknown(kind: str, name: str, known: Collection[str], *, after: int = 0) -> str:
    """The message for a name that does not exist, with one that is close to it, unless `after` many errors."""
    message = f"unknown {kind} {quote(name)}"
    if after >= _MOST_SUGGESTIONS:
        return message
    if (meant := nearest(name, known)) is not None:
        return f"{message}; did you mean {meant!r}?"
    return f"{message}; expected one of {', '.join(known)}" if 0 < len(known) <= 24 else message


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 'es' if noun.endswith('sh') else 's'}"


def of_kind(kind: str, name: str) -> str:
    """As in "room A1", unless the name says so itself, as "Room 102" does."""
    return name if name.casefold().startswith(kind) else f"{kind} {name}"


def when(condition: object, words: str) -> str:
    """A part of a sentence that is not always there."""
    return words if condition else ""


def listed(names: Iterable[str], most: int = 8, joined: str = "and") -> str:
    """Names as a sentence has them: "A, B and C"."""
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return f" {joined} ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)
