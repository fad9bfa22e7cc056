"""Figures 2, 3, 4, 5 and 9, and one that compares all heuristics."""

from matplotlib.figure import Figure

from dilworth.reporting.figures.style import DEGREE, curve, finish, logarithmic, panels
from dilworth.reporting.names import method_name, model_name
from dilworth.reporting.run import Case, Run


def largest(run: Run, *models: str) -> dict[str, list[Case]]:
    """These models, or all, at the largest size, by the title of their panel."""
    return {
        f"{model_name(model)}, n = {nodes}": cases
        for (model, nodes), cases in run.series().items()
        if nodes == run.sizes[-1] and (model in models or not models)
    }


def figure2(run: Run) -> Figure:
    axes = panels(len(run.sizes), columns=2)
    for panel, size in zip(axes, run.sizes, strict=False):
        models = [cases for (_, nodes), cases in run.series().items() if nodes == size]
        degrees = [case.degree for case in models[0]]
        for series, cases in enumerate(models):
            widths = [run.count(case, "width") for case in cases]
            curve(panel, degrees, widths, model_name(cases[0].model), series)
        panel.set_title(f"n = {size}")
        logarithmic(panel, "x", DEGREE, degrees)
        logarithmic(panel, "y", "Width (vertices)")
    return finish(axes, 2 * len(axes[:2]))


def _against_width(run: Run, *models: str) -> Figure:
    shown = largest(run, *models)
    axes = panels(len(shown))
    for panel, (title, cases) in zip(axes, shown.items(), strict=False):
        degrees = [case.degree for case in cases]
        for series, method in enumerate(("h3_concat", "width")):
            curve(
                panel, degrees, [run.count(c, method) for c in cases], method_name(method), series
            )
        panel.set_title(title)
        logarithmic(panel, "x", DEGREE, degrees)
        logarithmic(panel, "y", "Chains (count)")
    return finish(axes)


def figure3(run: Run) -> Figure:
    return _against_width(run, "barabasi_albert")


def figure4(run: Run) -> Figure:
    return _against_width(run, "erdos_renyi")


def figure5(run: Run) -> Figure:
    return _against_width(run, "watts_strogatz_0.9", "watts_strogatz_0.3")


def figure9(run: Run) -> Figure:
    shown = largest(run, "erdos_renyi")
    axes = panels(len(shown))
    for panel, (title, cases) in zip(axes, shown.items(), strict=False):
        degrees = [case.degree for case in cases]
        curve(
            panel, degrees, [run.total_time(c, "h3_concat") for c in cases], "H3 conc. + index", 0
        )
        curve(panel, degrees, [run.time(c, "dfs_closure") for c in cases], "TC (DFS closure)", 1)
        panel.set_title(title)
        logarithmic(panel, "x", DEGREE, degrees)
        logarithmic(panel, "y", "Time (ms)")
    return finish(axes)


def chains_by_model(run: Run) -> Figure:
    shown = largest(run)
    axes = panels(len(shown), size=(2.7, 2.7))
    for panel, (title, cases) in zip(axes, shown.items(), strict=False):
        degrees = [case.degree for case in cases]
        for series, method in enumerate(reversed(run.heuristics)):
            ratios = [run.count(case, method).over(run.count(case, "width")) for case in cases]
            curve(panel, degrees, ratios, method_name(method), series)
        panel.set_title(title)
        logarithmic(panel, "x", DEGREE, degrees)
        logarithmic(panel, "y", "Chains / width")
    return finish(axes, 3 * len(axes[:2]))
