"""The students' edition: a small web site, with a calendar for everyone, in a zip file."""

import hashlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from itertools import chain
from unicodedata import normalize

from cpsat_tt.data.languages import LANGUAGES, built_in, vocabulary
from cpsat_tt.data.students import group_name
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.errors import InputWarning, InvalidInput
from cpsat_tt.validation.structure import Data, unstructure
from cpsat_tt.validation.wording import listed
from cpsat_tt.views import data, html
from cpsat_tt.views.calendars import EPOCH, Attendance, Diary
from cpsat_tt.views.captions import Captions
from cpsat_tt.views.labels import cohort_label
from cpsat_tt.views.subjects import Selection, has_sections


def diary_for(problem: Problem, first_day: date | None, last_day: date | None, what: str) -> Diary | None:
    """The grids need no dates, so unless dates are given, an edition does without the calendars that it cannot have."""
    try:
        return Diary(problem, first_day, last_day)
    except InvalidInput as error:
        if first_day or last_day:
            raise
        warnings.warn(InputWarning(f"the {what} has no calendars: {'; '.join(map(str, error.errors))}"), stacklevel=2)
        return None


def dump(problem: Problem, plan: Plan, diary: Diary | None) -> bytes:
    instance = problem.instance
    if not (built_in(instance.language) or instance.words):
        cause = f"the edition's words are English, since only {listed(LANGUAGES)} come with the program; give words"
        warnings.warn(InputWarning(f"language: {cause}"), stacklevel=2)
    everyone = {calendar_path(kind, name): selection for kind, name, selection in _everyone(problem)}
    calendars = dict(zip(everyone, diary.dump(plan, everyone.values()), strict=True)) if diary else {}
    content = weeks(problem, plan, diary)
    if has_sections(problem):
        content["offer"] = _offer(problem, calendars)
        content["events"] = diary and _events(problem, next(diary.dump(plan, [Attendance("", ())])), calendars)
    title = instance.name or content["instance"]["words"]["timetable"]
    index = html.document(title, instance.language or "en", "edition.js", content)
    return zipped(chain([("index.html", index)], calendars.items()))


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files:
            archive.writestr(path, content)
            archive.getinfo(path).external_attr = 0o100644 << 16  # a web server must be able to read it
    return output.getvalue()


def calendar_path(kind: str, name: str) -> str:
    """It depends on nothing else, so it is the same in every edition. Subscriptions rely on that: never change it.

    The digest tells apart names that differ only in case, accents or punctuation, or that have no Latin letters.
    """
    plain = normalize("NFKD", name).casefold().translate(str.maketrans("łøđħ\u0131", "lodhi"))
    letters = re.findall(r"[a-z0-9]+", plain.encode("ascii", "ignore").decode())
    digest = hashlib.sha256(name.encode()).hexdigest()[:12]
    return f"calendars/{'-'.join(filter(None, [kind, '-'.join(letters)[:48].rstrip('-'), digest]))}.ics"


def _everyone(problem: Problem) -> Iterator[tuple[str, str, Selection | Attendance]]:
    """Also those with no lesson, since a subscription to a room that has closed must become empty."""
    for cohort in problem.instance.cohorts:
        yield "cohort", cohort.name, Selection(cohort=cohort.name)
        for name in (group_name(cohort, group) for group in cohort.groups):
            yield "group", name, Selection(cohort=name)
    yield from (("teacher", name, Selection(teacher=name)) for name in problem.teachers)
    yield from (("room", name, Selection(room=name)) for name in problem.room_index)
    for index, course in enumerate(problem.courses if has_sections(problem) else ()):
        yield "section", course.id, Attendance(problem.title(index), (index,))


def _offer(problem: Problem, calendars: Mapping[str, bytes]) -> Data:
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
        "calendars": [calendar_path("section", course.id) for course in courses] if calendars else None,
    }


def _events(problem: Problem, empty: bytes, calendars: Mapping[str, bytes]) -> Data:
    """What the page makes one calendar of any sections from: lines, each of which is there once."""
    lines: dict[bytes, int] = {}

    def numbered(text: bytes) -> list[int]:
        return [lines.setdefault(line, len(lines)) for line in text.removesuffix(b"END:VCALENDAR\r\n").splitlines()]

    own = (calendars[calendar_path("section", course.id)] for course in problem.courses)
    sections = [numbered(calendar[calendar.index(b"\nBEGIN:VEVENT") + 1 :]) for calendar in own]
    head = numbered(empty)
    return {"head": head, "sections": sections, "lines": [x.decode() for x in lines], "epoch": EPOCH.timestamp()}


def weeks(problem: Problem, plan: Plan, diary: Diary | None) -> Data:
    """Only what students' grids show: no student, scores, head counts or pins, and nobody's unavailable times."""
    instance = problem.instance
    words = vocabulary(instance.language, instance.words)
    terms = diary.terms.values() if diary else instance.calendar.terms
    captions = Captions(problem)
    timetable, labels = data.of_weeks(problem, plan, words), dict(_labels(problem, captions, words))
    timetable["subjects"] = [subject for subject in timetable["subjects"] if subject["kind"] != "subject"]
    for subject in timetable["subjects"]:
        kind = "group" if subject["cohort"] else subject["kind"]
        subject["calendar"] = diary and calendar_path(kind, subject["name"])
        subject |= (
            labels[subject["name"]]
            if subject["kind"] == "cohort"
            else {"name": captions.of(f"{kind}s", subject["name"])}
        )
    shown = data.of_grids(problem, words) | {"language": instance.language, "date": date.today().isoformat()}
    _caption(shown, captions)
    return {"instance": shown, "timetable": timetable, "terms": unstructure(list(terms))}


def _caption(shown: Data, captions: Captions) -> None:
    """The office's grids keep the ids, by which its messages go."""
    for room in shown["rooms"]:
        room["id"] = captions.of("rooms", room["id"])
    for index, course in enumerate(shown["courses"]):
        course |= {} if captions.shows_ids else {"id": captions.course(index), "name": None}
        for channel in course["channels"]:
            channel["teachers"] = [captions.of("teachers", name) for name in channel["teachers"]]


def _labels(problem: Problem, captions: Captions, words: Mapping[str, str]) -> Iterator[tuple[str, Data]]:
    for who in problem.audiences:
        cohort = captions.of("students", who.cohort.name, cohort_label(who.cohort, words))
        yield who.name, {"cohortLabel": cohort, "group": who.group and captions.of("students", who.name, who.group.id)}
