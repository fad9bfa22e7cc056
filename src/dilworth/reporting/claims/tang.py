"""The claims of Tang et al. 2020."""

import math
from collections.abc import Callable
from itertools import pairwise

from dilworth.reporting.claims.claim import Claim, Part, part, quotient
from dilworth.reporting.claims.kritikakis import over_cases
from dilworth.reporting.names import TANG_GRAPHS, TANG_METHODS, case_name, method_name
from dilworth.reporting.run import Case, Run
from dilworth.support.measurements import TIMED_OUT


def _each_below_the_last(
    run: Run, generated: str, verb: str, ratio: Callable[[str, Case, str, str], float]
) -> list[Part]:
    parts = []
    for experiment, where in ((generated, "generated"), ("real_reductions", "real")):
        for worse, better in pairwise(TANG_METHODS):
            cases = run.cases(experiment)
            ratios = {case_name(case): ratio(experiment, case, better, worse) for case in cases}
            names = method_name(better), method_name(worse)
            test = f"{names[0]} {verb} than {names[1]} on the {where} graphs"
            parts.append(part(test, " over ".join(names), ratios, lambda ratio: ratio < 1))
    return parts


def fewer_calls(run: Run) -> Claim:
    def ratio(experiment: str, case: Case, *methods: str) -> float:
        return quotient(*(run.get(experiment, case, m, "calls_per_edge").mean for m in methods))

    return Claim(
        "TR-O+ asks the index less than TR-O, and TR-O less than TR-B.",
        _each_below_the_last(run, "counts", "asks less", ratio),
    )


def less_time(run: Run) -> Claim:
    return Claim(
        "TR-O+ is faster than TR-O, and TR-O faster than TR-B.",
        _each_below_the_last(run, "timing", "is faster", run.time_ratio),
    )


def beats_butr_on_real_graphs(run: Run) -> Claim:
    def lead(case: Case) -> float:
        return run.time_ratio("real_reductions", case, "butr", "tr_o_plus")

    leads = over_cases(run, lead, "real_reductions")
    groups = {
        "the paper's five small graphs": {g: x for g, x in leads.items() if g in TANG_GRAPHS},
        "the other real graphs": {g: x for g, x in leads.items() if g not in TANG_GRAPHS},
    }
    return Claim(
        "TR-O+ beats buTR on the real graphs. (Our buTR is a reconstruction.)",
        [
            part(f"It is faster on {where}", "buTR over TR-O+", figures, lambda ratio: ratio > 1)
            for where, figures in groups.items()
        ],
    )


def beats_butr_when_dense(run: Run) -> Claim:
    def lead(case: Case) -> float:
        """The ratio, or a bound on it where one timed out and the bound settles the matter."""
        methods = ("butr", "tr_o_plus")
        bound = run.time_ratio("scaling", case, *methods)
        slow = [run.get("scaling", case, m, "time_ms").status == TIMED_OUT for m in methods]
        open_question = (slow[0] and bound <= 100) or (slow[1] and bound > 100)
        return math.nan if open_question else bound

    return Claim(
        "TR-O+ beats buTR by more than 100 times at degree 10 and over. "
        "(Our buTR is a reconstruction. The paper's graphs have 1M vertices.)",
        [
            part(
                "It does on the synthetic graphs where the time limit let the ratio be told",
                "buTR over TR-O+",
                {case_name(c): lead(c) for c in run.cases("scaling") if c.degree >= 10},
                lambda ratio: ratio > 100,
            )
        ],
    )


def degree_order(run: Run) -> Claim:
    parts = []
    names = {"d_max_s": "d_max^S", "d_max_tr": "d_max^tr", "d_max": "d_max"}
    for experiment, where in (("real_counts", "real"), ("counts", "generated")):
        for low, high in pairwise(names):
            ratios = {
                case_name(case): quotient(
                    *(run.get(experiment, case, "graph", metric).mean for metric in (low, high))
                )
                for case in run.cases(experiment)
            }
            test = f"{names[low]} ≤ {names[high]} on the {where} graphs"
            quantity = f"{names[low]} over {names[high]}"
            parts.append(part(test, quantity, ratios, lambda ratio: ratio <= 1, theorem=True))
    return Claim("d_max^S ≤ d_max^tr ≤ d_max.", parts)


CLAIMS = [fewer_calls, less_time, beats_butr_on_real_graphs, beats_butr_when_dense, degree_order]
