"""The job that compiles an experiment's kernels once, before the jobs that would each do so."""

import importlib
from typing import Any

import numpy as np

from dilworth.experiments.store import Sample
from dilworth.experiments.trial import Trial
from dilworth.support.atomic import write_text

_SIZE = 300  # a path this long needs 16-bit cells in the chain index, and random edges 8-bit ones
_SETTINGS = {"time_limit": 3600, "memory_limit_gb": 4, "predecessor_order": "shuffled"}


def job(spec: dict[str, Any], output: str) -> None:
    experiment = importlib.import_module(f"dilworth.experiments.{spec['code']}")
    settings = _SETTINGS | {"queries": 10, "functions": list(getattr(experiment, "FUNCTIONS", ()))}
    scattered = np.sort(np.random.default_rng(0).integers(_SIZE, size=(2 * _SIZE, 2)))
    path = np.column_stack([np.arange(_SIZE - 1), np.arange(1, _SIZE)])
    for edges in (scattered, path):
        experiment.run(
            Trial(("", "", _SIZE, 1, 0), Sample(_SIZE, edges.astype(np.int32)), settings)
        )
    write_text(output, "")
