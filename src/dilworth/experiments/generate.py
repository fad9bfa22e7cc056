"""The job that draws a model's graphs."""

import contextlib
import traceback
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from dilworth.experiments.store import Sample, save_samples
from dilworth.generators import Generator, load_generator
from dilworth.support.errors import CycleError, InputError


def _from_networkx(graph: nx.Graph, nodes: int) -> Sample:
    if not all(isinstance(v, int | np.integer) and 0 <= v < nodes for v in graph):
        names = list(graph)
        with contextlib.suppress(TypeError):
            names = sorted(names)
        graph = nx.relabel_nodes(graph, {name: number for number, name in enumerate(names)})
        nodes = len(names)
    edges = np.fromiter(chain.from_iterable(graph.edges()), np.int32).reshape(-1, 2)
    return Sample(nodes, edges if graph.is_directed() else np.sort(edges))


def _as_sample(result: Any, nodes: int) -> Sample:
    if isinstance(result, nx.Graph):
        return _from_networkx(result, nodes)
    if not isinstance(result, np.ndarray):
        raise InputError(
            f"returned {type(result).__name__}, not a networkx graph or an (m, 2) integer array"
        )
    if result.dtype.kind not in "iu" or result.ndim != 2 or result.shape[1] != 2:
        raise InputError(
            f"returned a {result.dtype} array of shape {result.shape}, not (m, 2) integers"
        )
    if result.size and not 0 <= result.min() <= result.max() < nodes:
        raise InputError(f"returned a vertex outside 0 to {nodes - 1}")
    return Sample(nodes, result)


def _require_acyclic(edges: Any) -> None:
    from dilworth.graph.graph import edge_list  # most models point upwards, and need no numba

    try:
        edge_list(edges).acyclic()
    except CycleError as error:
        raise InputError(f"returned a graph with a cycle: {error._route()}") from None


def draw(generator: Generator, nodes: int, degree: int, seed: int, params: dict) -> Sample:
    """One DAG of the model. The `InputError` for a faulty model completes "the generator ..."."""
    try:
        if generator.check:
            generator.check(nodes, degree, **params)
        result = generator.generate(nodes, degree, seed, **params)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        raise InputError(
            f"raised {type(error).__name__}: {error} ({place.filename}, line {place.lineno})"
        ) from None
    size, edges, _ = _as_sample(result, nodes)
    if np.any(edges[:, 0] > edges[:, 1]):
        _require_acyclic(edges)
    width = generator.known_width(nodes, degree, **params) if generator.known_width else 0
    return Sample(size, edges, width)


def job(spec: dict[str, Any], output: str) -> None:
    generator = load_generator(spec["generator"])
    nodes, degree = spec["nodes"], spec["degree"]
    try:
        samples = (draw(generator, nodes, degree, seed, spec["params"]) for seed in spec["seeds"])
        save_samples(output, samples)
    except InputError as error:
        raise InputError(
            f"model {spec['name']!r} at nodes={nodes}, degree={degree}: "
            f"the generator {spec['generator']} {error}"
        ) from None
