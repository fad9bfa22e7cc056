"""The tables that no paper has."""

from collections.abc import Callable

from dilworth.reporting.names import case_name, method_name
from dilworth.reporting.run import NOT_RUN, Case, Run
from dilworth.reporting.table import Cell, Group, Table, count, label, megabytes, number, ratio


def _by_case(run: Run, experiment: str, rows: Callable[[Case], list[list[Cell]]]) -> list[Group]:
    return [
        Group(case_name(case), {**case._asdict(), "degree": case.degree or ""}, rows(case))
        for case in run.cases(experiment)
    ]


def labelings(run: Run) -> Table:
    def rows(case: Case) -> list[list[Cell]]:
        vertices = run.get("labelings", case, "graph", "vertices")
        queries = run.get("labelings", case, "graph", "queries")
        lines = []
        for method in [*run.methods("labelings", "index_bytes"), "tree_cover_unmerged"]:
            values = [
                (run.get("labelings", case, method, "intervals").over(vertices), 1.0),
                (run.get("labelings", case, method, "index_bytes").over(vertices), 1.0),
                (run.get("labelings", case, method, "build_ms"), 1.0),
                (run.get("labelings", case, method, "query_ms").over(queries), 1e6),
            ]
            cells = [label("") if v.status == NOT_RUN else number(v, scale=s) for v, s in values]
            lines.append([label(method_name(method)), *cells])
        return lines

    columns = ["Index", "Intervals a vertex", "Bytes a vertex", "Build (ms)", "Query (ns)"]
    return Table(columns, _by_case(run, "labelings", rows))


def minimum_chains(run: Run) -> Table:
    methods = run.methods("minimum", "chains")

    def rows(case: Case) -> list[list[Cell]]:
        return [
            [label("Chains"), *(count(run.get("minimum", case, m, "chains")) for m in methods)],
            [
                label("Time (ms)"),
                *(number(run.get("minimum", case, m, "time_ms")) for m in methods),
            ],
        ]

    return Table(["Measure", *map(method_name, methods)], _by_case(run, "minimum", rows))


def peers(run: Run) -> Table:
    def row(case: Case, method: str) -> list[Cell]:
        job, library = method.split("/")
        time, ours = (run.get("peers", case, m, "time_ms") for m in (method, f"{job}/dilworth"))
        raw, our_raw = (
            run.get("peers", case, m, "convert_ms").plus(run.get("peers", case, m, "time_ms"))
            for m in (method, f"{job}/dilworth")
        )
        least = run.least_time("peers", case, method)
        return [
            label(job),
            label(method_name(library)),
            number(time),
            ratio(least, time, ours),
            number(raw),
            ratio(raw.mean if raw.ok else least, raw, our_raw),
            megabytes(run.get("peers", case, method, "extra_bytes")),
        ]

    def rows(case: Case) -> list[list[Cell]]:
        return [row(case, method) for method in run.methods("peers", "time_ms")]

    columns = ["Job", "Library", "Time (ms)", "Times ours", "From an array (ms)"]
    columns += ["Times ours, from an array", "Memory (MB)"]
    return Table(columns, _by_case(run, "peers", rows), labels=2)


def growth(run: Run) -> Table:
    groups = []
    for case in run.cases("growth"):
        rows = [
            [
                label(method),
                number(time, scale=1e-3),
                megabytes(run.get("growth", case, method, "peak_bytes")),
                count(run.get("growth", case, method, "answer")),
            ]
            for method in run.methods("growth", "time_ms")
            if (time := run.get("growth", case, method, "time_ms")).status != NOT_RUN
        ]
        title = case_name(case) if case.model == "uniform" else f"{case.model}, n = {case.nodes}"
        groups.append(Group(title, dict(case._asdict()), rows))
    return Table(["Function", "Time (s)", "Peak memory (MB)", "Answer"], groups)
