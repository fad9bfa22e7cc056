"""Erdős–Rényi graphs: each pair of vertices is joined with the same probability."""

import networkx as nx


def generate(nodes: int, degree: int, seed: int) -> nx.Graph:
    """The probability, a little under 2·degree/nodes, is the one that fits Kritikakis's counts."""
    return nx.fast_gnp_random_graph(nodes, 1 - (1 - degree / nodes) ** 2, seed=seed)
