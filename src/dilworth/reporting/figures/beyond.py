"""The figures that no paper has."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import offset_copy

from dilworth.reporting.figures.style import curve, finish, logarithmic, look, panels
from dilworth.reporting.names import case_name, method_name
from dilworth.reporting.run import Case, Run, Value


def _dot_panels(cases: list[Case], count: int) -> list[Axes]:
    """Panels side by side that share one row for each graph."""
    axes = panels(count if cases else 0, size=(3.7, 1.8 + 0.24 * len(cases)))
    for place, panel in enumerate(axes if cases else []):
        panel.set_yticks(range(len(cases)), [case_name(c) if place == 0 else "" for c in cases])
        panel.set_ylim(len(cases) - 0.5, -0.5)
    return axes


def _dots(panel: Axes, figures: list[float], series: int, **style: Any) -> None:
    rows = [row + 0.09 * (series - 2) for row in range(len(figures))]
    panel.plot(figures, rows, **{**look(series), "linestyle": "", **style})


def labelings(run: Run) -> Figure:
    cases = run.cases("labelings")
    quantities = {
        "Size (bytes per vertex)": ("index_bytes", "vertices", 1),
        "Build time (ms)": ("build_ms", None, 1),
        "Query time (ns)": ("query_ms", "queries", 1e6),
    }
    axes = _dot_panels(cases, len(quantities))
    for panel, (title, (metric, unit, scale)) in zip(axes, quantities.items(), strict=False):
        for series, method in enumerate(run.methods("labelings", "index_bytes")):
            values = [run.get("labelings", case, method, metric).mean * scale for case in cases]
            units = [
                run.get("labelings", case, "graph", unit).mean if unit else 1 for case in cases
            ]
            figures = [value / each for value, each in zip(values, units, strict=True)]
            _dots(panel, figures, series, label=method_name(method))
        logarithmic(panel, "x", title)
    return finish(axes, 6)


def peers(run: Run) -> Figure:
    cases, methods = run.cases("peers"), run.methods("peers", "time_ms")
    titles = {"reduction": "Transitive reduction", "width": "Width", "index": "Index and queries"}
    axes = _dot_panels(cases, len(titles))
    for panel, (job, title) in zip(axes if cases else [], titles.items(), strict=False):
        for series, method in enumerate(m for m in methods if m.startswith(f"{job}/")):
            times = [run.get("peers", case, method, "time_ms") for case in cases]
            name = method_name(method.split("/")[1])
            missing = all(time.status == "missing" for time in times)
            _dots(panel, [time.mean for time in times], series, label=name + " (missing)" * missing)
            limits = [
                math.nan if time.ok else run.least_time("peers", case, method)
                for case, time in zip(cases, times, strict=True)
            ]
            _dots(panel, limits, series, fillstyle="none")
        panel.set_title(title)
        logarithmic(panel, "x", "Time (ms)")
        below = offset_copy(panel.transAxes, panel.figure, y=-0.4)  # type: ignore[arg-type]
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below)
    return finish(axes)


def growth(run: Run) -> Figure:
    lines: dict[str, list[tuple[Case, str]]] = {}
    for method in run.methods("growth", "time_ms"):
        for case in run.cases("growth"):
            shown = case.degree == 5 or method == "transitive_reduction"
            if case.model == "uniform" and shown and run.get("growth", case, method, "time_ms").ok:
                lines.setdefault(f"{method}, d = {case.degree}", []).append((case, method))
    axes = panels(2 if lines else 0)
    quantities = {"Time (s)": ("time_ms", 1e3), "Peak memory (MB)": ("peak_bytes", 1e6)}
    for panel, (title, (metric, unit)) in zip(
        axes if lines else [], quantities.items(), strict=False
    ):
        for series, (name, points) in enumerate(lines.items()):
            scale = Value(unit, status="ok")
            values = [
                run.get("growth", case, method, metric).over(scale) for case, method in points
            ]
            curve(panel, [case.nodes for case, _ in points], values, name, series)
        logarithmic(panel, "x", "Vertices")
        logarithmic(panel, "y", title)
    return finish(axes, 3)
