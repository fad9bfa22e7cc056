"""Edge lists: one edge a row, split by commas, semicolons, tabs or blanks."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dilworth.formats.building import named
from dilworth.formats.cells import BLANKS, Row, doubtful_comment, rows_of
from dilworth.formats.dialect import Dialect, find_dialect
from dilworth.formats.integer_table import read_integers
from dilworth.formats.options import Options
from dilworth.formats.plain_table import read_plain
from dilworth.formats.source import LINE_END, Source, notice
from dilworth.formats.writing import batches, names_of, own_layout
from dilworth.graph.attributes import Attributes, Layout
from dilworth.graph.edge_list import EdgeList
from dilworth.support.errors import InputError

BULK_FROM = 2**16
"""The size in bytes from which the readers of large lists are tried."""

_UNDIRECTED = re.compile(r"#\s*undirected graph|%\s*sym\b", re.IGNORECASE)  # SNAP, KONECT
_BIPARTITE = re.compile(r"%\s*bip\b")
_NEEDS_QUOTES = re.compile(r"""["\r\n\t,;|]|\A[\s#%=\ufeff{<]|\s\Z|\A(source|sep=.)\Z""")
_TRIAL_ROWS = 1000

Parsed = tuple[list[str], Any, list[NDArray[Any]]]


class _Form(NamedTuple):
    """How a table was written. `header` is None if it had none."""

    usual: str
    delimiter: str
    header: list[str] | None
    ends: tuple[int, int]


def _check_comments(source: Source) -> None:
    for number, line in enumerate(map(str.strip, LINE_END.split(source.head)), 1):
        if line and line[0] not in "#%":
            return
        if _UNDIRECTED.match(line):
            source.undirected(number, f"it says {line!r:.40}")
        if _BIPARTITE.match(line):
            raise source.error(number, "the graph is bipartite, and its two sides share numbers")


def _misfit(source: Source, dialect: Dialect, row: Row) -> InputError:
    expected = max(dialect.width, max(dialect.ends) + 1)
    advice = ""
    if dialect.delimiter == BLANKS and not dialect.header:
        advice = "; pass format='adjlist' if a line lists all of a vertex's successors"
    if not dialect.header and dialect.first and row.line <= dialect.first.line + 2:
        advice += f"{' or' if advice else '; pass'} skip_lines=N to pass over a title"
    found = f"{len(row.cells)} in {row.raw.strip()!r:.60}"
    return source.error(row.line, f"expected {expected} cells, found {found}{advice}")


def _read_rows(source: Source, dialect: Dialect) -> Parsed:
    if dialect.first is None:
        return [], [], [np.full(0, None)] * (dialect.width - 2)
    (tail_at, head_at), width, header = dialect.ends, dialect.width, dialect.header
    needed = max(dialect.ends) + 1
    ragged = source.options.columns is not None and not header
    fewest = needed if header or ragged else max(needed, width)
    others: dict[int, list[str | None]] = {c: [] for c in range(width) if c not in dialect.ends}
    vertices: dict[str, int] = {}
    ends: list[int] = []
    half_empty: list[int] = []
    rows = rows_of(source, source.text, dialect.delimiter, dialect.first.start, dialect.first.line)
    for row in rows:
        cells = row.cells
        if cells[0].startswith(("#", "%")) and row.is_marked and source.options.comments is None:
            if fewest <= len(cells) <= width:
                raise doubtful_comment(source, row)
            source.notice(row.line, "read as a comment; pass comments=True to say that it is one")
            continue
        if len(cells) != width or width < needed:
            if len(cells) < fewest or (any(cells[width:]) and not ragged):
                raise _misfit(source, dialect, row)
            for column in range(width, len(cells)) if ragged else ():
                if column not in others and column not in dialect.ends:
                    others[column] = [None] * (len(ends) // 2)
        if header and row.raw == header.raw:
            raise source.error(row.line, "the header is repeated here")
        tail, head = cells[tail_at], cells[head_at]
        if tail and head:
            ends.append(vertices.setdefault(tail, len(vertices)))
            ends.append(vertices.setdefault(head, len(vertices)))
            for column, values in others.items():
                values.append(cells[column] or None if column < len(cells) else None)
        elif row.filled == 1 and (tail or head):
            vertices.setdefault(tail or head, len(vertices))
            if '""' not in row.raw:
                half_empty.append(row.line)
        else:
            raise source.error(row.line, f"an end of the edge is empty in {row.raw!r:.60}")
    if half_empty:
        more = f", as were {len(half_empty) - 1:,} more" if len(half_empty) > 1 else ""
        source.notice(half_empty[0], f"one end is empty, so it was read as a lone vertex{more}")
    return list(vertices), ends, [np.array(values, object) for values in others.values()]


def _column_names(dialect: Dialect, count: int) -> list[str]:
    """Names for the other columns: the header's, or `column3` where it has none of its own."""
    given = dialect.header.cells if dialect.header else []
    names: list[str] = []
    for column in [c for c in range(count + 2) if c not in dialect.ends][:count]:
        name = given[column] if column < len(given) else ""
        while not name or name in names:
            name = f"{name}_{column + 1}" if name else f"column{column + 1}"
        names.append(name)
    return names


def read(source: Source, usual: str) -> EdgeList:
    _check_comments(source)
    dialect = find_dialect(source, usual)
    delimiter, header, ends, first, doubt = dialect
    parsed: Parsed | None = None
    if first and len(source.data) >= BULK_FROM:
        text = source.head if first.start <= len(source.head) else source.text
        start, comments = len(text[: first.start].encode()), source.options.comments is not False
        parsed = read_integers(source.data, start, delimiter, comments, ends, dialect.width)
        parsed = parsed or read_plain(source.text, first.start, dialect)
    names, vertices, values = parsed or _read_rows(source, dialect)
    vertices = np.asarray(vertices, np.int32)
    if doubt and header:
        source.notice(header.line, doubt)
    elif doubt and first and np.count_nonzero(vertices < 2) == 2:  # its names never recur
        source.notice(first.line, doubt)

    columns = dict(zip(_column_names(dialect, len(values)), values, strict=True))
    for name, column in columns.items():
        if name.lower() == "type" and np.any(column == "Undirected"):  # Gephi
            source.undirected(None, f"its column {name!r} says so")
    layout = Layout("table", _Form(usual, delimiter, header and header.cells, ends))
    return named(names, vertices[0::2], vertices[1::2], Attributes(edges=columns, layout=layout))


def _cell(value: Any, delimiter: str) -> str:
    text = "" if value is None else str(value)
    bare = len(text.split()) == 1 if delimiter == BLANKS else delimiter not in text
    return text if bare and not _NEEDS_QUOTES.search(text) else '"' + text.replace('"', '""') + '"'


def _lines(data: EdgeList, names: list[str], delimiter: str, order: list[int]) -> Iterator[str]:
    """The rows, then each lone vertex beside `""`. `order` arranges tail, head and attributes."""
    cells = np.array([_cell(name, delimiter) for name in names], object)
    for rows in batches(data):
        columns = [cells[data.tails[rows]].tolist(), cells[data.heads[rows]].tolist()]
        for column in data.attributes.edges.values():
            columns.append([_cell(value, delimiter) for value in column[rows].tolist()])
        yield from map(delimiter.join, zip(*(columns[at] for at in order), strict=True))
    lone = np.ones(len(names), np.bool_)
    lone[data.tails] = lone[data.heads] = False
    for name in cells[lone]:
        row = [name, '""', *[_cell(None, delimiter)] * len(data.attributes.edges)]
        yield delimiter.join(row[at] for at in order)


def _reads_back(lines: list[str], form: _Form) -> bool:
    """Whether `read`, with no options, would find this form in a file that starts so."""
    source = Source("", "".join(f"{line}\n" for line in lines).encode(), Options())
    try:
        found = find_dialect(source, form.usual)
    except InputError:
        return False
    top = found.header or found.first
    alike = (found.delimiter, found.ends) == (form.delimiter, form.ends)
    return alike and bool(found.header) == bool(form.header) and (not top or top.line == 1)


def _table(data: EdgeList, names: list[str], form: _Form) -> Iterator[str]:
    rest = iter(range(2, 2 + len(data.attributes.edges)))
    width = 2 + len(data.attributes.edges)
    order = [form.ends.index(at) if at in form.ends else next(rest) for at in range(width)]
    if form.header:
        cells = (name if name == "source" else _cell(name, form.delimiter) for name in form.header)
        yield form.delimiter.join(cells)
    yield from _lines(data, names, form.delimiter, order)


def write(data: EdgeList, usual: str) -> Iterator[str]:
    """Keep the input's form where it would read back the same. If not, write a plain header."""
    names, attributes = names_of(data), data.attributes
    if "" in names:
        raise InputError("an edge list cannot hold a vertex whose name is empty; write GraphML")
    if attributes.graph or any(attributes.nodes.values()):
        notice("an edge list has no attributes of vertices or the graph; they were left out")
    if formula := next((name for name in names if name.startswith("=")), None):
        notice(f"a spreadsheet would take {formula!r:.40} for a formula; import the file as text")

    layout = own_layout(data, "table")
    forms = [layout.content] if layout and layout.content.usual == usual else []
    if usual == BLANKS and not attributes.edges:
        forms.append(_Form(usual, usual, None, (0, 1)))
    for form in forms:
        if max(form.ends) < 2 + len(attributes.edges):
            lines = _table(data, names, form)
            start = list(islice(lines, _TRIAL_ROWS))
            if _reads_back(start, form):
                break
    else:
        header = ["source", "target", *map(str, attributes.edges)]
        start, lines = [], _table(data, names, _Form(usual, usual, header, (0, 1)))
    lines = chain(start, lines)
    while batch := list(islice(lines, _TRIAL_ROWS)):
        yield "\n".join(batch) + "\n"
