"""Which graphs a configuration needs, and which experiments each stage runs on them."""

import hashlib
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from dilworth.experiments.grail import MEMBERS, archive_of
from dilworth.generators import load_generator
from dilworth.workflow.configuration import Config

_MODULE_OF = {
    "file_counts": "counts",
    "file_timing": "timing",
    "real_counts": "counts",
    "real_timing": "timing",
    "real_reductions": "reductions",
}


class Source(NamedTuple):
    """A graph, or a model's graphs of one size. `module` makes it from `spec` and `inputs`."""

    slug: str
    module: str
    spec: dict[str, Any]
    inputs: list[Path | str]


class Job(NamedTuple):
    experiment: str
    source: Source
    seeds: list[int | None]
    settings: dict[str, Any]

    @property
    def module(self) -> str:
        return _MODULE_OF.get(self.experiment, self.experiment)


def _slug(name: str) -> str:
    """A name as part of a file name, distinct even where file names ignore case."""
    safe = re.sub(r"[^a-z0-9_.]", "_", name.lower())[:40]
    return safe if safe == name else f"{safe}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


class Plan:
    """`stages` has each stage's jobs in the order of their rows."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.results, self.figures = f"results/{config['run']}", f"figures/{config['run']}"
        self._generator_files: dict[str, list[Path]] = {}
        self.stages = {
            "paper": list(self._paper()),
            "real": list(self._real()),
            "scaling": list(self._scaling()),
            "labelings": list(self._labelings()),
            "peers": list(self._peers()),
            "growth": list(self._growth()),
        }
        jobs = [job for stage in self.stages.values() for job in stage]
        self.jobs = {(job.experiment, job.source.slug): job for job in jobs}
        self.sources = {job.source.slug: job.source for job in jobs}

    def graph_file(self, source: Source) -> str:
        return f"{self.results}/graphs/{source.slug}.npz"

    def rows_file(self, job: Job) -> str:
        return f"{self.results}/raw/{job.experiment}/{job.source.slug}.csv"

    def _drawn(self, folder: str, model: Config, nodes: int, degree: int, seeds: list) -> Source:
        generator = model["generator"]
        if generator not in self._generator_files:
            self._generator_files[generator] = load_generator(generator).files
        spec = {"params": {}, **model, "nodes": nodes, "degree": degree, "seeds": seeds}
        slug = f"{folder}/{_slug(model['name'])}-{nodes}-{degree}"
        return Source(slug, "generate", spec, [*self._generator_files[generator]])

    def _models(self, nodes: Iterable[int], degrees: Iterable[int]) -> list[Source]:
        return [
            self._drawn("models", model, size, degree, self.config["seeds"])
            for model in self.config["models"]
            for size in nodes
            for degree in degrees
        ]

    def _synthetic(self, shape: str, nodes: int, degree: int) -> Source:
        model = {"name": shape, "generator": "shape", "params": {"kind": shape}}
        if shape == "uniform":
            model = {"name": shape, "generator": shape}
        return self._drawn("synthetic", model, nodes, degree, self.config["seeds"][:1])

    def _file(self, entry: Config) -> Source:
        spec = {"options": {}, **entry}
        return Source(f"files/{_slug(entry['name'])}", "ingest", spec, [entry["path"]])

    def _archived(self, name: str) -> Source:
        path = f"{self.results}/archives/{archive_of(name)}"
        spec = {"name": name, "path": path, "member": MEMBERS[name]}
        return Source(f"real/{name}", "ingest", spec, [path])

    def _job(self, experiment: str, source: Source, seeds: int | None = 1, **own: Any) -> Job:
        shared = ("time_limit", "memory_limit_gb", "predecessor_order")
        settings = {key: self.config[key] for key in shared} | own
        return Job(experiment, source, source.spec.get("seeds", [None])[:seeds], settings)

    def _paper(self) -> Iterator[Job]:
        config = self.config
        for source in self._models(config["nodes"], config["degrees"]):
            yield self._job("counts", source, None)
            yield self._job("timing", source, config["timing_seeds"])
        degrees = [
            degree for degree in config["degrees"] if degree in config["sensitivity_degrees"]
        ]
        for source in self._models(config["nodes"][:1], degrees or config["degrees"][:1]):
            yield self._job("sensitivity", source, None)
        for source in map(self._file, config["graphs"]):
            yield self._job("file_counts", source)
            yield self._job("file_timing", source)

    def _real(self) -> Iterator[Job]:
        real = self.config["real"]
        for source in [*map(self._archived, real["names"]), *map(self._file, real["graphs"])]:
            for experiment in ("real_counts", "real_timing", "real_reductions"):
                yield self._job(experiment, source)

    def _scaling(self) -> Iterator[Job]:
        scaling = self.config["scaling"]
        by_degree, by_size = scaling["by_degree"], scaling["by_size"]
        sizes = [(by_degree["nodes"], degree) for degree in by_degree["degrees"]]
        sizes += [(nodes, by_size["degree"]) for nodes in by_size["nodes"]]
        for nodes, degree in dict.fromkeys(sizes):
            source = self._synthetic("uniform", nodes, degree)
            yield self._job("scaling", source, time_limit=scaling["time_limit"])

    def _labelings(self) -> Iterator[Job]:
        stage = self.config["labelings"]
        real = list(map(self._archived, stage["real"]))
        for experiment, grid in (("labelings", stage), ("minimum", stage["chains"])):
            for source in self._models(grid["nodes"], grid["degrees"]) + real:
                yield self._job(experiment, source, time_limit=stage["time_limit"])

    def _peers(self) -> Iterator[Job]:
        stage = self.config["peers"]
        real = list(map(self._archived, stage["real"]))
        for source in self._models(stage["nodes"], stage["degrees"]) + real:
            yield self._job(
                "peers", source, time_limit=stage["time_limit"], queries=stage["queries"]
            )

    def _growth(self) -> Iterator[Job]:
        stage = self.config["growth"]
        functions: dict[tuple[str, int, int], dict[str, None]] = {}
        for case in stage["cases"]:
            for nodes in case["nodes"]:
                graph = case["shape"], nodes, case.get("degree", 1)
                functions.setdefault(graph, {}).update(dict.fromkeys(case["functions"]))
        for graph, names in functions.items():
            source = self._synthetic(*graph)
            yield self._job("growth", source, time_limit=stage["time_limit"], functions=list(names))
