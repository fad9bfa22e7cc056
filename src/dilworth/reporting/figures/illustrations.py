"""Figures 1, 6, 7 and 8: the ideas on one small DAG, computed by the library itself."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from dilworth.chains.heuristics import h3, h3_concat
from dilworth.chains.links import chain_count, place
from dilworth.chains.sparsification import sparsify
from dilworth.graph.graph import edge_list
from dilworth.reach.chain import index_chains
from dilworth.reporting.figures.style import COLOURS, panels
from dilworth.reporting.run import Run
from dilworth.support.arrays import NONE, Vertices

_PLACES = {
    "a": (0, 4), "b": (2, 4), "c": (4, 4),
    "d": (1, 3), "e": (4, 3),
    "f": (0, 2), "g": (2, 2), "h": (4, 2),
    "i": (0, 1), "j": (3, 1),
}  # fmt: skip
_EDGES = ["ad", "bd", "ce", "df", "dg", "eh", "fi", "gj", "hj", "af", "be", "ch"]

_DAG, _RANK = edge_list(map(tuple, _EDGES), _PLACES).acyclic()
_NAMES = [list(_PLACES)[vertex] for vertex in np.argsort(_RANK)]
_PAIRS = list(zip(_DAG.tails().tolist(), _DAG.successors.tolist(), strict=True))
_SHAPES = "osDHp"


def _arrow(panel: Axes, u: int, v: int, **style: Any) -> None:
    start, end = _PLACES[_NAMES[u]], _PLACES[_NAMES[v]]
    passes_a_vertex = any(
        x == start[0] == end[0] and end[1] < y < start[1] for x, y in _PLACES.values()
    )
    bend = f"arc3,rad={0.45 if passes_a_vertex else 0}"
    ends = {"arrowstyle": "-|>", "mutation_scale": 11, "shrinkA": 11, "shrinkB": 11}
    panel.add_patch(FancyArrowPatch(start, end, connectionstyle=bend, **ends | style))


def _draw(panel: Axes, links: Vertices, title: str, dotted: Any = ()) -> None:
    """The DAG, with each chain in its own colour and shape, and the `dotted` edges in black."""
    chain = place(links).chain
    for u, v in _PAIRS:
        if (u, v) in dotted:
            _arrow(panel, u, v, color="black", linestyle=":", linewidth=1.8)
        elif links[u] != v:
            _arrow(panel, u, v, color="#999999", linewidth=0.9)
    for u, name in enumerate(_NAMES):
        colour, shape = COLOURS[chain[u]], _SHAPES[chain[u]]
        if links[u] != NONE:
            line = "-" if (u, links[u]) in _PAIRS else "--"
            _arrow(panel, u, links[u], color=colour, linewidth=2, linestyle=line)
        panel.plot(
            *_PLACES[name], shape, ms=15 if shape == "D" else 17, mfc="white", mec=colour, mew=2
        )
        panel.text(*_PLACES[name], name, ha="center", va="center")
    panel.set(title=title, xlim=(-0.6, 4.6), ylim=(0.6, 4.4))
    panel.set_axis_off()


def _figure_of(axes: list[Axes]) -> Figure:
    return axes[0].figure  # type: ignore[return-value]


def figure1(_: Run) -> Figure:
    axes = panels(2)
    paths, chains = h3(_DAG), h3_concat(_DAG)
    _draw(axes[0], paths, f"(a) {chain_count(paths)} paths")
    _draw(axes[1], chains, f"(b) {chain_count(chains)} chains")
    return _figure_of(axes)


def figure6(_: Run) -> Figure:
    links = h3_concat(_DAG)
    placement = place(links)
    dropped = [
        pair for pair, kept in zip(_PAIRS, sparsify(_DAG, placement), strict=True) if not kept
    ]
    chain = placement.chain
    axes = panels(2)
    into = [
        (u, v)
        for u, v in dropped
        if any(x == u and y < v and chain[y] == chain[v] for x, y in _PAIRS)
    ]
    out_of = [
        (u, v)
        for u, v in dropped
        if any(y == v and x > u and chain[x] == chain[u] for x, y in _PAIRS)
    ]
    _draw(axes[0], links, "(a) Dotted: a second edge to one chain", into)
    _draw(axes[1], links, "(b) Dotted: a second edge from one chain", out_of)
    return _figure_of(axes)


def _index(title: str, filled: bool) -> Figure:
    links = h3_concat(_DAG)
    chain, position, lowest = index_chains(_DAG, place(links))[0]
    axes = panels(1, size=(5.6, 3.2))
    _draw(axes[0], links, title)
    for v, name in enumerate(_NAMES):
        known = lowest[v] < np.iinfo(lowest.dtype).max
        known &= filled | (np.arange(len(known)) == chain[v])
        row = " ".join(
            str(cell + 1) if k else "–" for cell, k in zip(lowest[v], known, strict=True)
        )
        axes[0].annotate(
            f"({chain[v] + 1}, {position[v] + 1})\n[{row}]",
            _PLACES[name],
            (14, 0),
            textcoords="offset points",
            va="center",
            fontsize=8,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.85},
        )
    axes[0].set_xlim(-0.4, 4.8)
    return _figure_of(axes)


def figure7(_: Run) -> Figure:
    return _index("(chain, position) and [first position reached on each chain]", filled=True)


def figure8(_: Run) -> Figure:
    return _index("Before any row is merged; – is infinity", filled=False)
