"""A table before it is given a format."""

from typing import NamedTuple

from dilworth.reporting import published
from dilworth.reporting.names import PAPER_MODELS, STATUSES, decimals, model_name
from dilworth.reporting.run import Case, Value


class Cell(NamedTuple):
    """`plain` is what CSV gets. `printed` is the paper's figure, and `verdict` ours on it."""

    text: str
    plain: str | float
    printed: str | None = None
    verdict: str | None = None


class Group(NamedTuple):
    """Rows under a heading. In CSV the heading is `keys`, repeated on each row."""

    title: str
    keys: dict[str, str | int]
    rows: list[list[Cell]]
    unpublished: bool = False


class Table(NamedTuple):
    """The first `labels` columns say what a row is, and the others hold its figures."""

    columns: list[str]
    groups: list[Group]
    labels: int = 1


def label(text: str | int) -> Cell:
    return Cell(str(text), text)


def number(value: Value, places: int | None = None, scale: float = 1) -> Cell:
    """A mean with so many decimals, or three significant digits. A failure shows its status."""
    if not value.ok:
        return label(STATUSES.get(value.status, value.status))
    mean = value.mean * scale
    places = decimals(mean) if places is None else places
    return Cell(f"{mean:.{places}f}", round(mean, places) if places else round(mean))


def count(value: Value) -> Cell:
    """Whole, unless it is a small mean that rounding would hide."""
    return number(value, 1 if value.mean < 100 and value.mean % 1 else 0)


def megabytes(value: Value) -> Cell:
    return number(value, scale=1e-6)


def ratio(slower_ms: float, slower: Value, faster: Value) -> Cell:
    """How many times longer one took, as a lower bound if it timed out at `slower_ms`."""
    if not (faster.ok and slower_ms > 0):
        return label("")
    cell = number(faster._replace(mean=slower_ms / faster.mean))
    return cell if slower.ok else label(f"> {cell.text}")


def beside(cell: Cell, ours: Value, family: tuple[str, ...], case: Case, *what: str) -> Cell:
    """The cell with the paper's figure for this method and metric, if the paper has one."""
    key = published.find(family, case, *what)
    if key is None:
        return cell
    printed = f"{published.published()[key]:.10g}"
    return cell._replace(printed=printed, verdict=published.verdict(key, ours))


def model_group(model: str, nodes: int, rows: list[list[Cell]], compared: bool = False) -> Group:
    """`compared` says that the paper has this table, so rows that it lacks are marked."""
    lacking = model not in PAPER_MODELS or not any(cell.printed for row in rows for cell in row)
    keys: dict[str, str | int] = {"model": model, "nodes": nodes}
    return Group(f"{model_name(model)}, n = {nodes}", keys, rows, compared and lacking)
