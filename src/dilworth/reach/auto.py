"""The default index."""

from dilworth.chains.heuristics import h3_concat
from dilworth.chains.links import place
from dilworth.closure.bitset import triangle_bytes
from dilworth.graph.dag import Dag
from dilworth.reach.bfl import BflIndex
from dilworth.reach.bitset import BitsetIndex
from dilworth.reach.chain import chain_index_bytes, index_chains
from dilworth.reach.scheme import Scheme
from dilworth.support.memory import within_budget

_SMALL_BITSET = 2**24


def auto_index(dag: Dag) -> Scheme:
    """The smaller constant-time index if one is within the budget, and BFL+ if not."""
    bitset_bytes = triangle_bytes(dag.vertex_count)
    if bitset_bytes <= _SMALL_BITSET and within_budget(bitset_bytes):
        return BitsetIndex.build(dag)
    placement = place(h3_concat(dag))
    chain_bytes = chain_index_bytes(placement)
    if not within_budget(min(chain_bytes, bitset_bytes)):
        return BflIndex.build(dag)
    if chain_bytes <= bitset_bytes:
        return index_chains(dag, placement)[0]
    return BitsetIndex.build(dag)
