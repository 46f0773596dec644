"""When two texts are one name, and when they only look alike."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Collection
from difflib import SequenceMatcher, get_close_matches
from unicodedata import category, normalize

_LOOK_ALIKES = str.maketrans("łøđħ\u0131\u2018\u2019\u02bc`\u201c\u201d\u2010\u2013\u2014", "lodhi''''\"\"---")
_CLOSE = 0.8
_UNSPACED = re.compile(r"[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]")  # Thai, Lao, Japanese and Chinese


def composed(text: str) -> str:
    """Unicode has two ways to write an accented letter. Names are held in the composed one, NFC."""
    return normalize("NFC", text)


def likeness(name: str) -> str:
    """What is left of a name without its case, accents and spacing, and with UTF-8 that was misread put right."""
    if not name.isascii():
        with contextlib.suppress(UnicodeError):
            name = name.encode("cp1252").decode()
        name = "".join(c for c in normalize("NFKD", name) if not "\u0300" <= c <= "\u036f" and category(c) != "Cf")
        name = name.casefold().translate(_LOOK_ALIKES)
    return "".join(name.casefold().split())


def words_in(name: str) -> list[str]:
    """Its words in alphabetical order, so that Rossi, Mario has those of Mario Rossi."""
    return sorted(map(likeness, re.findall(r"[^\s,._/-]+", name)))


def held_names(names: Collection[str]) -> dict[str, list[str]]:
    """For each name that has others in it word for word, as Smith or Jones has Smith, those others."""
    words = {name: _words_in_order(name) for name in names}
    shortest = {words[name]: name for name in sorted(names, key=len, reverse=True) if words[name]}
    lengths = defaultdict(set)
    for own in shortest:
        lengths[own[0]].add(len(own))
    found = {}
    for name, own in words.items():
        runs = dict.fromkeys(own[at : at + n] for at, word in enumerate(own) for n in sorted(lengths.get(word, ())))
        others = (shortest[run] for run in runs if run in shortest and likeness(shortest[run]) != likeness(name))
        # A Chinese name of three characters often begins with one of two.
        if held := [other for other in others if not _UNSPACED.fullmatch(name.replace(other, "", 1))]:
            found[name] = held
    return found


def _words_in_order(name: str) -> tuple[str, ...]:
    """In a script without spaces, each character counts as one."""
    spaced = "".join(" " if category(c)[0] in "PS" else c for c in name)
    return tuple(map(likeness, _UNSPACED.sub(r" \g<0> ", spaced).split()))


def nearest(name: str, known: Collection[str]) -> str | None:
    """The one known name of which this is likely a misspelling or a part."""
    name = name[:200]
    typed, words = _bare(name), set(words_in(name))
    bare = {other: _bare(other) for other in known}
    if same := [other for other in known if bare[other] == typed]:
        return same[0]
    close = get_close_matches(typed, set(bare.values()), n=5, cutoff=0.6)
    scores = {each: SequenceMatcher(None, typed, each).ratio() for each in close if _is_slip(typed, each)}
    found = [other for other in known if bare[other] in scores and scores[bare[other]] == max(scores.values())]
    found = found or [
        other for other in known if len(typed) > 3 and typed in bare[other] and words <= {*words_in(other)}
    ]
    return found[0] if len(found) == 1 and not _are_opposites(typed, bare[found[0]]) else None


def _are_opposites(one: str, other: str) -> bool:
    """Available is close to Unavailable, and max_days to min_days, but neither is meant to be the other."""
    pairs = (one, other), (other, one)
    return any(re.sub("^(not|non|no|un)(?=.{4})", "", a) == b or a.replace("max", "min") == b for a, b in pairs)


def _bare(name: str) -> str:
    return re.sub(r"[\W_]|(?<!\d)0(?=\d)", "", likeness(name))


def _is_slip(typed: str, name: str) -> bool:
    """Another number is no slip: 11:00 is not meant to be 11:30."""
    numbers = [re.findall(r"\d+", text) for text in (typed, name)]
    if len(numbers[0]) == len(numbers[1]) and numbers[0] != numbers[1]:
        return False
    changed = [pair for pair in zip(typed, name, strict=False) if pair[0] != pair[1]]
    one_slip = len(typed) == len(name) and (len(changed) == 1 or changed == [changed[0], changed[0][::-1]])
    return one_slip or SequenceMatcher(None, typed, name).ratio() >= _CLOSE
