"""How an edge list is laid out: its delimiter, its title, its header and its two columns."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from dilworth.formats.cells import BLANKS, Row, doubtful_comment, rows_of
from dilworth.formats.options import DELIMITER_NAMES
from dilworth.formats.source import LINE_END, Source
from dilworth.support.errors import InputError

_SAMPLE_ROWS = 200
_TITLE_ROWS = 10
_DELIMITERS = ("\t", ";", ",", "|")

_END_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("tail", "head"),
    ("source", "destination"),
    ("src", "dest"),
    ("src", "tgt"),
)
"""Header names that say which column is which."""

_COLUMN_WORDS = re.compile(
    r"(parent|child|task|job|package|module|node|vertex|id|name|dependency|dependencies|dependent"
    r"|dependson|needs|requires|prerequisite|predecessor|successor|upstream|downstream|before|after"
    r"|caller|callee|citing|cited|source|target|from|to)"
)
"""Names that suggest a header, but could be vertices."""

_INTEGER = re.compile(r"0|-?[1-9]\d*")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_ALIGNED = re.compile(r"[-+.\d\s]*|[^\s,;|]+(\t+[^\s,;|]+)+")
_NOT_STRUCTURE = re.compile(r"\{'.*\}|\"[^\"]*\"")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?(?:\r\n?|\n)')


class Dialect(NamedTuple):
    """`first` is the first row of data. `doubt` is a guess that the caller should hear of."""

    delimiter: str
    header: Row | None
    ends: tuple[int, int]
    first: Row | None
    doubt: str = ""

    @property
    def width(self) -> int:
        row = self.header or self.first
        return len(row.cells) if row else 2


def _key(cell: str) -> str:
    """A header name without case, punctuation, or an ending such as the one of `FromNodeId`."""
    return re.sub(r"(?<=.)(node)?(id|name)?$", "", re.sub(r"[\W_]+", "", cell.lower()), count=1)


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns that a header names as tail and head."""
    for keys in ([cell.lower() for cell in cells], list(map(_key, cells))):
        for tail, head in _END_NAMES:
            if tail in keys and head in keys:
                return keys.index(tail), keys.index(head)
    return None


def _position(cells: Sequence[str], column: str | int) -> int | None:
    if isinstance(column, int):
        return column - 1
    if column in cells:
        return cells.index(column)
    folded, wanted = [cell.strip().casefold() for cell in cells], column.strip().casefold()
    return folded.index(wanted) if wanted in folded else None


def _column_names(source: Source) -> list[str]:
    return [column for column in source.options.columns or () if isinstance(column, str)]


def _is_header(source: Source, row: Row) -> bool:
    if names := _column_names(source):
        return all(_position(row.cells, name) is not None for name in names)
    return named_ends(row.cells) is not None


def _sample(source: Source, delimiter: str) -> list[Row]:
    start, line = (hint.end(), 2) if (hint := _EXCEL_HINT.match(source.head)) else (0, 1)
    with suppress(InputError):  # the head may end inside a quoted cell
        rows = list(islice(rows_of(source, source.head, delimiter, start, line), _SAMPLE_ROWS))
        if len(rows) > _TITLE_ROWS:
            return rows
    return list(islice(rows_of(source, source.text, delimiter, start, line), _SAMPLE_ROWS))


def _delimiter(source: Source, usual: str) -> str:
    if (given := source.options.delimiter) is not None:
        return DELIMITER_NAMES.get(given, given)
    if hint := _EXCEL_HINT.match(source.head):
        return hint[1]
    text = _NOT_STRUCTURE.sub("_", source.head)
    lines = [line.strip(" ") for line in LINE_END.split(text) if line.strip()]
    lines = ([line for line in lines if line[0] not in "#%"] or lines)[:_SAMPLE_ROWS]
    if usual == BLANKS and all(map(_ALIGNED.fullmatch, lines)) and not _single_tabs(lines):
        return BLANKS
    present = [mark for mark in _DELIMITERS if any(mark in line for line in lines)]
    for mark in present:
        with suppress(InputError):
            if any(_is_header(source, row) for row in _sample(source, mark)[:_TITLE_ROWS]):
                return mark
    shares = {mark: sum(mark in line for line in lines) / len(lines) for mark in present}
    best = [mark for mark in present if shares[mark] == max(shares.values())]
    if not best:
        return BLANKS if any(len(line.split()) > 1 for line in lines) else usual
    others = [line for line in lines if best[0] not in line]
    if usual == BLANKS and others and all(len(line.split()) > 1 for line in lines):
        return BLANKS
    if len(best) == 1 or best[0] == "\t":
        return best[0]
    if best == [";", ","] and not any(re.search(r"(?<!\d),|,(?!\d)", line) for line in lines):
        return ";"  # the commas are decimal
    steady = [mark for mark in best if len({line.count(mark) for line in lines}) == 1]
    if len(steady) == 1:
        return steady[0]
    marks = " or by ".join(map(repr, best))
    raise source.error(None, f"cells could be split by {marks}; pass delimiter=CHARACTER")


def _single_tabs(lines: list[str]) -> bool:
    return bool(lines) and all(
        "\t" in line and " " not in line and "\t\t" not in line for line in lines
    )


def _seems_header(row: Row, below: list[Row]) -> tuple[bool, bool]:
    """Whether a row without a known pair of names is a header, and whether that is sure."""
    ends = row.cells[:2]
    names = {cell for other in below for cell in other.cells[:2]}
    if len(ends) < 2 or names.intersection(ends) or any(map(_NUMBER.fullmatch, ends)):
        return False, True
    if all(_COLUMN_WORDS.fullmatch(_key(cell)) for cell in ends):
        return True, True
    for column, cell in enumerate(row.cells):
        pattern = _INTEGER if column < 2 else _NUMBER
        values = [other.cells[column] for other in below if column < len(other.cells)]
        if column != 0 and cell and values and not _NUMBER.fullmatch(cell):
            values += [other.cells[0] for other in below] if column == 1 else []
            if all(map(pattern.fullmatch, values)):
                return True, False  # words above numbers
    return False, not below


def _find_header(source: Source, rows: list[Row]) -> tuple[int | None, bool]:
    """The header's place among the rows, and whether that is sure."""
    if source.options.header is False or not rows:
        return None, True
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        if _is_header(source, row):
            above = rows[at - 1]
            if at and above.filled == len(row.cells) and above.line == row.line - 1:
                raise source.error(
                    row.line,
                    "this looks like a header, below what looks like an edge; pass "
                    f"skip_lines={above.line} to start here or header=False to read both as edges",
                )
            return at, True
    at = next((at for at, row in enumerate(rows[:_TITLE_ROWS]) if row.filled > 1), 0)
    if source.options.header or _column_names(source):
        return at, True
    found, sure = _seems_header(rows[at], rows[at + 1 :])
    return at if found else None, sure


def _ends(source: Source, header: Row | None) -> tuple[int, int]:
    cells = header.cells if header else []
    if source.options.columns is None:
        return named_ends(cells) or (0, 1)
    ends = []
    for column in source.options.columns:
        position = _position(cells, column)
        if position is None:
            has = f"the header has {', '.join(map(repr, cells)):.200}" if cells else "no header"
            raise source.error(header and header.line, f"no column is named {column!r} ({has})")
        ends.append(position)
    if ends[0] == ends[1]:
        raise source.error(None, "the tail and the head must be in different columns")
    return ends[0], ends[1]


def _check_lone_start(source: Source, row: Row) -> None:
    """A spreadsheet pads a title with empty cells, so that it looks like a lone vertex."""
    if len(row.cells) > 1 and '""' not in row.raw:
        raise source.error(
            row.line,
            f"{row.raw!r:.60} could be a title or a lone vertex; "
            f"pass skip_lines={row.line} to pass over it or header=False to read it",
        )


def find_dialect(source: Source, usual: str) -> Dialect:
    """Work the layout out from the first rows. `usual` is the delimiter of the file's format."""
    delimiter = _delimiter(source, usual)
    rows = _sample(source, delimiter)
    if source.options.comments is None:
        plain = [row for row in rows if not row.is_marked]
        for row in rows[: rows.index(plain[0]) if plain else len(rows)]:
            fits = len(row.cells) == len(plain[-1].cells) if plain else len(row.cells) > 1
            if fits and _is_header(source, row):  # `#source,target`
                plain.insert(0, row)
            elif fits and not (plain and _is_header(source, plain[0])):
                raise doubtful_comment(source, row)
        rows = [row for row in rows if plain and row.line >= plain[0].line]
    at, sure = _find_header(source, rows)
    header = None if at is None else rows[at]
    body = rows if at is None else rows[at + 1 :]
    if header is None and body and body[0].filled == 1 and source.options.header is None:
        _check_lone_start(source, body[0])
    doubt = ""
    if at is None and not sure and delimiter != BLANKS:
        doubt = "read as an edge; pass header=True if it names the columns or header=False if not"
    elif header and not sure:
        doubt = "read as a header; pass header=False if it is an edge or header=True if not"
    elif at:
        doubt = "read as the header, and the text above it as a title"
    return Dialect(delimiter, header, _ends(source, header), body[0] if body else None, doubt)
