"""Reduction by bitsets over one block of tails at a time, on threads.

Each vertex has a row with a bit for every vertex of the block. Rows are pushed along the edges in
topological order, and only rows that hold a bit are touched. An edge out of the block is transitive
if its tail's bit has already arrived at its head. Memory is linear, and time is at most
O(|V|·|E|/512).
"""

import numpy as np

from dilworth.graph.dag import Dag, select_edges
from dilworth.reduction.search import split_range
from dilworth.support.arrays import NONE, Flags, Offsets, Vertices, Words
from dilworth.support.bits import (
    LINE_WORDS,
    aligned_zeros,
    bit,
    has_bit,
    lowest_bit,
    or_line,
    prefetch,
    set_bit,
    word_count,
)
from dilworth.support.jit import kernel
from dilworth.support.memory import require_memory, within_budget
from dilworth.support.threads import in_parallel, thread_count

_LINE_BITS = 64 * LINE_WORDS
_WAVES = 16
_BLOCKS_A_WAVE = 16
_LINES = 2


@kernel
def _reduce_blocks(
    dag: Dag, onward: tuple[Offsets, Vertices], blocks: Offsets, rows: Words, keep: Flags
) -> None:
    """Settle the edges out of each block. `rows` is all zero before and after."""
    out_start, successors = dag.out_start, dag.successors
    onward_start, onward_heads = onward
    size = len(out_start) - 1
    width = len(rows) // size
    active = np.zeros(word_count(size), np.uint64)
    asked = np.full(size, NONE, np.int32)  # the latest edge from the block into each vertex
    for block in range(len(blocks)):
        low, high = blocks[block, 0], blocks[block, 1]
        first = out_start[low]
        pending = np.empty((out_start[high] - first, 2), np.int32)  # tail's bit, and next edge
        horizon = 0
        for u in range(low, high):
            for edge in range(out_start[u], out_start[u + 1]):
                v = successors[edge]
                pending[edge - first, 0], pending[edge - first, 1] = u - low, asked[v]
                asked[v] = edge - first
                set_bit(active, v)
                horizon = max(horizon, v)
        for word in range(low >> 6, (horizon >> 6) + 1):
            while active[word]:
                x = word * 64 + lowest_bit(active[word])
                active[word] ^= bit(x)
                if active[word]:  # rows are far apart in memory, so fetch the next vertex's early
                    coming = word * 64 + lowest_bit(active[word])
                    for edge in range(onward_start[coming], onward_start[coming + 1]):
                        for line in range(0, width, LINE_WORDS):
                            prefetch(rows, onward_heads[edge] * width + line)
                row = x * width
                entry, asked[x] = asked[x], NONE
                while entry != NONE:
                    keep[first + entry] = not has_bit(rows, row * 64 + pending[entry, 0])
                    set_bit(rows, row * 64 + pending[entry, 0])
                    entry = pending[entry, 1]
                for edge in range(onward_start[x], onward_start[x + 1]):
                    y = onward_heads[edge]
                    if y > horizon:
                        break
                    set_bit(active, y)
                    for line in range(0, width, LINE_WORDS):
                        or_line(rows, y * width + line, row + line)
                for at in range(width):
                    rows[np.uint64(row + at)] = 0


def blocked_bytes(dag: Dag, threads: int = 1, lines: int = 1) -> int:
    return threads * dag.vertex_count * (64 * lines + 5) + 8 * (dag.vertex_count + dag.edge_count)


def _plan(dag: Dag) -> tuple[int, int]:
    """The threads, and the cache lines a row, that the memory budget allows."""
    threads = thread_count(dag.edge_count)
    while threads > 1 and not within_budget(blocked_bytes(dag, threads)):
        threads -= 1
    return threads, _LINES if within_budget(blocked_bytes(dag, threads, _LINES)) else 1


def finish_blocked(dag: Dag, keep: Flags, remaining: int) -> Flags:
    """Settle the edges out of the first `remaining` vertices. Transitive ones are unflagged."""
    require_memory(blocked_bytes(dag), "the blocked reduction", "use method='auto'")
    threads, lines = _plan(dag)
    rows = [aligned_zeros(dag.vertex_count * lines * LINE_WORDS) for _ in range(threads)]
    blocks = split_range(0, remaining, lines * _LINE_BITS)
    waves = max(1, min(_WAVES, len(blocks) // (_BLOCKS_A_WAVE * threads)))
    onward = dag.out_start, dag.successors
    # Last blocks first, and in waves, so that each wave walks only the edges still kept.
    for wave in np.array_split(blocks, waves):
        if not keep.all():
            onward = select_edges(dag, keep)[:2]
        calls = [(dag, onward, wave[t::threads].copy(), rows[t], keep) for t in range(threads)]
        in_parallel(_reduce_blocks, calls)
    return keep


def blocked(dag: Dag) -> Flags:
    keep = np.ones(dag.edge_count, np.bool_)
    return finish_blocked(dag, keep, dag.vertex_count) if dag.edge_count else keep
