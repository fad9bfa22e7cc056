"""The options of `read`, checked once for every format."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

from dilworth.support.errors import InputError

TABLE_OPTIONS = ("columns", "header", "delimiter")
DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


def _is_column(column: object) -> bool:
    return isinstance(column, str) or (type(column) is int and column >= 1)


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read`, which documents them."""

    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    comments: bool | None = None
    skip_lines: int = 0
    encoding: str | None = None
    reverse: bool = False
    orient: bool = False

    def __post_init__(self) -> None:
        for name in ("header", "comments", "reverse", "orient"):
            if not isinstance(getattr(self, name), bool | None):
                raise InputError(f"{name} must be true or false, not {getattr(self, name)!r}")
        if type(self.skip_lines) is not int or self.skip_lines < 0:
            raise InputError(f"skip_lines must be a number of lines, not {self.skip_lines!r}")
        columns = self.columns
        if columns is not None and not (
            isinstance(columns, list | tuple)
            and len(columns) == 2
            and all(map(_is_column, columns))
        ):
            raise InputError(f"columns must be two names, or two positions from 1, not {columns!r}")
        mark = self.delimiter
        if mark is not None and not (
            isinstance(mark, str)
            and (mark in DELIMITER_NAMES or (len(mark) == 1 and mark not in '"\r\n'))
        ):
            raise InputError(f"delimiter must be one character, 'tab' or 'space', not {mark!r}")
        if self.encoding is not None:
            try:
                io.TextIOWrapper(io.BytesIO(), self.encoding)
            except (LookupError, TypeError):
                raise InputError(f"unknown encoding {self.encoding!r}") from None
