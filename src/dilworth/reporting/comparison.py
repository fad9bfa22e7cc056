"""Every published count beside ours."""

from collections import Counter
from typing import NamedTuple

from dilworth.reporting.published import Key, misprints, published, tolerance, verdict
from dilworth.reporting.run import Case, Run, Value
from dilworth.support.measurements import csv_text

GROUPS = {
    "Kritikakis, Tables 1-2 (chains and width)": ("table1", "table2"),
    "Kritikakis, Tables 3-5 (chains and edges)": ("table3", "table4", "table5"),
    "Tang, Table 4 (real graphs)": ("tang_table4",),
    "Tang, Table 4 (synthetic graphs)": ("tang_scaling",),
    "Tang, Table 6 (cost for each edge)": ("tang_table6",),
}

_EXPERIMENT_OF = {
    "tang_table4": "real_counts",
    "tang_table6": "real_reductions",
    "tang_scaling": "scaling",
}


class Comparison(NamedTuple):
    key: Key
    printed: float
    ours: Value
    verdict: str
    note: str

    @property
    def deviation(self) -> float | None:
        return (self.ours.mean / self.printed - 1) if self.ours.ok and self.printed else None


def transitive_share(run: Run, case: Case) -> Value:
    return run.count(case, "graph", "transitive_edges").over(run.count(case, "graph", "edges"))


def _ours(run: Run, key: Key, real: dict[str, Case]) -> Value:
    if key.metric == "transitive_share":
        return transitive_share(run, key.case)
    if key.metric == "total_ms":
        return run.total_time(key.case, key.method)
    case = key.case if key.degree else real.get(key.model, key.case)
    return run.get(_EXPERIMENT_OF.get(key.table, "counts"), case, key.method, key.metric)


def _note(key: Key, ours: Value) -> str:
    if key not in misprints():
        return "buTR is a reconstruction" if key.method == "butr" and ours.ok else ""
    corrected, reason = misprints()[key]
    if not (key.is_count and ours.ok):
        return reason
    close = abs(ours.mean - corrected) <= tolerance(key, corrected, ours.spread)
    return f"{reason}; ours {'agrees' if close else 'disagrees'} with that"


def compare(run: Run) -> list[Comparison]:
    real = {case.model: case for case in run.cases("real_counts")}
    cells = []
    for key, printed in published().items():
        if key.is_count or key in misprints():
            ours = _ours(run, key, real)
            cells.append(Comparison(key, printed, ours, str(verdict(key, ours)), _note(key, ours)))
    return cells


def tally(cells: list[Comparison]) -> dict[str, Counter[str]]:
    """How many cells of each group of tables have each verdict."""
    return {
        group: Counter(cell.verdict for cell in cells if cell.key.table in tables)
        for group, tables in GROUPS.items()
    }


def comparison_csv(cells: list[Comparison]) -> str:
    header = [*Key._fields, "published", "mean", "std", "relative_deviation", "tolerance"]
    rows: list[list] = [[*header, "verdict", "note"]]
    for cell in cells:
        key, printed, ours = cell[:3]
        allowed = tolerance(key, printed, ours.spread) if key.is_count else None
        numbers = [ours.mean, ours.spread, cell.deviation, allowed] if ours.ok else [None] * 4
        shown = [None if number is None else round(number, 4) for number in numbers]
        rows.append([*(part or None for part in key), printed, *shown, cell.verdict, cell.note])
    return csv_text(rows)
