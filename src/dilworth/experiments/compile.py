"""The job that compiles a stage's kernels once, before the jobs that would each do so."""

import importlib
from typing import Any

import numpy as np

from dilworth.experiments.store import Sample
from dilworth.experiments.trial import Trial, dag_of
from dilworth.generators.shape import SHAPES
from dilworth.generators.uniform import generate
from dilworth.reduction.auto import auto, chain_index
from dilworth.reduction.blocked import blocked
from dilworth.support.atomic import write_text


def job(spec: dict[str, Any], output: str) -> None:
    sample = Sample(200, generate(200, 4, 0).astype(np.int32))
    path = dag_of(Sample(300, SHAPES["path"](300)))  # its one chain needs 16-bit cells
    for reduce in (auto, blocked, chain_index):
        reduce(path)
        reduce(dag_of(sample))
    for module, settings in spec["modules"].items():
        trial = Trial(("", "", sample.size, 4, 0), sample, settings | {"time_limit": 3600})
        importlib.import_module(f"dilworth.experiments.{module}").run(trial)
    write_text(output, "")
