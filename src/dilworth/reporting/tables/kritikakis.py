"""Tables 1-5, and two more on the same graphs."""

from collections.abc import Callable
from functools import partial

from dilworth.reporting.comparison import transitive_share
from dilworth.reporting.names import case_name, method_name
from dilworth.reporting.run import Case, Run, Value
from dilworth.reporting.table import (
    Cell,
    Group,
    Table,
    beside,
    count,
    label,
    megabytes,
    model_group,
    number,
)

_VARIANTS = {
    "baseline": "Baseline",
    "dfs_order": "DFS order",
    "id_order": "Order by id",
    "nearest_first": "Nearest predecessor first",
    "h3_prose": "H3 by its prose",
}


def _counted(run: Run, family: tuple[str, ...], case: Case, method: str, metric: str) -> Cell:
    value = run.count(case, method, metric)
    return beside(count(value), value, family, case, method, metric)


def _timed(family: tuple[str, ...], case: Case, value: Value, method: str, metric: str) -> Cell:
    return beside(number(value), value, family, case, method, metric)


def _index_times(run: Run, family: tuple[str, ...], case: Case, method: str) -> list[Cell]:
    times = {metric: run.time(case, method, metric) for metric in ("time_ms", "index_ms")}
    times["total_ms"] = run.total_time(case, method)
    return [_timed(family, case, value, method, metric) for metric, value in times.items()]


def _chains(run: Run, sizes: list[int]) -> Table:
    degrees = sorted({case.degree for case in run.cases("counts")})
    cell = partial(_counted, run, ("table1", "table2"), metric="chains")
    groups = []
    for model, nodes in run.series():
        if nodes in sizes:
            rows = [
                [
                    label(method_name(method)),
                    *(cell(Case(model, nodes, d), method) for d in degrees),
                ]
                for method in [*run.heuristics, "width"]
            ]
            groups.append(model_group(model, nodes, rows, compared=True))
    return Table(["Method", *(f"d = {degree}" for degree in degrees)], groups)


def table1(run: Run) -> Table:
    return _chains(run, run.sizes[:1])


def table2(run: Run) -> Table:
    return _chains(run, run.sizes[1:])


def table3(run: Run) -> Table:
    groups = []
    series = sorted(run.series().items(), key=lambda item: item[0][0] != "erdos_renyi")
    for (model, nodes), cases in series:
        for method in ("chain_order", "h3_concat") if nodes == run.sizes[-1] else ():
            rows = [
                [
                    label(case.degree),
                    _counted(run, ("table3",), case, method, "chains"),
                    *_index_times(run, ("table3",), case, method),
                ]
                for case in cases
            ]
            group = model_group(model, nodes, rows, compared=True)
            title, name = f"{group.title}, {method_name(method)}", method_name(method)
            groups.append(group._replace(title=title, keys=group.keys | {"method": name}))
    return Table(["Degree", "Chains", "Decomposition (ms)", "Index (ms)", "Total (ms)"], groups)


def by_degree(
    run: Run, row: Callable[[Case], list[Cell]], sizes: list[int], compared: bool = False
) -> list[Group]:
    """A group for each model and size, with a row for each degree."""
    return [
        model_group(model, nodes, [[label(case.degree), *row(case)] for case in cases], compared)
        for (model, nodes), cases in run.series().items()
        if nodes in sizes
    ]


def _metrics(run: Run, sizes: list[int]) -> Table:
    family = ("table4", "table5")

    def row(case: Case) -> list[Cell]:
        share = transitive_share(run, case)
        return [
            _counted(run, family, case, "h3_concat", "chains"),
            _counted(run, family, case, "graph", "transitive_edges"),
            _counted(run, family, case, "graph", "reduced_edges"),
            beside(number(share, 2), share, family, case, "graph", "transitive_share"),
            *_index_times(run, family, case, "h3_concat"),
            _timed(family, case, run.time(case, "dfs_closure"), "dfs_closure", "time_ms"),
        ]

    columns = ["Degree", "Chains", "E_tr", "E_red", "E_tr / E", "H3 conc. (ms)", "Index (ms)"]
    return Table([*columns, "Total (ms)", "TC (ms)"], by_degree(run, row, sizes, compared=True))


def table4(run: Run) -> Table:
    return _metrics(run, run.sizes[:1])


def table5(run: Run) -> Table:
    return _metrics(run, run.sizes[1:])


def exact_chains(run: Run) -> Table:
    methods = ("h3_concat", "augmenting")

    def row(case: Case) -> list[Cell]:
        return [
            *(count(run.count(case, method)) for method in methods),
            *(number(run.time(case, method)) for method in (*methods, "fulkerson")),
            *(megabytes(run.count(case, method, "index_bytes")) for method in methods),
        ]

    columns = ["Degree", "H3 conc. chains", "Exact chains", "H3 conc. (ms)", "Exact (ms)"]
    columns += ["Fulkerson (ms)", "H3 conc. index (MB)", "Exact index (MB)"]
    return Table(columns, by_degree(run, row, run.sizes))


def sensitivity(run: Run) -> Table:
    methods = run.methods("sensitivity", "chains_baseline")
    groups = []
    for case in run.cases("sensitivity"):
        rows = []
        for variant, title in _VARIANTS.items():
            values = [run.get("sensitivity", case, m, f"chains_{variant}") for m in methods]
            rows.append([label(title), *(count(v) if v.ok else label("") for v in values)])
        blank, family = label(""), ("table1", "table2")
        printed = [beside(blank, Value(), family, case, m, "chains").printed for m in methods]
        rows.append([label("Published"), *(label(text or "not published") for text in printed)])
        groups.append(Group(case_name(case), dict(case._asdict()), rows))
    return Table(["Variant", *map(method_name, methods)], groups)
