"""One experiment on one graph: what the experiment is given, and where it puts its figures."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from dilworth.experiments.limits import Limits, Outcome, Work, attempt
from dilworth.experiments.store import Sample
from dilworth.graph.condensation import condense
from dilworth.graph.dag import Dag
from dilworth.support.jit import kernel
from dilworth.support.machine import cpu_name
from dilworth.support.measurements import OK, Row

TINY = Sample(6, np.array([(0, 2), (1, 2), (2, 3), (2, 4), (0, 3), (4, 5), (1, 5)], np.int32))


def dag_of(sample: Sample) -> Dag:
    """The sample's DAG, or that of its strongly connected components."""
    return condense(sample.size, *np.array(sample.edges.T, np.int32, order="C")).dag


@kernel
def _shuffle_lists(start: Any, entries: Any, draws: Any) -> None:
    for v in range(len(start) - 1):
        for at in range(start[v] + 1, start[v + 1]):
            other = start[v] + int(draws[at] * (at - start[v] + 1))
            entries[at], entries[other] = entries[other], entries[at]


def with_predecessors(dag: Dag, order: str, seed: int | None) -> Dag:
    """The DAG with each predecessor list `nearest` first, or `shuffled`. For heuristics only."""
    if order == "nearest":
        return dag
    predecessors = dag.predecessors.copy()
    draws = np.random.default_rng([seed or 0, 1]).random(dag.edge_count)
    _shuffle_lists(dag.in_start, predecessors, draws)
    return dag._replace(predecessors=predecessors)


@dataclass
class Trial:
    """`key` is the experiment, model, nodes, degree and seed that each of its rows starts with."""

    key: tuple[str, str, int, int | None, int | None]
    sample: Sample
    settings: dict[str, Any]
    rows: list[Row] = field(default_factory=list)

    @cached_property
    def dag(self) -> Dag:
        return dag_of(self.sample)

    @cached_property
    def heuristic_dag(self) -> Dag:
        return with_predecessors(self.dag, self.settings["predecessor_order"], self.seed)

    @property
    def seed(self) -> int | None:
        return self.key[-1]

    @property
    def limits(self) -> Limits:
        return Limits(self.settings["time_limit"], int(self.settings["memory_limit_gb"] * 2**30))

    def record(self, method: str, metric: str, value: float | None, status: str = OK) -> None:
        timed = metric.endswith("_ms")
        if isinstance(value, float):
            value = float(f"{value:.6g}")
        self.rows.append(Row(*self.key, method, metric, value, status, cpu_name() * timed))

    def record_time(self, method: str, metric: str, seconds: float | None, status: str) -> None:
        self.record(method, metric, None if seconds is None else 1000 * seconds, status)

    def limited(self, run: Callable[[Dag], Any]) -> Outcome:
        """Run an algorithm once under the limits."""
        run(dag_of(TINY))  # loads its kernels once, where every child inherits them
        dag = self.dag
        return attempt(Work(run, lambda: dag), self.limits)

    def time(
        self,
        method: str,
        run: Callable[[Any], Any],
        given: Callable[[Dag], Any] = lambda dag: dag,
        summarise: Callable[[Any], Any] = lambda result: result,
        metric: str = "time_ms",
    ) -> Outcome:
        """Record the time of ``run(given(dag))``, leaving out that of `given`."""
        argument = given(self.dag)
        run(given(dag_of(TINY)))
        outcome = attempt(Work(run, lambda: argument, summarise), self.limits, repeat=True)
        self.record_time(method, metric, outcome.seconds, outcome.status)
        return outcome
