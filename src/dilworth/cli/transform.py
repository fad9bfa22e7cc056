"""`dilworth reduce` and `closure`: a graph in, and a graph out."""

from typing import TYPE_CHECKING, Annotated

import typer

import dilworth as dw
from dilworth.cli.arguments import Condense, Input, Json, Method, Output, reads_graph
from dilworth.cli.terminal import (
    STANDARD,
    print_json,
    print_lines,
    standard_output,
    tabbed,
    tidy_on_signals,
)
from dilworth.support.errors import InputError, choose

if TYPE_CHECKING:
    from dilworth.graph.graph import Graph

OutputFormat = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="csv, tsv, edgelist, dot, graphml or gml.",
        show_default="by the output's name, or as the input",
    ),
]


def _asked_format(output: str, output_format: str | None, json: bool) -> str | None:
    """The format that the arguments ask for, checked before any work is done."""
    from dilworth.formats.registry import WRITERS, format_by_name

    if json and output_format:
        raise typer.BadParameter("it cannot go with --json", param_hint="--output-format")
    if output_format is not None:
        choose(WRITERS, output_format, "output format")
        return output_format
    if output.lower().endswith(".json") and not json:
        raise InputError(f"{output}: pass --json to write JSON")
    by_name = format_by_name(output)
    if by_name and by_name not in WRITERS and not json:
        raise InputError(f"{output}: {by_name} is not written; choose from {', '.join(WRITERS)}")
    return by_name


def _write(graph: "Graph", output: str, asked: str | None, read_as: str) -> None:
    from dilworth.formats.registry import WRITERS

    format = asked or (read_as if read_as in WRITERS else "edgelist")
    if output == STANDARD:
        with standard_output() as stream:
            dw.write(graph, stream, format=format)
    else:
        with tidy_on_signals():
            dw.write(graph, output, format=format)


@reads_graph
def reduce(
    source: Input,
    removed: Annotated[
        bool, typer.Option("--removed", help="List the removed edges instead, one a line.")
    ] = False,
    method: Method = "auto",
    condense: Condense = False,
    json: Json = False,
    output: Output = STANDARD,
    output_format: OutputFormat = None,
) -> None:
    """Remove each edge that a longer path makes redundant.

    Vertices, attributes, clusters and styles are kept.

    Examples:

    dilworth reduce graph.dot | dot -Tsvg > graph.svg

    dilworth reduce deps.csv -o reduced.graphml

    dilworth reduce deps.csv --removed
    """
    from dilworth.reduction.methods import REDUCTIONS

    choose(REDUCTIONS, method)
    asked = _asked_format(output, output_format, json)
    graph, read_as = source.read()
    reduced = dw.transitive_reduction(graph, method, condense=condense)
    if not (removed or json):
        _write(reduced, output, asked, read_as)
        return
    data = graph._data
    tails, heads = reduced._data.absent(data.tails[data.edge_rows], data.heads[data.edge_rows])
    gone = list(zip(data.labels.take(tails), data.labels.take(heads), strict=True))
    if json:
        kept = {} if removed else {"nodes": list(reduced.nodes), "edges": list(reduced.edges)}
        print_json(kept | {"removed": gone}, output)
    elif asked:
        _write(dw.Graph.from_edges(gone), output, asked, read_as)
    else:
        print_lines(map(tabbed, gone), output)


@reads_graph
def closure(
    source: Input, json: Json = False, output: Output = STANDARD, output_format: OutputFormat = None
) -> None:
    """Add an edge from each vertex to every other that it reaches.

    Cycles are accepted.

    Examples:

    dilworth closure deps.csv -o all.csv.gz
    """
    asked = _asked_format(output, output_format, json)
    graph, read_as = source.read()
    closed = dw.transitive_closure(graph)
    if json:
        print_json({"nodes": list(closed.nodes), "edges": list(closed.edges)}, output)
    else:
        _write(closed, output, asked, read_as)
