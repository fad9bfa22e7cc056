"""The time and memory of the public functions on large graphs and awkward shapes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from dilworth import api
from dilworth.experiments.checks import check_same, fingerprint, require
from dilworth.experiments.limits import Work, attempt
from dilworth.experiments.trial import TINY, Trial
from dilworth.graph.graph import Graph


def _size_and_content(reduced: Graph) -> tuple[int, str]:
    data = reduced._data
    return len(data.tails), fingerprint(np.stack([data.tails, data.heads]))


# Each function, and how to tell the size of its answer.
FUNCTIONS: dict[str, tuple[Callable[[Graph], Any], Callable[[Any], tuple[int, Any]]]] = {
    "transitive_reduction": (api.transitive_reduction, _size_and_content),
    "tr_o_plus": (partial(api.transitive_reduction, method="tr_o_plus"), _size_and_content),
    "width": (api.width, lambda width: (width, None)),
    "minimum_chains": (api.minimum_chains, lambda chains: (len(chains), None)),
    "maximum_antichain": (api.maximum_antichain, lambda antichain: (len(antichain), None)),
    "decompose": (api.decompose, lambda chains: (len(chains), None)),
    "reachability_index": (api.reachability_index, lambda index: (index.nbytes, None)),
}


def _measure(trial: Trial, name: str, work: Work) -> tuple[Any, Any]:
    outcome = attempt(work, trial.limits, repeat=True)
    size, content = outcome.result or (None, None)
    trial.record_time(name, "time_ms", outcome.seconds, outcome.status)
    trial.record(name, "peak_bytes", outcome.peak_bytes, outcome.status)
    trial.record(name, "answer", size, outcome.status)
    return size, content


def run(trial: Trial) -> None:
    size, edges, _ = trial.sample
    tiny = Graph.from_edges(TINY.edges)
    build = partial(Graph.from_edges, nodes=range(size))
    _measure(trial, "from_edges", Work(build, lambda: edges, lambda g: (len(g._data.tails), None)))
    graph = build(edges)
    sizes, contents = {}, {}
    for name in trial.settings["functions"]:
        function, summarise = FUNCTIONS[name]
        function(tiny)
        sizes[name], contents[name] = _measure(
            trial, name, Work(function, lambda: graph, summarise)
        )
    check_same(contents, "the edges that they keep")
    widths = {name: sizes.get(name) for name in ("width", "minimum_chains", "maximum_antichain")}
    check_same(widths, "the width")
    if sizes.get("width") and sizes.get("decompose"):
        require(sizes["decompose"] >= sizes["width"], "there are fewer chains than the width")
