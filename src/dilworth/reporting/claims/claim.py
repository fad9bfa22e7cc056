"""A claim, the tests that it is split into, and the rule that turns them into a verdict."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from dilworth.reporting.names import rounded, span

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "not run"

_FAILURES_NAMED = 4


class Part(NamedTuple):
    """One test. `cases` has a figure for each graph, and `failed` those that did not pass."""

    test: str
    quantity: str
    cases: dict[str, float]
    failed: list[str]

    @property
    def verdict(self) -> str:
        if not self.cases:
            return UNTESTED
        if not self.failed:
            return HOLDS
        return IN_PART if 2 * len(self.failed) <= len(self.cases) else FAILS

    @property
    def evidence(self) -> str:
        passed = len(self.cases) - len(self.failed)
        text = f"in {passed} of {len(self.cases)} cases. {self.quantity}: "
        text += span(list(self.cases.values()))
        if not self.failed:
            return text
        named = [f"{name} ({rounded(self.cases[name])})" for name in self.failed[:_FAILURES_NAMED]]
        others = len(self.failed) - len(named)
        return f"{text}. It fails on {'; '.join(named)}" + (
            f"; and {others} more" if others else ""
        )


def part(
    test: str, quantity: str, figures: Mapping[str, float], passes: Callable[[float], bool]
) -> Part:
    """Test each figure. One that is NaN was not measured, and counts for nothing."""
    cases = {name: figure for name, figure in figures.items() if not math.isnan(figure)}
    return Part(test, quantity, cases, [name for name in cases if not passes(cases[name])])


def quotient(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator else math.nan


class Claim(NamedTuple):
    statement: str
    parts: list[Part]

    @property
    def verdict(self) -> str:
        verdicts = {part.verdict for part in self.parts} - {UNTESTED}
        return UNTESTED if not verdicts else verdicts.pop() if len(verdicts) == 1 else IN_PART
