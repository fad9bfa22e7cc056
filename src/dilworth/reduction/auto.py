"""The default reduction, which picks its method from the graph and the memory budget."""

import numpy as np

from dilworth.chains.heuristics import h3_concat
from dilworth.chains.links import place
from dilworth.closure.bitset import triangle_bytes
from dilworth.graph.dag import Dag
from dilworth.reach.chain import chain_index_bytes, index_chains
from dilworth.reduction.baselines import gk
from dilworth.reduction.blocked import blocked_bytes, finish_blocked
from dilworth.reduction.search import pruned_search
from dilworth.support.arrays import Flags
from dilworth.support.memory import within_budget

_SMALL_BITSET = 2**25
_DENSE = 3
_ANY_NUMBER = 2**62
_CHEAP_STEPS = 8
# The blocked method's cost an edge grows with the vertices, by one search step for so many of them.
_VERTICES_A_STEP = 2048


def chain_index(dag: Dag) -> Flags:
    """Kritikakis: the edges that the index on H3 conc. has to merge."""
    return index_chains(dag, place(h3_concat(dag)))[1]


def _chains_beat_bitsets(dag: Dag, size: int) -> bool:
    return 4 * size <= triangle_bytes(dag.vertex_count) and within_budget(size)


def auto(dag: Dag) -> Flags:
    size, bitset_bytes = dag.vertex_count, triangle_bytes(dag.vertex_count)
    small = bitset_bytes <= _SMALL_BITSET
    if small and dag.edge_count > _DENSE * size and within_budget(bitset_bytes):
        return gk(dag)

    keep = np.ones(dag.edge_count, np.bool_)
    remaining = pruned_search(dag, keep, _CHEAP_STEPS)
    if remaining and not small:
        sources = int(np.count_nonzero(np.diff(dag.in_start) == 0))  # each needs its own chain
        if _chains_beat_bitsets(dag, size * sources):
            placement = place(h3_concat(dag))
            if _chains_beat_bitsets(dag, chain_index_bytes(placement)):
                return index_chains(dag, placement)[1]
        remaining = pruned_search(dag, keep, size // _VERTICES_A_STEP)

    if remaining and within_budget(blocked_bytes(dag)):
        finish_blocked(dag, keep, remaining)
    elif remaining:
        pruned_search(dag, keep, _ANY_NUMBER)
    return keep
