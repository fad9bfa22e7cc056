"""Everything about a graph that does not depend on the machine."""

from functools import partial

from dilworth.chains.augmenting import chains_and_antichain
from dilworth.chains.fulkerson import fulkerson
from dilworth.chains.heuristics import HEURISTICS
from dilworth.chains.links import chain_count, place
from dilworth.chains.sparsification import sparsify
from dilworth.experiments import checks
from dilworth.experiments.limits import Work, attempt
from dilworth.experiments.trial import TINY, Trial, dag_of
from dilworth.graph.dag import Dag
from dilworth.reach.bfl import BflIndex
from dilworth.reach.bitset import BitsetIndex
from dilworth.reach.chain import chain_index_bytes, index_chains
from dilworth.reduction.auto import auto
from dilworth.reduction.tang import EDGE_TESTS, degree_bounds
from dilworth.support.arrays import Flags, Vertices
from dilworth.support.measurements import OK

Oracle = BitsetIndex | BflIndex


def _count_chains(trial: Trial, closure: Oracle) -> dict[str, Vertices]:
    found = {name: heuristic(trial.heuristic_dag) for name, heuristic in HEURISTICS.items()}
    for name, links in found.items():
        checks.check_chains(name, links, closure)

    found["augmenting"], antichain = chains_and_antichain(trial.dag)
    checks.check_proof(trial.dag, found["augmenting"], antichain, closure)
    widths = {"augmenting": int(antichain.sum()), "the model": trial.sample.known_width or None}
    matched = trial.limited(fulkerson)
    if matched.status == OK:
        checks.check_chains("fulkerson", matched.result, closure)
        widths["fulkerson"] = chain_count(matched.result)
    checks.check_same(widths, "the width")

    for name, links in found.items():
        trial.record(name, "chains", chain_count(links))
    trial.record("fulkerson", "chains", widths.get("fulkerson"), matched.status)
    trial.record("width", "chains", widths["augmenting"])
    return found


def _checked_index(links: Vertices, closure: Oracle, dag: Dag) -> Flags:
    index, keep = index_chains(dag, place(links))
    checks.check_index(index, closure)
    return keep


def _count_edges(trial: Trial, closure: Oracle, links: Vertices) -> None:
    dag, tiny = trial.dag, dag_of(TINY)
    tiny_closure = type(closure).build(tiny)
    _checked_index(HEURISTICS["h3_concat"](tiny), tiny_closure, tiny)
    indexed = attempt(Work(partial(_checked_index, links, closure), lambda: dag), trial.limits)
    reduced = trial.limited(auto)
    kept = {"the chain index": indexed.result, "auto": reduced.result}
    for name, test in EDGE_TESTS.items():
        test(tiny, tiny_closure)
        outcome = attempt(Work(partial(test, dag), lambda: closure), trial.limits)
        kept[name], calls = outcome.result or (None, None)
        per_edge = None if calls is None else calls / max(dag.edge_count, 1)
        trial.record(name, "calls_per_edge", per_edge, outcome.status)
    checks.check_same(kept, "the edges that they keep")

    sparse = sparsify(dag, place(links))
    trial.record("h3_concat", "sparsified_edges", int(sparse.sum()))
    keep = next((flags for flags in kept.values() if flags is not None), None)
    metrics = ("transitive_edges", "reduced_edges", "d_max", "d_max_tr", "d_max_s")
    if keep is None:
        for metric in metrics:
            trial.record("graph", metric, None, reduced.status)
        return
    checks.require(sparse[keep].all(), "sparsification dropped an edge that is not transitive")
    values = (int((~keep).sum()), int(keep.sum()), *degree_bounds(dag, keep))
    for metric, value in zip(metrics, values, strict=True):
        trial.record("graph", metric, value)


def run(trial: Trial) -> None:
    trial.record("graph", "vertices", trial.dag.vertex_count)
    trial.record("graph", "edges", trial.dag.edge_count)
    closure = checks.oracle(trial.dag)
    found = _count_chains(trial, closure)
    for name in ("chain_order", "h3_concat", "augmenting"):
        trial.record(name, "index_bytes", chain_index_bytes(place(found[name])))
    _count_edges(trial, closure, found["h3_concat"])
