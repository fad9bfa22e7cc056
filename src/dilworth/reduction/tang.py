"""TR-B, TR-O and TR-O+ (Tang et al. 2020): one edge at a time, by asking a reachability index.

Each kernel returns the edges to keep and the number of calls to the index. That number is the same
whichever index answers, so it can be counted on bitsets while the methods are timed on BFL+.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import overload

from dilworth.graph.dag import Dag, group_starts
from dilworth.reach.bfl import BflIndex, Scratch, bfl_reaches, new_scratch
from dilworth.reach.bitset import BitsetIndex, bitset_reaches
from dilworth.support.arrays import Flags, Vertices
from dilworth.support.jit import inline, kernel

Index = BflIndex | BitsetIndex


def _reaches(index: Index, scratch: Scratch, u: int, v: int) -> bool:
    """The paper's RI(u, v). It exists only compiled, for the type of `index`."""
    raise NotImplementedError


@overload(_reaches, jit_options={"_nrt": False})  # type: ignore[typeddict-unknown-key]
def _compile_reaches(index, scratch, u, v):  # type: ignore[no-untyped-def] # noqa: ANN001, ANN202
    # numba wants this signature and those of the lambdas to match, annotations included.
    if index.instance_class is BflIndex:
        return lambda index, scratch, u, v: bfl_reaches(index, scratch, u, v)
    return lambda index, scratch, u, v: bitset_reaches(index.row_start, index.bits, u, v)


@kernel
def tr_b(dag: Dag, index: Index) -> tuple[Flags, int]:
    """Algorithm 1: ask about every other successor, in input order."""
    scratch = new_scratch(len(dag.out_start))
    keep = np.ones(len(dag.successors), np.bool_)
    calls = 0
    for u in range(len(dag.out_start) - 1):
        first, end = dag.out_start[u], dag.out_start[u + 1]
        if end - first < 2:
            continue
        neighbours = dag.successors[first:end][np.argsort(dag.origin[first:end])]
        for edge in range(first, end):
            v = dag.successors[edge]
            for w in neighbours:
                if w != v:
                    calls += 1
                    if _reaches(index, scratch, w, v):
                        keep[edge] = False
                        break
    return keep, calls


@kernel
def tr_o(dag: Dag, index: Index) -> tuple[Flags, int]:
    """Algorithm 2: ask only about successors of lower rank whose own edge was kept."""
    scratch = new_scratch(len(dag.out_start))
    keep = np.ones(len(dag.successors), np.bool_)
    kept = np.empty(len(dag.out_start), np.int32)
    calls = 0
    for u in range(len(dag.out_start) - 1):
        count = 0
        for edge in range(dag.out_start[u], dag.out_start[u + 1]):
            v = dag.successors[edge]
            for at in range(count):
                calls += 1
                if _reaches(index, scratch, kept[at], v):
                    keep[edge] = False
                    break
            kept[count] = v
            count += keep[edge]
    return keep, calls


@inline
def _edges_by_head(dag: Dag) -> Vertices:
    """For each entry of `predecessors`, its edge."""
    edges = np.empty(len(dag.predecessors), np.int32)
    next_edge = dag.out_start[:-1].copy()
    for entry in range(len(edges)):
        edges[entry] = next_edge[dag.predecessors[entry]]
        next_edge[dag.predecessors[entry]] += 1
    return edges


@inline
def _by_degree(dag: Dag) -> Vertices:
    """The DOWN-nodes 0..n-1 and the UP-nodes n..2n-1, sorted by degree. Ties keep that order."""
    degrees = np.concatenate((np.diff(dag.out_start), np.diff(dag.in_start))).astype(np.int32)
    free = group_starts(len(dag.out_start), degrees)
    order = np.empty(len(degrees), np.int32)
    for node in range(len(degrees)):
        order[free[degrees[node]]] = node
        free[degrees[node]] += 1
    return order


@kernel
def tr_o_plus(dag: Dag, index: Index) -> tuple[Flags, int]:
    """Algorithm 3: settle each edge from its end of lower degree, lowest degrees first.

    An edge is queued by whichever of its two ends comes first in the order, so no queue is needed.
    """
    out_start, successors, in_start, predecessors, _ = dag
    size = len(out_start) - 1
    scratch = new_scratch(size)
    keep = np.ones(len(successors), np.bool_)
    settled = np.zeros(len(successors), np.bool_)
    edge_of = _edges_by_head(dag)
    kept = np.empty(size, np.int32)
    calls = 0
    for node in _by_degree(dag):
        down = node < size
        x = node if down else node - size
        start = out_start if down else in_start
        count = 0
        for entry in range(start[x], start[x + 1]):
            edge = entry if down else edge_of[entry]
            y = successors[entry] if down else predecessors[entry]
            if not settled[edge]:
                settled[edge] = True
                for at in range(count):  # line 23 prints t_w > t_v, and means t_w > t_u
                    calls += 1
                    source, target = (kept[at], y) if down else (y, kept[at])
                    if _reaches(index, scratch, source, target):
                        keep[edge] = False
                        break
            kept[count] = y
            count += keep[edge]
    return keep, calls


EDGE_TESTS: dict[str, Callable[[Dag, Any], tuple[Flags, int]]] = {
    "tr_b": tr_b,
    "tr_o": tr_o,
    "tr_o_plus": tr_o_plus,
}


def on_bfl(name: str, dag: Dag) -> tuple[Flags, int]:
    """The method as the paper runs it, on a BFL+ index that it builds first."""
    return EDGE_TESTS[name](dag, BflIndex.build(dag))


def edges_kept_by(name: str) -> Callable[[Dag], Flags]:
    return lambda dag: on_bfl(name, dag)[0]


def degree_bounds(dag: Dag, keep: Flags) -> tuple[int, int, int]:
    """The paper's d_max, d_max^tr and d_max^S."""
    tails, out_degree, in_degree = dag.tails(), np.diff(dag.out_start), np.diff(dag.in_start)
    cheaper_end = np.minimum(out_degree[tails], in_degree[dag.successors])
    return (
        int(out_degree.max(initial=0)),
        int(np.bincount(tails[keep]).max(initial=0)),
        int(cheaper_end.max(initial=0)),
    )
