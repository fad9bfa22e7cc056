"""The claims of Kritikakis 2021."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from dilworth.reporting.claims.claim import Claim, part, quotient
from dilworth.reporting.names import PAPER_MODELS, case_name, model_name
from dilworth.reporting.run import Case, Run


def over_cases(
    run: Run, figure: Callable[[Case], float], experiment: str = "counts"
) -> dict[str, float]:
    return {case_name(case): figure(case) for case in run.cases(experiment)}


def fewest_chains(run: Run) -> Claim:
    others = [method for method in run.heuristics if method != "h3_concat"]

    def to_best_other(case: Case) -> float:
        best = min(run.count(case, method).mean for method in others)
        return quotient(run.count(case, "h3_concat").mean, best)

    def to_width(case: Case) -> float:
        return quotient(run.count(case, "h3_concat").mean, run.count(case, "width").mean)

    return Claim(
        "H3 conc. gives the fewest chains of the six, and is close to the width.",
        [
            part(
                "No other heuristic has a lower mean",
                "H3 conc. over the best other",
                over_cases(run, to_best_other),
                lambda ratio: ratio <= 1,
            ),
            part(
                "It is at most 30% over the width, as in the paper's own tables",
                "H3 conc. over the width",
                over_cases(run, to_width),
                lambda ratio: ratio <= 1.3,
            ),
        ],
    )


def width_by_model(run: Run) -> Claim:
    steps, scaled = {}, {}
    for case in run.cases("counts"):
        if case.model == "erdos_renyi":
            widths = [run.count(case._replace(model=model), "width").mean for model in PAPER_MODELS]
            smallest = np.min([quotient(wider, narrower) for wider, narrower in pairwise(widths)])
            steps[f"n = {case.nodes}, d = {case.degree}"] = float(smallest)
            scaled[case_name(case)] = run.count(case, "width").mean * case.degree / case.nodes
    return Claim(
        f"The width falls in the order {', '.join(PAPER_MODELS.values())}, "
        "and is about n/d for Erdős–Rényi.",
        [
            part(
                "Each model is wider than the next",
                "Least ratio of one width to the next",
                steps,
                lambda ratio: ratio > 1,
            ),
            part(
                "The Erdős–Rényi width is within a factor of 1.5 of n/d",
                "Width over n/d",
                scaled,
                lambda ratio: 1 / 1.5 <= ratio <= 1.5,
            ),
        ],
    )


def edge_bounds(run: Run) -> Claim:
    rows = run.frame[run.frame["experiment"] == "counts"]
    graphs = [*Case._fields, "seed"]

    def share_of_bound(edges: tuple[str, str], chains: str) -> dict[str, float]:
        """The largest share over the seeds, since a bound must hold on each graph."""
        edge_counts, chain_counts, vertices = (
            rows[(rows["method"] == method) & (rows["metric"] == metric)].set_index(graphs)["value"]
            for method, metric in (edges, (chains, "chains"), ("graph", "vertices"))
        )
        shares = (edge_counts / (chain_counts * vertices)).groupby(level=[0, 1, 2]).max()
        return {case_name(Case(*key)): share for key, share in shares.items()}

    return Claim(
        "E_red ≤ width·|V|, and sparsification leaves at most k·|V| edges.",
        [
            part(
                "E_red is within its bound on every seed",
                "E_red over width·|V|",
                share_of_bound(("graph", "reduced_edges"), "width"),
                lambda share: share <= 1,
                theorem=True,
            ),
            part(
                "What sparsification leaves is within its bound on every seed",
                "Edges left over k·|V|",
                share_of_bound(("h3_concat", "sparsified_edges"), "h3_concat"),
                lambda share: share <= 1,
                theorem=True,
            ),
        ],
    )


def flat_with_degree(run: Run) -> Claim:
    def over_series(
        figure: Callable[[Case], float], summary: Callable[[list[float]], float]
    ) -> dict[str, float]:
        return {
            f"{model_name(model)}, n = {nodes}": float(summary(list(map(figure, cases))))
            for (model, nodes), cases in run.series().items()
            if len(cases) > 1
        }

    def variation(figures: list[float]) -> float:
        return quotient(np.max(figures), np.min(figures))

    def rise(figures: list[float]) -> float:
        return quotient(np.max(figures[1:]), figures[0])

    def least_step(figures: list[float]) -> float:
        return np.min([quotient(after, before) for before, after in pairwise(figures)])

    return Claim(
        "E_red and the index time stay nearly flat as the degree grows, while TC grows.",
        [
            part(
                "E_red varies by at most a factor of 2 over the degrees",
                "Largest over smallest",
                over_series(lambda case: run.count(case, "graph", "reduced_edges").mean, variation),
                lambda ratio: ratio <= 2,
            ),
            part(
                "The index never takes more than twice its time at the lowest degree",
                "Longest later time over the first",
                over_series(lambda case: run.time(case, "h3_concat", "index_ms").mean, rise),
                lambda ratio: ratio <= 2,
            ),
            part(
                "TC takes longer at each degree than at the one before",
                "Least ratio of one time to the one before",
                over_series(lambda case: run.time(case, "dfs_closure").mean, least_step),
                lambda ratio: ratio > 1,
            ),
        ],
    )


def index_on_chains(run: Run) -> Claim:
    def to_chain_order(figure: Callable[[Case, str], float]) -> dict[str, float]:
        return over_cases(run, lambda c: quotient(figure(c, "h3_concat"), figure(c, "chain_order")))

    tests: dict[str, Callable[[Case, str], float]] = {
        "It is smaller": lambda case, method: run.count(case, method, "index_bytes").mean,
        "Filling it is faster": lambda case, method: run.time(case, method, "index_ms").mean,
        "It is faster with the decomposition counted": lambda c, m: run.total_time(c, m).mean,
    }
    return Claim(
        "The index is smaller and faster to build on H3 conc. than on CO.",
        [
            part(test, "On H3 conc. over on CO", to_chain_order(figure), lambda ratio: ratio < 1)
            for test, figure in tests.items()
        ],
    )


CLAIMS = [fewest_chains, width_by_model, edge_bounds, flat_with_degree, index_on_chains]
