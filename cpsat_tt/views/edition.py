"""The students' edition: a small web site, with a calendar for everyone, in a zip file."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from datetime import date
from itertools import chain

from cpsat_tt.data.languages import LANGUAGES, built_in, vocabulary
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.problem.meetings import Meetings
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputWarning
from cpsat_tt.validation.structure import Data
from cpsat_tt.validation.wording import listed
from cpsat_tt.views import data, dated, html
from cpsat_tt.views.addresses import Addresses
from cpsat_tt.views.calendars import EPOCH, Diary
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.directory import Directory
from cpsat_tt.views.events import Attendance, Whose
from cpsat_tt.views.labels import day_labels
from cpsat_tt.views.subjects import has_sections


def dump(problem: Problem, timetable: Timetable, diary: Diary | None) -> bytes:
    instance = problem.instance
    if not (built_in(instance.language) or instance.words):
        cause = f"the edition's words are English, since only {listed(LANGUAGES)} come with the program; give words"
        warnings.warn(InputWarning(f"language: {cause}"), stacklevel=2)
    addresses = Addresses(problem, timetable)
    everyone = addresses.everyone()
    calendars = dict(zip(everyone, diary.dump(timetable, everyone.values()), strict=True)) if diary else {}
    meetings = Meetings(problem, timetable)
    content = weeks(problem, meetings)
    directory = Directory(problem, meetings, content["instance"]["words"], addresses if diary else None)
    content |= {"people": directory.everyone(), "courseNames": directory.courses()}
    if has_sections(problem):
        content["offer"] = _offer(problem)
    if diary and (pieces := addresses.pieces()):
        content |= {"events": _events(diary, timetable, pieces), "calendars": _of_courses(problem, addresses)}
    title = instance.name or content["instance"]["words"]["timetable"]
    index = html.document(title, instance.language or "en", "edition.js", content)
    return zipped(chain([("index.html", index)], calendars.items()))


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files:
            archive.writestr(path, content)
            archive.getinfo(path).external_attr = 0o100644 << 16  # a web server must be able to read it
    return output.getvalue()


def _offer(problem: Problem) -> Data:
    """What a student picks from. It has every subject, whether anyone takes it or not."""
    subjects, courses = problem.subjects, problem.courses

    def part(sections: tuple[int, ...]) -> Data:
        course = courses[sections[0]]
        return {"name": " · ".join(filter(None, [course.track, course.part])), "sections": sections}

    return {
        "subjects": [
            {"name": x.name, "tracks": [[part(sections) for sections in sorted(track)] for track in x.tracks]}
            for x in subjects
        ],
        "lineages": subjects.lineage,
    }


def _of_courses(problem: Problem, addresses: Addresses) -> Data:
    """The addresses of the calendars of electives and of sections, by course."""
    electives = {course for who in problem.audiences for course in who.elective}
    sections = problem.courses if has_sections(problem) else ()
    return {
        "elective": {str(course): addresses.of("elective", problem.courses[course].id) for course in sorted(electives)},
        "section": [addresses.of("section", course.id) for course in sections],
    }


def _events(diary: Diary, timetable: Timetable, pieces: Mapping[str, Whose]) -> Data:
    """What the page makes a file for import from: calendars by their addresses, as lines that are there once."""
    lines: dict[bytes, int] = {}

    def numbered(text: bytes) -> list[int]:
        return [lines.setdefault(line, len(lines)) for line in text.removesuffix(b"END:VCALENDAR\r\n").splitlines()]

    empty, *calendars = diary.dump(timetable, [Attendance("", ()), *pieces.values()], for_import=True)
    events = (b"".join(calendar.partition(b"\nBEGIN:VEVENT")[1:])[1:] for calendar in calendars)
    head, own = numbered(empty), dict(zip(pieces, map(numbered, events), strict=True))
    text = [line.decode() for line in lines]
    return {"head": head, "pieces": own, "lines": text, "epoch": EPOCH.timestamp()}


def weeks(problem: Problem, meetings: Meetings) -> Data:
    """Only what students' grids show: no student, scores, head counts or pins, and nobody's absences."""
    instance, captions = problem.instance, Captions(problem)
    words = vocabulary(instance.language, instance.words)
    shown = data.of_grids(problem, words) | {"language": instance.language, "date": date.today().isoformat()}
    _caption(shown, captions)
    return {
        "instance": shown | {"days": day_labels(instance, captions.days)},
        "term": dated.of_term(problem, meetings, words),
    }


def _caption(shown: Data, captions: Captions) -> None:
    """The office's grids keep the ids, by which its messages go."""
    for room in shown["rooms"]:
        room["id"] = captions.of("rooms", room["id"])
    for index, course in enumerate(shown["courses"]):
        course |= {} if captions.shows_ids else {"id": captions.course(index), "name": None}
        for channel in course["channels"]:
            channel["teachers"] = [captions.of("teachers", name) for name in channel["teachers"]]
