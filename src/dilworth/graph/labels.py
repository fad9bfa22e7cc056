"""The two-way map between the caller's labels and the vertices 0, 1, 2, ..."""

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dilworth.support.arrays import NONE, Integers, Vertices
from dilworth.support.errors import InputError
from dilworth.support.jit import inline, kernel

_LARGEST = np.iinfo(np.int64).max


class _Table(NamedTuple):
    """Vertices by integer label. Indexed by ``label - low`` if `direct`, and hashed if not."""

    slots: Vertices
    direct: bool
    low: int


@inline
def _hashed_slot(slots: Vertices, values: Integers, label: int) -> int:
    mixed = np.uint64(label) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    slot = np.int64(mixed >> np.uint64(31)) & (len(slots) - 1)
    while slots[slot] != NONE and values[slots[slot]] != label:
        slot = (slot + 1) & (len(slots) - 1)
    return slot  # type: ignore[return-value]


@kernel
def _number(
    table: _Table, values: Integers, count: int, labels: Integers, out: Vertices
) -> tuple[int, int]:
    """Give unseen labels the next vertices, until a hashed table is half full.

    Returns how many vertices there are now, and how many labels were done.
    """
    slots, direct, low = table
    for at in range(len(labels)):
        if not direct and 2 * count > len(slots):
            return count, at
        label = labels[at]
        slot = np.uint64(label - low if direct else _hashed_slot(slots, values, label))
        if slots[slot] == NONE:
            slots[slot] = count
            values[count] = label
            count += 1
        out[at] = slots[slot]
    return count, len(labels)


@kernel
def _look_up_direct(images: Vertices, low: int, labels: Integers) -> Vertices:
    """The last of `images` is NONE, and answers for every label that is out of range."""
    found = np.empty(len(labels), np.int32)
    for at in range(len(labels)):
        found[at] = images[min(np.uint64(labels[at] - low), np.uint64(len(images) - 1))]
    return found


@kernel
def _look_up_hashed(slots: Vertices, values: Integers, labels: Integers) -> Vertices:
    found = np.empty(len(labels), np.int32)
    for at in range(len(labels)):
        found[at] = slots[_hashed_slot(slots, values, labels[at])]
    return found


def as_integers(values: Any, keep_int32: bool = False) -> Integers | None:
    """`values` as contiguous int64, or None unless it is a numpy array of integers that fit."""
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "iu":
        return None
    if values.dtype == np.uint64 and values.size and values.max() > _LARGEST:
        return None
    dtype = np.int32 if keep_int32 and values.dtype == np.int32 else np.int64
    return np.require(values, dtype, ["C", "W", "E"])


def _number_integers(*parts: Integers) -> tuple[Integers, _Table, list[Vertices]]:
    total = sum(len(part) for part in parts)
    low = min((int(part.min()) for part in parts if len(part)), default=0)
    span = max((int(part.max()) for part in parts if len(part)), default=0) - low + 1
    direct = span <= 4 * total + 64
    table = _Table(np.full(span if direct else 1024, NONE, np.int32), direct, low)
    values = np.empty(min(span, total), np.int64)
    numbered = [np.empty(len(part), np.int32) for part in parts]
    count = 0
    for part, out in zip(parts, numbered, strict=True):
        while len(part):
            count, done = _number(table, values, count, part, out)
            part, out = part[done:], out[done:]
            if len(part):
                table = table._replace(slots=np.full(4 * len(table.slots), NONE, np.int32))
                _number(table, values, 0, values[:count], np.empty(count, np.int32))
    return values[:count].copy(), table, numbered


class Labels:
    """Distinct labels in vertex order: an int64 array, or a list of any hashables."""

    def __init__(self, values: Integers | list[Hashable]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.values if isinstance(self.values, list) else self.values.tolist())

    def __contains__(self, label: object) -> bool:
        return self._vertex_or_none(label) != NONE

    @cached_property
    def _by_label(self) -> dict[Hashable, int]:
        return dict(zip(self, range(len(self)), strict=True))

    @cached_property
    def _table(self) -> _Table:
        return _number_integers(np.asarray(self.values))[1]

    @cached_property
    def _array(self) -> NDArray[Any]:
        if isinstance(self.values, list):
            return np.fromiter(self.values, dtype=object, count=len(self))
        return self.values

    def _vertex_or_none(self, label: Any) -> int:
        if isinstance(self.values, np.ndarray) and isinstance(label, int | np.integer):
            slots, direct, low = self._table
            if direct:  # no need to build a dictionary of every label
                slot = int(label) - low
                return int(slots[slot]) if 0 <= slot < len(slots) else NONE
        try:
            return self._by_label.get(label, NONE)
        except TypeError:  # unhashable
            return NONE

    def _unknown(self, label: Any) -> InputError:
        label = label.item() if isinstance(label, np.generic) else label
        is_text = isinstance(label, int) and str(label) in self
        hint = f"; its names are text, so use {str(label)!r}" if is_text else ""
        return InputError(f"{label!r} is not a vertex of the graph{hint}")

    def take(self, vertices: NDArray[np.integer]) -> list[Hashable]:
        """The labels of these vertices."""
        return self._array[vertices].tolist()

    def find(self, label: Hashable) -> int:
        """The vertex with this label. Raises `InputError` if there is none."""
        vertex = self._vertex_or_none(label)
        if vertex == NONE:
            raise self._unknown(label)
        return vertex

    def _vertices_or_none(self, given: list[Hashable]) -> Vertices:
        try:
            return np.fromiter(map(self._by_label.get, given, repeat(NONE)), np.int32)
        except TypeError:  # one is unhashable
            return np.fromiter(map(self._vertex_or_none, given), np.int32)

    def translator(self, image: Vertices) -> Callable[[Any], Vertices]:
        """A function from a list or array of labels to ``image[find(label)]`` for each."""
        image = np.append(image, np.int32(NONE))  # so that NONE has itself as its image
        table = self._table if isinstance(self.values, np.ndarray) else None
        by_slot = image[np.append(table.slots, NONE)] if table and table.direct else image

        def translate(given: Any) -> Vertices:
            integers = as_integers(given, keep_int32=True)
            if integers is None or table is None:
                listed = given.tolist() if isinstance(given, np.ndarray) else given
                found = image[self._vertices_or_none(listed)]
            elif table.direct:
                found = _look_up_direct(by_slot, table.low, integers)
            else:
                found = image[_look_up_hashed(table.slots, np.asarray(self.values), integers)]
            if found.min(initial=0) == NONE:
                raise self._unknown(given[int(found.argmin())])
            return found

        return translate


def number_integers(nodes: Integers, ends: Integers) -> tuple[Labels, Vertices]:
    """Number the labels of `nodes`, then of `ends`, as they first appear. Compiled and linear."""
    values, table, (_, numbered) = _number_integers(nodes, ends)
    labels = Labels(values)
    labels._table = table
    return labels, numbered


def number_hashables(nodes: list[Hashable], ends: list[Hashable]) -> tuple[Labels, Vertices]:
    """The same as `number_integers`, for labels of any type."""
    try:
        labels = Labels(list(dict.fromkeys(nodes) | dict.fromkeys(ends)))
    except TypeError as error:
        raise InputError(f"a vertex label must be hashable: {error}") from None
    if any(label is None or (isinstance(label, float) and label != label) for label in labels):
        raise InputError("None and NaN cannot be vertices; is a value missing from an edge?")
    return labels, np.fromiter(map(labels._by_label.__getitem__, ends), np.int32, len(ends))
