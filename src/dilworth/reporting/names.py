"""How models, methods and numbers are written for people."""

import math

from dilworth.reporting.run import NOT_RUN, Case
from dilworth.support.measurements import MISSING, OUT_OF_MEMORY, TIMED_OUT, TOO_LARGE

PAPER_MODELS = {
    "barabasi_albert": "Barabási–Albert",
    "erdos_renyi": "Erdős–Rényi",
    "watts_strogatz_0.9": "Watts–Strogatz 0.9",
    "watts_strogatz_0.3": "Watts–Strogatz 0.3",
}
"""Kritikakis's models, from the widest to the narrowest by that paper's claim."""

TANG_METHODS = ("tr_b", "tr_o", "tr_o_plus")
TANG_GRAPHS = ("amaze", "agrocyc", "xmark", "mtbrv", "go")

_METHODS = {
    "chain_order": "CO",
    "chain_order_concat": "CO conc.",
    "node_order": "NO",
    "node_order_concat": "NO conc.",
    "h3": "H3",
    "h3_concat": "H3 conc.",
    "width": "Width",
    "fulkerson": "Fulkerson",
    "augmenting": "Augmenting",
    "chen": "Chen, finished",
    "chen_alone": "Chen alone",
    "tr_b": "TR-B",
    "tr_o": "TR-O",
    "tr_o_plus": "TR-O+",
    "butr": "buTR",
    "dfs": "DFS",
    "gk": "GK",
    "ptr": "PTR",
    "matrix": "Matrix",
    "chain_index": "Chain index",
    "blocked": "Blocked",
    "chain": "Chain index",
    "bitset": "Bitsets",
    "bfl": "BFL+",
    "tree_cover": "Tree cover",
    "tree_cover_unmerged": "Tree cover, unmerged",
    "interval_union": "Interval union",
    "nested_containment": "Nested containment",
    "tred": "tred (process)",
    "scipy_matching": "scipy matching",
    "scipy_flow": "scipy flow",
    "pyreachability_tc": "pyreachability TC",
    "pyreachability_bfl": "pyreachability BFL",
    "pyreachability_oreach": "pyreachability OReach",
    "pyreachability_pll": "pyreachability PLL",
}

STATUSES = {
    NOT_RUN: "not run",
    TIMED_OUT: "timed out",
    OUT_OF_MEMORY: "out of memory",
    TOO_LARGE: "too large",
    MISSING: "missing",
}


def model_name(model: str) -> str:
    return PAPER_MODELS.get(model, model)


def method_name(method: str) -> str:
    return _METHODS.get(method, method)


def case_name(case: Case) -> str:
    if not case.degree:
        return case.model
    return f"{model_name(case.model)}, n = {case.nodes}, d = {case.degree}"


def decimals(number: float) -> int:
    """How many to show for three significant digits."""
    if number == 0 or math.isinf(number):
        return 0
    return min(6, max(0, 2 - math.floor(math.log10(abs(number)))))


def rounded(number: float) -> str:
    return f"{number:,.{decimals(number)}f}"


def span(numbers: list[float]) -> str:
    low, high = rounded(min(numbers)), rounded(max(numbers))
    return low if low == high else f"{low} to {high}"
