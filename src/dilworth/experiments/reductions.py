"""The time of each reduction method, and the cost an edge of those that count their steps."""

from collections.abc import Callable, Iterable
from functools import partial

from dilworth.experiments.checks import check_same, fingerprint
from dilworth.experiments.trial import Trial
from dilworth.graph.dag import Dag
from dilworth.reach.bfl import BflIndex
from dilworth.reduction.butr import butr_with_visits
from dilworth.reduction.methods import REDUCTIONS
from dilworth.reduction.tang import EDGE_TESTS, on_bfl
from dilworth.support.arrays import Flags

Counted = tuple[Flags, int | None]


def _counted(name: str) -> tuple[Callable[[Dag], Counted], str | None]:
    if name in EDGE_TESTS:
        return partial(on_bfl, name), "calls_per_edge"
    if name == "butr":
        return butr_with_visits, "visits_per_edge"
    return lambda dag: (REDUCTIONS[name](dag), None), None


def _summary(result: Counted) -> tuple[str, int, int | None]:
    keep, steps = result
    return fingerprint(keep), int((~keep).sum()), steps


def compare_reductions(trial: Trial, methods: Iterable[str]) -> None:
    kept, transitive, status = {}, None, ""
    for name in methods:
        reduce, metric = _counted(name)
        outcome = trial.time(name, reduce, summarise=_summary)
        kept[name], dropped, steps = outcome.result or (None, None, None)
        if metric:
            cost = None if steps is None else steps / max(trial.dag.edge_count, 1)
            trial.record(name, metric, cost, outcome.status)
        if transitive is None:
            transitive, status = dropped, outcome.status
    check_same(kept, "the edges that they keep")
    trial.record("graph", "edges", trial.dag.edge_count)
    trial.record("graph", "transitive_edges", transitive, status)


def run(trial: Trial) -> None:
    compare_reductions(trial, REDUCTIONS)
    trial.time("bfl", BflIndex.build, summarise=lambda _: None)
