"""What the readers share: from names or numbers to an `EdgeList`."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from dilworth.formats.source import Source
from dilworth.graph.attributes import Attributes
from dilworth.graph.edge_list import EdgeList
from dilworth.graph.labels import Labels

_LONGEST_NUMBER = 18


def named(
    names: Iterable[str], tails: Any, heads: Any, attributes: Attributes | None = None
) -> EdgeList:
    """The graph whose edges join these positions of `names`."""
    tails, heads = (np.array(ends, np.int32) for ends in (tails, heads))
    return EdgeList(Labels(list(names)), tails, heads, attributes or Attributes())


def whole_numbers(source: Source, line: int, words: list[str]) -> list[int]:
    """The words as numbers without a sign."""
    digits = "".join(words)
    if not (digits.isascii() and digits.isdigit() and max(map(len, words)) <= _LONGEST_NUMBER):
        for word in words:
            if not (word.isascii() and word.isdigit() and len(word) <= _LONGEST_NUMBER):
                raise source.error(line, f"expected a count or a vertex number, not {word!r:.60}")
    return list(map(int, words))


def check_range(source: Source, line: int, vertices: list[int], first: int, count: int) -> None:
    """Refuse a vertex number that the header does not allow."""
    for vertex in (min(vertices), max(vertices)) if vertices else ():
        if not first <= vertex < first + count:
            cause = f"vertex {vertex} is outside the declared {first} to {first + count - 1}"
            raise source.error(line, cause)
