"""The one place where files are read and decoded."""

import codecs
import gzip
import io
import os
import re
import sys
import time
import warnings
import zlib
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import TypeVar

from cpsat_tt.validation.errors import InputWarning, invalid
from cpsat_tt.validation.wording import quote

Source = str | os.PathLike[str]
MOST_BYTES = 64 * 2**20
STANDARD_INPUT = "-"

T = TypeVar("T")
_PAUSES = (0.01, 0.04, 0.15, 0.3, 0.5, 0.5, 0.5)  # seconds
_UNREADABLE = "is not readable text; save the file as UTF-8"
_NAME_IT = "or name its code page with --code-page"

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def name_of(source: Source) -> str:
    return "standard input" if source == STANDARD_INPUT else os.fspath(source).encode(errors="replace").decode()


def extension(source: Source) -> str:
    return Path(source).suffix.lower()


def patiently(act: Callable[[], T]) -> T:
    """Try again for two seconds: Windows denies access to a file while a virus scanner, say, has it open."""
    for pause in _PAUSES:
        try:
            return act()
        except PermissionError:
            time.sleep(pause)
    return act()


def read_text(source: Source) -> str:
    name = name_of(source)
    return decode(unpacked(read_bytes(source), name), name)


def read_bytes(source: Source) -> bytes:
    try:
        if source == STANDARD_INPUT:
            data = sys.stdin.buffer.read(MOST_BYTES + 1)
        else:
            with patiently(lambda: Path(source).open("rb")) as file:
                data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise invalid(name_of(source), f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > MOST_BYTES:
        raise invalid(name_of(source), f"is larger than the limit of {MOST_BYTES // 2**20} MiB")
    return data


def unpacked(data: bytes, name: str) -> bytes:
    """What a gzip file holds. Any other is itself."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise invalid(name, "is a damaged gzip file; is it truncated?") from None
    if len(data) > MOST_BYTES:
        raise invalid(name, f"unpacks to more than the limit of {MOST_BYTES // 2**20} MiB")
    return data


def decode(data: bytes, name: str, code_page: str | None = None, expected: Collection[str] = ()) -> str:
    return decode_all({name: data}, code_page, expected)[name]


def decode_all(
    files: Mapping[str, bytes], code_page: str | None = None, expected: Collection[str] = ()
) -> dict[str, str]:
    """UTF-8, UTF-16 or UTF-32, with a byte-order mark or without. Any others of these files share one code page.

    Unless it is named, it is told from their text, and from the names that they are `expected` to have.
    """
    texts = {name: _unicode(data, name) for name, data in files.items()}
    others = {name: files[name] for name, text in texts.items() if text is None}
    page = codec_of(code_page) if code_page is not None else _detected(others, expected) if others else "utf-8"
    for name, data in others.items():
        try:
            texts[name] = data.decode(page)
        except UnicodeDecodeError as error:
            raise invalid(_line(name, data, error.start), f"is not text in the code page {code_page}") from None
    return {name: text or "" for name, text in texts.items()}


def codec_of(code_page: str) -> str:
    """From 1250, windows-1250, or any other name that Python has for it."""
    name = re.sub(r"(?i)^(?:windows-?)?(?=\d+$)", "cp", str(code_page).strip())
    try:
        if b"Room 1".decode(name) == "Room 1" and "escape" not in name:
            return name
    except (LookupError, ValueError):
        pass
    raise invalid("code_page", f"unknown code page {quote(code_page)}; name one as in windows-1250, or 1250")


def _unicode(data: bytes, name: str) -> str | None:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if encoding or b"\0" in data:
            raise invalid(_line(name, data, error.start), _UNREADABLE) from None
        return None


def _detected(files: Mapping[str, bytes], expected: Collection[str]) -> str:
    from cpsat_tt.formats.code_pages import guess

    for name, data in files.items():
        if (fault := _break_in_utf8(data)) is not None:
            raise invalid(_line(name, data, fault), _UNREADABLE)
    found = guess(b"\n".join(files.values()), expected)
    place, word = _telling_word(files, found.pages)
    if not found.settled:
        ways = " or ".join(f"{quote(word.decode(page, 'replace'))} in {page}" for page in found.pages[:3])
        cause = f"is not UTF-8, and could be {ways}; save the file as UTF-8" if found.pages[1:] else _UNREADABLE
        raise invalid(place, f"{cause}, {_NAME_IT}")
    if found.doubtful:
        cause = f"is not UTF-8, and is read as {quote(word.decode(found.pages[0], 'replace'))}, in {found.pages[0]}"
        warnings.warn(InputWarning(f"{place}: {cause}; if that is wrong, save it as UTF-8, {_NAME_IT}"), stacklevel=1)
    return found.pages[0]


def _break_in_utf8(data: bytes) -> int | None:
    """Where a file that is partly UTF-8 is not. Any code page would garble that part."""
    runs = {run[0]: run.start() for run in reversed([*islice(re.finditer(rb"[\x80-\xff]+", data), 100_000)])}
    broken = {run: at for run, at in runs.items() if run.decode(errors="ignore").encode() != run}
    is_latin = any(re.fullmatch(rb"[\xc2-\xc5].|\xe2\x80.", run) for run in runs.keys() - broken.keys())
    is_mixed = is_latin or 2 * len(broken) <= len(runs) or data.startswith(codecs.BOM_UTF8)
    return min(broken.values(), default=0) if is_mixed else None


def _telling_word(files: Mapping[str, bytes], pages: Sequence[str]) -> tuple[str, bytes]:
    """The first word that these code pages, or one and Windows-1252, read differently, with its place."""
    pages = pages if pages[1:] else [*pages, "cp1252"]
    words = [
        (len({word[0].decode(page, "replace") for page in pages}) == 1, name, word.start(), word[0])
        for name, data in files.items()
        for word in islice((word for word in re.finditer(rb"[@-~\x80-\xff]+", data) if not word[0].isascii()), 1000)
    ]
    _, name, at, word = min(words)
    return _line(name, files[name], at), word


def _line(name: str, data: bytes, position: int) -> str:
    return f"{name}, line {len(data[: position + 1].splitlines())}"
