"""How CP-SAT is set up for a model, and which set-up suits which kind of term. docs/search.md has the reasons."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from cpsat_tt.problem.terms import Reasoning, Term

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpSolver

Style = Literal["lp", "core", "sat", "jump", "stock", "dual"]
"""The last is not CP-SAT's: it is the linear relaxation alone."""

_PARAMETERS: dict[Style, str] = {
    "lp": "linearization_level: 2 add_lp_constraints_lazily: false",
    "core": "linearization_level: 0 optimize_with_core: true use_sat_inprocessing: false"
    " core_minimization_level: 1 cover_optimization: false",
    "sat": "linearization_level: 0",
    "jump": "use_ls_only: true",
}
_LIGHT = "symmetry_level: 0 cp_model_probing_level: 0 max_presolve_iterations: 1"
_BRIEF = "use_sat_inprocessing: false"
_SUBSOLVERS = {"lp": "max_lp", "core": "core", "sat": "no_lp", "jump": "no_lp"}
_MORE_SUBSOLVERS = ("quick_restart_no_lp", "lb_tree_search", "pseudo_costs")

_PRECEDENCE: tuple[Reasoning, ...] = ("lp", "sat", "core")


def suited(kinds: Iterable[type[Term]]) -> list[Reasoning]:
    """The styles that suit any of these kinds of term. The first is the one to try if there is only one try."""
    best: set[Reasoning] = {kind.reasoning for kind in kinds} or {"sat"}
    if "lp" in best:
        best.discard("core")  # it cannot keep a sum that needs the relaxation
    return [style for style in _PRECEDENCE if style in best]


def configure(solver: "CpSolver", style: Style, threads: int, *, brief: bool, presolve: bool) -> None:
    parameters = solver.parameters
    if style != "stock" and threads == 1:
        parameters.merge_text_format(f"{_PARAMETERS[style]} {_LIGHT} {_BRIEF if brief else ''}")
        parameters.cp_model_presolve = presolve
    elif style != "stock":
        parameters.subsolvers.extend(
            list(dict.fromkeys([_SUBSOLVERS[style], *_SUBSOLVERS.values(), *_MORE_SUBSOLVERS]))
        )
    parameters.presolve_inclusion_work_limit = 0  # with it, presolve has given wrong optima: google/or-tools#5293
    parameters.num_workers = threads
    parameters.catch_sigint_signal = False
