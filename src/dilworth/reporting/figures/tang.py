"""The figures on transitive reduction."""

from typing import Any

from matplotlib.figure import Figure

from dilworth.reporting.figures.kritikakis import largest
from dilworth.reporting.figures.style import DEGREE, curve, finish, logarithmic, look, panels
from dilworth.reporting.names import TANG_METHODS, method_name
from dilworth.reporting.run import Case, Run, Value
from dilworth.support.measurements import TIMED_OUT


def reduction_methods(run: Run) -> Figure:
    shown = largest(run)
    axes = panels(2 * len(shown), columns=len(shown), size=(2.7, 2.5))
    for column, (title, cases) in enumerate(shown.items()):
        calls, times = axes[column], axes[column + len(shown)]
        degrees = [case.degree for case in cases]
        for series, method in enumerate(TANG_METHODS):
            name = method_name(method)
            curve(
                calls,
                degrees,
                [run.count(c, method, "calls_per_edge") for c in cases],
                name,
                series,
            )
            curve(times, degrees, [run.time(case, method) for case in cases], name, series)
        calls.set_title(title)
        for panel, quantity in ((calls, "Calls to BFL+ per edge"), (times, "Time (ms)")):
            logarithmic(panel, "x", DEGREE, degrees)
            logarithmic(panel, "y", quantity)
    return finish(axes)


def _scaling(run: Run, cases: list[Case], xs: list[int], title: str) -> Figure:
    times, costs = axes = panels(2)
    second = Value(1000, status="ok")
    for series, method in enumerate(("tr_o_plus", "butr", "auto")):
        values = [run.get("scaling", case, method, "time_ms") for case in cases]
        curve(times, xs, [value.over(second) for value in values], method_name(method), series)
        late = [x for x, value in zip(xs, values, strict=True) if value.status == TIMED_OUT]
        limits = [run.config["scaling"]["time_limit"]] * len(late)
        open_marker: Any = {"linestyle": "", "fillstyle": "none", "markersize": 6 + 3 * series}
        times.plot(late, limits, **look(series) | open_marker)
    for series, what in enumerate((("tr_o_plus", "calls_per_edge"), ("butr", "visits_per_edge"))):
        values = [run.get("scaling", case, *what) for case in cases]
        curve(costs, xs, values, method_name(what[0]), series)
    for panel, quantity in ((times, "Time (s)"), (costs, "Calls or visits per edge")):
        panel.set_title(title)
        logarithmic(panel, "y", quantity)
        if len({case.nodes for case in cases}) > 1:
            logarithmic(panel, "x", "Vertices", xs)
        else:
            panel.set(xlabel=DEGREE, xticks=xs)
    costs.set_xlim(times.get_xlim())
    return finish(axes)


def tang_figure3(run: Run) -> Figure:
    nodes, degrees = map(run.config["scaling"]["by_degree"].get, ("nodes", "degrees"))
    cases = [Case("uniform", nodes, degree) for degree in sorted(degrees)]
    return _scaling(run, cases, sorted(degrees), f"n = {nodes:,}")


def tang_figure4(run: Run) -> Figure:
    sizes, degree = map(run.config["scaling"]["by_size"].get, ("nodes", "degree"))
    cases = [Case("uniform", nodes, degree) for nodes in sorted(sizes)]
    return _scaling(run, cases, sorted(sizes), f"d = {degree}")
