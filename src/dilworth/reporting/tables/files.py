"""The measurements of Tables 1-6 on graphs that come from files."""

from dilworth.reporting.names import TANG_METHODS, method_name
from dilworth.reporting.run import Run
from dilworth.reporting.table import Group, Table, count, label, megabytes, number

_SIZES = {
    "vertices": "Vertices",
    "edges": "Edges",
    "transitive_edges": "E_tr",
    "reduced_edges": "E_red",
}
_TIMES = {
    ("h3_concat", "time_ms"): "H3 conc.",
    ("h3_concat", "index_ms"): "Index on H3 conc.",
    ("chain_order", "index_ms"): "Index on CO",
    ("augmenting", "time_ms"): "Exact chains",
    ("dfs_closure", "time_ms"): "TC",
    **{(method, "time_ms"): method_name(method) for method in (*TANG_METHODS, "auto")},
}


def _one_column_a_graph(run: Run, kind: str) -> Table:
    counts, timing = f"{kind}_counts", f"{kind}_timing"
    cases = run.cases(counts)
    sections = {
        "Size": [(title, count, counts, "graph", metric) for metric, title in _SIZES.items()],
        "Chains": [
            (method_name(method), count, counts, method, "chains")
            for method in run.methods(counts, "chains")
        ],
        "Index size (MB)": [
            (method_name(method), megabytes, counts, method, "index_bytes")
            for method in run.methods(counts, "index_bytes")
        ],
        "Calls to the index for each edge": [
            (method_name(method), number, counts, method, "calls_per_edge")
            for method in TANG_METHODS
        ],
        "Time (ms)": [(title, number, timing, *what) for what, title in _TIMES.items()],
    }
    groups = []
    for section, lines in sections.items() if cases else ():
        rows = [
            [label(title), *(show(run.get(experiment, case, method, metric)) for case in cases)]
            for title, show, experiment, method, metric in lines  # type: ignore[attr-defined]
        ]
        groups.append(Group(section, {"quantity": section}, rows))
    return Table(["Measure", *(case.model for case in cases)], groups)


def graph_files(run: Run) -> Table:
    return _one_column_a_graph(run, "file")


def real_chains(run: Run) -> Table:
    return _one_column_a_graph(run, "real")
