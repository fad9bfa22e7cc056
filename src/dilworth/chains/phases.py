"""Searches for the alternating paths that join two chains into one.

Links are a matching in the closure. An alternating path starts at a head, its first *seeker*, and
*claims* any ancestor. If that is a tail, two chains become one. If not, the vertex that it would
give up is the next seeker. Ancestors are met by walking predecessors, so the closure is never
built. The mirror image, from the tails along successors, is the same with the arrays swapped.

Only the `nearest` first neighbours of each vertex are followed. Indexes are made unsigned, which
spares numba's test for negative ones.
"""

import numpy as np

from dilworth.support.arrays import NONE, Flags, Offsets, Vertices
from dilworth.support.jit import inline, kernel

_EXPANDED, _CLAIMED = 1, 2


@inline
def _grant_claims(links: Vertices, previous: Vertices, claimed_by: Vertices, tail: int) -> None:
    freed = np.int64(tail)
    while freed != NONE:
        seeker = links[freed] = claimed_by[freed]
        previous[seeker], freed = freed, previous[seeker]


@kernel
def broad_phase(
    start: Offsets, neighbours: Vertices, links: Vertices, previous: Vertices, nearest: int
) -> tuple[int, Flags]:
    """Grow disjoint search trees from all heads at once. Each ends at the first tail it meets.

    Returns how many did, in O(|V| + |E|). If none did, each chain has one vertex that was expanded
    and never claimed, and those, returned as flags, form an antichain (Kőnig's theorem).
    """
    state = np.zeros(len(links), np.uint8)
    claimed_by = np.empty(len(links), np.int32)
    finished = np.zeros(len(links), np.bool_)
    queue = np.empty((len(links) + 1, 3), np.int32)  # vertex, seeker, root
    count = 0
    for head in range(len(links)):
        queue[count, 0] = queue[count, 1] = queue[count, 2] = head
        state[head] = previous[head] == NONE
        count += state[head]
    done = joined = 0
    while done < count:
        v, seeker, root = np.uint32(queue[done, 0]), queue[done, 1], np.uint32(queue[done, 2])
        done += 1
        if finished[root]:
            continue
        for entry in range(start[v], min(start[v + 1], start[v] + nearest)):
            u = np.uint32(neighbours[np.uint64(entry)])
            if state[u] & _CLAIMED:
                continue
            claimed_by[u] = seeker
            queue[count, 0], queue[count, 1], queue[count, 2] = u, seeker, root
            count += not state[u] & _EXPANDED
            state[u] = _EXPANDED | _CLAIMED
            if links[u] == NONE:
                _grant_claims(links, previous, claimed_by, int(u))
                finished[root] = True
                joined += 1
                break
            displaced = np.uint32(links[u])
            queue[count, 0], queue[count, 1], queue[count, 2] = displaced, displaced, root
            count += not state[displaced] & _EXPANDED
            state[displaced] |= _EXPANDED
    return joined, state == _EXPANDED


@inline
def _leave_route(route: Vertices, depth: int, on_route: Flags, shortcut: Vertices) -> None:
    """Let the next search skip half of each stretch that was walked for one seeker."""
    end = depth
    for at in range(depth, -1, -1):
        if route[at, 1] != route[end, 1]:
            end = at
        on_route[route[at, 0]] = False
        shortcut[route[at, 0]] = route[(at + end + 1) // 2, 0]


@kernel
def deep_phase(
    start: Offsets, neighbours: Vertices, links: Vertices, previous: Vertices, nearest: int
) -> int:
    """Search depth first from one head after another, and return how many met a tail.

    The route of a successful search stays open to the next, so many paths can pass through one hub
    or along one long path. In a broad phase only one can.
    """
    cursor = start[:-1].copy()
    end = np.minimum(start[1:], cursor + nearest)
    shortcut = np.arange(len(links), dtype=np.int32)
    claimed_by = np.full(len(links), NONE, np.int32)
    on_route = np.zeros(len(links), np.bool_)
    route = np.empty((len(links), 2), np.int32)  # vertex, seeker
    joined = 0
    for head in range(len(links)):
        depth = 0 if previous[head] == NONE else -1
        route[0, 0] = route[0, 1] = head
        while depth >= 0:
            v, seeker = route[depth, 0], route[depth, 1]
            on_route[v] = cursor[v] < end[v]
            if not on_route[v]:
                depth -= 1
                continue
            u = neighbours[cursor[v]]
            if not on_route[shortcut[v]] and cursor[shortcut[v]] < end[shortcut[v]]:
                u = shortcut[v]
            elif claimed_by[u] == NONE:
                claimed_by[u] = seeker
                if links[u] == NONE:
                    _grant_claims(links, previous, claimed_by, u)
                    _leave_route(route, depth, on_route, shortcut)
                    joined += 1
                    break
                u = seeker = links[u]
            elif on_route[u] or cursor[u] == end[u]:
                cursor[v] += 1
                continue
            if not on_route[u]:
                depth += 1
                route[depth, 0], route[depth, 1] = u, seeker
    return joined
