"""DOT, parsed by Graphviz itself.

A graph read from DOT is written by parsing its document again and taking edges out or putting
them in, as `tred` does. That keeps clusters, ranks, defaults, ports and HTML labels.
"""

import ctypes
import os
import re
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any

import numpy as np

from dilworth.formats.building import named
from dilworth.formats.source import LINE_END, MAX_NESTING, Source
from dilworth.formats.writing import edges_of, names_of, own_layout, present
from dilworth.graph.attributes import Attributes, Layout, edge_columns
from dilworth.graph.edge_list import EdgeList
from dilworth.support.arrays import NONE
from dilworth.support.errors import InputError

_GRAPH, _NODE, _EDGE = range(3)  # cgraph's kinds of object
_COMMENT = r"//[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)|#[^\n]*+"
_STRING = r'"(?:[^"\\]++|\\(?s:.))*+"'
_SPACE = rf"(?:\s++|{_COMMENT})*+"
_START = re.compile(
    rf"{_SPACE}(?:strict\b{_SPACE})?(?:di)?graph\b{_SPACE}(?:{_STRING}|[\w.-]+)?{_SPACE}\{{",
    re.IGNORECASE,
)
_LANDMARK = re.compile(rf"{_COMMENT}|{_STRING}|[{{}}<\"]")
_ANGLE = re.compile("[<>]")
_END = re.compile(rf"{_SPACE};?{_SPACE}")
_LATIN1 = re.compile(r'(\bcharset\s*=\s*)("?)(?:latin-?1|iso-8859-1)\2', re.IGNORECASE)
_UNWRITABLE = re.compile(r'(?<!\\)(?:\\\\)*\\(?:["\n]|\Z)|\r')

_PARSER = threading.Lock()  # Graphviz's parser has global state


class _Html(str):
    """A value that stood between angle brackets."""


def recognises(source: Source) -> bool:
    return _START.match(source.head.replace("\r", "\n")) is not None


def _cgraph() -> Any:
    try:
        from pygraphviz import graphviz
    except ImportError:
        raise InputError("reading DOT needs pygraphviz: pip install 'dilworth[dot]'") from None
    return graphviz


def _survey(source: Source, text: str) -> set[str]:
    """Check what Graphviz would pass over in silence, and collect the HTML strings."""

    def line(position: int) -> int:
        return text.count("\n", 0, position) + 1

    html: set[str] = set()
    depth = at = 0
    while mark := _LANDMARK.search(text, at):
        at = mark.end()
        if mark[0] == '"':
            raise source.error(line(at), "a quote is not closed")
        if mark[0] == "<":
            angles = 1
            while angles and (angle := _ANGLE.search(text, at)):
                angles, at = angles + (1 if angle[0] == "<" else -1), angle.end()
            html.add(text[mark.end() : at - 1])
        depth += (mark[0] == "{") - (mark[0] == "}")
        if depth > MAX_NESTING:
            raise source.too_deep(line(at))
        if mark[0] == "}" and depth == 0:
            rest = _END.match(text, at)
            if rest and rest.end() < len(text):
                raise source.error(line(rest.end()), "there is more after the end of the graph")
            return html
    raise source.error(line(len(text.rstrip())), "the file ends before the graph's closing brace")


@contextmanager
def _standard_error_to(file: IO[bytes]) -> Iterator[None]:
    """Graphviz gives the cause and line of a fault only on the process's standard error."""
    saved = os.dup(2)
    try:
        os.dup2(file.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


@contextmanager
def _parsed(gv: Any, text: str) -> Iterator[tuple[Any, str]]:
    """The graph, or None if there is none, and whatever Graphviz had to say."""
    with _PARSER, tempfile.TemporaryFile() as file, tempfile.TemporaryFile() as log:
        file.write(text.encode())
        file.seek(0)
        with _standard_error_to(log):
            try:
                graph = gv.agread(file, None)
            except ValueError:
                graph = None
        log.seek(0)
        try:
            yield graph, log.read().decode(errors="replace").strip()
        finally:
            if graph is not None:
                gv.agclose(graph)


def _walk(first: Callable[[], Any], following: Callable[[Any], Any]) -> Iterator[Any]:
    try:
        item = first()
        while item is not None:
            yield item
            item = following(item)
    except StopIteration:  # how some of the bindings report the end
        return


def _contents(gv: Any, graph: Any) -> tuple[list[Any], list[Any]]:
    """The nodes and the edges, each in the document's order."""
    nodes = list(_walk(partial(gv.agfstnode, graph), partial(gv.agnxtnode, graph)))
    following = partial(gv.agnxtout, graph)
    edges = [e for node in nodes for e in _walk(partial(gv.agfstout, graph, node), following)]
    # The bindings lack cgraph's AGSEQ macro: the 28 high bits of an object's first word.
    edges.sort(key=lambda edge: ctypes.c_uint32.from_address(int(edge)).value >> 4)
    return nodes, edges


def _text(value: str | bytes | None) -> str:
    return value.decode() if isinstance(value, bytes) else value or ""


def _values(gv: Any, graph: Any, kind: int, items: list[Any], html: set[str]) -> list[Any]:
    following = partial(gv.agnxtattr, graph, kind)
    symbols = {_text(gv.agattrname(s)): s for s in _walk(partial(following, None), following)}
    return [
        {
            name: _Html(value) if value in html else value
            for name, symbol in symbols.items()
            if (value := _text(gv.agxget(item, symbol)))
        }
        for item in items
    ]


def read(source: Source) -> EdgeList:
    gv = _cgraph()
    text = _LATIN1.sub(r'\1"UTF-8"', LINE_END.sub("\n", source.text))
    if not _START.match(text):
        raise source.error(None, "expected DOT, which starts with 'digraph {'")
    html = _survey(source, text)
    with _parsed(gv, text) as (graph, complaint):
        if graph is None or complaint:  # a warning too means that a name was split or lost
            cause = re.sub(r"^(Error|Warning): ", "", complaint.partition("\n")[0])
            raise source.error(None, cause[:200] or "Graphviz cannot parse it")
        if not gv.agisdirected(graph):
            source.undirected(None, "it is a 'graph', not a 'digraph'")
        nodes, edges = _contents(gv, graph)
        names = [_text(gv.agnameof(node)) for node in nodes]
        if any(name[:1] == "%" for name in names) or ("" in names and '""' not in text):
            raise source.error(None, "Graphviz discards names that start with '%'; rename them")
        vertex = {int(node): at for at, node in enumerate(nodes)}
        tails = [vertex[int(gv.agtail(edge))] for edge in edges]
        heads = [vertex[int(gv.aghead(edge))] for edge in edges]
        subgraphs = _walk(partial(gv.agfstsubg, graph), gv.agnxtsubg)
        extras = "subgraphs and clusters" if next(subgraphs, None) is not None else ""
        attributes = Attributes(
            _values(gv, graph, _GRAPH, [graph], html)[0],
            {at: v for at, v in enumerate(_values(gv, graph, _NODE, nodes, html)) if v},
            edge_columns(_values(gv, graph, _EDGE, edges, html)),
            Layout("dot", text, np.arange(len(edges)), extras),
        )
    return named(names, tails, heads, attributes)


def _edited(data: EdgeList, layout: Layout) -> str:
    gv = _cgraph()
    assert layout.rows is not None
    with _parsed(gv, layout.content) as (graph, _), tempfile.TemporaryFile() as file:
        nodes, edges = _contents(gv, graph)
        for row in np.setdiff1d(np.arange(len(edges)), layout.rows).tolist():
            gv.agdeledge(graph, edges[row])
        added = layout.rows == NONE
        for tail, head in zip(data.tails[added].tolist(), data.heads[added].tolist(), strict=True):
            gv.agedge(graph, nodes[tail], nodes[head], None, 1)
        gv.agwrite(graph, file)
        file.seek(0)
        return file.read().decode()


def _quoted(value: Any) -> str:
    if isinstance(value, _Html):
        return f"<{value}>"
    text = str(value)
    if _UNWRITABLE.search(text):
        raise InputError(
            f"DOT cannot hold {text!r:.60}: it has no way to write a carriage return, or a "
            "backslash before a quote, a line end or the end; write GraphML"
        )
    return '"' + text.replace('"', '\\"') + '"'


def _listed(values: dict[str, Any]) -> str:
    pairs = ", ".join(f"{_quoted(name)}={_quoted(value)}" for name, value in values.items())
    return f" [{pairs}]" if pairs else ""


def write(data: EdgeList) -> Iterator[str]:
    if layout := own_layout(data, "dot"):
        yield _edited(data, layout)
        return
    names = list(map(_quoted, names_of(data)))
    if lost := next((name for name in names if name.startswith('"%')), None):
        raise InputError(f"Graphviz discards a name like {lost:.60}, for its '%'; write GraphML")
    if "key" in data.attributes.edges:
        raise InputError("DOT reserves the edge attribute 'key'; rename it, or write GraphML")
    yield "digraph {\n"
    if values := present(data.attributes.graph):
        yield f"\tgraph{_listed(values)};\n"
    for vertex, name in enumerate(names):
        yield f"\t{name}{_listed(present(data.attributes.nodes.get(vertex, {})))};\n"
    for tail, head, values in edges_of(data):
        yield f"\t{names[tail]} -> {names[head]}{_listed(values)};\n"
    yield "}\n"
