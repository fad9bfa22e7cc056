"""A run's measurements, summarised over the seeds."""

import math
from typing import Any, NamedTuple

import pandas as pd

from dilworth.support.atomic import PathLike
from dilworth.support.measurements import MISSING, OK, TIMED_OUT, Row, read_rows

NOT_RUN = "not_run"


class Case(NamedTuple):
    """A graph, or a model's graphs of one size. A graph from a file has degree 0."""

    model: str
    nodes: int
    degree: int


class Value(NamedTuple):
    """A figure over the seeds. It is NaN unless every seed gave it."""

    mean: float = math.nan
    spread: float = math.nan
    low: float = math.nan
    high: float = math.nan
    status: str = NOT_RUN

    @property
    def ok(self) -> bool:
        return self.status == OK

    def plus(self, other: "Value") -> "Value":
        if not (self.ok and other.ok):
            return other if self.ok else self
        low, high = self.low + other.low, self.high + other.high
        return Value(self.mean + other.mean, math.hypot(self.spread, other.spread), low, high, OK)

    def over(self, other: "Value") -> "Value":
        """The ratio to the mean of `other`."""
        if not (self.ok and other.ok):
            return other if self.ok else self
        scale = 1 / other.mean if other.mean else 0.0
        return Value(
            self.mean * scale, self.spread * scale, self.low * scale, self.high * scale, OK
        )


class Run:
    def __init__(self, rows: list[Row], config: dict[str, Any]) -> None:
        self.config = config
        frame = pd.DataFrame(rows, columns=list(Row._fields)).astype({"value": float})
        frame["degree"] = frame["degree"].astype(float).fillna(0).astype(int)
        frame["failure"] = frame["status"].where(frame["status"] != OK)
        self.frame = frame
        keys = ["experiment", *Case._fields, "method", "metric"]
        groups = frame.groupby(keys, sort=False)
        summary = groups["value"].agg(["mean", "std", "min", "max"]).fillna({"std": 0.0})
        summary["failure"] = groups["failure"].first()
        self._values: dict[tuple[str, Case], dict[tuple[str, str], Value]] = {}
        for key, mean, spread, low, high, failure in summary.itertuples():
            value = (
                Value(mean, spread, low, high, OK) if pd.isna(failure) else Value(status=failure)
            )
            self._values.setdefault((key[0], Case(*key[1:4])), {})[key[4:]] = value

    @classmethod
    def read(cls, path: PathLike, config: dict[str, Any]) -> "Run":
        return cls(read_rows(path), config)

    def get(self, experiment: str, case: Case, method: str, metric: str) -> Value:
        return self._values.get((experiment, case), {}).get((method, metric), Value())

    def count(self, case: Case, method: str, metric: str = "chains") -> Value:
        return self.get("counts", case, method, metric)

    def time(self, case: Case, method: str, metric: str = "time_ms") -> Value:
        return self.get("timing", case, method, metric)

    def total_time(self, case: Case, method: str) -> Value:
        """A decomposition and the index on it."""
        return self.time(case, method).plus(self.time(case, method, "index_ms"))

    def least_time(self, experiment: str, case: Case, method: str) -> float:
        """The time in ms, or the limit that it passed, or NaN."""
        value = self.get(experiment, case, method, "time_ms")
        if value.status != TIMED_OUT:
            return value.mean
        return 1000 * self.config.get(experiment, self.config)["time_limit"]

    def time_ratio(self, experiment: str, case: Case, top: str, bottom: str) -> float:
        """One method's time over another's, or NaN if neither finished or either was not tried.

        One that failed counts as its time limit if it passed that, and otherwise as endless.
        """
        values = [self.get(experiment, case, method, "time_ms") for method in (top, bottom)]
        if not any(v.ok for v in values) or any(v.status in (NOT_RUN, MISSING) for v in values):
            return math.nan
        times = [self.least_time(experiment, case, method) for method in (top, bottom)]
        over, under = (math.inf if math.isnan(time) else time for time in times)
        return over / under if under else math.nan

    def cases(self, experiment: str) -> list[Case]:
        """The graphs measured: models as configured, each by size and then by degree."""
        cases = [case for kind, case in self._values if kind == experiment]
        models = list(dict.fromkeys(case.model for case in cases))
        return sorted(cases, key=lambda case: (models.index(case.model), *case[1:]))

    def methods(self, experiment: str, metric: str) -> list[str]:
        rows = self.frame[
            (self.frame["experiment"] == experiment) & (self.frame["metric"] == metric)
        ]
        return list(rows["method"].unique())

    def series(self, experiment: str = "counts") -> dict[tuple[str, int], list[Case]]:
        """The cases of each model and size, by degree."""
        series: dict[tuple[str, int], list[Case]] = {}
        for case in self.cases(experiment):
            series.setdefault(case[:2], []).append(case)
        return series

    @property
    def sizes(self) -> list[int]:
        return sorted({case.nodes for case in self.cases("counts")})

    @property
    def heuristics(self) -> list[str]:
        exact = ("width", "augmenting", "fulkerson")
        return [method for method in self.methods("counts", "chains") if method not in exact]
