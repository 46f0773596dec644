"""Numbers and outcomes in plain words, for every view."""

from cpsat_tt.problem.outcomes import Result, Score

_STOPPED = {"proved": "", "time_limit": "the time ran out", "interrupted": "the search was stopped"}


def number(value: float) -> str:
    return f"{value:,.0f}" if value == int(value) else f"{value:,.2f}"


def gap(score: Score) -> str:
    """What is proved about a value."""
    if score.gap is None:
        return ""
    if not score.gap:
        return "proved best"
    return f"within {max(score.gap, 1e-4):.2%} of the best possible" if score.bound else "no bound proved"


def verdict(result: Result) -> str:
    stopped = _STOPPED[result.run.stopped]
    return {
        "optimal": "A valid timetable, proved best",
        "feasible": f"A valid timetable, not proved best: {stopped}",
        "infeasible": "No timetable exists: this is proved",
        "unknown": f"No timetable was found, and none is proved impossible: {stopped}",
    }[result.status]
