"""Every table and figure: its stage, its code and its caption. The Snakefile reads this too.

An entry is made by the function of its name in its module, under `tables/` or `figures/`.
"""

from typing import NamedTuple


class Entry(NamedTuple):
    stage: str
    module: str
    title: str
    caption: str


class Stage(NamedTuple):
    tables: list[str]
    figures: list[str]


_MEANS = "Counts are means over the seeds."
_BOUND = "A ratio marked > is a lower bound, from a method that passed its time limit."

TABLES = {
    "table1": Entry(
        "paper", "kritikakis", "Table 1",
        f"Chains made by each heuristic, and the width, on the smaller graphs. {_MEANS}",
    ),
    "table2": Entry(
        "paper", "kritikakis", "Table 2",
        f"Chains made by each heuristic, and the width, on the larger graphs. {_MEANS}",
    ),
    "table3": Entry(
        "paper", "kritikakis", "Table 3",
        "The index on the paths of CO and on the chains of H3 conc. The paper has the Erdős–Rényi "
        f"rows only. {_MEANS}",
    ),
    "table4": Entry(
        "paper", "kritikakis", "Table 4",
        f"Transitive edges, and the index against a DFS closure (TC), on the smaller "
        f"graphs. {_MEANS}",
    ),
    "table5": Entry(
        "paper", "kritikakis", "Table 5",
        f"Transitive edges, and the index against a DFS closure (TC), on the larger "
        f"graphs. {_MEANS}",
    ),
    "table6": Entry(
        "paper", "tang", "Table 6",
        "TR-B, TR-O and TR-O+ on the same graphs. Each time includes building BFL+. Calls are "
        "calls to that index for each edge, as means over the seeds.",
    ),
    "exact_chains": Entry(
        "paper", "kritikakis", "Exact chains",
        f"H3 conc. beside the exact method that needs no closure. {_MEANS}",
    ),
    "sensitivity": Entry(
        "paper", "kritikakis", "Sensitivity",
        "Chain counts when one choice that the paper leaves open is made otherwise. The baseline "
        f"is Kahn's order, shuffled predecessors and H3 by its pseudocode. {_MEANS}",
    ),
    "graph_files": Entry(
        "paper", "files", "Graph files",
        "The graphs listed in the configuration. One with cycles is measured as its components.",
    ),
    "tang_table4": Entry(
        "real", "tang", "Tang's Table 4", "Statistics of the real graphs, repeated edges dropped."
    ),
    "tang_table5": Entry(
        "real", "tang", "Tang's Table 5",
        "Reduction time on the real graphs, in ms. Matrix is a Boolean matrix product, where the "
        "paper has CWO. buTR is a reconstruction.",
    ),
    "tang_table6": Entry(
        "real", "tang", "Tang's Table 6",
        "Cost for each edge: vertices visited by buTR, a reconstruction, and calls to BFL+.",
    ),
    "real_chains": Entry(
        "real", "files", "Chains on real graphs",
        "Kritikakis's methods on the real graphs, which that paper did not try.",
    ),
    "tang_scaling": Entry(
        "scaling", "tang", "Tang's synthetic graphs",
        f"The figures behind Tang's Figures 3 and 4, on one thread. buTR is a "
        f"reconstruction. {_BOUND}",
    ),
    "labelings": Entry(
        "labelings", "beyond", "Reachability labelings",
        "Every index. The interval union and the nested labels are greedy reconstructions.",
    ),
    "minimum_chains": Entry(
        "labelings", "beyond", "Chen's minimum chains",
        "Chen's method alone, and finished with augmenting paths, beside the others.",
    ),
    "peers": Entry(
        "peers", "beyond", "Other libraries",
        "Each job on one thread, from a ready graph object and from an array of edges. Memory is "
        "what the job adds to the process. tred is timed as a whole process, with its parsing, and "
        f"its memory is that of the process. The index job is a build and the queries. {_BOUND}",
    ),
    "growth": Entry(
        "growth", "beyond", "Large graphs and awkward shapes",
        "The public functions with their default methods, on all cores. Memory is the peak of the "
        "whole process, graph included. The answer is a count of edges, chains, bytes or rows.",
    ),
}  # fmt: skip

_SPREAD = "Bands span the seeds."

FIGURES = {
    "figure1": Entry(
        "paper", "illustrations", "Figure 1",
        "One DAG as the paths of H3 and as the chains of H3 conc. A dashed link is no edge.",
    ),
    "figure2": Entry("paper", "kritikakis", "Figure 2", f"The width of each model. {_SPREAD}"),
    "figure3": Entry(
        "paper", "kritikakis", "Figure 3", f"H3 conc. and the width, Barabási–Albert. {_SPREAD}"
    ),
    "figure4": Entry(
        "paper", "kritikakis", "Figure 4", f"H3 conc. and the width, Erdős–Rényi. {_SPREAD}"
    ),
    "figure5": Entry(
        "paper", "kritikakis", "Figure 5", f"H3 conc. and the width, Watts–Strogatz. {_SPREAD}"
    ),
    "figure6": Entry(
        "paper", "illustrations", "Figure 6",
        "Of a vertex's edges to one chain, or from one chain, all but the nearest are transitive.",
    ),
    "figure7": Entry(
        "paper", "illustrations", "Figure 7",
        "The index: each vertex's (chain, position), and the first position that it reaches "
        "on each chain.",
    ),
    "figure8": Entry(
        "paper", "illustrations", "Figure 8",
        "The index as the paper initialises it, with each vertex's own cell alone.",
    ),
    "figure9": Entry(
        "paper", "kritikakis", "Figure 9",
        "Time of H3 conc. with the index, and of a DFS closure, on Erdős–Rényi graphs.",
    ),
    "chains_by_model": Entry(
        "paper", "kritikakis", "Heuristics by model",
        f"Each heuristic's chains over the mean width, on the largest graphs. {_SPREAD}",
    ),
    "reduction_methods": Entry(
        "paper", "tang", "Table 6 as a figure",
        f"Calls to the index and time of TR-B, TR-O and TR-O+, on the largest graphs. {_SPREAD}",
    ),
    "tang_figure3": Entry(
        "scaling", "tang", "Tang's Figure 3",
        "Time and cost for each edge against degree. An open marker is a run past its time limit.",
    ),
    "tang_figure4": Entry(
        "scaling", "tang", "Tang's Figure 4",
        "Time and cost for each edge against size. An open marker is a run past its time limit.",
    ),
    "labelings": Entry(
        "labelings", "beyond", "Reachability labelings",
        "Size, build time and query time of every index.",
    ),
    "peers": Entry(
        "peers", "beyond", "Other libraries",
        "Time for each job from a ready graph object. An open marker is a run past its time limit.",
    ),
    "growth": Entry(
        "growth", "beyond", "Growth", "Time and peak memory on Tang's synthetic model."
    ),
}  # fmt: skip

STAGES = {
    stage: Stage(
        [name for name, entry in TABLES.items() if entry.stage == stage],
        [name for name, entry in FIGURES.items() if entry.stage == stage],
    )
    for stage in ("paper", "real", "scaling", "labelings", "peers", "growth")
}
