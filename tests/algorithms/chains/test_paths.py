import networkx as nx
import numpy as np
import pytest
from oracles import digraph, random_dags, small_dags, to_dag

from dilworth.algorithms.chains.links import chain_count
from dilworth.algorithms.chains.paths import Cover, minimum_paths, paths_and_cover, proves_minimum
from dilworth.graph import slices


def fewest_paths(graph):
    split = nx.Graph((("tail", u), ("head", v)) for u, v in graph.edges)
    tails = [end for end in split if end[0] == "tail"]
    return len(graph) - len(nx.bipartite.hopcroft_karp_matching(split, tails)) // 2


@pytest.mark.parametrize("steps", [5, 2**21])
def test_the_paths_are_as_few_as_a_matching_allows(steps, monkeypatch):
    monkeypatch.setattr(slices, "_STEPS", steps)
    for given in [*small_dags(), *random_dags(100, largest=200)]:
        dag, graph = to_dag(given)
        links, cover = paths_and_cover(dag)
        steps = [(u, v) for u, v in enumerate(links.tolist()) if v >= 0]
        assert all(graph.has_edge(u, v) for u, v in steps)
        assert len({v for _, v in steps}) == len(steps)
        assert chain_count(links) == fewest_paths(graph)
        assert proves_minimum(dag, links, cover)


def test_one_long_alternating_path():
    size = 3000
    edges = [(u, size + v) for u in range(size) for v in (u, u + 1) if v < size]
    for order in (edges, edges[::-1]):
        assert chain_count(minimum_paths(to_dag(digraph(2 * size, order))[0])) == size


def test_a_false_proof_is_refused():
    dag, _ = to_dag(digraph(4, [(0, 2), (1, 2), (1, 3)]))

    def proves(links, tails, heads):
        cover = Cover(*(np.isin(np.arange(4), flagged) for flagged in (tails, heads)))
        return proves_minimum(dag, np.array(links), cover)

    assert proves([2, 3, -1, -1], [1], [2])
    assert not proves([3, 2, -1, -1], [1], [2])  # a link is no edge
    assert not proves([2, 2, -1, -1], [1], [2])  # two paths share a vertex
    assert not proves([-1, 2, -1, -1], [1], [])  # an edge is not covered
    assert not proves([-1, 2, -1, -1], [1], [2])  # the cover is larger
