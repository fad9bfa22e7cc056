"""Minimum chains and a maximum antichain with no closure, in O(|V| + |E|) memory.

Links are a matching in the closure. An alternating path starts at a head, steps to any ancestor,
and, if that is no tail, goes on from the vertex which the ancestor would have to give up. Ancestors
are reached by walking predecessors, so the closure is never built.
"""

import numpy as np

from dilworth.chains.heuristics import h3_concat
from dilworth.chains.links import reverse_links
from dilworth.graph.dag import Dag
from dilworth.support.arrays import NONE, Flags, Vertices
from dilworth.support.jit import kernel

_EXPANDED, _CLAIMED = 1, 2


@kernel
def _phase(dag: Dag, links: Vertices, previous: Vertices, nearest: int) -> tuple:
    """Grow disjoint search trees from all heads at once; each ends at the first tail it meets."""
    in_start, predecessors = dag.in_start, dag.predecessors
    size = len(links)
    state = np.zeros(size, np.uint8)
    claimed_for = np.empty(size, np.int32)
    finished = np.zeros(size, np.bool_)
    queue = np.empty((size, 3), np.int32)
    count = 0
    for v in range(size):
        if previous[v] == NONE:
            state[v] = _EXPANDED
            queue[count, 0] = queue[count, 1] = queue[count, 2] = v
            count += 1
    done = joined = 0
    while done < count:
        v, seeker, root = queue[done, 0], queue[done, 1], queue[done, 2]
        done += 1
        if finished[root]:
            continue
        for entry in range(in_start[v], min(in_start[v + 1], in_start[v] + nearest)):
            u = predecessors[entry]
            if state[u] & _CLAIMED:
                continue
            claimed_for[u] = seeker
            if not state[u] & _EXPANDED:
                queue[count, 0], queue[count, 1], queue[count, 2] = u, seeker, root
                count += 1
            state[u] = _EXPANDED | _CLAIMED
            displaced = links[u]
            if displaced == NONE:
                while u != NONE:
                    links[u] = claimed_for[u]
                    previous[links[u]], u = u, previous[links[u]]
                finished[root] = True
                joined += 1
                break
            if not state[displaced] & _EXPANDED:
                state[displaced] |= _EXPANDED
                queue[count, 0], queue[count, 1], queue[count, 2] = displaced, displaced, root
                count += 1
    return joined, state == _EXPANDED


def augment(dag: Dag, links: Vertices) -> tuple[Vertices, Flags]:
    """Improve any decomposition to a minimum one, and flag an antichain that proves it so."""
    links = links.copy()
    previous = reverse_links(links)
    while True:
        joined, antichain = _phase(dag, links, previous, dag.vertex_count)
        if not joined:
            return links, antichain


def chains_and_antichain(dag: Dag) -> tuple[Vertices, Flags]:
    return augment(dag, h3_concat(dag))


def augmenting(dag: Dag) -> Vertices:
    return chains_and_antichain(dag)[0]
