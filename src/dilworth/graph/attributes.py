"""What a graph carries besides its shape."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Attributes:
    """Attributes of the graph, of vertices by number, and of edges by input row.

    Each edge attribute is a column with an entry for every row, None where the row has no value.
    `layout` is whatever else a file format needs to write the graph as it was read.
    """

    graph: Mapping[str, Any] = field(default_factory=dict)
    nodes: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    edges: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    layout: Any = None

    def select(self, rows: NDArray[np.integer]) -> "Attributes":
        """The attributes of the graph that has only these rows."""
        return replace(self, edges={name: column[rows] for name, column in self.edges.items()})

    def extended(self, rows: int) -> "Attributes":
        """The attributes of the graph that has this many more rows, all without values."""
        columns = {name: np.append(c, np.full(rows, None)) for name, c in self.edges.items()}
        return replace(self, edges=columns)
