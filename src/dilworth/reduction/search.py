"""Reduction by pruned searches, in O(|V|) memory: linear where few paths run beside an edge."""

import numpy as np

from dilworth.graph.dag import Dag
from dilworth.support.arrays import Flags, Vertices
from dilworth.support.jit import kernel


@kernel
def pruned_search(dag: Dag, depth: Vertices, keep: Flags, steps_an_edge: int, slack: int) -> int:
    """Unflag transitive edges, last vertex first, for as long as that is cheap.

    It gives up after `slack` steps plus `steps_an_edge` for each edge settled. Returns how many
    vertices, counted from 0, are still to be done.
    """
    out_start, successors = dag.out_start, dag.successors
    seen_from = np.full(len(depth), -1, np.int32)
    stack = np.empty(len(depth), np.int32)
    steps = 0
    for u in range(len(depth) - 1, -1, -1):
        # A detour needs a vertex at some depth in between, so only deeper heads are in doubt.
        last = out_start[u + 1] - 1
        while last > out_start[u] and depth[successors[last]] <= depth[u] + 1:
            last -= 1
        if last <= out_start[u]:
            continue
        horizon = successors[last]
        for edge in range(out_start[u], last + 1):
            keep[edge] = seen_from[successors[edge]] != u
            stack[0] = successors[edge]
            count = 1 if keep[edge] and edge < last else 0
            while count:
                count -= 1
                x = stack[count]
                for onward in range(out_start[x], out_start[x + 1]):
                    y = successors[onward]
                    steps += 1
                    if y > horizon:
                        break
                    if seen_from[y] != u and keep[onward]:
                        seen_from[y] = u
                        stack[count] = y
                        count += 1
        if steps > slack + steps_an_edge * (len(successors) - out_start[u]):
            return u
    return 0
