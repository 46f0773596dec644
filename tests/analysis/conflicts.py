"""What every explanation is held to."""

import pytest

import cpsat_tt as tt
from cpsat_tt.analysis.explanation import explainer
from cpsat_tt.checker.counting import causes
from cpsat_tt.problem.domains import Domains
from cpsat_tt.search.clock import Clock
from cpsat_tt.search.settings import Settings
from cpsat_tt.search.stages import Search


def holds(problem, labels):
    """Whether these requirements can hold together, by the reference encoding, which explaining does not use."""
    domains = Domains(kept := problem.keeping(explainer.labelled(problem.rules, labels)))
    by_hours = (x for x in range(len(kept.courses)) if x not in kept.timings)  # a pattern may have more than the least
    if any(sum(length for _, length in kept.syllabi[x].pins) > kept.hours[x] for x in by_hours):
        return False  # a search is never begun with more pins than hours
    with Search(domains, Clock(Settings(60, 1, encoding="plain"), None)) as search:
        stage = search.first_timetable(domains.problem.empty, 60)
    assert stage.settled or stage.impossible
    assert stage.impossible or not causes(domains)
    return not stage.impossible


def assert_minimal_conflict(instance):
    """The labels are taken from the explainer, and tried among all the instance's rules and courses."""
    seen, explain, worded = {}, explainer.Explainer.explain, explainer.worded
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            explainer.Explainer, "explain", lambda self, *a: seen.update(of=self.problem) or explain(self, *a)
        )
        patch.setattr(explainer, "worded", lambda rules, labels: seen.update(labels=labels) or worded(rules, labels))
        result = tt.explain(instance, workers=1)
    assert (result.status, result.conflict.minimal) == ("infeasible", True)
    problem, labels = seen["of"], seen["labels"]
    assert not holds(problem, labels)
    assert all(holds(problem, [other for other in labels if other is not label]) for label in labels)
    said = {(x.rule, x.subject) for x in result.conflict.requirements}
    assert all((x.rule, x.subject) in said or x.who == f"teacher {x.subject}" for x in labels)
    return result
