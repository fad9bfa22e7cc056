"""A claim, the tests that it is split into, and the rule that turns them into a verdict."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from dilworth.reporting.names import rounded, span

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "not run"

_FAILURES_NAMED = 4


class Part(NamedTuple):
    """One test. `cases` has a figure for each graph, and `failed` those that did not pass.

    A `theorem` is refuted by one case, so it never holds in part.
    """

    test: str
    quantity: str
    cases: dict[str, float]
    failed: list[str]
    theorem: bool
    undecided: int

    @property
    def verdict(self) -> str:
        if not self.cases:
            return UNTESTED
        if not self.failed:
            return HOLDS
        return FAILS if self.theorem or 2 * len(self.failed) > len(self.cases) else IN_PART

    @property
    def evidence(self) -> str:
        passed = len(self.cases) - len(self.failed)
        text = f"with a pass in {passed} of {len(self.cases)} cases"
        text += f" ({self.undecided} more could not be told)" if self.undecided else ""
        text += f". {self.quantity}: "
        text += span(list(self.cases.values()))
        if not self.failed:
            return text
        named = [f"{name} ({rounded(self.cases[name])})" for name in self.failed[:_FAILURES_NAMED]]
        others = len(self.failed) - len(named)
        return f"{text}. It fails on {'; '.join(named)}" + (
            f"; and {others} more" if others else ""
        )


def part(
    test: str,
    quantity: str,
    figures: Mapping[str, float],
    passes: Callable[[float], bool],
    theorem: bool = False,
) -> Part:
    """Test each figure. One that is NaN could not be told, and counts for neither side."""
    cases = {name: figure for name, figure in figures.items() if not math.isnan(figure)}
    return Part(
        test,
        quantity,
        cases,
        [name for name in cases if not passes(cases[name])],
        theorem,
        len(figures) - len(cases),
    )


def quotient(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan


class Claim(NamedTuple):
    statement: str
    parts: list[Part]

    @property
    def qualifier(self) -> str:
        partly = self.verdict != UNTESTED and any(part.verdict == UNTESTED for part in self.parts)
        return ", as far as it was run" if partly else ""

    @property
    def verdict(self) -> str:
        verdicts = {part.verdict for part in self.parts} - {UNTESTED}
        return UNTESTED if not verdicts else verdicts.pop() if len(verdicts) == 1 else IN_PART
