"""The verdict in a few lines."""

from collections import Counter

from dilworth.reporting.claims.claim import FAILS, HOLDS, IN_PART, UNTESTED, Claim
from dilworth.reporting.comparison import Comparison, tally
from dilworth.reporting.published import AGREES, DISAGREES, MISPRINT, NOT_MEASURED


def _cells_line(group: str, counts: Counter[str]) -> str:
    line = f"{group}: {counts[AGREES]} of {counts[AGREES] + counts[DISAGREES]} cells agree"
    others = {"misprinted": counts[MISPRINT], "not run": counts[NOT_MEASURED]}
    return line + "".join(f"; {count} {what}" for what, count in others.items() if count) + "."


def _claims_line(source: str, claims: list[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    parts = [f"{v} ({counts[v]})" for v in (HOLDS, IN_PART, FAILS, UNTESTED) if counts[v]]
    return f"{source}, {len(claims)} claims: {', '.join(parts)}."


def verdict_lines(cells: list[Comparison], claims: dict[str, list[Claim]]) -> list[str]:
    lines = [
        _cells_line(group, counts)
        for group, counts in tally(cells).items()
        if counts[AGREES] + counts[DISAGREES]
    ] or ["This run measured none of the published cells."]
    lines += [
        _claims_line(source, group)
        for source, group in claims.items()
        if any(claim.verdict != UNTESTED for claim in group)
    ]
    refuted = (claim for group in claims.values() for claim in group if claim.verdict == FAILS)
    return lines + [f"Does not hold: {claim.statement}" for claim in refuted]
