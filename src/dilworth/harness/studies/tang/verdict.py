"""The paper's row of the verdict. It reads the judged claims, which cover the large run too."""

import math

from dilworth.harness.reporting.agreement.cells import Comparison
from dilworth.harness.reporting.claims.claim import (
    ESTIMATED,
    FAIL,
    FAILS,
    UNDECIDED,
    Figures,
    Judgement,
    over,
)
from dilworth.harness.reporting.names import case_name
from dilworth.harness.reporting.run import Run
from dilworth.harness.reporting.verdict import NOT_JUDGED, Verdict, grade, main_claims
from dilworth.harness.studies.tang.published import PUBLISHED

TITLE = "Tang et al. (2020)"
INEQUALITY = "the inequality d_max^S ≤ d_max^tr"
LEAD = "buTR's time ÷ TR-O+'s"
BEST_LEAD = "the same with the best size of filter that we tried"
SCANS_A_CALL = "buTR's edges scanned ÷ TR-O+'s calls (a fit)"
TESTS_A_CALL = "TR-O+'s label tests for each call"

_CLAIMED = (
    "Sorting the edges and testing each with a reachability index finds the transitive reduction "
    "much faster than earlier methods. On large dense graphs it can beat the best of them over "
    "100 times."
)


def _ours(claims: list[Judgement], quantity: str) -> Figures:
    """Our figures of this quantity on the paper's graphs, from whichever claims show it."""
    outcomes = (outcome for judged in claims for outcome in (judged.outcome, *judged.also))
    found = (outcome.ours for outcome in outcomes if outcome.check.quantity == quantity)
    return {n: f for ours in found for n, f in ours.items() if not math.isnan(f.estimate)}


def _short(number: float) -> str:
    """Two significant digits."""
    return f"{float(f'{number:.2g}'):,g}"


def _direction(claims: list[Judgement]) -> str:
    leads = _ours(claims, LEAD)
    if not leads:
        return ""
    slower = sum(lead.estimate < 1 for lead in leads.values())
    close = over(1).timed.count(leads, UNDECIDED)
    where = "all of them" if close == len(leads) else close
    sampled = sum(name.endswith(ESTIMATED) for name in leads)
    total = len(PUBLISHED.graphs_of("tang_table4", "tang_scaling"))
    return (
        f"We timed {len(leads)} of its {total} graphs"
        + (f", {sampled} of them only by estimates" if sampled else "")
        + ". With our reconstructions of its index and of its best rival, it is faster on "
        f"{len(leads) - slower or 'none'} and slower on {slower or 'none'}"
        + (f". On {where} the gap is within our margin for timing noise." if close else ".")
    )


def _figure(cells: list[Comparison], claims: list[Judgement]) -> str:
    """The densest graph that we have of those whose ratios the text gives, or else the example."""
    tests, leads, best = (
        {name.removesuffix(ESTIMATED): f.estimate for name, f in _ours(claims, quantity).items()}
        for quantity in (TESTS_A_CALL, LEAD, BEST_LEAD)
    )
    for case in sorted(PUBLISHED.graphs_of("tang_ratios"), key=lambda case: -case.degree):
        name = case_name(case)
        if name in tests and name in leads:
            printed = {k.metric: x for k, x in PUBLISHED.cells.items() if k.case == case}
            find = "measure" if name in _ours(claims, LEAD) else "estimate"
            larger = f" ({_short(best[name])} with a larger index)" if name in best else ""
            return (
                f"On {case.nodes * case.degree // 10**6} million edges the paper reports a "
                f"speed-up of {printed['time_share']:g} over its best rival. We {find} "
                f"{_short(leads[name])}{larger}. Its method makes few queries, but in our index "
                f"each looks at about {_short(tests[name])} vertices."
            )
    calls = [cell for cell in cells if cell.key.metric == "calls" and cell.ours.ok]
    if not calls:
        return ""
    first, last = calls[0], calls[-1]
    return (
        f"On its worked example, sorting cuts the queries from {first.ours.mean:g} to "
        f"{last.ours.mean:g} (the paper: {first.printed:g} to {last.printed:g})."
    )


def _error(claims: list[Judgement]) -> str:
    judged = next(judged for judged in claims if judged.claim.topic == INEQUALITY)
    if judged.verdict != FAILS:
        return ""
    failed = judged.claim.check.threshold.count(judged.outcome.ours, FAIL)
    where = f", and on {failed} graphs of its own random model" if failed > 1 else ""
    return (
        f"one inequality between its cost bounds fails on a→b, b→c, a→c{where}. "
        "The algorithms stay correct."
    )


def summary(_: Run, cells: list[Comparison], claims: list[Judgement]) -> list[Verdict]:
    if grade(claims) == NOT_JUDGED:
        return [Verdict(TITLE, _CLAIMED, NOT_JUDGED, "This run has none of its graphs.")]
    found = f"{main_claims(claims)} {_direction(claims)}".strip()
    return [Verdict(TITLE, _CLAIMED, grade(claims), found, _figure(cells, claims), _error(claims))]
