"""The default minimum chains: each contender alone, and the work that the whole takes."""

import random

import numpy as np
import pytest
from oracles import digraph, random_dags, small_dags, to_dag, width_of

import dilworth as dw
from dilworth.algorithms.chains import augmenting, auto, waists
from dilworth.algorithms.chains.contraction import series_parallel_links
from dilworth.algorithms.chains.links import chain_count
from dilworth.algorithms.chains.sweep import Sweep
from dilworth.harness.generators import shape, uniform
from dilworth.harness.measuring.checks import check_chains, check_proof, oracle
from dilworth.runtime import tiers


def series_parallel(size, seed, extra=0):
    """Each vertex splits an edge, or bypasses it. Then come `extra` edges that follow the order."""
    rng, edges, place = random.Random(seed), [(0, 1)], [0.0, 1.0]
    for v in range(2, size):
        at = rng.randrange(len(edges))
        tail, head = edges[at]
        edges[at : at + rng.randrange(2)] = [(tail, v), (v, head)]
        place.append(rng.uniform(place[tail], place[head]))
    return edges + [sorted(rng.sample(range(size), 2), key=place.__getitem__) for _ in range(extra)]


def dag_of(edges):
    return dw.Graph.from_edges(np.array(edges))._data.condensation.dag


GRAPHS = [
    *small_dags(),
    *random_dags(60, 120),
    *(digraph(60, series_parallel(60, seed, seed % 4)) for seed in range(60)),
    digraph(150, uniform.generate(150, 14, 1).tolist()),
]
CASES = [(to_dag(graph)[0], width_of(graph)) for graph in GRAPHS]


def assert_proves(dag, width, links, antichain):
    check_proof(dag, links, antichain, oracle(dag))
    assert chain_count(links) == width


@pytest.mark.parametrize("backwards", [False, True])
def test_a_sweep_may_pause_after_every_search(backwards):
    for dag, width in CASES:
        sweep = Sweep(dag, dag.vertex_count, backwards=backwards)
        while not sweep.run(1):
            pass
        assert_proves(dag, width, *sweep.result())


@pytest.mark.parametrize("steps", [0, 1, 40])
def test_phases_finish_a_sweep_from_anywhere_and_leave_it_able_to_go_on(steps):
    for dag, width in CASES:
        sweep = Sweep(dag, dag.vertex_count)
        sweep.run(steps)
        assert_proves(dag, width, *next(filter(None, auto._in_phases(dag, sweep))))
        assert sweep.run(10**9)
        assert_proves(dag, width, *sweep.result())


@pytest.mark.parametrize("early", [0, 10**9])
@pytest.mark.parametrize("cut", [False, True])
def test_the_chains_are_proved_wherever_the_first_sweep_gives_up(cut, early, monkeypatch):
    monkeypatch.setattr(auto, "_PACE", 0)
    monkeypatch.setattr(auto, "_EARLY", early)
    monkeypatch.setattr(auto, "_turn_steps", lambda dag: 1)
    if cut:
        monkeypatch.setattr(auto, "find_waists", lambda dag: list(range(3, dag.vertex_count, 9)))
    for dag, width in CASES:
        assert_proves(dag, width, *auto.chains_with_proof(dag))


def test_contraction_gives_chains_on_any_graph():
    for dag, _ in CASES:
        check_chains("contraction", series_parallel_links(dag), oracle(dag))


def test_contraction_alone_solves_a_series_parallel_graph():
    for seed in range(40):
        graph = digraph(80, series_parallel(80, seed))
        # The source and the sink are left over.
        assert chain_count(series_parallel_links(to_dag(graph)[0])) == width_of(graph) + 2


def test_graphs_end_to_end_are_cut_where_they_join(monkeypatch):
    monkeypatch.setattr(waists, "_STRETCH", 256)
    one = shape.generate(2000, 1, 0, "history")
    joints = [[(2000 * copy + 1999, 2000 * copy + 2000)] for copy in range(2)]
    three = dag_of(np.concatenate([one, one + 2000, one + 4000, *joints]))
    assert waists.find_waists(three) == pytest.approx([2000, 4000], abs=5)


def stencil(side):
    """Time steps of a ring of cells, where a cell needs itself and its two neighbours."""
    cells = np.arange(side * side).reshape(side, side)
    shifts = [(cells[:-1], np.roll(cells[1:], shift, axis=1)) for shift in (-1, 0, 1)]
    return np.concatenate([np.column_stack([u.ravel(), v.ravel()]) for u, v in shifts])


def shuffled_mesh():
    """In this order a greedy start is poor, and it takes phases by the hundred to mend it."""
    rng, edges = np.random.default_rng(0), shape.generate(100_000, 1, 0, "stencil")
    return rng.permutation(100_000)[rng.permutation(edges)]


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    "make", [lambda: series_parallel(100_000, 1), lambda: stencil(301), shuffled_mesh]
)
def test_shapes_that_are_hard_for_a_sweep_take_few_passes(make, direction, monkeypatch):
    dag, sweeps, phases = dag_of(np.array(make())[:, ::direction]), [], []
    start, phase = Sweep.__init__, augmenting.broad_phase
    monkeypatch.setattr(Sweep, "__init__", lambda *a, **k: sweeps.append(a[0]) or start(*a, **k))
    monkeypatch.setattr(augmenting, "broad_phase", lambda *a: phases.append(1) or phase(*a))
    links, antichain = auto.chains_with_proof(dag)
    assert chain_count(links) == antichain.sum()
    steps = sum(sweep.spent for sweep in sweeps)
    assert steps / (dag.vertex_count + dag.edge_count) + len(phases) < 20


@pytest.mark.filterwarnings("error")
def test_plain_python_takes_the_same_turns(monkeypatch):
    monkeypatch.setattr(auto, "_PACE", 0)
    mesh = shape.generate(500, 1, 0, "stencil")
    for dag in map(dag_of, (series_parallel(1000, 2, 5), uniform.generate(500, 8, 1), mesh)):
        compiled = auto.chains_with_proof(dag)
        with tiers.using(tiers.INTERPRETED):
            assert all(map(np.array_equal, auto.chains_with_proof(dag), compiled))
