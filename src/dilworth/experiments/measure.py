"""The job that runs one experiment on a stored graph's seeds."""

import importlib
from typing import Any

from dilworth.experiments.checks import CheckError
from dilworth.experiments.store import load_sample
from dilworth.experiments.trial import Trial
from dilworth.support.measurements import write_rows


def job(spec: dict[str, Any], output: str) -> None:
    experiment = importlib.import_module(f"dilworth.experiments.{spec['code']}")
    rows = []
    for number, seed in enumerate(spec["seeds"]):
        sample = load_sample(spec["graph"], number)
        key = spec["experiment"], spec["name"], spec["nodes"] or sample.size, spec["degree"], seed
        trial = Trial(key, sample, spec["settings"])
        try:
            experiment.run(trial)
        except CheckError as error:
            raise CheckError(f"{spec['name']!r}, {spec['graph']}, seed {seed}: {error}") from None
        rows += trial.rows
    write_rows(output, rows)
