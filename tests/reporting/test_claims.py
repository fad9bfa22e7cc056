"""Each test of each claim holds on data made to fit it, and not on data that breaks it."""

import pytest

from dilworth.reporting.claims import SOURCES, beyond, judge_claims, kritikakis, tang, targets
from dilworth.reporting.claims.claim import part
from dilworth.reporting.names import PAPER_MODELS
from dilworth.reporting.run import Run
from dilworth.support.measurements import Row

CONFIG = {"time_limit": 60, "scaling": {"time_limit": 60}, "peers": {"time_limit": 1}}
CONFIG["growth"] = {"time_limit": 60}
COSTS = {"tr_b": 9, "tr_o": 5, "tr_o_plus": 2}
DEGREES = {"d_max": 9, "d_max_tr": 5, "d_max_s": 2}


def fitting_rows():
    def rows(experiment, graph, figures):
        for key, value in figures.items():
            yield Row(experiment, *graph, 1, *key.split(), value)

    for model, scale in zip(PAPER_MODELS, (2, 1, 0.5, 0.1), strict=True):
        for degree in (20, 40):
            width, graph = scale * 10000 / degree, (model, 10000, degree)
            counts = {"width chains": width, "h3_concat chains": 1.1 * width}
            counts |= {"chain_order chains": 2 * width, "graph vertices": 10000}
            counts |= {"graph reduced_edges": 30000, "h3_concat sparsified_edges": 50000}
            counts |= {"h3_concat index_bytes": 1, "chain_order index_bytes": 2}
            counts |= {f"{m} calls_per_edge": cost for m, cost in COSTS.items()}
            yield from rows("counts", graph, counts | {f"graph {d}": x for d, x in DEGREES.items()})
            times = {"h3_concat time_ms": 1, "h3_concat index_ms": 1, "chain_order time_ms": 1}
            times |= {"chain_order index_ms": 3, "dfs_closure time_ms": 100 * degree}
            yield from rows("timing", graph, times | {f"{m} time_ms": t for m, t in COSTS.items()})
    for graph in [("amaze", 9, None), ("yago", 9, None)]:
        figures = {f"{m} {x}": c for m, c in COSTS.items() for x in ("time_ms", "calls_per_edge")}
        yield from rows("real_reductions", graph, figures | {"butr time_ms": 4})
        yield from rows("real_counts", graph, {f"graph {d}": x for d, x in DEGREES.items()})
    graph = "uniform", 1000, 10
    yield from rows("scaling", graph, {"butr time_ms": 900, "tr_o_plus time_ms": 2})
    yield from rows("minimum", graph, {"chen_alone chains": 5, "augmenting chains": 5})
    sizes = {"nested_containment": 1, "tree_cover": 2, "interval_union": 2}
    yield from rows("labelings", graph, {f"{m} intervals": size for m, size in sizes.items()})
    growth = {"tr_o_plus time_ms": 90, "transitive_reduction time_ms": 1, "width peak_bytes": 1e9}
    yield from rows("growth", graph, growth | {"read time_ms": 3, "pandas_read_csv time_ms": 2})
    for given in (graph, ("amaze", 9, None)):
        for job in targets.PEER_TARGETS:
            times = {f"{job}/dilworth time_ms": 1, f"{job}/other time_ms": 500}
            yield from rows("peers", given, times)


def changed(experiment, method, metric, **fields):
    key = experiment, method, metric
    rows = list(fitting_rows())
    assert any((row.experiment, row.method, row.metric) == key for row in rows)
    return Run(
        [r._replace(**fields) if (r.experiment, r.method, r.metric) == key else r for r in rows],
        CONFIG,
    )


BREAKS = [
    (kritikakis.fewest_chains, [0], "counts chain_order chains", 1),
    (kritikakis.fewest_chains, [1], "counts width chains", 1),
    (kritikakis.width_by_model, [0, 1], "counts width chains", 7),
    (kritikakis.edge_bounds, [0], "counts graph reduced_edges", 1e9),
    (kritikakis.edge_bounds, [1], "counts h3_concat sparsified_edges", 1e9),
    (kritikakis.flat_with_degree, [2], "timing dfs_closure time_ms", 5),
    (kritikakis.index_on_chains, [0], "counts h3_concat index_bytes", 2),
    (kritikakis.index_on_chains, [1, 2], "timing h3_concat index_ms", 9),
    (tang.fewer_calls, [0], "counts tr_b calls_per_edge", 1),
    (tang.fewer_calls, [1], "counts tr_o_plus calls_per_edge", 5),
    (tang.fewer_calls, [2], "real_reductions tr_b calls_per_edge", 1),
    (tang.fewer_calls, [3], "real_reductions tr_o_plus calls_per_edge", 6),
    (tang.less_time, [0], "timing tr_b time_ms", 1),
    (tang.less_time, [1], "timing tr_o_plus time_ms", 6),
    (tang.less_time, [2], "real_reductions tr_b time_ms", 1),
    (tang.less_time, [3], "real_reductions tr_o_plus time_ms", 6),
    (tang.beats_butr_on_real_graphs, [0, 1], "real_reductions butr time_ms", 1),
    (tang.beats_butr_when_dense, [0], "scaling butr time_ms", 199),
    (tang.degree_order, [0], "real_counts graph d_max_s", 6),
    (tang.degree_order, [1], "real_counts graph d_max", 4),
    (tang.degree_order, [2], "counts graph d_max_s", 6),
    (tang.degree_order, [3], "counts graph d_max", 4),
    (beyond.chen_is_minimal, [0], "minimum chen_alone chains", 6),
    (beyond.nested_is_shorter, [0, 1], "labelings nested_containment intervals", 2),
    (targets.index_beats_closure, [0, 1], "timing dfs_closure time_ms", 90),
    (targets.ahead_of_peers, [0, 1], "peers reduction/other time_ms", 0.5),
    (targets.ahead_of_peers, [2], "peers width/other time_ms", 9),
    (targets.ahead_of_peers, [2, 3], "peers width/other time_ms", 0.5),
    (targets.ahead_of_peers, [4, 5], "peers index/other time_ms", 0.5),
    (targets.scales, [0], "growth width peak_bytes", 5e9),
    (targets.scales, [1], "growth tr_o_plus time_ms", 19),
    (targets.scales, [2], "growth read time_ms", 5),
]


def verdicts(run):
    return {p.verdict for group in judge_claims(run).values() for c in group for p in c.parts}


def test_all_hold_on_fitting_data_and_none_on_no_data():
    assert verdicts(Run(list(fitting_rows()), CONFIG)) == {"holds"}
    assert verdicts(Run([], CONFIG)) == {"not run"}
    assert {claim for claim, *_ in BREAKS} == {c for group in SOURCES.values() for c in group}


@pytest.mark.parametrize(("claim", "parts", "figure", "value"), BREAKS)
def test_each_can_fail(claim, parts, figure, value):
    result = claim(changed(*figure.split(), value=value))
    assert [i for i, test in enumerate(result.parts) if test.verdict == "does not hold"] == parts
    assert result.verdict != "holds"


@pytest.mark.parametrize(("place", "metric"), [(0, "reduced_edges"), (1, "index_ms")])
def test_what_grows_with_the_degree_is_not_flat(place, metric):
    rows = [r._replace(value=r.degree**2) if r.metric == metric else r for r in fitting_rows()]
    assert kritikakis.flat_with_degree(Run(rows, CONFIG)).parts[place].verdict == "does not hold"


def test_one_seed_over_a_bound_refutes_it():
    rows = list(fitting_rows())
    second = [row._replace(seed=2) for row in rows]
    at = next(i for i, row in enumerate(rows) if row.metric == "reduced_edges")
    second[at] = second[at]._replace(value=1000 * 10000 + 1)
    assert kritikakis.edge_bounds(Run(rows + second, CONFIG)).parts[0].verdict == "does not hold"


def test_a_time_out_counts_only_when_its_bound_settles_the_claim():
    late = {"value": None, "status": "timed_out"}
    assert (
        tang.beats_butr_when_dense(changed("scaling", "butr", "time_ms", **late)).verdict == "holds"
    )
    slow = changed("scaling", "tr_o_plus", "time_ms", **late)
    assert tang.beats_butr_when_dense(slow).verdict == "does not hold"
    both = Run([row._replace(**late) for row in fitting_rows()], CONFIG)
    assert tang.beats_butr_when_dense(both).verdict == "not run"


@pytest.mark.parametrize("status", ["timed_out", "out_of_memory"])
def test_the_side_claimed_faster_loses_if_it_does_not_finish(status):
    failed = {"value": None, "status": status}
    assert tang.less_time(changed("timing", "tr_o_plus", "time_ms", **failed)).parts[1].failed
    assert (
        targets.ahead_of_peers(changed("peers", "width/dilworth", "time_ms", **failed))
        .parts[3]
        .failed
    )


def test_a_missing_peer_and_a_part_not_run_are_said():
    claim = targets.ahead_of_peers(
        changed("peers", "index/other", "time_ms", value=None, status="missing")
    )
    assert "not compared: other" in claim.statement
    assert claim.qualifier == ", as far as it was run"


def test_half_the_cases_hold_in_part():
    assert part("", "", {"a": 1, "b": 0}, bool).verdict == "holds in part"
    assert part("", "", {"a": 1, "b": 0, "c": 0}, bool).verdict == "does not hold"
