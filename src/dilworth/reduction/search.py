"""Reduction by searches that meet in the middle, in O(|V|) memory.

For a tail `u`, one search marks its descendants up to a *cut* in the topological order. An edge to
a head before the cut is transitive if the head is marked. For one beyond, a search runs back from
the head as far as the cut, looking for a mark. Both stay small where few paths run beside an edge.
"""

import numpy as np

from dilworth.graph.dag import Dag, depths
from dilworth.support.arrays import Flags, Offsets, Vertices, Words
from dilworth.support.bits import has_bit, prefetch, set_bit, word_count
from dilworth.support.jit import inline, kernel, subroutine
from dilworth.support.threads import in_parallel, thread_count

_WAVES = 64
_EDGES_A_WAVE = 50_000
_RUN = 64  # neighbouring tails that go to the same thread
_NUDGE = 1 / 256


@inline
def _unmark(marks: Words, trail: Vertices, start: int, end: int) -> None:
    for at in range(start, end):
        marks[np.uint32(trail[at] >> 6)] = 0


@subroutine
def _mark_forward(
    dag: Dag, marks: Words, trail: Vertices, done: int, count: int, cut: int
) -> tuple[int, int]:
    """Mark all that ``trail[done:count]`` reaches up to `cut`. Returns the new count, and steps."""
    out_start, successors = dag.out_start, dag.successors
    steps = 0
    while done < count:
        x = np.uint32(trail[done])
        done += 1
        prefetch(successors, out_start[np.uint32(trail[min(done + 2, count - 1)])])
        for edge in range(out_start[x], out_start[x + 1]):
            y = successors[np.uint64(edge)]
            steps += 1
            if y > cut:
                break
            prefetch(out_start, y)
            trail[count] = y
            count += not has_bit(marks, y)
            set_bit(marks, y)
    return count, steps


@subroutine
def _meets_mark(
    dag: Dag, marks: Words, seen: Words, queue: Vertices, u: int, v: int, cut: int
) -> tuple[bool, int]:
    """Whether a marked vertex reaches `v` through vertices beyond `cut`, and the steps taken."""
    in_start, predecessors = dag.in_start, dag.predecessors
    queue[0] = v
    done, count, steps, met = 0, 1, 0, False
    while done < count and not met:
        x = np.uint32(queue[done])
        done += 1
        prefetch(predecessors, in_start[np.uint32(queue[min(done + 2, count - 1)])])
        for entry in range(in_start[x], in_start[x + 1]):
            y = predecessors[np.uint64(entry)]
            steps += 1
            met = has_bit(marks, y)
            if met or y <= u:
                break
            if y > cut and not has_bit(seen, y):
                prefetch(in_start, y)
                set_bit(seen, y)
                queue[count] = y
                count += 1
    _unmark(seen, queue, 1, count)
    return met, steps


@kernel
def _search_runs(dag: Dag, depth: Vertices, runs: Offsets, keep: Flags, budget: int) -> int:
    """Settle the edges out of each run of tails. Returns the steps, and stops past `budget`."""
    out_start, successors = dag.out_start, dag.successors
    marks, seen = np.zeros((2, word_count(len(depth))), np.uint64)
    trail, queue = np.empty((2, len(depth) + 1), np.int32)
    share = 0.5  # of the way from the tail to its last head, nudged to balance the two searches
    steps = 0
    for run in range(len(runs)):
        for u in range(runs[run, 0], runs[run, 1]):
            # A detour needs a vertex at some depth in between, so only deeper heads are in doubt.
            last = out_start[u + 1] - 1
            while last > out_start[u] and depth[successors[last]] <= depth[u] + 1:
                last -= 1
            if last <= out_start[u]:
                continue
            cut = u + int(share * (successors[last] - u))
            count = forward = backward = 0
            for edge in range(out_start[u], last + 1):
                v = successors[edge]
                transitive = has_bit(marks, v)
                if v > cut and count and depth[v] > depth[u] + 1:
                    transitive, spent = _meets_mark(dag, marks, seen, queue, u, v, cut)
                    backward += spent
                keep[edge] = not transitive
                if not has_bit(marks, v):
                    set_bit(marks, v)
                    trail[count] = v
                    count, spent = _mark_forward(dag, marks, trail, count, count + 1, cut)
                    forward += spent
                if steps + forward + backward > budget:
                    return budget + 1
            _unmark(marks, trail, 0, count)
            share = min(max(share + (_NUDGE if forward < backward else -_NUDGE), 0.0), 1.0)
            steps += forward + backward
    return steps


def split_range(start: int, end: int, length: int) -> Offsets:
    """Consecutive ranges of this length as rows (low, high), last range first."""
    lows = np.arange(start, end, length)[::-1]
    return np.column_stack([lows, np.minimum(lows + length, end)])


def pruned_search(dag: Dag, keep: Flags, steps_an_edge: int) -> int:
    """Unflag transitive edges, last tails first, while they average at most `steps_an_edge`.

    Returns how many tails, counted from 0, are still to be done.
    """
    depth, threads = depths(dag), thread_count(dag.edge_count)
    waves = max(1, min(_WAVES, dag.edge_count // _EDGES_A_WAVE))
    for wave in np.array_split(split_range(0, dag.vertex_count, _RUN), waves):
        if len(wave):
            edges = int(dag.out_start[wave[0, 1]] - dag.out_start[wave[-1, 0]])
            budget = min(steps_an_edge * max(edges, dag.edge_count // waves) // threads, 2**62)
            calls = [(dag, depth, wave[t::threads].copy(), keep, budget) for t in range(threads)]
            if max(in_parallel(_search_runs, calls)) > budget:
                return int(wave[0, 1])
    return 0
