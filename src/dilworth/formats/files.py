"""`read` and `write`."""

import gzip
import io
import os
import re
import unicodedata
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import islice
from typing import IO, Any

import numpy as np

from dilworth.formats.options import TABLE_OPTIONS, Options
from dilworth.formats.registry import FORMATS, WRITERS, detect, format_by_name
from dilworth.formats.source import Source, load
from dilworth.graph.convert import as_edge_list
from dilworth.graph.edge_list import EdgeList
from dilworth.graph.graph import Graph
from dilworth.support.atomic import PathLike, atomic_file
from dilworth.support.errors import InputError, choose

_INTEGER = re.compile(r"-?[0-9]{1,18}")
_PIECES_AT_A_TIME = 256


def _turned(data: EdgeList, options: Options) -> EdgeList:
    """The graph after `orient`, and then `reverse`."""
    turn = np.zeros(len(data.tails), np.bool_)
    if options.orient:
        names = list(map(str, data.labels))
        order = np.arange(len(names))
        if all(map(_INTEGER.fullmatch, names)):
            order = np.argsort(np.argsort(np.array(list(map(int, names))), kind="stable"))
        turn = order[data.tails] > order[data.heads]
    turn ^= bool(options.reverse)
    tails, heads = np.where(turn, data.heads, data.tails), np.where(turn, data.tails, data.heads)
    layout = data.attributes.layout  # it shows the edges as they were, so it cannot be reused
    attributes = replace(data.attributes, layout=layout and replace(layout, content=None))
    return EdgeList(data.labels, tails, heads, attributes)


def _notice_lookalikes(source: Source, data: EdgeList) -> None:
    """Names are compared exactly, so tell of two that differ only in how Unicode spells them."""
    seen: dict[str, str] = {}
    for name in map(str, data.labels):
        first = seen.setdefault(unicodedata.normalize("NFKC", name), name)
        if first != name:
            source.notice(None, f"{first!a:.60} and {name!a:.60} look alike, but are two vertices")
            return


def read_with_format(
    file: PathLike | IO[bytes], format: str | None, options: Options
) -> tuple[Graph, str]:
    """The graph in a file, and the name of the format that it was read as."""
    if format is not None:
        choose(FORMATS, format, "format")
    source = load(file, options)
    format = format or detect(source)
    for option in () if FORMATS[format].is_table else TABLE_OPTIONS:
        if getattr(options, option) is not None:
            raise source.error(None, f"the option {option} is for edge lists, not for {format}")
    data = FORMATS[format].read(source)
    if not source.data.isascii():
        _notice_lookalikes(source, data)
    return Graph(_turned(data, options) if options.orient or options.reverse else data), format


def read(
    path: PathLike | IO[bytes],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    comments: bool | None = None,
    skip_lines: int = 0,
    encoding: str | None = None,
    reverse: bool = False,
    orient: bool = False,
) -> Graph:
    """Read a graph from a file, which may be gzipped. Its names are always text.

    An option left at None is worked out from the file. A guess that could be wrong comes with a
    warning that names the option.

    Args:
        path: A path, or a file open in binary mode.
        format: ``csv``, ``tsv``, ``edgelist``, ``adjlist``, ``dot``, ``graphml``, ``gml``,
            ``mtx``, ``gra`` or ``metis``.
        columns: An edge list's columns of tails and of heads, by name or by position from 1.
        header: Whether an edge list has a row that names the columns.
        delimiter: An edge list's delimiter: a character, ``tab``, or ``space`` for any blanks.
        comments: Whether a line of a list that starts with ``#`` or ``%`` is a comment.
        skip_lines: How many lines to pass over at the top.
        encoding: The file's encoding, such as ``cp1251``.
        reverse: Turn every edge round.
        orient: Accept an undirected file, and point every edge from its lower vertex to its
            higher: by number if all names are integers, and by first appearance if not.

    Raises:
        InputError: The file is missing, malformed, ambiguous or undirected.
        LimitError: It is past a limit of size or nesting.

    >>> import io
    >>> read(io.BytesIO(b"source,target\\n007,7\\n")).edges
    [('007', '7')]
    """
    options = Options(columns, header, delimiter, comments, skip_lines, encoding, reverse, orient)
    return read_with_format(path, format, options)[0]


def _packing(file: IO[bytes], name: str) -> Any:
    if not name.lower().endswith(".gz"):
        return nullcontext(file)
    return gzip.GzipFile("", "wb", 6, file, mtime=0)  # so that the same graph gives the same bytes


def write(g: Any, path: PathLike | IO[bytes], *, format: str | None = None) -> None:
    """Write a graph in UTF-8, atomically. A path that ends in ``.gz`` is gzipped.

    Labels are written as text. Whatever the format has no place for is named in a warning.

    Args:
        g: Any directed graph.
        path: A path, or a file open in binary mode.
        format: ``csv``, ``tsv``, ``edgelist``, ``dot``, ``graphml`` or ``gml``. By default, the
            one that the path's suffix says.

    Raises:
        InputError: The format cannot hold one of the names, or two labels are the same as text.

    >>> import io
    >>> write(Graph.from_edges([("a", "b")]), file := io.BytesIO(), format="csv")
    >>> file.getvalue()
    b'source,target\\na,b\\n'
    """
    data = as_edge_list(g, with_attributes=True)
    is_path = isinstance(path, str | os.PathLike)
    if isinstance(path, io.TextIOBase) or not (is_path or hasattr(path, "write")):
        raise InputError(f"expected a path or a binary file, not {type(path).__name__}")
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else "<output>"
    if format is None and (format := format_by_name(name)) not in WRITERS:
        choices = ", ".join(WRITERS)
        raise InputError(f"{name} names no format that is written; pass format=NAME ({choices})")
    pieces = choose(WRITERS, str(format), "output format")(data)
    target: Any = atomic_file(name) if is_path else nullcontext(path)
    with target as file, _packing(file, name) as out:
        while batch := list(islice(pieces, _PIECES_AT_A_TIME)):
            text = "".join(batch)
            if found := re.search("[\0\ud800-\udfff]", text):
                near = text[max(found.start() - 20, 0) : found.end() + 20]
                raise InputError(f"a text file cannot hold {found[0]!r}, as in {near!r}")
            out.write(text.encode())
