"""The report, and any other single HTML file with its styles, scripts and data inside."""

import base64
import hashlib
import html
from collections.abc import Sequence
from datetime import date

import orjson

from cpsat_tt.data.languages import is_right_to_left
from cpsat_tt.data.outcomes import Result
from cpsat_tt.data.timetable import Timetable
from cpsat_tt.data.tradeoffs import Front
from cpsat_tt.problem.plan import Plan
from cpsat_tt.problem.problem import Problem
from cpsat_tt.validation.structure import Data
from cpsat_tt.views import data
from cpsat_tt.views.linker import linked, styles


def dump(
    problem: Problem, plans: Sequence[Plan], answer: Result | Front | None, timetable: Timetable | None = None
) -> bytes:
    """`plans` has the usual week of the `timetable`, or one for each point of a front."""
    front = answer if isinstance(answer, Front) else None
    result = answer if isinstance(answer, Result) else None
    content = {
        "instance": data.of_instance(problem) | {"date": date.today().isoformat()},
        "timetables": [
            data.of_timetable(problem, plan, result, front.order if front else (), timetable=timetable)
            for plan in plans
        ],
        "front": front and data.of_front(problem, front),
    }
    return document(problem.instance.name or "Timetable", "en", "report.js", content)


def document(title: str, language: str, module: str, content: Data) -> bytes:
    script = linked(module)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    embedded = orjson.dumps(content).decode().replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="{html.escape(language)}" dir="{"rtl" if is_right_to_left(language) else "ltr"}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{html.escape(title)}</title>
<style>{styles()}</style>
<main id="report"><noscript>This timetable needs JavaScript to draw its grids.</noscript></main>
<script type="application/json" id="data">{embedded}</script>
<script type="module">{script}</script>
</html>
""".encode()
