"""From links to the other views of a decomposition."""

from typing import NamedTuple

import numpy as np

from dilworth.support.arrays import NONE, Vertices
from dilworth.support.jit import kernel


class Placement(NamedTuple):
    """Each vertex's chain and position in it, and each chain's length. Chains ascend by head."""

    chain: Vertices
    position: Vertices
    lengths: Vertices


def chain_count(links: Vertices) -> int:
    return int(np.count_nonzero(links == NONE))


@kernel
def _place(links: Vertices) -> tuple:
    chain = np.full(len(links), NONE, np.int32)
    position = np.zeros(len(links), np.int32)
    lengths = np.empty(len(links), np.int32)
    count = 0
    for u in range(len(links)):
        if chain[u] == NONE:
            chain[u] = count
            count += 1
        if links[u] == NONE:
            lengths[chain[u]] = position[u] + 1
        else:
            chain[links[u]] = chain[u]
            position[links[u]] = position[u] + 1
    return chain, position, lengths[:count].copy()


def place(links: Vertices) -> Placement:
    return Placement(*_place(links))


@kernel
def reverse_links(links: Vertices) -> Vertices:
    """The vertex before each in its chain, or NONE for a head."""
    previous = np.full(len(links), NONE, np.int32)
    for u in range(len(links)):
        if links[u] != NONE:
            previous[links[u]] = u
    return previous
