"""The tables on transitive reduction."""

from collections.abc import Callable

from dilworth.reporting.names import TANG_METHODS, method_name
from dilworth.reporting.published import published
from dilworth.reporting.run import Case, Run
from dilworth.reporting.table import Cell, Group, Table, beside, count, label, number, ratio
from dilworth.reporting.tables.kritikakis import by_degree

_COSTS = {"butr": "visits_per_edge"} | dict.fromkeys(TANG_METHODS, "calls_per_edge")


def table6(run: Run) -> Table:
    def row(case: Case) -> list[Cell]:
        return [
            *(number(run.time(case, method)) for method in (*TANG_METHODS, "bfl")),
            *(number(run.count(case, method, "calls_per_edge"), 2) for method in TANG_METHODS),
        ]

    names = list(map(method_name, TANG_METHODS))
    times, calls = [f"{name} (ms)" for name in names], [f"{name} calls" for name in names]
    return Table(["Degree", *times, "BFL+ build (ms)", *calls], by_degree(run, row, run.sizes))


def _by_graph(run: Run, row: Callable[[Case], list[Cell]]) -> list[Group]:
    """A row for each real graph that was measured, and for each of the paper's that was not."""
    measured = run.cases("real_counts")
    printed = dict.fromkeys(key.model for key in published() if key.table == "tang_table4")
    names = {case.model for case in measured}
    parts = {
        "In the paper": [case for case in measured if case.model in printed],
        "Not published": [case for case in measured if case.model not in printed],
        "In the paper, not run": [Case(name, 0, 0) for name in printed if name not in names],
    }
    return [
        Group(title, {}, [[label(case.model), *row(case)] for case in cases])
        for title, cases in parts.items()
        if cases and measured
    ]


def tang_table4(run: Run) -> Table:
    metrics = ("vertices", "edges", "transitive_edges", "d_max", "d_max_tr", "d_max_s")

    def row(case: Case) -> list[Cell]:
        values = {metric: run.get("real_counts", case, "graph", metric) for metric in metrics}
        cells = [beside(count(v), v, ("tang_table4",), case, "graph", m) for m, v in values.items()]
        return [*cells[:2], number(values["edges"].over(values["vertices"]), 2), *cells[2:]]

    columns = ["Graph", "Vertices", "Edges", "Degree", "Redundant", "d_max", "d_max^tr", "d_max^S"]
    return Table(columns, _by_graph(run, row))


def _reduction_cell(run: Run, table: str, case: Case, method: str, metric: str) -> Cell:
    value = run.get("real_reductions", case, method, metric)
    places = None if metric == "time_ms" else 2
    return beside(number(value, places), value, (table,), case, method, metric)


def tang_table5(run: Run) -> Table:
    methods = run.methods("real_reductions", "time_ms")

    def row(case: Case) -> list[Cell]:
        return [_reduction_cell(run, "tang_table5", case, method, "time_ms") for method in methods]

    names = ["BFL+ build" if method == "bfl" else method_name(method) for method in methods]
    return Table(["Graph", *names], _by_graph(run, row))


def tang_table6(run: Run) -> Table:
    def row(case: Case) -> list[Cell]:
        return [_reduction_cell(run, "tang_table6", case, *what) for what in _COSTS.items()]

    return Table(["Graph", *map(method_name, _COSTS)], _by_graph(run, row))


def tang_scaling(run: Run) -> Table:
    rows = []
    for case in run.cases("scaling"):
        times = {m: run.get("scaling", case, m, "time_ms") for m in ("butr", "tr_o_plus", "auto")}
        dropped = run.get("scaling", case, "graph", "transitive_edges")
        rows.append(
            [
                label(case.nodes),
                label(case.degree),
                beside(
                    count(dropped), dropped, ("tang_scaling",), case, "graph", "transitive_edges"
                ),
                *(number(time, scale=1e-3) for time in times.values()),
                ratio(run.least_time("scaling", case, "butr"), times["butr"], times["tr_o_plus"]),
                *(number(run.get("scaling", case, m, _COSTS[m])) for m in ("butr", "tr_o_plus")),
            ]
        )
    columns = ["Vertices", "Degree", "Redundant", "buTR (s)", "TR-O+ (s)", "auto (s)"]
    columns += ["buTR / TR-O+", "buTR visits", "TR-O+ calls"]
    return Table(columns, [Group("", {}, rows)] if rows else [], labels=2)
