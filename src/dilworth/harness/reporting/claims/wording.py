"""A judgement in plain sentences."""

import math

from dilworth.harness.common.ratios import Interval
from dilworth.harness.reporting.citations import listed
from dilworth.harness.reporting.claims.claim import (
    ESTIMATED,
    FAIL,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    UNDECIDED,
    UNTESTED,
    Figures,
    Judgement,
    Outcome,
    Threshold,
)
from dilworth.harness.reporting.names import rounded, span

_MOST_NAMED = 3


def label(judged: Judgement) -> str:
    """The verdict, with what must be said beside it."""
    qualifier = judged.claim.qualifier if judged.verdict == FAILS else ""
    return f"{judged.verdict} {qualifier}".strip()


def _score(figures: Figures, threshold: Threshold, unit: str = "", undecided: bool = True) -> str:
    """Such as "4 of 6 graphs (1 undecided)"."""
    total, passed = len(figures), threshold.count(figures)
    unsure = threshold.count(figures, UNDECIDED) if undecided else 0
    share = f"{passed} of {total}"
    if passed == total > 1:
        share = "both" if total == 2 else f"all {total}"
    return f"{share} {unit}".strip() + (f" ({unsure} undecided)" if unsure else "")


def _estimated(judged: Judgement) -> int:
    return sum(name.endswith(ESTIMATED) for name in judged.outcome.ours)


def _in_our_run(judged: Judgement) -> str:
    claim, ours = judged.claim, judged.outcome.ours
    where = "by our estimate" if _estimated(judged) == len(ours) else "in our run"
    if claim.check.threshold.count(ours, UNDECIDED) == len(ours):
        return f"It is undecided on each of the {claim.unit} {where}"
    return f"It passes on {_score(ours, claim.check.threshold, claim.unit)} {where}"


def direction(judged: Judgement) -> str:
    """Which way the figures point, where some are too near the threshold to count."""
    threshold, ours = judged.claim.check.threshold, judged.outcome.ours
    if not threshold.count(ours, UNDECIDED):
        return ""
    estimates = [figure.estimate for figure in ours.values() if not math.isnan(figure.estimate)]
    towards = sum(map(threshold.admits, estimates))
    if not estimates:
        return ""
    away = len(estimates) - towards
    return f"Our figures point the paper's way on {towards}, and the other way on {away or 'none'}."


def result(judged: Judgement) -> str:
    """How the test went for us, and whether the paper's own tables pass it."""
    claim, (_, ours, printed) = judged.claim, judged.outcome
    threshold, fixed = claim.check.threshold, judged.counterexamples
    failed = [name for name, figure in fixed.items() if threshold.side(figure) == FAIL]
    if fixed and not ours:
        if len(fixed) == len(failed) == 1:
            return f"It fails on {failed[0]}."
        share = "each" if len(failed) == len(fixed) else len(failed) or "none"
        return f"It fails on {share} of the graphs that were built to test it."
    said = [f"{_in_our_run(judged)}." if ours else ""]
    said.append(direction(judged))
    if printed:
        said.append(f"The paper's own numbers pass on {_score(printed, threshold)}.")
    elif claim.graphs:
        said.append("The paper prints no numbers for it.")
    said.append(f"But it fails on {listed(failed)}." if failed else "")
    return " ".join(filter(None, said)) or "This run has nothing that would test it."


def coverage(judged: Judgement) -> str:
    if judged.claim.setting or not judged.claim.graphs:
        return judged.claim.setting or "The paper has no experiments."
    total = len(judged.claim.graphs)
    if total == 1:
        return f"We {'ran' if judged.graphs_run else 'did not run'} the paper's one graph for it."
    share = "all" if judged.graphs_run == total else judged.graphs_run or "none"
    sampled = f", {_estimated(judged)} only as an estimate" if _estimated(judged) else ""
    return f"We ran {share} of the paper's {total} graphs for it{sampled}."


def _named(judged: Judgement, side: str) -> str:
    """Our cases on that side: by name if they are few."""
    threshold, ours = judged.claim.check.threshold, judged.outcome.ours
    names = [name for name, figure in ours.items() if threshold.side(figure) == side]
    return "; ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} {judged.claim.unit}"


def caveat(judged: Judgement) -> str:
    """What a reader must know at once, to take the verdict rightly."""
    claim, verdict = judged.claim, judged.verdict
    failed, undecided = _named(judged, FAIL), _named(judged, UNDECIDED)
    if verdict == UNTESTED:
        return ""
    if verdict == HOLDS:
        return ""
    if claim.doubt:
        return f"{claim.doubt} So this is a statement about our run, for or against."
    too_few = verdict == INCONCLUSIVE
    said = [
        failed and f"It fails on {failed}.",
        undecided and f"On {undecided} our figure is too near the threshold to count either way.",
        "That is too little to count against the paper." if failed and too_few else "",
        claim.note,
    ]
    return " ".join(filter(None, said))


def extent(figures: Figures) -> str:
    estimates = [figure.estimate for figure in figures.values() if not math.isnan(figure.estimate)]
    return f"We find {span(estimates)}." if estimates else ""


def beside(other: Outcome, unit: str) -> str:
    """A figure that is shown with a claim, and not judged."""
    check, ours, printed = other
    said = f"Shown beside it, and not judged: {check.quantity} is {check.threshold} on "
    said += _score(ours, check.threshold, unit)
    return said + (f", and on {_score(printed, check.threshold)} in the paper." if printed else ".")


def elsewhere(judged: Judgement) -> str:
    """The same test on graphs that are not the paper's."""
    threshold, others = judged.claim.check.threshold, judged.beyond
    score = _score(others, threshold, f"other {judged.claim.unit}")
    said = f"{judged.claim.check.quantity}: the test passes on {score}.", extent(others)
    return " ".join(filter(None, (*said, judged.claim.doubt, judged.claim.note_elsewhere)))


def figure_text(figure: Interval) -> str:
    if figure.low == figure.high:
        return rounded(figure.estimate)
    if math.isinf(figure.high):
        return f"over {rounded(figure.low)}" if figure.low else "did not finish"
    if figure.low == 0:
        return f"under {rounded(figure.high)}"
    return f"{rounded(figure.estimate)} ({rounded(figure.low)} to {rounded(figure.high)})"
