"""Minimum chains and a maximum antichain with no closure, in O(|V| + |E|) memory."""

import itertools

import numpy as np

from dilworth.chains.concatenation import new_lookup, reverse_lookup
from dilworth.chains.links import reverse_links
from dilworth.chains.phases import broad_phase, deep_phase
from dilworth.graph.dag import Dag
from dilworth.support.arrays import NONE, Flags, Offsets, Vertices
from dilworth.support.jit import kernel

_GLANCE = 12
_NEAREST = 8


@kernel
def greedy_chains(dag: Dag) -> Vertices:
    """Hang each vertex on a tail among its nearest predecessors, or else among theirs, and so on.

    This is H3 conc. without the parts that read every edge: O(|V| + c·l).
    """
    in_start, predecessors = dag.in_start, dag.predecessors
    links = np.full(len(in_start) - 1, NONE, np.int32)
    lookup = new_lookup(dag, _GLANCE)
    for v in range(len(links)):
        tail = NONE
        for entry in range(in_start[v], min(in_start[v + 1], in_start[v] + _GLANCE)):
            if links[np.uint32(predecessors[np.uint64(entry)])] == NONE:
                tail = predecessors[entry]
                break
        if tail == NONE and in_start[v] < in_start[v + 1]:
            tail = reverse_lookup(predecessors, links, v, lookup)
        if tail != NONE:
            links[tail] = v
    return links


@kernel
def _count_empty(start: Offsets) -> int:
    empty = 0
    for v in range(len(start) - 1):
        empty += start[v] == start[v + 1]
    return empty


def _exhaust(side: tuple[Offsets, Vertices, Vertices, Vertices], nearest: int) -> Flags:
    """Run broad phases until one joins nothing. Deep ones are tried ever more rarely."""
    next_deep = 3
    for number in itertools.count(1):
        joined, antichain = broad_phase(*side, nearest)
        if not joined:
            break
        if number == next_deep:
            next_deep = number + 1 if deep_phase(*side, nearest) > 2 * joined else 4 * number
    return antichain


def augment(dag: Dag, links: Vertices) -> tuple[Vertices, Flags]:
    """Improve any decomposition to a minimum one, and flag an antichain that proves it so."""
    links = links.copy()
    previous = reverse_links(links)
    # A phase covers what lies between its roots and the antichain, so start at the wider end.
    if _count_empty(dag.in_start) > _count_empty(dag.out_start):
        side = dag.in_start, dag.predecessors, links, previous
    else:
        side = dag.out_start, dag.successors, previous, links
    # Far neighbours are mostly reached through near ones, so most phases leave them out.
    if dag.edge_count > _NEAREST * dag.vertex_count:
        _exhaust(side, _NEAREST)
    return links, _exhaust(side, dag.vertex_count)


def chains_and_antichain(dag: Dag) -> tuple[Vertices, Flags]:
    return augment(dag, greedy_chains(dag))


def augmenting(dag: Dag) -> Vertices:
    return chains_and_antichain(dag)[0]
