"""The table of formats, and how a file's format is told."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from dilworth.formats import (
    adjacency_list,
    dot,
    edge_table,
    gml,
    gra,
    graphml,
    matrix_market,
    metis,
)
from dilworth.formats.cells import BLANKS
from dilworth.formats.options import TABLE_OPTIONS
from dilworth.formats.source import Source
from dilworth.graph.edge_list import EdgeList


class Format(NamedTuple):
    suffixes: tuple[str, ...]
    read: Callable[[Source], EdgeList]
    write: Callable[[EdgeList], Iterator[str]] | None = None
    recognises: Callable[[Source], bool] | None = None
    is_table: bool = False


def _table(delimiter: str, *suffixes: str) -> Format:
    read = partial(edge_table.read, usual=delimiter)
    return Format(suffixes, read, partial(edge_table.write, usual=delimiter), is_table=True)


FORMATS = {
    "csv": _table(",", ".csv"),
    "tsv": _table("\t", ".tsv", ".tab"),
    "edgelist": _table(BLANKS, ".edgelist", ".edges", ".el", ".txt"),
    "dot": Format((".dot", ".gv"), dot.read, dot.write, dot.recognises),
    "graphml": Format((".graphml",), graphml.read, graphml.write, graphml.recognises),
    "gml": Format((".gml",), gml.read, gml.write, gml.recognises),
    "mtx": Format((".mtx", ".mm"), matrix_market.read, None, matrix_market.recognises),
    "gra": Format((".gra",), gra.read, None, gra.recognises),
    "adjlist": Format((".adjlist", ".adj"), adjacency_list.read, None, adjacency_list.recognises),
    "metis": Format((".metis",), metis.read, None, metis.recognises),
}

WRITERS = {name: entry.write for name, entry in FORMATS.items() if entry.write}


def format_by_name(name: str) -> str | None:
    suffix = PurePath(name.lower().removesuffix(".gz")).suffix
    return next((key for key, entry in FORMATS.items() if suffix in entry.suffixes), None)


def detect(source: Source) -> str:
    """The format that the name says. A `.txt` file may hold any, so its content decides."""
    by_name = format_by_name(source.name)
    if by_name and not source.name.lower().removesuffix(".gz").endswith(".txt"):
        return by_name
    if all(getattr(source.options, option) is None for option in TABLE_OPTIONS):
        for name, entry in FORMATS.items():
            if entry.recognises and entry.recognises(source):
                return name
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[{"])', source.head):
        raise source.error(None, "this looks like JSON; pass format='edgelist' if it is a list")
    return "edgelist"
