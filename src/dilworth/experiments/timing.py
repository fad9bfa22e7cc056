"""The times of Tables 3 to 6: decompositions, the index on them, TC, and Tang's three methods."""

from collections.abc import Callable
from functools import partial

import numpy as np

from dilworth.chains.augmenting import augmenting
from dilworth.chains.fulkerson import fulkerson
from dilworth.chains.heuristics import HEURISTICS
from dilworth.chains.links import place
from dilworth.closure.bitset import square_closure
from dilworth.closure.search import dfs_closure
from dilworth.experiments.checks import check_same, fingerprint
from dilworth.experiments.trial import Trial, with_predecessors
from dilworth.graph.dag import Dag
from dilworth.reach.bfl import BflIndex
from dilworth.reach.chain import index_chains
from dilworth.reduction.auto import auto
from dilworth.reduction.tang import EDGE_TESTS, edges_kept_by
from dilworth.support.arrays import Flags, Vertices
from dilworth.support.measurements import OK


def _index(given: tuple[Dag, Vertices]) -> Flags:
    dag, links = given
    return index_chains(dag, place(links))[1]


def _time_closure(trial: Trial) -> None:
    def packed(matrix: Flags) -> str:
        return fingerprint(np.packbits(matrix, axis=1, bitorder="little"))

    searched = trial.time("dfs_closure", dfs_closure, summarise=packed)
    if searched.status == OK:
        merged = square_closure(trial.dag, "").view(np.uint8)[
            :, : (trial.dag.vertex_count + 7) // 8
        ]
        check_same({"TC": searched.result, "bitsets": fingerprint(merged)}, "the closure")


def run(trial: Trial) -> None:
    order = partial(with_predecessors, order=trial.settings["predecessor_order"], seed=trial.seed)
    for name, heuristic in HEURISTICS.items():
        trial.time(name, heuristic, order)
    trial.time("augmenting", augmenting)
    trial.time("fulkerson", fulkerson)

    decompositions: dict[str, Callable[[Dag], Vertices]] = {
        "chain_order": HEURISTICS["chain_order"],
        "h3_concat": lambda dag: HEURISTICS["h3_concat"](order(dag)),
        "augmenting": augmenting,
    }
    kept = {}
    for name, decompose in decompositions.items():

        def with_chains(dag: Dag, decompose: Callable = decompose) -> tuple[Dag, Vertices]:
            return dag, decompose(dag)

        kept[name] = trial.time(name, _index, with_chains, fingerprint, "index_ms").result
    _time_closure(trial)

    trial.time("bfl", BflIndex.build, summarise=lambda _: None)
    for name in EDGE_TESTS:
        kept[name] = trial.time(name, edges_kept_by(name), summarise=fingerprint).result
    kept["auto"] = trial.time("auto", auto, summarise=fingerprint).result
    check_same(kept, "the edges that they keep")
