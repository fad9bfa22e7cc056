"""`dilworth index` and `query`."""

import warnings
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import dilworth as dw
from dilworth.cli.arguments import Input, Json, Method, Output, path_or_stdin, reads_graph
from dilworth.cli.terminal import STANDARD, print_json, print_lines, tabbed, tidy_on_signals
from dilworth.support.errors import InputError, choose

if TYPE_CHECKING:
    from dilworth.reach.index import ReachabilityIndex


def _build(source: Input, method: str) -> "ReachabilityIndex":
    from dilworth.reach.methods import INDEXES

    choose(INDEXES, method)
    return dw.reachability_index(source.read()[0], method)


@reads_graph
def index(
    source: Input,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="Where to save the index.")
    ],
    method: Method = "auto",
    json: Json = False,
) -> None:
    """Build a reachability index, and save it for `dilworth query`.

    Cycles are accepted.

    Examples:

    dilworth index deps.csv -o deps.index
    """
    from dilworth.reach.methods import name_of

    if output == STANDARD:
        raise typer.BadParameter("an index is saved to a file", param_hint="--output")
    if Path(output).resolve() == Path(source.file).resolve():
        raise InputError(f"{output}: the index would replace the graph that it is made from")
    built = _build(source, method)
    with tidy_on_signals():
        built.save(output)
    facts = {"method": name_of(built._scheme), "nodes": len(built._labels), "bytes": built.nbytes}
    if json:
        print_json(facts, STANDARD)
    else:
        print_lines((f"{name:<8}{fact}" for name, fact in facts.items()), STANDARD)


def _is_saved_index(file: str) -> bool:
    if file == STANDARD or not Path(file).is_file():  # a pipe can be read only once
        return False
    with Path(file).open("rb") as stream:
        return stream.read(4) == b"PK\x03\x04"


def _read_pairs(file: str) -> tuple[list[str], list[str]]:
    """Every row's two names, in order. A first row is a question unless it is plainly a header."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*: read as an edge;")
        warnings.filterwarnings("error", ".*: one end is empty")
        try:
            data = dw.read(path_or_stdin(file), format="edgelist")._data
        except UserWarning as fault:
            raise InputError(str(fault).partition(", so ")[0]) from None
    tails, heads = (list(map(str, data.labels.take(ends))) for ends in (data.tails, data.heads))
    return tails, heads


def _labels(built: "ReachabilityIndex", names: list[str]) -> list[Hashable]:
    """The labels with these names. An index saved from Python may have numbers as labels."""
    if all(name in built._labels for name in names):
        return list(names)
    by_text = {str(label): label for label in built._labels}
    return [name if name in built._labels else by_text.get(name, name) for name in names]


@reads_graph
def query(
    source: Input,
    u: Annotated[str | None, typer.Argument(metavar="U", help="Where a path starts.")] = None,
    v: Annotated[str | None, typer.Argument(metavar="V", help="Where it ends.")] = None,
    pairs: Annotated[
        str | None, typer.Option(metavar="FILE", help="An edge list of questions; - is stdin.")
    ] = None,
    method: Method = "auto",
    json: Json = False,
    output: Output = STANDARD,
) -> None:
    """Say whether U reaches V. With U alone, list all that it reaches.

    FILE is a graph, or an index saved by `dilworth index`.

    Examples:

    dilworth query deps.csv app libc

    dilworth query deps.index app

    dilworth query deps.index --pairs questions.csv
    """
    if (u is None) == (pairs is None):
        raise typer.BadParameter("give either U and perhaps V, or --pairs")
    if source.file == pairs == STANDARD:
        raise typer.BadParameter("standard input cannot hold both the graph and the pairs")
    if not _is_saved_index(source.file):
        built = _build(source, method)
    elif source == Input(source.file) and method == "auto":
        built = dw.load_index(source.file)
    else:
        raise typer.BadParameter("--method and the reading options do not apply to a saved index")

    result: dict[str, Any]
    rows: Iterable[Iterable[Any]]
    if pairs is not None:
        tails, heads = _read_pairs(pairs)
        answers = built.reaches_many(_labels(built, tails), _labels(built, heads)).tolist()
        result = {"reaches": answers}
        rows = zip(tails, heads, (str(answer).lower() for answer in answers), strict=True)
    elif u is not None and v is not None:
        result = {"reaches": built.reaches(*_labels(built, [u, v]))}
        rows = [[str(result["reaches"]).lower()]]
    else:
        reached = sorted(built.descendants(*_labels(built, [str(u)])), key=built._labels.find)
        result = {"descendants": reached}
        rows = ([label] for label in reached)
    if json:
        print_json(result, output)
    else:
        print_lines(map(tabbed, rows), output)
