"""The format of `measurements.csv`: all that experiments and reporting know of each other."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from dilworth.support.atomic import PathLike, write_text
from dilworth.support.errors import InputError

FORMAT_VERSION = 1

OK = "ok"
TIMED_OUT = "timed_out"
OUT_OF_MEMORY = "out_of_memory"
TOO_LARGE = "too_large"
MISSING = "missing"

_GUARDED = tuple("=+-@\t\r'")


class Row(NamedTuple):
    """One figure. A graph from a file has no degree or seed, and only a timing has a CPU."""

    experiment: str
    model: str
    nodes: int
    degree: int | None
    seed: int | None
    method: str
    metric: str
    value: float | None
    status: str = OK
    cpu: str = ""


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    """CSV in which text that a spreadsheet would run as a formula gets an apostrophe before it."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_GUARDED) else cell
            for cell in row
        ]
        for row in rows
    )
    return text.getvalue()


def write_rows(path: PathLike, rows: Iterable[Row]) -> None:
    body = [(*row, FORMAT_VERSION) for row in rows]
    write_text(path, csv_text([(*Row._fields, "format"), *body]))


def _number(text: str) -> Any:
    return int(text) if text.isdigit() else float(text) if text else None


def read_rows(path: PathLike) -> list[Row]:
    with Path(path).open(encoding="utf-8-sig", errors="replace", newline="") as stream:
        reader = csv.reader(stream)
        if next(reader, None) != [*Row._fields, "format"]:
            raise InputError(f"{path}, line 1: not the header of a measurements file")
        rows = []
        for cells in filter(any, reader):
            try:
                experiment, model, nodes, degree, seed, method, metric, value, *rest = cells
                status, cpu, version = rest
                if int(version) != FORMAT_VERSION:
                    raise ValueError(f"format version {version} needs a newer dilworth")
                if "\ufffd" in model:
                    raise ValueError("the text is not UTF-8")
                graph = model.removeprefix("'"), int(nodes), _number(degree), _number(seed)
                rows.append(Row(experiment, *graph, method, metric, _number(value), status, cpu))
            except ValueError as error:
                raise InputError(f"{path}, line {reader.line_num}: {error}") from None
        return rows
